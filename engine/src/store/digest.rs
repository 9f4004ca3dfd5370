//! Tells whether the input of a build is the one that an earlier build had.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::stamp::program_stamp;
use super::{Source, sample};
use crate::support::Progress;

/// Which input a source is, and what it holds now.
#[derive(Default)]
pub(super) struct InputDigest {
    places: Vec<PathBuf>,
    /// The name, size, time of change and CRC-32 of each file. The time alone would miss a file
    /// that was copied or unpacked over the old one, and that would lose hits.
    contents: Vec<(PathBuf, u64, Option<SystemTime>, u32)>,
    pub bytes: u64,
}

impl InputDigest {
    /// `None` if some input is missing or, like a pipe, can be read only once.
    pub fn of(source: &Source, progress: &Progress) -> Option<Self> {
        let mut digest = Self::default();
        match source {
            Source::Sample(name) => {
                digest.places.push(source.to_string().into());
                digest.bytes = sample(name).ok()?.bytes.len() as u64;
            }
            Source::Database(_) => return None,
            Source::Files(paths) => {
                for path in paths {
                    digest.include(fs::canonicalize(path).ok()?, progress)?;
                }
            }
        }
        Some(digest)
    }

    /// What stays the same when the files change.
    pub fn identity(&self, settings: &str) -> String {
        format!("{:?} {settings}", self.places)
    }

    /// Changes with whatever could change the outcome of a build.
    pub fn of_build(&self, settings: &str) -> String {
        format!("{} {:?} {}", self.identity(settings), self.contents, program_stamp())
    }

    fn include(&mut self, place: PathBuf, progress: &Progress) -> Option<()> {
        if place.is_dir() {
            let entries = fs::read_dir(&place).ok()?.flatten().map(|entry| entry.path());
            let mut files: Vec<_> = entries.filter(|path| path.is_file()).collect();
            files.sort();
            files.iter().try_for_each(|file| self.include_file(file, progress))?;
        } else {
            self.include_file(&place, progress)?;
        }
        self.places.push(place);
        Some(())
    }

    fn include_file(&mut self, path: &Path, progress: &Progress) -> Option<()> {
        let about = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let mut file = BufReader::with_capacity(1 << 16, File::open(path).ok()?);
        let mut sum = crc32fast::Hasher::new();
        while let bytes @ [_, ..] = file.fill_buf().ok()? {
            sum.update(bytes);
            let length = bytes.len();
            file.consume(length);
            progress.check().ok()?;
        }
        self.contents.push((path.to_owned(), about.len(), about.modified().ok(), sum.finalize()));
        self.bytes += about.len();
        Some(())
    }
}
