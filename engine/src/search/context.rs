//! What a mode searches with: the chosen method, and the records that are in scope.

use super::scope::Scope;
use super::verify::verify;
use super::{Answer, SearchError};
use crate::matching::Pattern;
use crate::methods::{Candidates, Strategy};
use crate::store::Collection;
use crate::support::Progress;

pub struct Context<'a> {
    pub(super) collection: &'a Collection,
    pub(super) strategy: &'a mut dyn Strategy,
    pub(super) scope: &'a Scope,
}

impl Context<'_> {
    /// The records in scope that may contain a pattern.
    pub(super) fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        Ok(self.scope.complete(self.strategy.filter(pattern)?))
    }

    /// The same for a pattern that is not the one being drawn.
    pub(super) fn filter_alternative(
        &mut self,
        pattern: &Pattern,
    ) -> Result<Candidates, SearchError> {
        Ok(self.scope.complete(self.strategy.filter_alternative(pattern)?))
    }

    /// The candidates that contain a pattern, by the method's own verifier if it has one.
    pub(super) fn verify(
        &self,
        pattern: &Pattern,
        mut candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        if candidates.unverified.is_empty() {
            let at_most = candidates.at_most();
            return Ok(Answer { hits: candidates.certain, candidates: at_most, ..<_>::default() });
        }
        let graphs = self.collection.graphs();
        match self.strategy.verifier(pattern) {
            Some(verifier) => verify(graphs, candidates, &*verifier, progress),
            None => {
                let matcher = candidates.matcher(pattern, self.collection);
                verify(graphs, candidates, &*matcher, progress)
            }
        }
    }
}
