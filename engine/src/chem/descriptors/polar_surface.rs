//! The polar surface of an N or O. The areas are those of Ertl, Rohde and Selzer, J. Med. Chem. 43
//! (2000) 3714, and the estimate for any other kind of N or O is RDKit's.

use super::atom::AtomView;
use crate::chem::element::{NITROGEN, OXYGEN};
use crate::graph::bond::{AROMATIC, DOUBLE, SINGLE, TRIPLE};

pub(super) fn contribution(atom: AtomView) -> f64 {
    if !matches!(atom.element, NITROGEN | OXYGEN) {
        return 0.0;
    }
    let bonds = [SINGLE, DOUBLE, TRIPLE, AROMATIC].map(|label| atom.over(label).count());
    let (neighbours, is_strained) = (atom.heavy_neighbours().count(), atom.smallest_ring == 3);
    // A bond of any other type makes it none of the listed kinds.
    let is_listed = bonds.iter().sum::<usize>() == neighbours;
    let kind = is_listed.then_some((bonds, atom.hydrogens, atom.charge));
    let estimate = |bare: f64, step: f64| {
        (bare - step * neighbours as f64 + 1.5 * f64::from(atom.hydrogens)).max(0.0)
    };
    match atom.element {
        NITROGEN => kind.and_then(|it| nitrogen(it, is_strained)).unwrap_or(estimate(30.5, 8.2)),
        _ => kind.and_then(|it| oxygen(it, is_strained)).unwrap_or(estimate(28.5, 8.6)),
    }
}

/// The single, double, triple and aromatic bonds, the hydrogens, and the charge.
type Kind = ([usize; 4], u8, i8);

fn nitrogen(kind: Kind, in_three_ring: bool) -> Option<f64> {
    Some(match kind {
        ([3, 0, 0, 0], 0, 0) if in_three_ring => 3.01,
        ([2, 0, 0, 0], 1, 0) if in_three_ring => 21.94,
        ([3, 0, 0, 0], 0, 0) => 3.24,
        ([1, 1, 0, 0], 0, 0) => 12.36,
        ([0, 0, 1, 0], 0, 0) => 23.79,
        ([1, 2, 0, 0], 0, 0) => 11.68,
        ([0, 1, 1, 0], 0, 0) => 13.60,
        ([2, 0, 0, 0], 1, 0) => 12.03,
        ([0, 1, 0, 0], 1, 0) => 23.85,
        ([1, 0, 0, 0], 2, 0) => 26.02,

        ([4, 0, 0, 0], 0, 1) => 0.0,
        ([2, 1, 0, 0], 0, 1) => 3.01,
        ([1, 0, 1, 0], 0, 1) => 4.36,
        ([3, 0, 0, 0], 1, 1) => 4.44,
        ([1, 1, 0, 0], 1, 1) => 13.97,
        ([2, 0, 0, 0], 2, 1) => 16.61,
        ([0, 1, 0, 0], 2, 1) => 25.59,
        ([1, 0, 0, 0], 3, 1) => 27.64,

        ([0, 0, 0, 2], 0, 0) => 12.89,
        ([0, 0, 0, 3], 0, 0) => 4.41,
        ([1, 0, 0, 2], 0, 0) => 4.93,
        ([0, 1, 0, 2], 0, 0) => 8.39,
        ([0, 0, 0, 2], 1, 0) => 15.79,
        ([0, 0, 0, 3], 0, 1) => 4.10,
        ([1, 0, 0, 2], 0, 1) => 3.88,
        ([0, 0, 0, 2], 1, 1) => 14.14,
        _ => return None,
    })
}

fn oxygen(kind: Kind, in_three_ring: bool) -> Option<f64> {
    Some(match kind {
        ([2, 0, 0, 0], 0, 0) if in_three_ring => 12.53,
        ([2, 0, 0, 0], 0, 0) => 9.23,
        ([0, 1, 0, 0], 0, 0) => 17.07,
        ([1, 0, 0, 0], 1, 0) => 20.23,
        ([1, 0, 0, 0], 0, -1) => 23.06,
        ([0, 0, 0, 2], 0, 0) => 13.14,
        _ => return None,
    })
}
