//! Verifies a whole database, where a search verifies only what it reads.

use std::path::Path;

use rayon::prelude::*;

use super::folder::stored_names;
use super::manifest::{Manifest, StoredFile};
use super::record_reader::RecordReader;
use super::secondary::open_secondary;
use super::transaction::Files;
use super::{Collection, Source, StoreError};
use crate::graph::RecordId;
use crate::support::{Blob, Corrupt, Progress};

/// What [`check`] found.
#[derive(Debug, Clone, Default)]
pub struct Checked {
    /// How many files were verified, besides the manifest.
    pub files: usize,
    /// How many bytes the sound ones hold.
    pub bytes: u64,
    /// The files that are missing, cut short or altered.
    pub corrupt: Vec<Corrupt>,
    /// Whether the records are all sound, so that [`super::create`] can mend any corruption.
    pub records_are_sound: bool,
}

impl Checked {
    fn include(&mut self, file: Result<Blob, Corrupt>) {
        self.files += 1;
        match file.and_then(|blob| blob.verify().map(|()| blob.size())) {
            Ok(size) => self.bytes += size as u64,
            Err(corrupt) => self.corrupt.push(corrupt),
        }
    }
}

/// Verifies every checksum of a database, and then that every record and fragment can be read.
pub fn check(database: &Path, progress: &Progress) -> Result<Checked, StoreError> {
    let outcome = Manifest::with_current(database, |manifest| {
        let checked = check_files(database, manifest, progress);
        if checked.corrupt.is_empty() { Ok(checked) } else { Err(checked) }
    })?;
    progress.check()?;
    Ok(outcome.unwrap_or_else(|corrupt| corrupt))
}

fn check_files(database: &Path, manifest: &Manifest, progress: &Progress) -> Checked {
    let mut checked = Checked::default();
    progress.begin("Verifying checksums", 0);
    let open = |file: &StoredFile| Blob::open(&database.join(&file.name), file.checksum);
    for file in manifest.records.files().take_while(|_| progress.check().is_ok()) {
        checked.include(open(file));
    }
    checked.records_are_sound = checked.corrupt.is_empty();
    manifest.index_files().for_each(|file| checked.include(open(file)));
    if checked.corrupt.is_empty() {
        checked.corrupt.extend(read_records(database, manifest, progress).err());
        checked.records_are_sound = checked.corrupt.is_empty();
    }
    // An outdated index is never read.
    if checked.corrupt.is_empty() && !manifest.is_outdated() {
        let collection = Collection::map(database, manifest, &Source::Database(database.into()));
        checked.corrupt.extend(collection.and_then(|it| it.index().check()).err());
    }
    for secondary in stored_names(database).filter_map(|name| open_secondary(database, &name)) {
        checked.include(secondary);
    }
    checked
}

fn read_records(database: &Path, manifest: &Manifest, progress: &Progress) -> Result<(), Corrupt> {
    let files = Files::open(database, manifest.records.files())?;
    let reader = RecordReader::open(&manifest.records, &files)?;
    progress.begin("Reading records", reader.graphs.slots().into());
    for places in reader.graphs.segments() {
        let places = places.into_par_iter().take_any_while(|_| progress.advance(1).is_ok());
        places.map(RecordId).try_for_each(|id| {
            reader.graphs.check_structure(id)?;
            reader.text(id).map(drop)
        })?;
    }
    reader.graphs.check_integrity()?;
    reader.problems().map(drop)
}
