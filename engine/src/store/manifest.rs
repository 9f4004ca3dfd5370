//! The one file of a database that changes: it names all the others, with their checksums.
//!
//! It is text: a line with the format version, the content as JSON, and a line with the CRC-32 of
//! everything before it. The first line keeps its form in every version.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::ErrorKind;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{StoreError, folder};
use crate::formats::Notice;
use crate::graph::{Kind, Labels};
use crate::index::Parameters;
use crate::support::Corrupt;

/// The version of the database format that this program writes. It reads all up to this one.
pub const FORMAT_VERSION: u32 = 2;

/// The most records in a segment, unless the user chooses.
pub(super) const SEGMENT_RECORDS: u32 = 1 << 20;

const HEADING: &str = "GBlender database, format ";

/// One immutable file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct StoredFile {
    pub name: String,
    /// The format version that it was written in.
    pub version: u32,
    #[serde(rename = "seal")]
    pub checksum: u32,
}

/// The files of a run of consecutive records.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct SegmentFiles {
    /// The place of its first record. Format 1 has none, and holds its graphs flat.
    #[serde(default)]
    pub first: Option<u32>,
    pub graphs: StoredFile,
    pub text: StoredFile,
    pub problems: StoredFile,
}

/// Everything about the records that does not depend on the index.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Records {
    /// The format version of the database, from the first line. It says which readers made them.
    #[serde(skip)]
    pub version: u32,
    pub kind: Kind,
    pub labels: Labels,
    pub columns: Vec<String>,
    pub skipped: u64,
    pub warnings: u64,
    /// What the readers said about whole files.
    #[serde(default)]
    pub notices: Vec<Notice>,
    /// How many came from format 1, and may have lost something that their stored text lacks.
    #[serde(default)]
    pub unconfirmed: u64,
    /// The most records in a segment.
    #[serde(default = "usual_segment_records")]
    pub segment_records: u32,
    pub segments: Vec<SegmentFiles>,
    /// The set of the records that are neither skipped nor removed.
    pub live: StoredFile,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Manifest {
    pub records: Records,
    pub parameters: Parameters,
    /// The terms, or in format 1 the whole index.
    pub index: StoredFile,
    /// The index of each segment. Format 1 has none.
    #[serde(default)]
    pub postings: Vec<StoredFile>,
    /// How many records were live when the terms were chosen.
    pub indexed: u64,
    /// How long it took to choose them and to index those records.
    pub build_time: Option<Duration>,
    /// In the cache only: what the entry was made from.
    #[serde(rename = "fingerprint")]
    pub input_digest: Option<String>,
}

fn usual_segment_records() -> u32 {
    SEGMENT_RECORDS
}

impl SegmentFiles {
    pub fn files(&self) -> [&StoredFile; 3] {
        [&self.graphs, &self.text, &self.problems]
    }
}

impl Records {
    pub fn files(&self) -> impl Iterator<Item = &StoredFile> {
        self.segments.iter().flat_map(SegmentFiles::files).chain([&self.live])
    }
}

impl Manifest {
    pub fn files(&self) -> impl Iterator<Item = &StoredFile> {
        self.records.files().chain(self.index_files())
    }

    pub fn index_files(&self) -> impl Iterator<Item = &StoredFile> {
        [&self.index].into_iter().chain(&self.postings)
    }

    /// Whether it has to be rewritten before it can be searched.
    pub fn is_outdated(&self) -> bool {
        let segments = &self.records.segments;
        self.postings.len() != segments.len() || segments.iter().any(|it| it.first.is_none())
    }

    /// Changes with any of its files.
    pub fn content_digest(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.files().for_each(|file| file.checksum.hash(&mut hasher));
        format!("{:016x}", hasher.finish())
    }

    pub fn to_text(&self) -> serde_json::Result<String> {
        let body = format!("{HEADING}{FORMAT_VERSION}\n{}\n", serde_json::to_string_pretty(self)?);
        Ok(format!("{body}{}", checksum_line(body.as_bytes())))
    }

    pub fn read(database: &Path) -> Result<Self, StoreError> {
        let path = database.join(folder::MANIFEST);
        let corrupt =
            |cause: &str| Corrupt { file: path.display().to_string(), cause: cause.into() };
        let bytes = fs::read(&path).map_err(|error| match error.kind() {
            ErrorKind::NotFound if folder::is_database(database) => {
                corrupt("it is missing; indexing may still be running, or was stopped and can be started again").into()
            }
            ErrorKind::NotFound | ErrorKind::NotADirectory => {
                StoreError::NotADatabase(database.to_owned())
            }
            _ => StoreError::Input(format!("cannot read {}: {error}", path.display())),
        })?;
        let (version, json) = split_heading(&bytes).ok_or_else(|| corrupt("it is no manifest"))?;
        if version > FORMAT_VERSION {
            return Err(StoreError::Newer(path, version));
        }
        let last_line = checksum_line(&bytes[..bytes.len().saturating_sub(CHECKSUM_LINE_LENGTH)]);
        let json = json.strip_suffix(last_line.as_bytes());
        let json = json.ok_or_else(|| corrupt("it was cut short or altered"))?;
        let mut manifest: Self =
            serde_json::from_slice(json).map_err(|error| corrupt(&error.to_string()))?;
        manifest.records.version = version;
        for file in manifest.files() {
            if folder::file_number(&file.name).is_none() {
                return Err(corrupt("it names a file that no database holds").into());
            }
            if file.version > FORMAT_VERSION {
                return Err(StoreError::Newer(database.join(&file.name), file.version));
            }
        }
        Ok(manifest)
    }

    /// Runs `open` on the manifest of a database that a writer may be changing.
    ///
    /// A writer deletes the files that its new manifest no longer names. So a failure stands only
    /// if the manifest is still the same afterwards.
    pub fn with_current<T, E>(
        database: &Path,
        open: impl Fn(&Self) -> Result<T, E>,
    ) -> Result<Result<T, E>, StoreError> {
        let mut manifest = Self::read(database)?;
        loop {
            let outcome = open(&manifest);
            if outcome.is_ok() {
                return Ok(outcome);
            }
            let current = Self::read(database)?;
            if current == manifest {
                return Ok(outcome);
            }
            manifest = current;
        }
    }
}

const CHECKSUM_LINE_LENGTH: usize = "CRC-32 00000000\n".len();

fn checksum_line(bytes: &[u8]) -> String {
    format!("CRC-32 {:08x}\n", crc32fast::hash(bytes))
}

/// The format version, and what follows its line.
fn split_heading(bytes: &[u8]) -> Option<(u32, &[u8])> {
    let rest = bytes.strip_prefix(HEADING.as_bytes())?;
    let (version, rest) = rest.split_at(memchr::memchr(b'\n', rest)?);
    Some((str::from_utf8(version).ok()?.trim_end().parse().ok()?, rest))
}
