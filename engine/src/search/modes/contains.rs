//! Mode `contains`: the record contains the query.

use std::sync::OnceLock;

use crate::graph::RecordId;
use crate::methods::Candidates;
use crate::search::context::Context;
use crate::search::highlight::{HighlightPattern, matches_of};
use crate::search::{
    Answer, CompiledQuery, Match, Query, QueryPattern, SearchError, SearchOptions, Trace,
};
use crate::store::Collection;
use crate::support::Progress;

pub(in crate::search) struct Contains {
    collection: Collection,
    pub query: QueryPattern,
    /// Made for the first highlight.
    whole: OnceLock<[HighlightPattern; 1]>,
}

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<Contains, SearchError> {
    Ok(Contains::new(collection, QueryPattern::new(collection, query, options)?))
}

impl Contains {
    pub fn new(collection: &Collection, query: QueryPattern) -> Self {
        Self { collection: collection.clone(), query, whole: OnceLock::new() }
    }
}

impl CompiledQuery for Contains {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        context.filter(&self.query.pattern)
    }

    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let answer = context.verify(&self.query.pattern, candidates, progress)?;
        if answer.undecided.is_empty() {
            context.strategy.learn(&self.query.pattern, &answer.hits);
        }
        Ok(answer)
    }

    fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        let whole = self.whole.get_or_init(|| [HighlightPattern::whole(&self.query.pattern)]);
        matches_of(&self.collection, &self.query, whole, record, limit)
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        Ok(Trace::of_query(&self.collection, &self.query, &[], record))
    }
}
