//! The small changes to a drawing that all tools are made of.

use egui::{Pos2, Vec2};
use gblender_engine::internal::chem::{Atom, Bond, BondKind, Drawing, Position, Symbol, Wedge};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;

use super::placing::{atom_near, bonds_at, natural_direction};
use super::selection::Selection;

pub(super) const CARBON: Symbol = Symbol::Element(6);

/// A new atom that would lie this near to an old one is that atom.
pub(super) const MERGE_REACH: f32 = 0.25;

/// The atoms and bonds that a tool draws where it has no say of its own.
#[derive(Debug, Clone, PartialEq)]
pub struct Pen {
    pub symbol: Symbol,
    pub bond: BondKind,
}

impl Default for Pen {
    fn default() -> Self {
        Self { symbol: CARBON, bond: BondKind::Single }
    }
}

pub(super) fn add_atom(drawing: &mut Drawing, symbol: &Symbol, point: Pos2) -> NodeId {
    drawing.add_atom(Atom::new(symbol.clone(), position_at(point)))
}

/// Joins two atoms, unless they are one atom or are joined already.
pub fn join(drawing: &mut Drawing, bond: Bond) {
    if bond.from != bond.to && drawing.bond_between(bond.from, bond.to).is_none() {
        let ends = [bond.from, bond.to];
        drawing.bonds.push(bond);
        ends.into_iter().for_each(|atom| drawing.recount(atom));
    }
}

/// Draws a bond one `step` from an atom, to the atom that lies there or else to a new one.
pub(super) fn grow(drawing: &mut Drawing, from: NodeId, step: Vec2, pen: &Pen) -> NodeId {
    let point = point_of(drawing, from) + step;
    let to = atom_near(drawing, point, MERGE_REACH)
        .unwrap_or_else(|| add_atom(drawing, &pen.symbol, point));
    join(drawing, Bond::new(from, to, pen.bond.clone()));
    to
}

/// Where a chemist would put a new atom that hangs on `atom` by a bond of this kind.
pub fn natural_position(drawing: &Drawing, atom: NodeId, kind: &BondKind) -> Position {
    position_at(point_of(drawing, atom) + natural_direction(drawing, atom, kind))
}

/// A drawing with one more atom, bonded to `atom` at the natural angle. It comes last.
pub(super) fn sprouted(drawing: &Drawing, atom: NodeId, pen: &Pen) -> Drawing {
    let mut grown = drawing.clone();
    let position = natural_position(drawing, atom, &pen.bond);
    let end = grown.add_atom(Atom::new(pen.symbol.clone(), position));
    join(&mut grown, Bond::new(atom, end, pen.bond.clone()));
    grown
}

/// Changes an atom, and drops what the change leaves out of date.
pub fn change_atom(drawing: &mut Drawing, id: NodeId, change: impl FnOnce(&mut Atom)) {
    let atom = &mut drawing.atoms[usize::from(id)];
    let before = atom.clone();
    change(atom);
    if atom.symbol != before.symbol {
        atom.isotope = 0;
    }
    if (&atom.symbol, atom.charge) != (&before.symbol, before.charge) {
        drawing.recount(id);
    }
}

/// Changes a bond, and drops what the change leaves out of date.
pub fn change_bond(drawing: &mut Drawing, place: usize, change: impl FnOnce(&mut Bond)) {
    let bond = &mut drawing.bonds[place];
    let before = bond.clone();
    change(bond);
    if bond.kind != before.kind {
        if bond.wedge == before.wedge {
            bond.wedge = Wedge::None;
        }
        [before.from, before.to].into_iter().for_each(|atom| drawing.recount(atom));
    }
}

/// Removes a selection. A carbon that is left with no bond goes too, or it would turn into methane.
pub(super) fn remove(drawing: &mut Drawing, selection: &Selection) {
    let (mut loose_ends, mut kept) = (Vec::new(), Vec::new());
    for (place, bond) in drawing.bonds.drain(..).enumerate() {
        let ends = [bond.from, bond.to];
        if selection.bonds.contains(&place) || ends.iter().any(|end| selection.atoms.contains(end))
        {
            loose_ends.extend(ends);
        } else {
            kept.push(bond);
        }
    }
    drawing.bonds = kept;
    let mut doomed = selection.atoms.clone();
    for atom in loose_ends {
        drawing.recount(atom);
        if drawing.atoms[usize::from(atom)].symbol == CARBON
            && bonds_at(drawing, atom).next().is_none()
        {
            doomed.insert(atom);
        }
    }
    doomed.into_iter().rev().for_each(|atom| drawing.remove_atom(atom));
}

/// A selection as a drawing of its own.
pub(super) fn extract(drawing: &Drawing, selection: &Selection) -> Drawing {
    let (mut part, kept) = (drawing.clone(), selection.touched_atoms(drawing));
    for (from, to) in drawing.ends().filter(|(from, to)| kept.contains(from) != kept.contains(to)) {
        [from, to].into_iter().for_each(|atom| part.recount(atom));
    }
    let others = &Selection::all(drawing).atoms - &kept;
    others.into_iter().rev().for_each(|atom| part.remove_atom(atom));
    part
}
