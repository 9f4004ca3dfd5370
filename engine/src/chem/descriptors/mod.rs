//! The numbers that medicinal chemists judge a molecule by, as RDKit defines them.

mod atom;
mod counts;
mod crippen;
mod morgan;
mod polar_surface;
#[cfg(test)]
mod tests;

pub use morgan::{FINGERPRINT_BITS, Fingerprint, MorganEnvironments};

use self::atom::atoms;
use super::element::HYDROGEN;
use super::isotopes::mass;
use crate::graph::FlatGraph;

/// A number that is computed from a molecule's structure, salts and solvents included.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// `MW`: the molecular weight in g/mol.
    Weight,
    /// `cLogP`: the logarithm of the octanol-water partition coefficient, by Wildman and Crippen.
    LogP,
    /// `TPSA`: the polar surface area of N and O in Å², by Ertl, Rohde and Selzer.
    PolarSurfaceArea,
    /// `HBD`: the atoms that donate hydrogen bonds.
    Donors,
    /// `HBA`: the atoms that accept them.
    Acceptors,
    /// `RotB`: the rotatable bonds, without those of amides, esters and symmetric end groups.
    RotatableBonds,
    /// `HeavyAtoms`: the atoms heavier than hydrogen.
    HeavyAtoms,
    /// `Fsp3`: the share of the carbons that have four neighbours.
    Fsp3,
}

impl Property {
    /// Every property.
    pub const ALL: &[Self] = &[
        Self::Weight,
        Self::LogP,
        Self::PolarSurfaceArea,
        Self::Donors,
        Self::Acceptors,
        Self::RotatableBonds,
        Self::HeavyAtoms,
        Self::Fsp3,
    ];

    /// The heading of its column, unless the file has a column of that name.
    pub fn name(self) -> &'static str {
        self.titles()[0]
    }

    /// Its name, and the heading that tells it from a column of the file.
    pub(crate) fn titles(self) -> [&'static str; 2] {
        match self {
            Self::Weight => ["MW", "MW (calc)"],
            Self::LogP => ["cLogP", "cLogP (calc)"],
            Self::PolarSurfaceArea => ["TPSA", "TPSA (calc)"],
            Self::Donors => ["HBD", "HBD (calc)"],
            Self::Acceptors => ["HBA", "HBA (calc)"],
            Self::RotatableBonds => ["RotB", "RotB (calc)"],
            Self::HeavyAtoms => ["HeavyAtoms", "HeavyAtoms (calc)"],
            Self::Fsp3 => ["Fsp3", "Fsp3 (calc)"],
        }
    }

    /// How many decimals it is written with.
    pub(crate) fn decimals(self) -> usize {
        match self {
            Self::Weight | Self::LogP | Self::PolarSurfaceArea | Self::Fsp3 => 2,
            Self::Donors | Self::Acceptors | Self::RotatableBonds | Self::HeavyAtoms => 0,
        }
    }

    pub(crate) fn of(self, graph: &FlatGraph) -> f64 {
        let atoms = atoms(graph);
        let sum: f64 = match self {
            Self::Weight => atoms
                .map(|it| mass(it.element, it.isotope) + it.folded() as f64 * mass(HYDROGEN, 0))
                .sum(),
            Self::LogP => atoms.map(crippen::contribution).sum(),
            Self::PolarSurfaceArea => atoms.map(polar_surface::contribution).sum(),
            Self::Donors => atoms.filter(counts::is_donor).count() as f64,
            Self::Acceptors => atoms.filter(counts::is_acceptor).count() as f64,
            Self::RotatableBonds => atoms.map(counts::rotatable_bonds_from).sum::<usize>() as f64,
            Self::HeavyAtoms => atoms.filter(|it| it.element > HYDROGEN).count() as f64,
            Self::Fsp3 => counts::saturated_share(atoms),
        };
        // The rounding errors of a sum must not decide `TPSA <= 20.23`. Adding 0 mends a -0.
        (sum * 1e8).round() / 1e8 + 0.0
    }
}
