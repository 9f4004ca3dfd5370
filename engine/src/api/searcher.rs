//! Searching for finished queries.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::error::IntoError;
use super::{Collection, Error, Hits, Query};
use crate::analysis::ResultSet;
use crate::search::{self, Answer, HitOrder, SearchOptions};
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
        Ok(self.hits(query, answer.map_err(IntoError::into_error)?))
    }

    /// The same, and shows `so_far` the hits while a long search goes on. Later hits always come
    /// after those in [`Hits::ranked`]. If it breaks, the result is [partial](Hits::is_partial).
    pub fn stream(
        &mut self,
        query: &Query,
        progress: &Progress,
        mut so_far: impl FnMut(&Hits) -> ControlFlow<()>,
    ) -> Result<Hits, Error> {
        let compiled = search::compile(self.engine.collection(), &query.0, &self.options);
        let compiled = compiled.map_err(IntoError::into_error)?;
        let candidates = self.engine.filter(&*compiled).map_err(IntoError::into_error)?;
        let mut search = self.engine.begin(&*compiled, candidates, HitOrder::Ascending);
        loop {
            self.engine
                .advance(&*compiled, &mut search, progress)
                .map_err(IntoError::into_error)?;
            let hits = self.hits(query, search.answer().clone());
            if !hits.is_partial() || so_far(&hits).is_break() {
                return Ok(hits);
            }
        }
    }

    fn hits(&self, query: &Query, answer: Answer) -> Hits {
        let (collection, options) = (self.engine.collection().clone(), self.options.clone());
        Hits(Arc::new(ResultSet::new(collection, query.0.clone(), options, Arc::new(answer))))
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
