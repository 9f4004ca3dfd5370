//! The small edits that all tools are made of.

use std::collections::BTreeSet;

use egui::{Pos2, Vec2};
use gblender_engine::internal::chem::{
    Atom, AtomLabel, Bond, BondKind, Drawing, Position, Symbol, Wedge,
};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::placing::{atom_near, natural_direction};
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

pub(super) fn add_atom(edit: &mut Edit, symbol: &Symbol, point: Pos2) -> NodeId {
    edit.add_atom(Atom::new(symbol.clone(), position_at(point)))
}

/// Joins two atoms, unless they are one atom or are joined already.
pub fn join(edit: &mut Edit, bond: Bond) {
    if bond.from != bond.to && edit.graph().bond_between(bond.from, bond.to).is_none() {
        let ends = [bond.from, bond.to];
        edit.add_bond(bond);
        ends.into_iter().for_each(|atom| edit.recount(atom));
    }
}

/// Draws a bond one `step` from an atom, to the atom that lies there or else to a new one.
pub(super) fn grow(edit: &mut Edit, from: NodeId, step: Vec2, pen: &Pen) -> NodeId {
    let point = point_of(edit.drawing(), from) + step;
    let to = atom_near(edit.drawing(), point, MERGE_REACH)
        .unwrap_or_else(|| add_atom(edit, &pen.symbol, point));
    join(edit, Bond::new(from, to, pen.bond.clone()));
    to
}

/// Where a chemist would put a new atom that hangs on `atom` by a bond of this kind.
pub fn natural_position(drawing: &Drawing, atom: NodeId, kind: &BondKind) -> Position {
    position_at(point_of(drawing, atom) + natural_direction(drawing, atom, kind))
}

/// Adds an atom, bonded to `atom` at the natural angle.
pub(super) fn add_substituent(edit: &mut Edit, atom: NodeId, pen: &Pen) {
    let position = natural_position(edit.drawing(), atom, &pen.bond);
    let end = edit.add_atom(Atom::new(pen.symbol.clone(), position));
    join(edit, Bond::new(atom, end, pen.bond.clone()));
}

/// Changes an atom, and drops what the change leaves out of date.
pub fn change_atom(edit: &mut Edit, place: NodeId, change: impl FnOnce(&mut Atom)) {
    let mut needs_recount = false;
    edit.change_atom(place, |atom| {
        let before = atom.clone();
        change(atom);
        if atom.symbol != before.symbol {
            // Of the old label only the charge stays.
            let label = AtomLabel { charge: atom.charge, ..atom.symbol.clone().into() };
            atom.symbol = before.symbol.clone();
            label.apply(atom);
        }
        needs_recount = (&atom.symbol, atom.charge) != (&before.symbol, before.charge);
    });
    if needs_recount {
        edit.recount(place);
    }
}

/// Changes a bond, and drops what the change leaves out of date.
pub fn change_bond(edit: &mut Edit, place: usize, change: impl FnOnce(&mut Bond)) {
    let mut to_recount = None;
    edit.change_bond(place, |bond| {
        let before = bond.clone();
        change(bond);
        if bond.kind != before.kind {
            if bond.wedge == before.wedge {
                bond.wedge = Wedge::None;
            }
            to_recount = Some([before.from, before.to]);
        }
    });
    to_recount.into_iter().flatten().for_each(|atom| edit.recount(atom));
}

/// Turning a bond over brings what was behind the page to the front.
pub(super) fn turn_over(bond: &mut Bond) {
    bond.wedge = match bond.wedge {
        Wedge::Up => Wedge::Down,
        Wedge::Down => Wedge::Up,
        other => other,
    };
}

/// Takes over the positions, the wedges and the Kekulé form of a layout of the same atoms and bonds.
pub fn adopt_layout(edit: &mut Edit, layout: &Drawing) {
    for (place, new) in (0..).zip(&layout.atoms) {
        edit.change_atom(place, |atom| atom.aromatic = new.aromatic);
    }
    for (place, new) in layout.bonds.iter().enumerate() {
        edit.change_bond(place, |bond| bond.clone_from(new));
    }
    edit.move_atoms((0..).zip(layout.atoms.iter().map(|atom| atom.position)));
}

/// Removes a selection. A carbon that is left with no bond goes too, or it would turn into methane.
pub(super) fn remove(edit: &mut Edit, selection: &Selection) {
    let (drawing, mut cut_ends, mut bonded) = (edit.drawing(), BTreeSet::new(), BTreeSet::new());
    for (place, ends) in drawing.ends().map(<[NodeId; 2]>::from).enumerate() {
        if selection.bonds.contains(&place) || ends.iter().any(|end| selection.atoms.contains(end))
        {
            cut_ends.extend(ends);
        } else {
            bonded.extend(ends);
        }
    }
    let isolated = cut_ends.difference(&bonded);
    let carbons = isolated.filter(|&&atom| drawing.atoms[usize::from(atom)].symbol == CARBON);
    let atoms = carbons.chain(&selection.atoms).copied().collect();
    edit.remove(&atoms, &selection.bonds);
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
