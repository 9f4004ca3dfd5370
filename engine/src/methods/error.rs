//! Why a search has no answer.

use crate::chem::SyntaxError;
use crate::index::IndexError;
use crate::support::{Cancelled, Corrupt};

/// Why a search has no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SearchError {
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The query, or the query with these options, cannot be searched for.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Corrupt(#[from] Corrupt),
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
            IndexError::Corrupt(corrupt) => corrupt.into(),
            IndexError::Cancelled(_) => Self::Cancelled,
            IndexError::Parameters(_) | IndexError::Io(_) => Self::Refused(error.to_string()),
        }
    }
}
