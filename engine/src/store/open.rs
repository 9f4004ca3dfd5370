//! Opens any source: a database in place, and a sample or data files through the cache.

use super::build::{commit, import};
use super::cache::Cache;
use super::transaction::Transaction;
use super::upgrade::up_to_date;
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
            let stored = up_to_date(Self::open_database(folder)?, folder, progress)?;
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
}
