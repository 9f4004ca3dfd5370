//! The index that every collection has: posting lists of the mined fragments, of a screen and of the
//! kinds of atom.
//!
//! `terms` chooses what gets a list, `segment` writes the lists of one segment, and `reader` looks a
//! query up in all of them.

mod atom_index;
mod error;
mod features;
mod lattice;
mod parameters;
mod posting_list;
mod postings;
mod reader;
mod screen;
mod segment;
mod subquery_candidates;
mod terms;
#[cfg(test)]
mod tests;

pub use atom_index::AtomFilters;
pub use error::IndexError;
pub use lattice::FragmentLocation;
pub use parameters::Parameters;
pub use postings::IndexFilter;
pub use reader::{Fragment, Index, STEPS_PER_QUERY, Summary};
pub use screen::QueryFingerprint;
pub use segment::{IndexSizes, SegmentIndexer};
pub use subquery_candidates::{SubqueryCandidates, SubqueryMasks, SubquerySet};
pub use terms::Terms;

pub use crate::mining::{FragmentId, FragmentKind};
