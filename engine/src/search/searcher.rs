//! Runs compiled queries with a method, and keeps what the methods have learnt between them.

use std::sync::atomic::Ordering::Relaxed;

use roaring::RoaringBitmap;

use super::context::Context;
use super::scope::Scope;
use super::verify::Effort;
use super::waves::{HitOrder, Waves};
use super::{Answer, CompiledQuery, Query, SearchError, SearchOptions, compile};
use crate::graph::RecordSet;
use crate::matching::Pattern;
use crate::methods::{Candidates, Direction, Method, Reads, Strategy, strategy};
use crate::store::Collection;
use crate::support::Progress;

/// Answers queries on one collection. A query may profit from those before it.
pub struct Searcher {
    collection: Collection,
    /// The methods that have been used, the present one first. Similarity has its own of each.
    strategies: Vec<((Method, bool), Box<dyn Strategy>)>,
    /// The scope as it was asked for.
    only: Option<RecordSet>,
    scope: Scope,
    effort: Effort,
}

/// A search whose candidates are being verified, a wave at a time.
pub struct Search {
    waves: Waves,
    answer: Answer,
    /// The hits so far of the pattern that the method learns, unless some record is undecided.
    learnt: Option<RoaringBitmap>,
}

impl Search {
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    pub fn into_answer(self) -> Answer {
        self.answer
    }
}

impl Searcher {
    pub fn new(collection: Collection) -> Self {
        let usual = strategy(Method::default(), Direction::Subgraph, &collection);
        let strategies = vec![((Method::default(), false), usual)];
        let (scope, effort) = (Scope::new(&collection, None), Effort::default());
        Self { scope, collection, strategies, only: None, effort }
    }

    pub fn collection(&self) -> &Collection {
        &self.collection
    }

    /// Answers a finished query. `progress` follows the building of a method's index on its first
    /// use, and cancels any of the work.
    pub fn run(
        &mut self,
        query: &Query,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let compiled = compile(&self.collection, query, options)?;
        self.choose(options)?.prepare(progress)?;
        let candidates = self.filter(&*compiled)?;
        self.verify(&*compiled, candidates, progress)
    }

    /// Makes the next query start from nothing.
    pub fn forget(&mut self) {
        self.strategies.iter_mut().for_each(|(_, strategy)| strategy.forget());
    }

    /// Takes the method and scope of `options` for what follows. The method has yet to be prepared.
    pub fn choose(&mut self, options: &SearchOptions) -> Result<&mut dyn Strategy, SearchError> {
        let SearchOptions { method, mode, .. } = *options;
        if !mode.is_served_by(method) {
            let others = Method::ALL.iter().filter(|&&other| mode.is_served_by(other));
            let others: Vec<_> = others.map(|other| other.name()).collect();
            let cause =
                format!("method {method} does not serve this mode; use {}", others.join(", "));
            return Err(SearchError::Refused(cause));
        }
        if self.only != options.scope {
            // What the methods have learnt holds only for the records that were searched.
            self.forget();
            self.only = options.scope.clone();
            self.scope = Scope::new(&self.collection, self.only.as_ref().map(RecordSet::places));
        }
        let key = (method, mode.direction() == Direction::Similar);
        match self.strategies.iter().position(|(used, _)| *used == key) {
            Some(place) => self.strategies.swap(0, place),
            None => self
                .strategies
                .insert(0, (key, strategy(method, mode.direction(), &self.collection))),
        }
        Ok(&mut *self.strategies[0].1)
    }

    /// What the present method has read for its own use.
    pub fn reads(&self) -> Reads {
        self.strategies[0].1.reads()
    }

    /// How many isomorphism tests it has ever run on records.
    pub fn tests(&self) -> u64 {
        self.effort.tests.load(Relaxed)
    }

    /// How many records are searched.
    pub fn records(&self) -> u64 {
        self.scope.records.len()
    }

    /// The steps that the last search took in its hardest record, or 0 if none was hard.
    pub fn steps_in_hardest_record(&self) -> u32 {
        self.effort.steps.values().copied().max().unwrap_or(0)
    }

    /// The first half of a search, which reads the indexes and no record.
    pub fn filter(&mut self, query: &dyn CompiledQuery) -> Result<Candidates, SearchError> {
        self.effort.steps.clear();
        query.filter(&mut self.context())
    }

    /// Has the method bring the candidates that it has just left into memory, if it does that.
    /// Returns how many graphs it then holds.
    pub fn prefetch(
        &mut self,
        query: &dyn CompiledQuery,
        candidates: &Candidates,
        progress: &Progress,
    ) -> Result<Option<u64>, SearchError> {
        let strategy = &mut self.strategies[0].1;
        if !query.has_candidates() {
            return Ok(None);
        }
        strategy.prefetch(self.collection.graphs(), candidates, progress)?;
        Ok(strategy.prefetched().map(|graphs| graphs.len()))
    }

    /// The second half, which tests the candidates.
    pub fn verify(
        &mut self,
        query: &dyn CompiledQuery,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let mut search = self.begin(query, candidates, HitOrder::Together);
        self.advance(query, &mut search, progress).map(|()| search.answer)
    }

    /// Starts the same in waves, for [`Self::advance`].
    pub fn begin(
        &mut self,
        query: &dyn CompiledQuery,
        mut candidates: Candidates,
        order: HitOrder,
    ) -> Search {
        self.effort.steps.clear();
        let order = if query.has_candidates() { order } else { HitOrder::Together };
        let funnel = std::mem::take(&mut candidates.funnel);
        Search {
            answer: Answer { funnel, is_partial: true, ..Answer::default() },
            waves: Waves::new(candidates, order, self.collection.graphs()),
            learnt: Some(RoaringBitmap::new()),
        }
    }

    /// Verifies the next wave, if there is one. After an error the search cannot go on.
    pub fn advance(
        &mut self,
        query: &dyn CompiledQuery,
        Search { waves, answer, learnt }: &mut Search,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        let Some(wave) = waves.next(self.collection.graphs(), answer.hits.len())? else {
            return Ok(());
        };
        let mut context = self.context();
        let mut found = query.verify(&mut context, wave, progress)?;
        *learnt = learnt.take().zip(context.learnt).map(|(earlier, new)| new | earlier);
        answer.candidates += found.candidates;
        (answer.ranks, answer.limits) =
            (std::mem::take(&mut found.ranks), std::mem::take(&mut found.limits));
        answer.unite(found);
        answer.is_partial = !waves.is_finished();
        if let Some((pattern, hits)) =
            query.learnt_pattern().zip(learnt.take_if(|_| !answer.is_partial))
        {
            context.strategy.learn(pattern, &hits);
        }
        Ok(())
    }

    /// The records that may contain a bare pattern.
    pub fn filter_pattern(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        self.context().filter(pattern)
    }

    pub(super) fn context(&mut self) -> Context<'_> {
        let strategy = &mut *self.strategies[0].1;
        let (collection, scope, effort) = (&self.collection, &self.scope, &mut self.effort);
        Context { collection, strategy, scope, effort, learnt: None }
    }
}
