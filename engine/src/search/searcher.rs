//! Runs compiled queries with a method, and keeps what the methods have learnt between them.

use super::context::Context;
use super::scope::Scope;
use super::verify::StepsTaken;
use super::{Answer, CompiledQuery, Query, SearchError, SearchOptions, compile};
use crate::graph::RecordSet;
use crate::matching::Pattern;
use crate::methods::{Candidates, Method, Schedule, Strategy, strategy};
use crate::store::Collection;
use crate::support::Progress;

/// Answers queries on one collection. A query may profit from those before it.
pub struct Searcher {
    collection: Collection,
    /// The methods that have been used, the present one first.
    strategies: Vec<(Method, Box<dyn Strategy>)>,
    /// The scope as it was asked for.
    only: Option<RecordSet>,
    scope: Scope,
    steps: StepsTaken,
}

impl Searcher {
    pub fn new(collection: Collection) -> Self {
        let strategies = vec![(Method::default(), strategy(Method::default(), &collection))];
        let (scope, steps) = (Scope::new(&collection, None), StepsTaken::default());
        Self { scope, collection, strategies, only: None, steps }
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
        match self.strategies.iter().position(|(used, _)| *used == method) {
            Some(place) => self.strategies.swap(0, place),
            None => self.strategies.insert(0, (method, strategy(method, &self.collection))),
        }
        Ok(&mut *self.strategies[0].1)
    }

    pub fn schedule(&self) -> Schedule {
        self.strategies[0].1.schedule()
    }

    /// How many records are searched.
    pub fn records(&self) -> u64 {
        self.scope.records.len()
    }

    /// The steps that the last search took in its hardest record, or 0 if none was hard.
    pub fn steps_in_hardest_record(&self) -> u32 {
        self.steps.in_hardest_record()
    }

    /// The first half of a search, which reads the indexes and no record.
    pub fn filter(&mut self, query: &dyn CompiledQuery) -> Result<Candidates, SearchError> {
        query.filter(&mut self.context())
    }

    /// The second half, which tests the candidates.
    pub fn verify(
        &mut self,
        query: &dyn CompiledQuery,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        query.verify(&mut self.context(), candidates, progress)
    }

    /// The records that may contain a bare pattern.
    pub fn filter_pattern(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        self.context().filter(pattern)
    }

    pub(super) fn context(&mut self) -> Context<'_> {
        let strategy = &mut *self.strategies[0].1;
        self.steps = StepsTaken::default();
        Context {
            collection: &self.collection,
            strategy,
            scope: &self.scope,
            steps: &mut self.steps,
        }
    }
}
