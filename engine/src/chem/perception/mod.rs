//! Perception: the hydrogens, rings, aromaticity and stereo that a drawing implies.

mod aromaticity;
mod blossom;
mod kekule;
pub(super) mod molecule;
mod perceive;
mod rings;
pub(super) mod stereo;
mod valence;
mod wedges;

pub use molecule::AtomWarning;
pub use perceive::{Perceived, implicit_hydrogens, perceive};
pub use wedges::{set_wedges, stereo_marks};
