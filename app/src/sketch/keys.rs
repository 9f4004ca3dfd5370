//! What the letter and digit keys do: choose a tool, or act on what is under the pointer.

use gblender_engine::internal::chem::{BondKind, Symbol, Wedge};
use gblender_engine::internal::depict::point_of;
use gblender_engine::internal::graph::NodeId;

use super::edit::change_bond;
use super::gesture::{Gesture, Target};
use super::outcome::ToolOutcome;
use super::placing::bond_ends;
use super::selection::Selection;
use super::tools::{Stamp, Tool, ToolContext};

/// The key that grows a carbonyl oxygen: k for ketone.
pub const CARBONYL_KEY: char = 'k';
/// The key of benzene, which over the empty canvas goes through the rings in turn.
const RING_KEY: char = 'r';

static KEYS: [(char, Tool); 27] = [
    ('c', Tool::Atom(Symbol::Element(6))),
    ('n', Tool::Atom(Symbol::Element(7))),
    ('o', Tool::Atom(Symbol::Element(8))),
    ('s', Tool::Atom(Symbol::Element(16))),
    ('p', Tool::Atom(Symbol::Element(15))),
    ('f', Tool::Atom(Symbol::Element(9))),
    ('i', Tool::Atom(Symbol::Element(53))),
    ('h', Tool::Atom(Symbol::Element(1))),
    ('l', Tool::Atom(Symbol::Element(17))),
    ('b', Tool::Atom(Symbol::Element(35))),
    ('a', Tool::Atom(Symbol::Any)),
    ('q', Tool::Atom(Symbol::Hetero)),
    ('x', Tool::Atom(Symbol::Halogen)),
    ('m', Tool::Atom(Symbol::Metal)),
    ('+', Tool::Charge(1)),
    ('=', Tool::Charge(1)),
    ('-', Tool::Charge(-1)),
    ('1', Tool::Bond(BondKind::Single)),
    ('2', Tool::Bond(BondKind::Double)),
    ('3', Tool::Bond(BondKind::Triple)),
    ('4', Tool::Bond(BondKind::Aromatic)),
    ('0', Tool::Bond(BondKind::Any)),
    ('w', Tool::Wedge(Wedge::Up)),
    ('d', Tool::Wedge(Wedge::Down)),
    ('z', Tool::Chain),
    ('v', Tool::Select),
    ('e', Tool::Erase),
];

fn rings() -> Vec<Tool> {
    Stamp::rings().map(Tool::Stamp).collect()
}

/// The key of a tool for molecules, if it has one.
pub fn key_of(tool: &Tool) -> Option<char> {
    let listed = KEYS.iter().find(|(_, other)| other == tool).map(|&(key, _)| key);
    let size = || ('5'..='8').find(|&key| tool_of(key, tool, None).as_ref() == Some(tool));
    listed.or_else(size).or_else(|| rings().contains(tool).then_some(RING_KEY))
}

/// The tool that a key stands for while `current` is active.
pub(super) fn tool_of(key: char, current: &Tool, hovered: Option<Target>) -> Option<Tool> {
    if let Some(size @ 5..=8) = key.to_digit(10) {
        return Some(Tool::Stamp(Stamp::ring(size as NodeId)));
    }
    if key == RING_KEY {
        let mut rings = rings();
        let active = rings.iter().position(|ring| ring == current && hovered.is_none());
        let next = active.map_or(0, |at| (at + 1) % rings.len());
        return Some(rings.swap_remove(next));
    }
    KEYS.iter().find(|&&(other, _)| other == key).map(|(_, tool)| tool.clone())
}

/// Applies a tool to atoms and bonds without making it active. `None` for a tool that needs the
/// pointer, and for one that has nothing to work on here.
pub(super) fn applied(context: ToolContext, tool: &Tool, parts: &Selection) -> Option<ToolOutcome> {
    let atoms = parts.atoms.iter().copied().map(Target::Atom);
    let targets: Vec<Target> = match tool {
        Tool::Atom(_) | Tool::Charge(_) => atoms.collect(),
        Tool::Bond(_) | Tool::Wedge(_) if parts.bonds.is_empty() => atoms.collect(),
        Tool::Bond(_) | Tool::Wedge(_) => parts.bonds.iter().copied().map(Target::Bond).collect(),
        Tool::Stamp(_) if parts.atoms.len() + parts.bonds.len() == 1 => {
            atoms.chain(parts.bonds.iter().copied().map(Target::Bond)).collect()
        }
        Tool::Select | Tool::Erase | Tool::Chain | Tool::Stamp(_) => Vec::new(),
    };
    targets.into_iter().fold(None, |so_far: Option<ToolOutcome>, target| {
        let mut edit = so_far.map_or_else(|| context.start.clone(), |outcome| outcome.edit);
        let start = match (target, tool) {
            // A key names the bond that is wanted, where a click would go on to the next order.
            (Target::Bond(bond), Tool::Bond(kind)) => {
                change_bond(&mut edit, bond, |bond| {
                    (bond.kind, bond.wedge) = (kind.clone(), Wedge::None)
                });
                return Some(ToolOutcome::new(edit, None));
            }
            (Target::Bond(bond), _) => bond_ends(edit.drawing(), bond)[0],
            (Target::Atom(atom), _) => point_of(edit.drawing(), atom),
        };
        let click = Gesture {
            start,
            target: Some(target),
            trail: Vec::new(),
            shift: false,
            command: false,
        };
        Some(tool.outcome(ToolContext { start: &edit, ..context }, &click))
    })
}
