//! Mode `exact`: the record contains the query and nothing else.

use crate::chem::Reading;
use crate::graph::{RecordGraph, RecordId};
use crate::matching::{Matcher, Pattern, Scratch, Verdict};
use crate::methods::{Candidates, Verifier};
use crate::search::context::Context;
use crate::search::union::Union;
use crate::search::{
    Answer, CompiledQuery, Match, MatchLimit, Query, SearchError, SearchOptions, Trace,
    alternatives,
};
use crate::store::Collection;
use crate::support::Progress;

pub(super) struct Exact {
    union: Union,
    /// Whether the record must also have no stereo marks but those of the query.
    stereo: bool,
}

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<Exact, SearchError> {
    let exact = alternatives(collection, query, Reading { exact: true, ..options.into() })?;
    Ok(Exact { union: Union::new(collection, exact), stereo: options.stereo })
}

impl CompiledQuery for Exact {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        let mut candidates = self.union.filter(context)?;
        candidates.unverified |= std::mem::take(&mut candidates.certain);
        Ok(candidates)
    }

    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        self.union.verify(context, candidates, progress, |context, pattern, mut candidates, _| {
            candidates.unverified |= std::mem::take(&mut candidates.certain);
            let matcher = candidates.matcher(pattern, context.collection);
            let verifier = SameGraph { matcher: &matcher, pattern, stereo: self.stereo };
            context.verify_with(&verifier, candidates, progress)
        })
    }

    fn matches(&self, record: RecordId, limit: MatchLimit) -> Vec<Match> {
        self.union.matches(record, limit)
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        Ok(self.union.trace(record))
    }
}

/// Accepts a record that is the pattern and no more.
struct SameGraph<'a> {
    matcher: &'a Matcher,
    pattern: &'a Pattern,
    stereo: bool,
}

impl Verifier for SameGraph<'_> {
    fn verdict(&self, _: RecordId, graph: &mut RecordGraph, scratch: &mut Scratch) -> Verdict {
        let Pattern { nodes, edges, stereo } = self.pattern;
        let same_size = graph.node_count() == nodes.len()
            && graph.flat.get().edge_count() == edges.len()
            && (!self.stereo || graph.flat.get().stereo().count() == stereo.len());
        if same_size { self.matcher.test_record(graph, scratch) } else { Verdict::Miss }
    }
}
