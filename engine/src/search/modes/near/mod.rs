//! Mode `near`: the record contains a connected subquery that lacks at most a few bonds.
//!
//! The subqueries are sought largest first, with any method, and share their work. A record is
//! tested only until it is a hit, and of subqueries that a symmetry swaps only one is looked for.
//! A method with a [`SubqueryFilter`] filters up to 64 together, and each candidate is then read
//! once for all of them.

mod any_subquery;
mod symmetry;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use roaring::RoaringBitmap;

use self::any_subquery::AnySubquery;
use self::symmetry::Symmetries;
use crate::chem::{Alternative, Alternatives};
use crate::graph::{RecordId, components};
use crate::matching::Pattern;
use crate::methods::{Candidates, Subquery, SubqueryBatch, SubqueryFilter};
use crate::search::context::Context;
use crate::search::highlight::{HighlightPattern, matches_of};
use crate::search::mode::MISSING_BONDS;
use crate::search::{
    Answer, CompiledQuery, Match, MatchLimit, Query, Rank, Score, SearchError, SearchOptions,
    Trace, alternatives,
};
use crate::store::Collection;
use crate::support::Progress;

/// Of all the alternatives together. One alone is refused sooner, by its own limit.
const MOST_SUBQUERIES: usize = 200_000;
/// The subqueries that are kept compiled for highlighting have at most this many edges together.
const MOST_KEPT_EDGES: usize = 200_000;

/// The places that share one list of candidates, which takes 16 bytes for each of them.
const LISTED_AT_ONCE: u32 = 1 << 21;

pub(super) struct Near {
    collection: Collection,
    query: Alternatives,
    missing: usize,
    /// The subqueries that lack no bond, one bond and so on. Made for the first highlight.
    parts: OnceLock<Result<Vec<Vec<Part>>, SearchError>>,
}

/// A subquery of one alternative.
struct Part {
    alternative: usize,
    subquery: Subquery,
    /// `None` if there is no room to keep it, so that it is compiled for each record.
    compiled: Option<Arc<HighlightPattern>>,
}

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
    missing: u8,
) -> Result<Near, SearchError> {
    let query = alternatives(collection, query, options.into())?;
    if !MISSING_BONDS.contains(&missing) {
        let (least, most) = MISSING_BONDS.into_inner();
        let cause = format!("{least} to {most} bonds may be missing, not {missing}");
        return Err(SearchError::Refused(cause));
    }
    let (collection, missing) = (collection.clone(), missing.into());
    Ok(Near { collection, query, missing, parts: OnceLock::new() })
}

impl Near {
    /// The matches that lack the fewest bonds.
    fn nearest(&self, record: RecordId, limit: MatchLimit) -> Result<Vec<Match>, SearchError> {
        let ranks = self.parts.get_or_init(|| self.all_parts()).as_ref().map_err(Clone::clone)?;
        let compiled = |part: &Part| {
            part.compiled.clone().unwrap_or_else(|| self.compile(part.alternative, &part.subquery))
        };
        let mut found = (ranks.iter())
            .map(|parts| matches_of(&self.collection, parts.iter().map(compiled), record, limit));
        Ok(found.find(|matches| !matches.is_empty()).unwrap_or_default())
    }

    fn all_parts(&self) -> Result<Vec<Vec<Part>>, SearchError> {
        let (mut ranks, mut edges) = (Vec::from_iter((0..=self.missing).map(|_| Vec::new())), 0);
        for (alternative, Alternative { pattern, .. }) in self.query.list.iter().enumerate() {
            for (parts, rank) in ranks.iter_mut().zip(Subquery::ranks(pattern, self.missing)?) {
                parts.extend(rank.into_iter().map(|subquery| {
                    edges += pattern.edges.len();
                    let compiled =
                        (edges <= MOST_KEPT_EDGES).then(|| self.compile(alternative, &subquery));
                    Part { alternative, subquery, compiled }
                }));
            }
        }
        Ok(ranks)
    }

    fn compile(&self, alternative: usize, subquery: &Subquery) -> Arc<HighlightPattern> {
        Arc::new(HighlightPattern::of(&self.query, alternative, subquery))
    }
}

impl CompiledQuery for Near {
    /// Each subquery is filtered in its turn, when the hits of the larger ones are known.
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        Ok(context.scope.complete(Candidates::everything(&self.collection)))
    }

    fn has_candidates(&self) -> bool {
        false
    }

    fn verify(
        &self,
        context: &mut Context,
        _: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        search(context, &self.query, self.missing, progress)
    }

    fn matches(&self, record: RecordId, limit: MatchLimit) -> Vec<Match> {
        // A query with too many subqueries is refused, and has no hits to light up.
        self.nearest(record, limit).unwrap_or_default()
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        let found = self.nearest(record, 1.into())?.pop().unwrap_or_default();
        Ok(Trace::of_query(&self.collection, &self.query, &found, record))
    }
}

fn search(
    context: &mut Context,
    query: &Alternatives,
    missing: usize,
    progress: &Progress,
) -> Result<Answer, SearchError> {
    // Each alternative has its own ranks, since a record's best one may be that of a later one.
    let mut within = vec![RoaringBitmap::new(); missing + 1];
    let (mut found, mut subqueries) = (Found::default(), 0);
    for Alternative { pattern: whole, .. } in &query.list {
        let (symmetries, ranks) = (Symmetries::of(whole), Subquery::ranks(whole, missing)?);
        subqueries += ranks.iter().map(BTreeSet::len).sum::<usize>();
        if subqueries > MOST_SUBQUERIES {
            return Err(SearchError::Refused(format!(
                "the forms of this query have more than {MOST_SUBQUERIES} parts: allow fewer bonds \
                 to be missing, or draw less"
            )));
        }
        let filter = context.strategy.subquery_filter(whole);
        // The filter takes subqueries that are connected and have an edge, as all but the whole are.
        let is_connected =
            !whole.edges.is_empty() && components(whole.nodes.len(), whole.ends()).len() == 1;
        found.answer.hits.clear();
        for (lacking, rank) in ranks.into_iter().enumerate() {
            found.answer.hits |= &within[lacking];
            let rank: Vec<_> = rank.into_iter().filter(|it| !symmetries.repeats(it)).collect();
            match filter.as_deref().filter(|_| lacking > 0 || is_connected) {
                Some(filter) => SubqueryBatch::all_of(whole, &rank)
                    .try_for_each(|batch| found.search_batch(context, filter, &batch, progress))?,
                None => rank.iter().try_for_each(|subquery| {
                    found.search_one(context, &subquery.of(whole).0, progress)
                })?,
            }
            within[lacking] = found.answer.hits.clone();
        }
    }
    let Found { mut answer, candidates } = found;
    let mut closer = RoaringBitmap::new();
    for (lacking, hits) in (0..).zip(within) {
        answer.ranks.push(Rank { score: Score::MissingBonds(lacking), hits: &hits - closer });
        closer = hits;
    }
    answer.undecided -= &answer.hits;
    answer.candidates = candidates.union_len(&answer.hits);
    answer.limits = query.limits.clone();
    Ok(answer)
}

/// The union of the answers to the subqueries so far.
#[derive(Default)]
struct Found {
    answer: Answer,
    candidates: RoaringBitmap,
}

impl Found {
    fn add(&mut self, candidates: RoaringBitmap, answer: Answer) {
        self.candidates |= candidates;
        self.answer.unite(answer);
    }

    fn search_one(
        &mut self,
        context: &mut Context,
        subquery: &Pattern,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        progress.check()?;
        let mut candidates = context.filter(subquery)?;
        candidates.unverified -= &self.answer.hits;
        let unverified = candidates.unverified.clone();
        self.add(unverified, context.verify(subquery, candidates, progress)?);
        Ok(())
    }

    fn search_batch(
        &mut self,
        context: &mut Context,
        filter: &dyn SubqueryFilter,
        batch: &SubqueryBatch,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        let mut rest = &context.scope.records - &self.answer.hits;
        while let Some(first) = rest.min() {
            let mut open = rest.clone();
            open.remove_range(first.saturating_add(LISTED_AT_ONCE)..);
            rest -= &open;
            self.search_among(open, context, filter, batch, progress)?;
        }
        Ok(())
    }

    fn search_among(
        &mut self,
        open: RoaringBitmap,
        context: &mut Context,
        filter: &dyn SubqueryFilter,
        batch: &SubqueryBatch,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        progress.check()?;
        let unindexed = &context.scope.unindexed & &open;
        let (certain, mut listed) = filter.candidates(batch, open - &unindexed)?;
        listed.add(&unindexed, batch.all());

        let verifier = AnySubquery::new(batch, &listed, context.collection.index().statistics());
        let unverified = listed.records();
        let candidates = Candidates { certain, unverified: unverified.clone(), ..<_>::default() };
        let answer = context.verify_with(&verifier, candidates, progress);
        *context.effort.tests.get_mut() += verifier.further_tests();
        self.add(unverified, answer?);
        self.answer.verified += verifier.further_tests();
        Ok(())
    }
}
