//! What can go wrong when a collection is opened, built or changed.

use std::path::PathBuf;

use super::SAMPLES;
use crate::formats::Problem;
use crate::support::{Cancelled, Corrupt};

/// Why a collection could not be opened, built or changed. A database is then as it was.
#[derive(Debug, Clone, thiserror::Error)]
pub enum StoreError {
    /// `sample:` is followed by the name of no sample.
    #[error("there is no sample:{0}; the samples are {all}", all = sample_names())]
    UnknownSample(String),
    /// An index parameter is out of its range, or the source is empty.
    #[error("{0}")]
    Parameters(String),
    /// A data file cannot be read at all.
    #[error("{0}")]
    Input(String),
    /// A record cannot be read, and skipping it was ruled out.
    #[error("{0}")]
    BadRecord(Problem),
    /// The input holds nothing to search.
    #[error("{0} holds no record that can be read{cause}", cause = first_cause(.1))]
    NoRecords(String, Option<Problem>),
    /// The record with this number was never loaded, or has been removed.
    #[error("there is no record {0}; nothing was removed")]
    NoSuchRecord(u32),
    /// A database was expected at this path.
    #[error("{0} is not a database; `gblender index FILE --out DB` makes one")]
    NotADatabase(PathBuf),
    /// A database was named where only data files can be read.
    #[error("{0} is a database and cannot be joined to other records; name its data files instead")]
    NotADataFile(PathBuf),
    /// Something that must not be overwritten lies where a database was to be written.
    #[error("{0} exists and is not a database, so it is left alone; choose another name")]
    Occupied(PathBuf),
    /// Another writer holds the database.
    #[error("{0} is being changed by another program; try again when that has finished")]
    Locked(PathBuf),
    /// The manifest or file at this path has this format version, which is too new.
    #[error("{0} has format version {1}, which is newer than this program; update GBlender")]
    Newer(PathBuf, u32),
    /// Writing to this folder failed, for this reason.
    #[error("cannot write to {0}: {1}")]
    Write(PathBuf, String, std::io::ErrorKind),
    /// A stored file is missing, cut short or altered.
    #[error(transparent)]
    Corrupt(#[from] Corrupt),
    /// The work was cancelled.
    #[error("cancelled")]
    Cancelled,
}

impl From<Cancelled> for StoreError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

fn sample_names() -> String {
    SAMPLES.iter().map(|sample| format!("sample:{}", sample.name)).collect::<Vec<_>>().join(", ")
}

fn first_cause(problem: &Option<Problem>) -> String {
    problem.as_ref().map(|problem| format!("; the first fault is {problem}")).unwrap_or_default()
}
