//! Opens any source: a database in place, and a sample or data files through the cache.

use std::path::Path;

use super::build::{commit, import};
use super::cache::Cache;
use super::manifest::Manifest;
use super::transaction::{Files, Transaction};
use super::upgrade::upgraded_copy;
use super::{Collection, OpenOptions, Source, StoreError};
use crate::support::Progress;

impl Collection {
    /// Opens a database, or reads and indexes a sample or data files unless the cache has them.
    ///
    /// A database that was built with other parameters than `options` ask for is indexed again
    /// in memory.
    pub fn open(
        source: &Source,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<Self, StoreError> {
        if let Source::Database(folder) = source {
            let stored = Self::open_database(folder, progress)?;
            let wanted = options.parameters(*stored.parameters())?;
            let suits = wanted == *stored.parameters();
            return if suits { Ok(stored) } else { stored.reindexed(&wanted, progress) };
        }
        if let Some(cache) = Cache::of_user()
            && let Some(collection) = cache.open(source, options, progress)?
        {
            return Ok(collection);
        }
        let mut transaction = Transaction::default();
        let manifest = import(&mut transaction, source, options, progress)?;
        commit(transaction, manifest, Some(source.clone()))
    }

    pub(super) fn open_database(folder: &Path, progress: &Progress) -> Result<Self, StoreError> {
        let (manifest, files) = Manifest::with_current(folder, |manifest| {
            Files::open(folder, manifest.files()).map(|files| (manifest.clone(), files))
        })??;
        if manifest.is_outdated() {
            return upgraded_copy(folder, &manifest, &files, progress);
        }
        let source = Source::Database(folder.to_owned());
        Ok(Self::assemble(manifest, files, Some(source), Some(folder.to_owned()))?)
    }
}
