//! The stamp tool: a ring or another fragment, set down free, fused on a bond or attached on an atom.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use egui::emath::Rot2;
use egui::{Pos2, Vec2};
use gblender_engine::internal::analysis::guidance::Attachment;
use gblender_engine::internal::chem::{Atom, Bond, BondKind, Drawing, Symbol, implicit_hydrogens};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::{Adjacency, NodeId, cycle_edges};
use gblender_engine::internal::session::Edit;

use super::context::ToolContext;
use crate::sketch::edit::{CARBON, MERGE_REACH, change_atom, join, turn_over};
use crate::sketch::kekule::assign_double_bonds;
use crate::sketch::placing::{
    atom_near, bond_directions, bond_ends, bonds_at, centre, move_atoms, natural_direction,
    outwards, placed, points,
};
use crate::sketch::{Gesture, Target, ToolOutcome};

/// Atoms that are nearer than this, in bond lengths, are in each other's way.
const CLASH: f32 = 0.6;
/// The turns from the natural direction, in degrees, that are tried to keep clear of other atoms.
const DETOURS: [f32; 7] = [0.0, 30.0, -30.0, 60.0, -60.0, 120.0, -120.0];

/// A ready-made fragment.
#[derive(Debug, Clone, PartialEq)]
pub struct Stamp {
    drawing: Drawing,
    attachment: Option<Attachment>,
}

impl Stamp {
    /// A stamp of any drawing, which is laid out if it has no positions. `None` if it is empty.
    pub fn new(drawing: &Drawing) -> Option<Self> {
        (!drawing.atoms.is_empty()).then(|| Self { drawing: placed(drawing), attachment: None })
    }

    /// The same, but one `A` at an end marks where a group is attached.
    pub fn template(drawing: &Drawing) -> Option<Self> {
        let atoms = (0..).zip(&drawing.atoms);
        let mut stubs = atoms.filter(|(_, atom)| atom.symbol == Symbol::Any).map(|(id, _)| id);
        let stub = stubs.next().filter(|_| stubs.next().is_none());
        let stub = stub.filter(|&stub| bonds_at(drawing, stub).count() == 1);
        Some(Self::new(drawing)?.attached_by(stub.map(Attachment::InPlaceOf)))
    }

    pub fn attached_by(self, attachment: Option<Attachment>) -> Self {
        Self { attachment, ..self }
    }

    /// A saturated ring of at least three carbons.
    pub fn ring(size: NodeId) -> Self {
        let step = TAU / f32::from(size);
        let radius = 0.5 / (step / 2.0).sin();
        // A corner at the top, unless that would stand a square on its corner.
        let first = -FRAC_PI_2 + if size.is_multiple_of(4) { step / 2.0 } else { 0.0 };
        let mut ring = Drawing::default();
        for corner in 0..size {
            let point = Pos2::ZERO + radius * Vec2::angled(first + step * f32::from(corner));
            ring.add_atom(Atom::new(CARBON, position_at(point)));
            ring.bonds.push(Bond::new(corner, (corner + 1) % size, BondKind::Single));
        }
        Self { drawing: ring, attachment: None }
    }

    pub fn benzene() -> Self {
        let mut ring = Self::ring(6);
        ring.drawing
            .bonds
            .iter_mut()
            .skip(1)
            .step_by(2)
            .for_each(|bond| bond.kind = BondKind::Double);
        ring
    }

    /// The rings of the palette, the most used first.
    pub fn rings() -> impl Iterator<Item = Self> {
        [Self::benzene()].into_iter().chain([6, 5, 3, 4, 7, 8].map(Self::ring))
    }

    pub fn drawing(&self) -> &Drawing {
        &self.drawing
    }

    pub(super) fn outcome(&self, context: ToolContext, gesture: &Gesture) -> ToolOutcome {
        let mut edit = context.start.clone();
        match gesture.target {
            None => {
                let turn = gesture.aim(gesture.start).map_or(0.0, |aim| aim.angle() + FRAC_PI_2);
                merge(
                    &mut edit,
                    &self.moved(centre(&self.drawing), gesture.start, Rot2::from_angle(turn)),
                    |_| true,
                );
            }
            Some(Target::Atom(atom)) => self.attach(&mut edit, atom, context, gesture),
            Some(Target::Bond(bond)) => self.fuse(&mut edit, bond, gesture.end()),
        }
        let last_atom = (0..).take(edit.graph().atom_count()).last();
        ToolOutcome::new(edit, last_atom)
    }

    /// The fragment turned about `pivot`, which then lies at `to`.
    fn moved(&self, pivot: Pos2, to: Pos2, turn: Rot2) -> Drawing {
        let mut fragment = self.drawing.clone();
        move_atoms(&mut fragment, |point| to + turn * (point - pivot));
        fragment
    }

    /// A group is bonded to the atom. Of a ring, the end of a chain becomes part. Any other atom
    /// gets a bond to it, unless Shift asks for a spiro junction.
    fn attach(&self, edit: &mut Edit, atom: NodeId, context: ToolContext, gesture: &Gesture) {
        let (drawing, origin) = (context.drawing(), point_of(context.drawing(), atom));
        let (anchor, is_stub) = match self.attachment {
            Some(Attachment::InPlaceOf(stub)) => (stub, true),
            Some(Attachment::BondTo(anchor)) => (anchor, false),
            None => (self.attachment_atom(), false),
        };
        let bonds: Vec<_> = bonds_at(drawing, atom).collect();
        let is_chain_end = bonds.len() < 2
            && bonds
                .iter()
                .all(|(_, bond)| !matches!(bond.kind, BondKind::Double | BondKind::Triple))
            && drawing.atoms[usize::from(atom)].symbol
                == self.drawing.atoms[usize::from(anchor)].symbol;
        let is_shared = is_stub || is_chain_end || gesture.shift;
        let pointing = |angle: f32| {
            let turn = angle + PI - outwards(&self.drawing, anchor).map_or(0.0, Vec2::angle);
            let at = if is_shared { origin } else { origin + Vec2::angled(angle) };
            self.moved(point_of(&self.drawing, anchor), at, Rot2::from_angle(turn))
        };
        let clashes = |fragment: &Drawing| {
            let others = points(fragment).zip(0..).filter(|&(_, own)| !is_shared || own != anchor);
            others.filter(|&(point, _)| atom_near(drawing, point, CLASH).is_some()).count()
        };
        let natural = outwards(drawing, atom).filter(|_| is_shared && !is_stub);
        let natural =
            natural.unwrap_or_else(|| natural_direction(drawing, atom, &context.pen.bond));
        let mut fragment = match gesture.aim(origin) {
            Some(aim) => pointing(aim.angle()),
            None => {
                let turned =
                    DETOURS.map(|degrees| pointing(natural.angle() + degrees.to_radians()));
                turned.into_iter().min_by_key(clashes).unwrap_or_default()
            }
        };
        // An `A` only marks the place, and must not be given to the atom there.
        if is_stub && fragment.atoms[usize::from(anchor)].symbol == Symbol::Any {
            fragment.atoms[usize::from(anchor)].symbol = CARBON;
        }
        // An atom that happens to land on another must not close a ring.
        let atoms = merge(edit, &fragment, |own| is_shared && own == anchor);
        join(edit, Bond::new(atom, atoms[usize::from(anchor)], context.pen.bond.clone()));
    }

    /// The atom to attach it by if none is given: a carbon with a hydrogen to give up, if any.
    fn attachment_atom(&self) -> NodeId {
        let hydrogens = implicit_hydrogens(&self.drawing);
        let cost = |&atom: &NodeId| {
            let place = usize::from(atom);
            (
                hydrogens[place] == 0,
                self.drawing.atoms[place].symbol != CARBON,
                bonds_at(&self.drawing, atom).count(),
            )
        };
        (0..).take(self.drawing.atoms.len()).min_by_key(cost).unwrap_or(0)
    }

    /// Lays one of the fragment's bonds on `bond`, with the rest on the emptier side.
    fn fuse(&self, edit: &mut Edit, bond: usize, pointer: Pos2) {
        let drawing = edit.drawing();
        let Some(fusion_bond) = self.fusion_bond(drawing, bond) else { return };
        let [from, to] = bond_ends(drawing, bond);
        let [pivot, end] = fusion_bond.map(|atom| point_of(&self.drawing, atom));
        let (along, own_along) = (to - from, end - pivot);
        let ends = [drawing.bonds[bond].from, drawing.bonds[bond].to];
        let free_side = 0.01 * (pointer - from).dot(along.rot90()) - side_bias(drawing, ends);
        let mirror =
            if free_side * side_bias(&self.drawing, fusion_bond) < 0.0 { -1.0 } else { 1.0 };

        let mut fragment = self.drawing.clone();
        move_atoms(&mut fragment, |point| {
            let offset = (point - pivot) / own_along.length_sq().max(f32::EPSILON);
            from + along * offset.dot(own_along)
                + along.rot90() * offset.dot(own_along.rot90()) * mirror
        });
        fragment.bonds.iter_mut().filter(|_| mirror < 0.0).for_each(turn_over);
        merge(edit, &fragment, |_| true);
    }

    /// The ends of the fragment's bond that best suits `bond`: in a ring, alike, and unbranched.
    fn fusion_bond(&self, drawing: &Drawing, bond: usize) -> Option<[NodeId; 2]> {
        let adjacency = Adjacency::new(self.drawing.atoms.len(), self.drawing.ends());
        let bond = &drawing.bonds[bond];
        let symbol = |drawing: &Drawing, atom: NodeId| -> Symbol {
            drawing.atoms[usize::from(atom)].symbol.clone()
        };
        let choices =
            self.drawing.bonds.iter().zip(cycle_edges(&adjacency)).flat_map(|(own, in_ring)| {
                [[own.from, own.to], [own.to, own.from]].map(|ends| (ends, in_ring, &own.kind))
            });
        let best = choices.min_by_key(|&(ends, in_ring, kind)| {
            let pairs = ends.into_iter().zip([bond.from, bond.to]);
            let unlike =
                pairs.filter(|&(own, other)| symbol(&self.drawing, own) != symbol(drawing, other));
            let branches: usize = ends.iter().map(|&end| adjacency.of(end).len()).sum();
            (!in_ring, unlike.count(), branches, *kind != BondKind::Double)
        });
        best.map(|(ends, ..)| ends)
    }
}

/// How far the other bonds at these two atoms lean to the left or the right of the line between.
fn side_bias(drawing: &Drawing, [from, to]: [NodeId; 2]) -> f32 {
    let across = (point_of(drawing, to) - point_of(drawing, from)).normalized().rot90();
    [from, to]
        .into_iter()
        .flat_map(|atom| bond_directions(drawing, atom))
        .map(|bond| bond.dot(across))
        .sum()
}

/// Adds a fragment where it lies. Atoms that `may_merge` and land on old ones become those. Returns
/// where each of its atoms went.
fn merge(edit: &mut Edit, fragment: &Drawing, may_merge: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
    let drawing = edit.drawing();
    let under = |(id, _): (NodeId, &Atom)| {
        atom_near(drawing, point_of(fragment, id), MERGE_REACH).filter(|_| may_merge(id))
    };
    let shared: Vec<_> = (0..).zip(&fragment.atoms).map(under).collect();
    let mut atoms = Vec::new();
    for (atom, &old) in fragment.atoms.iter().zip(&shared) {
        if let Some(old) = old {
            change_atom(edit, old, |old| {
                if old.symbol == CARBON {
                    old.symbol = atom.symbol.clone();
                }
            });
        }
        atoms.push(old.unwrap_or_else(|| edit.add_atom(atom.clone())));
    }

    let mut doubles = Vec::new();
    for bond in &fragment.bonds {
        let [from, to] = [bond.from, bond.to].map(usize::from);
        let mut bond = Bond { from: atoms[from], to: atoms[to], ..bond.clone() };
        if shared[from].is_none() && shared[to].is_none() {
            edit.add_bond(bond);
            continue;
        }
        let (ends, is_double) = ((bond.from, bond.to), bond.kind == BondKind::Double);
        if is_double {
            bond.kind = BondKind::Single;
        }
        join(edit, bond);
        doubles.extend(edit.graph().bond_between(ends.0, ends.1).filter(|_| is_double));
    }
    assign_double_bonds(edit, &doubles);
    atoms
}
