//! Searching for finished queries.

use std::fmt;
use std::sync::Arc;

use super::error::IntoError;
use super::{Collection, Error, Hits, Query};
use crate::analysis::ResultSet;
use crate::search::{self, SearchOptions};
use crate::support::Progress;

/// Answers one query after another on a collection. A query may profit from those before it.
pub struct Searcher {
    engine: search::Searcher,
    options: SearchOptions,
}

impl Searcher {
    /// Gets ready to search. A method that has an index of its own builds it on its first use,
    /// which `progress` follows.
    pub fn new(
        collection: &Collection,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut engine = search::Searcher::new(collection.0.clone());
        let prepared = engine.choose(options).and_then(|method| method.prepare(progress));
        prepared.map_err(IntoError::into_error)?;
        Ok(Self { engine, options: options.clone() })
    }

    /// Answers a query, on all the threads of the current rayon pool. `progress` can cancel it.
    pub fn search(&mut self, query: &Query, progress: &Progress) -> Result<Hits, Error> {
        let answer = self.engine.run(&query.0, &self.options, progress);
        let answer = Arc::new(answer.map_err(IntoError::into_error)?);
        let (collection, options) = (self.engine.collection().clone(), self.options.clone());
        Ok(Hits(Arc::new(ResultSet::new(collection, query.0.clone(), options, answer))))
    }

    /// Makes the next query start from nothing, as a fair timing needs.
    pub fn forget(&mut self) {
        self.engine.forget();
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Searcher").field(self.engine.collection()).field(&self.options).finish()
    }
}

impl Collection {
    /// Answers one query. For many, or for progress, use a [`Searcher`].
    pub fn search(&self, query: &Query, options: &SearchOptions) -> Result<Hits, Error> {
        let unwatched = Progress::default();
        Searcher::new(self, options, &unwatched)?.search(query, &unwatched)
    }
}
