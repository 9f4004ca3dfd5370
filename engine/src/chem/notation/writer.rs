//! Writes a graph on one line, as SMILES and SMARTS both do: chains, branches, ring closures and
//! stereo marks. A [`Spelling`] writes the atoms and bonds.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::reader::inverts_parity;
use crate::graph::{Adjacency, NodeId, Stereo, components, is_odd};

type Link = (NodeId, usize);

pub(super) trait Spelling {
    /// `chirality` is `@`, `@@` or empty.
    fn atom(&self, atom: NodeId, chirality: &str, text: &mut String);
    /// Writes a bond on the way from the atom `from`. `slash` is `/`, `\` or empty.
    fn bond(&self, bond: usize, from: NodeId, slash: &str, text: &mut String);
    /// Whether the brackets of an atom hold a hydrogen.
    fn shows_hydrogen(&self, atom: NodeId) -> bool;
    fn is_double(&self, bond: usize) -> bool;
    fn takes_slash(&self, bond: usize) -> bool;
}

/// The atoms and bonds in the order in which a reader of the text numbers them. A ring bond counts
/// where it is closed.
#[derive(Default)]
pub(super) struct Order {
    pub atoms: Vec<NodeId>,
    pub bonds: Vec<usize>,
}

pub(super) fn write(adjacency: &Adjacency, marks: &[Stereo], spelling: &impl Spelling) -> String {
    write_in_order(adjacency, marks, spelling).0
}

pub(super) fn write_in_order(
    adjacency: &Adjacency,
    marks: &[Stereo],
    spelling: &impl Spelling,
) -> (String, Order) {
    let mut chiralities = vec![None; adjacency.node_count()];
    for mark in marks {
        if let Stereo::Centre { node, clockwise, .. } = *mark {
            chiralities[usize::from(node)] = Some(clockwise);
        }
    }
    let mut writer = Writer {
        spelling,
        chiralities,
        lower_ends: lower_ends(adjacency, marks, spelling),
        visits: vec![None; adjacency.node_count()],
        open_rings: Vec::new(),
        text: String::new(),
        order: Order::default(),
    };
    for component in components(adjacency.node_count(), ends(adjacency)) {
        // Starting at the end of a chain saves a branch.
        let tip = component.iter().find(|&&atom| adjacency.of(atom).len() == 1);
        let root = *tip.unwrap_or(&component[0]);
        writer.explore(adjacency, root);
        writer.write_component(root);
    }
    (writer.text, writer.order)
}

fn ends(adjacency: &Adjacency) -> impl Iterator<Item = (NodeId, NodeId)> {
    let atoms = 0..adjacency.node_count() as NodeId;
    atoms.flat_map(|atom| adjacency.of(atom).iter().map(move |&(next, _)| (atom, next)))
}

/// The part that each bond of an atom plays in a depth-first tree.
#[derive(Clone, Default)]
struct Visit {
    parent: Option<Link>,
    rings: SmallVec<[Link; 2]>,
    /// With the number of atoms on each branch.
    branches: SmallVec<[(usize, Link); 2]>,
}

enum Step {
    Atom(NodeId),
    Text(char),
}

struct Writer<'a, S> {
    spelling: &'a S,
    chiralities: Vec<Option<bool>>,
    lower_ends: LowerEnds,
    visits: Vec<Option<Visit>>,
    /// The bond that each ring number stands for, from 1.
    open_rings: Vec<Option<usize>>,
    text: String,
    order: Order,
}

impl<S: Spelling> Writer<'_, S> {
    fn visit(&mut self, atom: NodeId) -> &mut Visit {
        self.visits[usize::from(atom)].get_or_insert_default()
    }

    fn explore(&mut self, adjacency: &Adjacency, root: NodeId) {
        self.visit(root);
        let mut path = vec![(root, adjacency.of(root).iter())];
        while let Some((atom, links)) = path.last_mut() {
            let atom = *atom;
            match links.next() {
                Some(&(next, bond)) if self.visits[usize::from(next)].is_none() => {
                    self.visit(next).parent = Some((atom, bond));
                    path.push((next, adjacency.of(next).iter()));
                }
                Some(&link) if self.visit(atom).parent == Some(link) => {}
                Some(&link) => self.visit(atom).rings.push(link),
                None => {
                    path.pop();
                    let visit = self.visit(atom);
                    // The longest branch goes last, where it needs no brackets.
                    visit.branches.sort_by_key(|&(size, _)| size);
                    let size = 1 + visit.branches.iter().map(|&(size, _)| size).sum::<usize>();
                    if let Some((parent, bond)) = visit.parent {
                        self.visit(parent).branches.push((size, (atom, bond)));
                    }
                }
            }
        }
    }

    fn write_component(&mut self, root: NodeId) {
        let mut steps = vec![Step::Atom(root)];
        steps.extend((!self.text.is_empty()).then_some(Step::Text('.')));
        while let Some(step) = steps.pop() {
            match step {
                Step::Text(letter) => self.text.push(letter),
                Step::Atom(atom) => {
                    let visit = std::mem::take(self.visit(atom));
                    self.write_atom(atom, &visit);
                    let mut branches = visit.branches.iter().rev().map(|&(_, (next, _))| next);
                    steps.extend(branches.next().map(Step::Atom));
                    for next in branches {
                        steps.extend([Step::Text(')'), Step::Atom(next), Step::Text('(')]);
                    }
                }
            }
        }
    }

    fn write_atom(&mut self, atom: NodeId, visit: &Visit) {
        if let Some((parent, bond)) = visit.parent {
            self.write_bond(bond, parent);
            self.order.bonds.push(bond);
        }
        self.order.atoms.push(atom);
        self.spelling.atom(atom, self.chirality(atom, visit), &mut self.text);
        let mut closed = SmallVec::<[usize; 4]>::new();
        for &(_, bond) in &visit.rings {
            let number_of = |wanted| self.open_rings.iter().position(|&open| open == wanted);
            let place = if let Some(place) = number_of(Some(bond)) {
                closed.push(place);
                self.order.bonds.push(bond);
                place
            } else {
                let place = number_of(None).unwrap_or(self.open_rings.len());
                self.open_rings.resize(self.open_rings.len().max(place + 1), None);
                self.open_rings[place] = Some(bond);
                self.write_bond(bond, atom);
                place
            };
            let _ = match place + 1 {
                number @ ..10 => write!(self.text, "{number}"),
                number @ ..100 => write!(self.text, "%{number}"),
                number => write!(self.text, "%({number})"),
            };
        }
        // Freed only now, because `C11` is hard to read.
        closed.into_iter().for_each(|place| self.open_rings[place] = None);
    }

    fn write_bond(&mut self, bond: usize, from: NodeId) {
        let slash =
            self.lower_ends.get(&bond).map_or("", |&low| if low == from { "/" } else { "\\" });
        self.spelling.bond(bond, from, slash, &mut self.text);
    }

    fn chirality(&self, atom: NodeId, visit: &Visit) -> &'static str {
        let Some(clockwise) = self.chiralities[usize::from(atom)] else { return "" };
        let branches = visit.branches.iter().map(|(_, link)| link);
        let links: SmallVec<[_; 4]> =
            visit.parent.iter().chain(&visit.rings).chain(branches).collect();
        let saturated = !links.iter().any(|link| self.spelling.is_double(link.1));
        let (hydrogen, first) = (self.spelling.shows_hydrogen(atom), visit.parent.is_none());
        let turned =
            links.len() == 3 && inverts_parity(hydrogen, first, visit.rings.len(), saturated);
        if clockwise ^ turned ^ is_odd(&links) { "@@" } else { "@" }
    }
}

/// For each bond that is written as a slash, the atom at its lower end.
type LowerEnds = FxHashMap<usize, NodeId>;

/// Chooses a bond at each end of each marked double bond, and slants them to agree with the marks.
fn lower_ends(adjacency: &Adjacency, marks: &[Stereo], spelling: &impl Spelling) -> LowerEnds {
    let doubles = marks.iter().filter_map(|mark| match *mark {
        Stereo::DoubleBond { ends, neighbours, cis } => Some((ends, neighbours, cis)),
        Stereo::Centre { .. } => None,
    });
    let mut mark_at: FxHashMap<_, _> =
        doubles.clone().flat_map(|mark| mark.0.map(|end| (end, mark))).collect();
    let slantable =
        |end: NodeId| adjacency.of(end).iter().filter(|link| spelling.takes_slash(link.1));
    let mut chosen = FxHashSet::default();
    for end in doubles.clone().flat_map(|mark| mark.0) {
        // Slashes at both ends of a double bond that has no mark would give it one.
        let cost = |&&(next, bond): &&Link| {
            let double = adjacency.of(next).iter().find(|link| spelling.is_double(link.1));
            let unmarked = double.filter(|_| !mark_at.contains_key(&next));
            let flanked =
                unmarked.map(|&(far, _)| slantable(far).any(|link| chosen.contains(&link.1)));
            (!chosen.contains(&bond), flanked, double.is_some())
        };
        let best = slantable(end).min_by_key(cost);
        chosen.extend(best.map(|link| link.1));
    }
    // Conjugated double bonds share slashes, so each passes its slants on to the next.
    let mut lower_ends = LowerEnds::default();
    let mut waiting: Vec<_> = doubles.map(|mark| mark.0[0]).rev().collect();
    while let Some(atom) = waiting.pop() {
        let Some((ends, neighbours, cis)) = mark_at.remove(&atom) else { continue };
        ends.iter().for_each(|end| _ = mark_at.remove(end));
        let mut slants = SmallVec::<[_; 4]>::new();
        for side in 0..2 {
            for &(next, bond) in slantable(ends[side]).filter(|link| chosen.contains(&link.1)) {
                let below = (next == neighbours[side]) == (side == 0 || cis);
                slants.push((bond, if below { [next, ends[side]] } else { [ends[side], next] }));
                waiting.push(next);
            }
        }
        let inverted =
            slants.iter().find_map(|(bond, [low, _])| Some(lower_ends.get(bond)? != low));
        for (bond, order) in slants {
            let low = order[usize::from(inverted == Some(true))];
            // Round a conjugated ring the slants may not meet. No mark is better than a wrong one.
            if *lower_ends.entry(bond).or_insert(low) != low {
                lower_ends.remove(&bond);
            }
        }
    }
    lower_ends
}
