//! The one writer of a database, and the moment of change.
//!
//! Readers take no lock. A writer holds the operating system's lock on one file, which ends with
//! its process, so a kill leaves no stale lock behind.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::StoreError;
use super::checkpoint::Checkpoint;
use super::folder::{CHECKPOINT, LOCK, MANIFEST, ending, file_number, is_database, stored_names};
use super::manifest::Manifest;

/// Whether a change must survive a power cut.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Durability {
    Synced,
    /// For the cache, which is checked in full when opened and can be made again.
    Disposable,
}

/// The right to change a database. When dropped, it deletes what neither the manifest nor a
/// checkpoint names.
#[derive(Debug)]
pub(super) struct Writer {
    folder: PathBuf,
    durability: Durability,
    /// The number of the first file of this writer, and of its next.
    first: u64,
    next: u64,
    /// The folder held nothing before, so a failure should leave nothing.
    fresh: bool,
    made_folder: bool,
    _lock: File,
}

impl Writer {
    /// Takes an existing database, an empty folder, or a name that is still free.
    pub fn create(folder: &Path, durability: Durability) -> Result<Self, StoreError> {
        let made_folder = fs::symlink_metadata(folder).is_err();
        let fresh = made_folder || fs::read_dir(folder).is_ok_and(|mut it| it.next().is_none());
        if !fresh && !is_database(folder) {
            return Err(StoreError::Occupied(folder.to_owned()));
        }
        fs::create_dir_all(folder).map_err(|error| write_error(folder, &error))?;
        let mut writer = Self::lock(folder, durability)?;
        (writer.fresh, writer.made_folder) = (fresh, made_folder);
        Ok(writer)
    }

    /// Takes an existing database.
    pub fn open(folder: &Path) -> Result<Self, StoreError> {
        if !is_database(folder) {
            return Err(StoreError::NotADatabase(folder.to_owned()));
        }
        Self::lock(folder, Durability::Synced)
    }

    fn lock(folder: &Path, durability: Durability) -> Result<Self, StoreError> {
        let lock = File::options().create(true).append(true).read(true).open(folder.join(LOCK));
        let lock = lock.map_err(|error| write_error(folder, &error))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => StoreError::Locked(folder.to_owned()),
            TryLockError::Error(error) => write_error(folder, &error),
        })?;
        if let Err(newer @ StoreError::Newer(..)) = Manifest::read(folder) {
            return Err(newer);
        }
        let last = stored_names(folder).filter_map(|name| file_number(&name)).max();
        let first = last.unwrap_or(0).saturating_add(1);
        let folder = folder.to_owned();
        let (fresh, made_folder) = (false, false);
        let writer =
            Self { folder, durability, first, next: first, fresh, made_folder, _lock: lock };
        // What a killed writer left may be taking the room that this one needs.
        writer.remove_unreferenced();
        Ok(writer)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// A file under a new name, and that name.
    pub fn new_file(&mut self, ending: &str) -> io::Result<(File, String)> {
        let name = format!("{:06}.{ending}", self.next);
        self.next = self.next.saturating_add(1);
        Ok((File::create_new(self.folder.join(&name))?, name))
    }

    /// Waits until a finished file is on the disk.
    pub fn sync(&self, file: &File) -> io::Result<()> {
        if self.durability == Durability::Synced { file.sync_all() } else { Ok(()) }
    }

    /// Makes `manifest` the database, in one step. Its files have been synced.
    pub fn commit(&mut self, manifest: &Manifest) -> io::Result<()> {
        self.replace(MANIFEST, manifest.to_text()?.as_bytes())?;
        fs::remove_file(self.folder.join(CHECKPOINT)).ok();
        Ok(())
    }

    /// Keeps the files of a checkpoint, which have been synced, even if this writer is stopped.
    pub fn save_checkpoint(&mut self, checkpoint: &Checkpoint) -> io::Result<()> {
        self.replace(CHECKPOINT, &serde_json::to_vec(checkpoint)?)
    }

    /// Deletes the checkpoint, if there is one, with the files that only it names.
    pub fn drop_checkpoint(&self) {
        let checkpoint = Checkpoint::read(&self.folder).unwrap_or_default();
        fs::remove_file(self.folder.join(CHECKPOINT)).ok();
        self.remove_unreferenced();
        for file in checkpoint.files().filter(|_| !self.folder.join(MANIFEST).exists()) {
            fs::remove_file(self.folder.join(&file.name)).ok();
        }
    }

    fn replace(&mut self, name: &str, content: &[u8]) -> io::Result<()> {
        let (mut file, part) = self.new_file(ending::PART)?;
        file.write_all(content)?;
        self.sync(&file)?;
        self.sync_directory(&self.folder);
        fs::rename(self.folder.join(part), self.folder.join(name))?;
        self.sync_directory(&self.folder);
        if self.made_folder {
            self.sync_directory(&self.folder.join(".."));
        }
        Ok(())
    }

    /// Waits until the names in a folder are on the disk, where that can be asked for. Windows and
    /// some network file systems refuse, and order their changes to names themselves.
    fn sync_directory(&self, folder: &Path) {
        File::open(folder).and_then(|folder| self.sync(&folder)).ok();
    }

    /// Deletes the files that are no part of the database. Any that resist, as mapped ones do on
    /// Windows, are left to the next writer.
    fn remove_unreferenced(&self) {
        let manifest = Manifest::read(&self.folder);
        let checkpoint = Checkpoint::read(&self.folder).unwrap_or_default();
        let unwanted = |name: &String| match &manifest {
            _ if checkpoint.files().any(|file| file.name == *name) => false,
            Ok(manifest) if name.ends_with(ending::SECONDARY) => {
                manifest.files().all(|file| file_number(name) != file_number(&file.name))
            }
            Ok(manifest) => manifest.files().all(|file| file.name != *name),
            // Without a manifest nobody can tell which of the older files hold the user's data.
            Err(_) => file_number(name) >= Some(self.first),
        };
        for name in stored_names(&self.folder).filter(unwanted) {
            fs::remove_file(self.folder.join(name)).ok();
        }
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.remove_unreferenced();
        if self.fresh && [MANIFEST, CHECKPOINT].iter().all(|it| !self.folder.join(it).exists()) {
            fs::remove_file(self.folder.join(LOCK)).ok();
            if self.made_folder {
                fs::remove_dir(&self.folder).ok();
            }
        }
    }
}

pub(super) fn write_error(folder: &Path, error: &io::Error) -> StoreError {
    StoreError::Write(folder.to_owned(), error.to_string(), error.kind())
}
