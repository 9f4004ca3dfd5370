//! Runs a method on a collection, and sees to everything that all methods have in common.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::scope::Scope;
use super::verify::{Inside, Same, verify};
use super::{
    Answer, Goal, Method, Narrowed, Options, Pace, Query, Question, SearchError, Strategy,
};
use crate::matching::{Matcher, Pattern};
use crate::store::Collection;
use crate::support::Progress;

/// Answers queries on one collection. A query may profit from those before it.
pub struct Search {
    collection: Collection,
    /// The methods that have been used, the present one first.
    strategies: Vec<(Method, Box<dyn Strategy>)>,
    scope: Option<Arc<RoaringBitmap>>,
    searched: Scope,
}

impl Search {
    pub fn new(collection: Collection) -> Self {
        let strategies = vec![(Method::default(), Method::default().strategy(&collection))];
        Self { searched: Scope::new(&collection, None), collection, strategies, scope: None }
    }

    pub fn collection(&self) -> &Collection {
        &self.collection
    }

    /// Answers a finished query. `progress` follows the building of a method's index on its first
    /// use, and cancels any of the work.
    pub fn run(
        &mut self,
        query: &Query,
        options: &Options,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let question = Question::new(&self.collection, query, options)?;
        self.choose(options)?.prepare(progress)?;
        self.answer(&question, progress)
    }

    /// Makes the next query start from nothing.
    pub fn forget(&mut self) {
        self.strategies.iter_mut().for_each(|(_, strategy)| strategy.forget());
    }

    /// Takes the method and scope of `options` for what follows. The method has yet to be prepared.
    pub fn choose(&mut self, options: &Options) -> Result<&mut dyn Strategy, SearchError> {
        let Options { method, mode, .. } = *options;
        if !method.serves(mode) {
            let others = Method::ALL.iter().filter(|other| other.serves(mode));
            let others: Vec<_> = others.map(|other| other.name()).collect();
            let cause =
                format!("method {method} does not serve this mode; use {}", others.join(", "));
            return Err(SearchError::Refused(cause));
        }
        if self.scope != options.scope {
            // What the methods have learnt holds only for the records that were searched.
            self.forget();
            self.searched = Scope::new(&self.collection, options.scope.as_deref());
            self.scope = options.scope.clone();
        }
        match self.strategies.iter().position(|(used, _)| *used == method) {
            Some(place) => self.strategies.swap(0, place),
            None => self.strategies.insert(0, (method, method.strategy(&self.collection))),
        }
        Ok(self.strategy())
    }

    pub fn pace(&self) -> Pace {
        self.strategies[0].1.pace()
    }

    /// How many records are searched.
    pub fn records(&self) -> u64 {
        self.searched.records.len()
    }

    /// [`Search::narrow`] and then [`Search::finish`].
    pub fn answer(
        &mut self,
        question: &Question,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let narrowed = self.narrow(question)?;
        self.finish(question, narrowed, progress)
    }

    /// The first half of a search, which reads the indexes and no record.
    pub fn narrow(&mut self, question: &Question) -> Result<Narrowed, SearchError> {
        let narrowed = match &question.goal {
            Goal::Contains => self.strategy().narrow(&question.pattern)?,
            Goal::Same { .. } => {
                let mut narrowed = self.strategy().narrow(&question.pattern)?;
                narrowed.candidates |= std::mem::take(&mut narrowed.certain);
                narrowed
            }
            Goal::Inside { graph, stereo } => self.strategy().narrow_inside(graph, *stereo)?,
            // Each part is narrowed in its turn, when the hits of the larger ones are known.
            Goal::Near { .. } => Narrowed::everything(&self.collection),
        };
        Ok(self.searched.complete(narrowed))
    }

    /// The second half, which verifies.
    pub fn finish(
        &mut self,
        question: &Question,
        narrowed: Narrowed,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let (pattern, graphs) = (&question.pattern, self.collection.graphs());
        match question.goal {
            Goal::Contains => {
                let answer = self.verify_contains(pattern, narrowed, progress)?;
                if answer.undecided.is_empty() {
                    self.strategy().learn(pattern, &answer.hits);
                }
                Ok(answer)
            }
            Goal::Same { stereo } => {
                let matcher = Matcher::new(pattern, self.collection.index().census());
                verify(graphs, narrowed, &Same { matcher, pattern, stereo }, progress)
            }
            Goal::Inside { ref graph, stereo } => {
                verify(graphs, narrowed, &Inside::new(&self.collection, graph, stereo)?, progress)
            }
            Goal::Near { missing } => self.near(pattern, missing, progress),
        }
    }

    pub(super) fn verify_contains(
        &self,
        pattern: &Pattern,
        narrowed: Narrowed,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        if narrowed.candidates.is_empty() {
            let candidates = narrowed.at_most();
            return Ok(Answer { hits: narrowed.certain, candidates, ..Answer::default() });
        }
        let (graphs, census) = (self.collection.graphs(), self.collection.index().census());
        match self.strategies[0].1.judge(pattern) {
            Some(judge) => verify(graphs, narrowed, &*judge, progress),
            None => verify(graphs, narrowed, &Matcher::new(pattern, census), progress),
        }
    }

    pub(super) fn narrow_contains(&mut self, pattern: &Pattern) -> Result<Narrowed, SearchError> {
        let narrowed = self.strategy().narrow(pattern)?;
        Ok(self.searched.complete(narrowed))
    }

    pub(super) fn searched(&self) -> &Scope {
        &self.searched
    }

    pub(super) fn strategy(&mut self) -> &mut dyn Strategy {
        &mut *self.strategies[0].1
    }
}
