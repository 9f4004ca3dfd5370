//! What a build of several segments has finished, so that the same build can go on from there.

use std::fs;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::folder::{CHECKPOINT, file_number};
use super::manifest::{Records, SegmentFiles, StoredFile};

/// The default is that of a build that has just begun and cannot be resumed.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Checkpoint {
    /// The digest of the input, the options and the program. `None` for what is read only once.
    pub input: Option<String>,
    /// The segments whose records are stored, and once the input has ended the account of them all.
    pub segments: Vec<SegmentFiles>,
    pub records: Option<Records>,
    pub terms: Option<StoredFile>,
    /// The indexes of the first segments, and the time that they and the terms took.
    pub postings: Vec<StoredFile>,
    pub build_time: Duration,
}

impl Checkpoint {
    /// `None` if there is none, or it cannot be read.
    pub fn read(folder: &Path) -> Option<Self> {
        let checkpoint: Self =
            serde_json::from_slice(&fs::read(folder.join(CHECKPOINT)).ok()?).ok()?;
        let is_ours = checkpoint.files().all(|file| file_number(&file.name).is_some());
        is_ours.then_some(checkpoint)
    }

    pub fn files(&self) -> impl Iterator<Item = &StoredFile> {
        let of_records = self.records.iter().flat_map(Records::files);
        let of_segments = self.segments.iter().flat_map(SegmentFiles::files);
        of_segments.chain(of_records).chain(&self.terms).chain(&self.postings)
    }
}
