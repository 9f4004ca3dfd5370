//! Building, changing and verifying the folder of a database.

use std::path::{Path, PathBuf};

use super::error::IntoError;
use super::{Collection, Error, Notice, Problem};
use crate::graph::RecordId;
use crate::store::{self, OpenOptions, Source, StoreError, Updated};
use crate::support::Progress;

/// The folder of a database, which need not exist yet.
///
/// A change happens whole or not at all, even if the program is killed. Collections that are open
/// stay as they were.
#[derive(Debug, Clone)]
pub struct Database(PathBuf);

/// What [`Database::add`] or [`Database::remove`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Change {
    /// The database as it is now.
    pub collection: Collection,
    /// How many records were added or removed.
    pub records: u64,
    /// How many of the new records could not be read.
    pub skipped: u64,
    /// How many were loaded with a warning.
    pub warnings: u64,
    /// The number of the first new record, be it skipped or not. `None` after a removal.
    pub first_number: Option<u32>,
    /// What was wrong with the new records: the first 10,000 skipped ones, and as many warnings.
    pub problems: Vec<Problem>,
    /// How the new files were read, and whether the database was upgraded to a newer format.
    pub notices: Vec<Notice>,
    /// Whether the index was built afresh.
    pub rebuilt: bool,
}

/// What [`Database::check`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Check {
    /// How many files were verified, besides the manifest.
    pub files: usize,
    /// How many bytes the sound ones hold.
    pub bytes: u64,
    /// An error for each file that is missing, cut short or altered, with its [`Error::path`].
    pub faults: Vec<Error>,
    /// Whether the records are all sound. Creating the database from itself then mends the rest.
    pub records_are_sound: bool,
}

impl Database {
    /// Names the folder. Nothing is read or written yet.
    pub fn at(folder: impl AsRef<Path>) -> Self {
        Self(folder.as_ref().to_owned())
    }

    /// Builds it. The folder is new, empty, or a database that is then replaced.
    ///
    /// If `source` is a database, even this one, its records keep their numbers, and its index need
    /// not be sound.
    pub fn create(
        &self,
        source: &Source,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<Collection, Error> {
        let created = store::create(source, &self.0, options, progress);
        created.map(Collection).map_err(IntoError::into_error)
    }

    /// Adds the records of data files or of a sample. They get the next free numbers.
    ///
    /// Of `options`, only `read` and `strict` apply.
    pub fn add(
        &self,
        source: &Source,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<Change, Error> {
        store::add(&self.0, source, options, progress).map(change).map_err(IntoError::into_error)
    }

    /// Removes records: all of them, or none if one is not there. The others keep their numbers.
    pub fn remove(&self, records: &[u32], progress: &Progress) -> Result<Change, Error> {
        let id = |number: &u32| number.checked_sub(1).map(RecordId);
        let ids: Option<Vec<_>> = records.iter().map(id).collect();
        let removed = ids
            .ok_or(StoreError::NoSuchRecord(0))
            .and_then(|ids| store::remove(&self.0, &ids, progress));
        removed.map(change).map_err(IntoError::into_error)
    }

    /// Verifies every checksum, and that every record and fragment can be read. A search verifies
    /// only what it reads.
    pub fn check(&self, progress: &Progress) -> Result<Check, Error> {
        let checked = store::check(&self.0, progress).map_err(IntoError::into_error)?;
        Ok(Check {
            files: checked.files,
            bytes: checked.bytes,
            faults: checked.corrupt.into_iter().map(IntoError::into_error).collect(),
            records_are_sound: checked.records_are_sound,
        })
    }
}

fn change(updated: Updated) -> Change {
    let Updated { collection, records, places, problems, warnings, notices, rebuilt } = updated;
    Change {
        collection: Collection(collection),
        records,
        skipped: (places.len() as u64).saturating_sub(records),
        first_number: places.clone().next().map(|place| RecordId(place).number()),
        problems: problems.into_iter().map(Problem).collect(),
        warnings,
        notices: notices.into_iter().map(Notice).collect(),
        rebuilt,
    }
}
