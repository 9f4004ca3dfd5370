//! What a mode searches with: the chosen method, and the records that are in scope.

use roaring::RoaringBitmap;

use super::scope::Scope;
use super::verify::{Effort, Verification};
use super::{Answer, SearchError};
use crate::chem::charged_oxide;
use crate::matching::Pattern;
use crate::methods::{Candidates, Strategy, Verifier};
use crate::store::Collection;
use crate::support::Progress;

pub struct Context<'a> {
    pub(super) collection: &'a Collection,
    pub(super) strategy: &'a mut dyn Strategy,
    pub(super) scope: &'a Scope,
    pub(super) effort: &'a mut Effort,
    /// The hits of the pattern that the method learns, if none of these candidates is undecided.
    pub(super) learnt: Option<RoaringBitmap>,
}

impl<'a> Context<'a> {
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

    /// The records in scope that spell an oxide with charges.
    pub(super) fn charged_oxides(&mut self) -> Result<&'a RoaringBitmap, SearchError> {
        if let Some(known) = self.scope.charged_oxides.get() {
            return Ok(known);
        }
        let pattern = charged_oxide();
        let candidates = self.filter_alternative(&pattern)?;
        let found = self.verify(&pattern, candidates, &Progress::default())?;
        Ok(self.scope.charged_oxides.get_or_init(|| found.hits | found.undecided))
    }

    /// The candidates that contain a pattern, by the method's own verifier if it has one.
    pub(super) fn verify(
        &mut self,
        pattern: &Pattern,
        mut candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        if candidates.unverified.is_empty() {
            let at_most = candidates.at_most();
            return Ok(Answer { hits: candidates.certain, candidates: at_most, ..<_>::default() });
        }
        let (graphs, prefetched) = (self.collection.graphs(), self.strategy.prefetched());
        if let Some(verifier) = self.strategy.verifier(pattern) {
            let verification = Verification { graphs, prefetched, verifier: &*verifier, progress };
            return verification.run(candidates, self.effort);
        }
        let matcher = candidates.matcher(pattern, self.collection);
        self.verify_with(&*matcher, candidates, progress)
    }

    /// The candidates that a verifier of the mode's own accepts.
    pub(super) fn verify_with(
        &mut self,
        verifier: &impl Verifier,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let (graphs, prefetched) = (self.collection.graphs(), self.strategy.prefetched());
        Verification { graphs, prefetched, verifier, progress }.run(candidates, self.effort)
    }
}
