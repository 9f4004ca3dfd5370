//! Donors, acceptors, rotatable bonds and saturated carbons, by the rules of RDKit's descriptors.

use super::atom::AtomView;
use crate::chem::element::{CARBON, NITROGEN, OXYGEN, PHOSPHORUS, SULFUR};
use crate::graph::bond::{AROMATIC, DOUBLE, SINGLE, TRIPLE};

pub(super) fn is_donor(atom: &AtomView) -> bool {
    match (atom.element, atom.aromatic) {
        (NITROGEN, false) => {
            atom.hydrogens > 0 && (atom.valence == 3 || (atom.charge, atom.valence) == (1, 4))
        }
        (OXYGEN | SULFUR, false) | (NITROGEN, true) => (atom.hydrogens, atom.charge) == (1, 0),
        _ => false,
    }
}

/// The OH of an acid, the N of an amide and the N of a pyrrole accept nothing.
pub(super) fn is_acceptor(atom: &AtomView) -> bool {
    let is_acyl = |centre: AtomView, in_ring_too: bool| {
        centre.neighbours().any(|(link, end)| {
            link.label == DOUBLE
                && (in_ring_too || !link.on_cycle)
                && end.is_aliphatic(&[OXYGEN, NITROGEN, PHOSPHORUS, SULFUR])
        })
    };
    let mut singles = atom.neighbours().filter(|(link, _)| link.label == SINGLE).map(|it| it.1);
    match (atom.element, atom.aromatic) {
        (OXYGEN | SULFUR, false) => match (atom.hydrogens, atom.valence) {
            _ if atom.charge == -1 => true,
            (0, 2) => true,
            (1, 2) => singles.any(|it| !is_acyl(it, true)),
            _ => false,
        },
        (NITROGEN, false) => atom.valence == 3 && !singles.any(|it| is_acyl(it, false)),
        (NITROGEN, true) => (atom.hydrogens, atom.connections(), atom.charge) == (0, 2, 0),
        (OXYGEN | SULFUR, true) => atom.charge == 0,
        _ => false,
    }
}

/// The rotatable bonds from an atom to later ones.
pub(super) fn rotatable_bonds_from(atom: AtomView) -> usize {
    let is_rotatable = |other: &AtomView| {
        can_turn(&atom) && can_turn(other) && !(is_in_amide(&atom) && is_in_amide(other))
    };
    let chain_bonds = atom.neighbours().filter(|(link, _)| {
        link.to > atom.id && !link.on_cycle && matches!(link.label, SINGLE | AROMATIC)
    });
    chain_bonds.filter(|(_, other)| is_rotatable(other)).count()
}

/// Not at the end of a chain or at a triple bond, and no CF3, CCl3, CBr3 or tert-butyl.
fn can_turn(atom: &AtomView) -> bool {
    let is_methyl = |it: &AtomView| it.is_aliphatic(&[CARBON]) && it.hydrogens == 3;
    let has_three = |is_wanted: &dyn Fn(&AtomView) -> bool| {
        atom.single_or_aromatic().filter(is_wanted).count() >= 3
    };
    let is_symmetric = || {
        has_three(&is_methyl) || [9, 17, 35].iter().any(|&it| has_three(&|end| end.element == it))
    };
    atom.degree() != 1
        && !is_methyl(atom)
        && atom.neighbours().all(|(link, _)| link.label != TRIPLE)
        && !(atom.degree() > 3 && atom.is_aliphatic(&[CARBON]) && is_symmetric())
}

/// Whether it is at either end of the stiff bond of an amide, an ester, an amidine or the like.
fn is_in_amide(atom: &AtomView) -> bool {
    let is_acyl = |it: &AtomView| {
        it.is_aliphatic(&[CARBON])
            && it.degree() == 3
            && it.over(DOUBLE).any(|end| end.is_aliphatic(&[NITROGEN, OXYGEN, SULFUR]))
    };
    let has_lone_pair = |it: &AtomView| {
        it.element == NITROGEN
            || it.is_aliphatic(&[OXYGEN])
            || (it.is_aliphatic(&[SULFUR]) && it.degree() != 1)
    };
    let mut chain = atom.neighbours().filter(|(link, _)| link.label == SINGLE && !link.on_cycle);
    match is_acyl(atom) {
        true => chain.any(|(_, other)| has_lone_pair(&other)),
        false => has_lone_pair(atom) && chain.any(|(_, other)| is_acyl(&other)),
    }
}

pub(super) fn saturated_share<'a>(atoms: impl Iterator<Item = AtomView<'a>> + Clone) -> f64 {
    let carbons = atoms.filter(|atom| atom.element == CARBON);
    let saturated = carbons.clone().filter(|atom| atom.connections() == 4).count();
    saturated as f64 / carbons.count().max(1) as f64
}
