//! Keeps the indexes of samples and data files, so that opening one again takes a moment. It
//! also keeps the upgraded copies of older databases.
//!
//! An entry is a database in a folder that is named after the source and the options. Its manifest
//! holds a digest of the input and of the program. Whatever goes wrong here costs only time:
//! the source is then indexed again, in memory if need be.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::digest::InputDigest;
use super::manifest::Manifest;
use super::stamp::program_stamp;
use super::transaction::{Files, Transaction};
use super::writer::{Durability, Writer};
use super::{Collection, FORMAT_VERSION, OpenOptions, Source, StoreError, build, folder};
use crate::support::Progress;

/// Less input than this is indexed in a few milliseconds, and would only crowd out other entries.
const SMALLEST_INPUT: u64 = 8 << 10;
const MOST_BYTES: u64 = 4 << 30;
const MOST_ENTRIES: usize = 50;

pub(super) struct Cache {
    pub folder: PathBuf,
    pub most_bytes: u64,
}

impl Cache {
    /// The cache in the folder that `GBLENDER_CACHE` names, or else in the user's cache folder.
    pub fn of_user() -> Option<Self> {
        let chosen = std::env::var_os("GBLENDER_CACHE").filter(|path| !path.is_empty());
        let root =
            chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("gblender")))?;
        Some(Self { folder: root.join("indexes"), most_bytes: MOST_BYTES })
    }

    /// The entry for a source, which is built if it is missing, stale or corrupt. `None` if the
    /// cache cannot help.
    pub fn open(
        &self,
        source: &Source,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<Option<Collection>, StoreError> {
        let settings = options.digest(options.parameters(source.usual_parameters())?);
        let Some(input) = InputDigest::of(source, progress) else { return Ok(None) };
        if input.bytes < SMALLEST_INPUT {
            return Ok(None);
        }
        let (identity, contents) = (input.identity(&settings), input.of_build(&settings));
        self.entry(source, &identity, &contents, Durability::Disposable, |transaction| {
            build::import(transaction, source, options, progress)
        })
    }

    /// The upgraded copy of an older database, which `build` makes if it is missing or stale.
    ///
    /// It is synced, so that it can be opened as a database is, without reading all of it.
    pub fn upgraded_copy(
        &self,
        database: &Path,
        manifest: &Manifest,
        build: impl FnOnce(&mut Transaction) -> Result<Manifest, StoreError>,
    ) -> Result<Option<Collection>, StoreError> {
        let Ok(place) = fs::canonicalize(database) else { return Ok(None) };
        let (source, identity) = (Source::Database(database.to_owned()), format!("{place:?}"));
        let contents = format!(
            "{} {:?} {}",
            manifest.content_digest(),
            manifest.records.columns,
            program_stamp()
        );
        self.entry(&source, &identity, &contents, Durability::Synced, build)
    }

    /// `identity` names the entry, and `contents` tells whether it is stale.
    fn entry(
        &self,
        source: &Source,
        identity: &str,
        contents: &str,
        durability: Durability,
        build: impl FnOnce(&mut Transaction) -> Result<Manifest, StoreError>,
    ) -> Result<Option<Collection>, StoreError> {
        let input_digest = format!("{FORMAT_VERSION} {identity} {contents}");
        let mut hasher = DefaultHasher::new();
        // An older program that shares the cache could neither read nor replace a newer entry.
        (FORMAT_VERSION, identity).hash(&mut hasher);
        let entry = self.folder.join(format!("{:016x}", hasher.finish()));

        if let Some(collection) = reopen(&entry, &input_digest, source, durability) {
            return Ok(Some(collection));
        }
        let Ok(writer) = Writer::create(&entry, durability) else { return Ok(None) };
        let mut transaction = Transaction::new(Some(writer), Files::default());
        let built = build(&mut transaction).and_then(|manifest| {
            let manifest = Manifest { input_digest: Some(input_digest), ..manifest };
            build::commit(transaction, manifest, Some(source.clone()))
        });
        self.trim(&entry);
        match built {
            Err(StoreError::Write(..) | StoreError::Corrupt(_)) => Ok(None),
            built => built.map(Some),
        }
    }

    /// Deletes the entries that were used longest ago until the rest fit, but never `newest`.
    fn trim(&self, newest: &Path) {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let mut entries: Vec<_> = entries.map(|entry| entry.path()).collect();
        entries.retain(|entry| folder::is_database(entry) && entry != newest);
        entries.sort_by_cached_key(|entry| std::cmp::Reverse(last_use(entry)));
        let mut bytes = folder_size(newest);
        for (newer, entry) in (1..).zip(entries) {
            bytes += folder_size(&entry);
            // An entry that cannot be locked is being built.
            if (bytes > self.most_bytes || newer >= MOST_ENTRIES)
                && let Ok(_lock) = Writer::open(&entry)
            {
                fs::remove_dir_all(&entry).ok();
            }
        }
    }
}

/// An entry that is fresh and sound. One that was never synced is checked in full, so that no
/// search meets corruption later.
fn reopen(
    entry: &Path,
    input_digest: &str,
    source: &Source,
    durability: Durability,
) -> Option<Collection> {
    let manifest = Manifest::read(entry).ok()?;
    manifest.input_digest.as_ref().filter(|stored| *stored == input_digest)?;
    let collection = Collection::map(entry, &manifest, source).ok()?;
    if durability == Durability::Disposable {
        manifest.files().try_for_each(|file| collection.files().get(file).verify()).ok()?;
    }
    let lock = File::options().write(true).open(entry.join(folder::LOCK));
    lock.and_then(|lock| lock.set_modified(SystemTime::now())).ok();
    Some(collection)
}

fn last_use(entry: &Path) -> Option<SystemTime> {
    let modified = |name| fs::metadata(entry.join(name)).and_then(|it| it.modified()).ok();
    modified(folder::LOCK).max(modified(folder::MANIFEST))
}

fn folder_size(entry: &Path) -> u64 {
    let files = fs::read_dir(entry).into_iter().flatten().flatten();
    files.filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum()
}
