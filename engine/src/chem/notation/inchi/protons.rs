//! Puts the mobile hydrogens of an InChI where a chemist would draw them.
//!
//! The library favours oxygen, and so gives every amide as its imidic acid, which no record is
//! written as. In a salt it may take the proton from that amide, and leave the acid its own.

use std::collections::VecDeque;

use crate::chem::element::{self, NITROGEN, OXYGEN, SULFUR};
use crate::chem::{BondKind, Drawing, Symbol};
use crate::graph::{Adjacency, NodeId};

/// Moves protons from hydrogen halides, and then from the oxygens in `acids`, to the anions of
/// weaker acids. Returns whether it moved any.
pub(super) fn ionise_strongest_acids(drawing: &mut Drawing, acids: &[NodeId]) -> bool {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let (places, atom) = (0..drawing.atoms.len() as NodeId, |at| &drawing.atoms[usize::from(at)]);
    let is_halogen =
        |&at: &NodeId| matches!(atom(at).symbol, Symbol::Element(it) if element::is_halogen(it));
    let donors = places.clone().filter(is_halogen).chain(acids.iter().copied());
    let donors = donors.filter(|&at| (atom(at).charge, atom(at).hydrogens) == (0, Some(1)));
    // The charge of an N-oxide or an azide belongs to the cation beside it.
    let bases = places.filter(|&at| {
        matches!(atom(at).symbol, Symbol::Element(NITROGEN | OXYGEN | SULFUR))
            && atom(at).charge == -1
            && !acids.contains(&at)
            && adjacency.of(at).iter().all(|&(next, _)| atom(next).charge <= 0)
    });
    let moves = Vec::from_iter(donors.zip(bases));
    for &(donor, base) in &moves {
        let donor = &mut drawing.atoms[usize::from(donor)];
        (donor.charge, donor.hydrogens) = (-1, Some(0));
        let base = &mut drawing.atoms[usize::from(base)];
        (base.charge, base.hydrogens) = (0, base.hydrogens.map(|count| count.saturating_add(1)));
    }
    !moves.is_empty()
}

/// Moves hydrogens from O and S to N within each group of atoms that share them. Every atom has
/// its hydrogens stated.
pub(super) fn prefer_amides(drawing: &mut Drawing, groups: &[Vec<NodeId>]) {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    for group in groups {
        for &donor in group {
            let atom = &drawing.atoms[usize::from(donor)];
            if matches!(atom.symbol, Symbol::Element(OXYGEN | SULFUR))
                && (atom.charge, atom.hydrogens) == (0, Some(1))
            {
                shift(drawing, &adjacency, donor, group);
            }
        }
    }
}

/// Moves a hydrogen along the shortest path of alternating bonds to a nitrogen of the group.
fn shift(drawing: &mut Drawing, adjacency: &Adjacency, donor: NodeId, group: &[NodeId]) {
    let mut came_by: Vec<Option<(NodeId, usize, BondKind)>> = vec![None; drawing.atoms.len()];
    let mut waiting = VecDeque::from([(donor, false)]);
    while let Some((here, wants_double)) = waiting.pop_front() {
        let atom = &mut drawing.atoms[usize::from(here)];
        let is_imine =
            !wants_double && atom.symbol == Symbol::Element(NITROGEN) && atom.charge == 0;
        if is_imine && group.contains(&here) {
            atom.hydrogens = atom.hydrogens.map(|count| count.saturating_add(1));
            drawing.atoms[usize::from(donor)].hydrogens = Some(0);
            let mut at = here;
            while let Some((before, bond, kind)) = came_by[usize::from(at)].take() {
                (drawing.bonds[bond].kind, at) = (kind, before);
            }
            return;
        }
        let (wanted, afterwards) = match wants_double {
            true => (BondKind::Double, BondKind::Single),
            false => (BondKind::Single, BondKind::Double),
        };
        for &(next, bond) in adjacency.of(here) {
            let step = &mut came_by[usize::from(next)];
            if drawing.bonds[bond].kind == wanted && next != donor && step.is_none() {
                *step = Some((here, bond, afterwards.clone()));
                waiting.push_back((next, !wants_double));
            }
        }
    }
}
