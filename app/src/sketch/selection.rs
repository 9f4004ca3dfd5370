//! The atoms and bonds that have been picked out.

use std::collections::BTreeSet;

use egui::Pos2;
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::depict::{Highlight, point_of};
use gblender_engine::internal::graph::{NodeId, components};

use super::gesture::Target;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Selection {
    pub atoms: BTreeSet<NodeId>,
    pub bonds: BTreeSet<usize>,
}

impl Selection {
    pub fn all(drawing: &Drawing) -> Self {
        Self::of_atoms(drawing, (0..).take(drawing.atoms.len()).collect())
    }

    /// The atoms inside a closed outline, and the bonds between them.
    pub(super) fn inside(drawing: &Drawing, outline: &[Pos2]) -> Self {
        let atoms = (0..).take(drawing.atoms.len());
        Self::of_atoms(
            drawing,
            atoms.filter(|&atom| encloses(outline, point_of(drawing, atom))).collect(),
        )
    }

    /// The connected piece that an atom or a bond is part of.
    pub fn piece(drawing: &Drawing, target: Target) -> Self {
        let touched = Self::from(target).touched_atoms(drawing);
        let pieces = components(drawing.atoms.len(), drawing.ends()).into_iter();
        let own = pieces.filter(|piece| piece.iter().any(|atom| touched.contains(atom)));
        Self::of_atoms(drawing, own.flatten().collect())
    }

    /// Some atoms, and the bonds between them.
    pub(super) fn of_atoms(drawing: &Drawing, atoms: BTreeSet<NodeId>) -> Self {
        let between = |(_, (from, to)): &(usize, _)| atoms.contains(from) && atoms.contains(to);
        let bonds = drawing.ends().enumerate().filter(between).map(|(bond, _)| bond).collect();
        Self { atoms, bonds }
    }

    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty() && self.bonds.is_empty()
    }

    pub(super) fn contains(&self, target: Target) -> bool {
        match target {
            Target::Atom(atom) => self.atoms.contains(&atom),
            Target::Bond(bond) => self.bonds.contains(&bond),
        }
    }

    /// What is in one of the two, but not in both.
    pub(super) fn toggled(&self, other: &Self) -> Self {
        Self { atoms: &self.atoms ^ &other.atoms, bonds: &self.bonds ^ &other.bonds }
    }

    /// The selected atoms, and the ends of the selected bonds.
    pub(super) fn touched_atoms(&self, drawing: &Drawing) -> BTreeSet<NodeId> {
        let bonds = self.bonds.iter().map(|&bond| &drawing.bonds[bond]);
        bonds.flat_map(|bond| [bond.from, bond.to]).chain(self.atoms.iter().copied()).collect()
    }

    pub fn highlight(&self, drawing: &Drawing) -> Highlight {
        let ends = |&bond: &usize| (drawing.bonds[bond].from, drawing.bonds[bond].to);
        Highlight {
            atoms: self.atoms.iter().copied().collect(),
            bonds: self.bonds.iter().map(ends).collect(),
        }
    }
}

impl From<Target> for Selection {
    fn from(target: Target) -> Self {
        match target {
            Target::Atom(atom) => Self { atoms: [atom].into(), ..Self::default() },
            Target::Bond(bond) => Self { bonds: [bond].into(), ..Self::default() },
        }
    }
}

/// A point is inside an outline if a ray from it crosses the outline an odd number of times.
fn encloses(outline: &[Pos2], point: Pos2) -> bool {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let crosses = |&(a, b): &(&Pos2, &Pos2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.lerp(*b, (point.y - a.y) / (b.y - a.y)).x
    };
    sides.filter(crosses).count() % 2 == 1
}
