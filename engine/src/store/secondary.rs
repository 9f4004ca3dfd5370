//! Secondary indexes: those of other methods, which are built on first use and can always be built
//! again.
//!
//! Readers write them, with no lock, so the manifest does not list them. Instead the name of such
//! a file says all about it: `NUMBER.METHOD.STAMP.CHECKSUM.extra`. `NUMBER` is that of the file with
//! which it is deleted: the terms, or the graphs of one segment. `STAMP` stands for the records and
//! the program.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::folder::{ending, file_number, stored_names};
use super::manifest::StoredFile;
use super::stamp::program_stamp;
use crate::index::IndexError;
use crate::support::{Blob, BlobWriter, Corrupt};

type Build<'a> = &'a dyn Fn(&mut dyn Write) -> Result<(), IndexError>;

pub(super) struct SecondaryIndexes {
    folder: Option<PathBuf>,
    number: u64,
    /// The checksums of the files that they are made from.
    checksums: [u32; 2],
    /// Each is locked while it is built, so that a second caller waits for the first.
    open: Mutex<FxHashMap<String, Arc<Mutex<Option<Blob>>>>>,
}

impl SecondaryIndexes {
    /// Those that go with the file `owner`, and start with these `graphs`.
    pub fn new(folder: Option<PathBuf>, owner: &StoredFile, graphs: Option<&StoredFile>) -> Self {
        Self {
            folder,
            number: file_number(&owner.name).unwrap_or_default(),
            checksums: [owner.checksum, graphs.map_or(0, |graphs| graphs.checksum)],
            open: Mutex::default(),
        }
    }

    /// Those of one segment, in the same folder.
    pub fn beside(&self, graphs: &StoredFile) -> Self {
        Self::new(self.folder.clone(), graphs, Some(graphs))
    }

    pub fn get_or_build(
        &self,
        method: &str,
        check: &dyn Fn(&Blob) -> Result<(), Corrupt>,
        build: Build,
    ) -> Result<Blob, IndexError> {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = open.entry(method.to_owned()).or_default().clone();
        drop(open);
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let stored = slot.take().or_else(|| self.load(method).find(|blob| check(blob).is_ok()));
        let blob = match stored.map_or_else(|| self.save(method, build), Ok) {
            Err(IndexError::Io(_)) => {
                let mut bytes = Vec::new();
                build(&mut bytes).map(|()| Blob::from_bytes(&bytes))?
            }
            saved => saved?,
        };
        Ok(slot.insert(blob).clone())
    }

    pub fn discard(&self, method: &str) {
        self.open.lock().unwrap_or_else(PoisonError::into_inner).remove(method);
        self.remove_files(method);
    }

    fn remove_files(&self, method: &str) {
        let Some(folder) = &self.folder else { return };
        for name in stored_names(folder).filter(|name| name.starts_with(&self.prefix(method))) {
            fs::remove_file(folder.join(name)).ok();
        }
    }

    fn load(&self, method: &str) -> impl Iterator<Item = Blob> {
        self.folder.iter().flat_map(move |folder| {
            let prefix = self.stamped_prefix(method);
            let names = stored_names(folder).filter(move |name| name.starts_with(&prefix));
            names.filter_map(|name| open_secondary(folder, &name)?.ok())
        })
    }

    fn save(&self, method: &str, build: Build) -> Result<Blob, IndexError> {
        let folder = self.folder.as_ref().ok_or(io::Error::from(io::ErrorKind::NotFound))?;
        // These are stale, corrupt, or the remains of a build that was stopped.
        self.remove_files(method);
        let (prefix, suffix) = (self.prefix(method), format!(".{}", ending::PART));
        let part = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(&suffix)
            .make_in(folder, |path| fs::File::create_new(path))?;
        let mut writer = BufWriter::new(BlobWriter::new(part));
        build(&mut writer)?;
        let (part, checksum) = writer.into_inner().map_err(io::Error::from)?.finish()?;
        let name = format!("{}{checksum:08x}.{}", self.stamped_prefix(method), ending::SECONDARY);
        let path = folder.join(name);
        part.persist(&path).map_err(io::Error::from)?;
        Ok(Blob::open(&path, checksum).map_err(io::Error::other)?)
    }

    fn prefix(&self, method: &str) -> String {
        format!("{:06}.{method}.", self.number)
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
