//! Why an index could not be built.

use std::io;

use crate::support::{Cancelled, Corrupt};

#[derive(Debug, thiserror::Error)]
pub enum IndexError {
    #[error("{0}")]
    Parameters(String),
    #[error("cannot write the index: {0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Corrupt(#[from] Corrupt),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
