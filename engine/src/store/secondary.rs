//! Secondary indexes: those of other methods, which are built on first use and can always be built
//! again.
//!
//! Readers write them, with no lock, so the manifest does not list them. Instead the name of such
//! a file says all about it: `INDEX.METHOD.STAMP.CHECKSUM.extra`. `INDEX` is the number of the
//! main index, with which it is deleted, and `STAMP` stands for the records and the program.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::folder::{ending, file_number, stored_names};
use super::manifest::Manifest;
use super::stamp::program_stamp;
use crate::index::IndexError;
use crate::support::{Blob, BlobWriter, Corrupt};

pub(super) struct SecondaryIndexes {
    folder: Option<PathBuf>,
    index_number: u64,
    /// The checksums of the main index and of the graphs that it covers.
    checksums: [u32; 2],
    /// Each is locked while it is built, so that a second caller waits for the first.
    open: Mutex<FxHashMap<String, Arc<Mutex<Option<Blob>>>>>,
}

impl SecondaryIndexes {
    pub fn new(folder: Option<PathBuf>, manifest: &Manifest) -> Self {
        let covered = manifest.records.segments.first();
        Self {
            folder,
            index_number: file_number(&manifest.index.name).unwrap_or_default(),
            checksums: [
                manifest.index.checksum,
                covered.map_or(0, |segment| segment.graphs.checksum),
            ],
            open: Mutex::default(),
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    pub fn get_or_build(
        &self,
        method: &str,
        build: impl FnOnce(&mut dyn Write) -> Result<(), IndexError>,
    ) -> Result<Blob, IndexError> {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = open.entry(method.to_owned()).or_default().clone();
        drop(open);
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let blob = match slot.take().or_else(|| self.load(method)) {
            Some(blob) => blob,
            None => {
                let mut bytes = Vec::new();
                build(&mut bytes)?;
                self.save(method, &bytes).unwrap_or_else(|_| Blob::from_bytes(&bytes))
            }
        };
        Ok(slot.insert(blob).clone())
    }

    /// It is checked in full now, while corruption can still be mended by building it again.
    pub fn load(&self, method: &str) -> Option<Blob> {
        let (folder, prefix) = (self.folder.as_ref()?, self.stamped_prefix(method));
        let mut names = stored_names(folder).filter(|name| name.starts_with(&prefix));
        names.find_map(|name| {
            open_secondary(folder, &name)?.ok().filter(|blob| blob.verify().is_ok())
        })
    }

    pub fn save(&self, method: &str, bytes: &[u8]) -> io::Result<Blob> {
        let folder = self.folder.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let prefix = self.prefix(method);
        // These are stale, corrupt, or the remains of a build that was stopped.
        for name in stored_names(folder).filter(|name| name.starts_with(&prefix)) {
            fs::remove_file(folder.join(name)).ok();
        }
        let suffix = format!(".{}", ending::PART);
        let part = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(&suffix)
            .make_in(folder, |path| fs::File::create_new(path))?;
        let mut writer = BlobWriter::new(part);
        writer.write_all(bytes)?;
        let (part, checksum) = writer.finish()?;
        let name = format!("{}{checksum:08x}.{}", self.stamped_prefix(method), ending::SECONDARY);
        let path = folder.join(name);
        part.persist(&path)?;
        Blob::open(&path, checksum).map_err(io::Error::other)
    }

    fn prefix(&self, method: &str) -> String {
        format!("{:06}.{method}.", self.index_number)
    }

    fn stamped_prefix(&self, method: &str) -> String {
        let stamp = crc32fast::hash(format!("{:?} {}", self.checksums, program_stamp()).as_bytes());
        format!("{}{stamp:08x}.", self.prefix(method))
    }
}

/// Maps a file, if its name is that of a secondary index.
pub(super) fn open_secondary(folder: &Path, name: &str) -> Option<Result<Blob, Corrupt>> {
    let checksum = name.strip_suffix(ending::SECONDARY)?.rsplit('.').nth(1)?;
    Some(Blob::open(&folder.join(name), u32::from_str_radix(checksum, 16).ok()?))
}
