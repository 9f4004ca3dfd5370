//! Perception: the hydrogens, rings, aromaticity and stereo that a drawing implies.

mod aromaticity;
mod blossom;
mod kekule;
pub(super) mod molecule;
mod perceive;
mod ring_hydrogens;
mod rings;
pub(super) mod stereo;
mod substituents;
mod valence;
mod wedges;
mod wedging;

pub use molecule::AtomWarning;
pub(super) use perceive::perceive_molecule;
pub use perceive::{Perceived, implicit_hydrogens, perceive, stereo_marks};
pub use ring_hydrogens::add_ring_hydrogens;
pub use stereo::same_stereo;
pub use wedges::definite_double_bonds;
pub use wedging::set_wedges;
