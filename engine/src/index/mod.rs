//! The indexes that every collection has: A²F and A²I (GBLENDER, section 3), and a screen.

mod atom_index;
mod build;
mod features;
mod lattice;
mod parameters;
mod posting_list;
mod postings;
mod reader;
mod screen;
mod subquery_candidates;
#[cfg(test)]
mod tests;

pub use atom_index::AtomFilters;
pub use lattice::FragmentLocation;
pub use parameters::Parameters;
pub use postings::IndexFilter;
pub use reader::{Fragment, Index, IndexError, IndexSizes, Summary};
pub use screen::QueryFingerprint;
pub use subquery_candidates::{SubqueryCandidates, SubqueryMasks, SubquerySet};

pub use crate::mining::{FragmentId, FragmentKind};
