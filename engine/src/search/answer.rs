//! What a search gives back.

use std::time::Duration;

use roaring::RoaringBitmap;

use crate::chem::SyntaxError;
use crate::index::IndexError;
use crate::support::{Cancelled, Damaged};

/// The complete result of a search. Its sets hold the places of records, from 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Answer {
    /// The records that match.
    pub hits: RoaringBitmap,
    /// The records on which the matcher gave up. They may or may not match.
    pub undecided: RoaringBitmap,
    /// How many records the indexes could not rule out.
    pub candidates: u64,
    /// How many isomorphism tests were run.
    pub verified: u64,
    /// In mode `near`, the hits that lack no bond, one bond, and so on. Otherwise empty.
    pub by_missing: Vec<RoaringBitmap>,
    /// How long the tests took.
    pub verifying: Duration,
}

/// Why a search has no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SearchError {
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The query, or the query with these options, cannot be searched for.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Damaged(#[from] Damaged),
    #[error("cancelled")]
    Cancelled,
}

impl SearchError {
    pub(crate) fn refused(cause: impl Into<String>) -> Self {
        Self::Refused(cause.into())
    }
}

impl From<Cancelled> for SearchError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<IndexError> for SearchError {
    fn from(error: IndexError) -> Self {
        match error {
            IndexError::Damaged(damage) => damage.into(),
            IndexError::Cancelled(_) => Self::Cancelled,
            IndexError::Parameters(_) | IndexError::Io(_) => Self::Refused(error.to_string()),
        }
    }
}
