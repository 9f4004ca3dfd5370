//! Mode `contains`: the record contains the query.

use crate::graph::RecordId;
use crate::matching::Pattern;
use crate::methods::Candidates;
use crate::search::context::Context;
use crate::search::union::Union;
use crate::search::{
    Answer, CompiledQuery, Match, MatchLimit, Query, SearchError, SearchOptions, Trace,
    alternatives,
};
use crate::store::Collection;
use crate::support::Progress;

pub(in crate::search) struct Contains(pub Union);

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<Contains, SearchError> {
    Ok(Contains(Union::new(collection, alternatives(collection, query, options.into())?)))
}

impl CompiledQuery for Contains {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        self.0.filter(context)
    }

    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        self.0.verify(context, candidates, progress, |context, pattern, candidates, is_drawn| {
            let answer = context.verify(pattern, candidates, progress)?;
            if is_drawn && answer.undecided.is_empty() {
                context.learnt = Some(answer.hits.clone());
            }
            Ok(answer)
        })
    }

    fn learnt_pattern(&self) -> Option<&Pattern> {
        Some(self.0.drawn())
    }

    fn matches(&self, record: RecordId, limit: MatchLimit) -> Vec<Match> {
        self.0.matches(record, limit)
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        Ok(self.0.trace(record))
    }
}
