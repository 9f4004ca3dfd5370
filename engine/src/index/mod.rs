//! The indexes that every collection has: A²F and A²I (GBLENDER, section 3), and a screen.

mod build;
mod features;
mod gallery;
mod id_set;
mod lattice;
mod parameters;
mod reader;
mod screen;
mod shelf;
mod shortlist;
#[cfg(test)]
mod tests;

pub use gallery::Meeting;
pub use lattice::Residence;
pub use parameters::Parameters;
pub use reader::{Fragment, Index, IndexError, Sizes, Summary};
pub use screen::Probe;
pub use shelf::Filter;
pub use shortlist::{Keepers, PartSet, Shortlist};

pub use crate::mining::{FragmentId, FragmentKind};
