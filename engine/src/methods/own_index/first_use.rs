//! Stands in for a method until its index is there, so that choosing it costs nothing.
//!
//! That index is of the collection's main segments. Records that were added later are narrowed by
//! the index of their own segments, so that no `add` has it built again.

use std::time::Duration;

use roaring::RoaringBitmap;

use crate::graph::{Graph, Graphs};
use crate::index::IndexError;
use crate::matching::Pattern;
use crate::methods::blend::Blend;
use crate::methods::{Candidates, Prefetched, Reads, SearchError, Strategy, Verifier};
use crate::store::Collection;
use crate::support::Progress;

type Open<S> = fn(&Collection, &Progress) -> Result<S, IndexError>;

pub struct OnFirstUse<S> {
    collection: Collection,
    open: Open<S>,
    method: Option<S>,
    auxiliary: Option<Blend>,
}

impl<S: Strategy> OnFirstUse<S> {
    pub fn new(collection: Collection, open: Open<S>) -> Self {
        Self { collection, open, method: None, auxiliary: None }
    }

    fn opened(&mut self, progress: &Progress) -> Result<&mut S, SearchError> {
        match &mut self.method {
            Some(method) => Ok(method),
            place => {
                let (main, auxiliary) = self.collection.main_and_auxiliary()?;
                self.auxiliary = auxiliary.map(Blend::new);
                Ok(place.insert((self.open)(&main, progress)?))
            }
        }
    }

    fn in_both(
        &mut self,
        filter: impl Fn(&mut dyn Strategy) -> Result<Candidates, SearchError>,
    ) -> Result<Candidates, SearchError> {
        let mut candidates = filter(self.opened(&Progress::default())?)?;
        if let Some(auxiliary) = &mut self.auxiliary {
            let added = filter(auxiliary)?;
            candidates.certain |= added.certain;
            candidates.unverified |= added.unverified;
            candidates.unverified -= &candidates.certain;
            candidates.funnel.push(("with added records", candidates.at_most()));
        }
        Ok(candidates)
    }
}

impl<S: Strategy> Strategy for OnFirstUse<S> {
    fn needs_preparing(&self) -> bool {
        self.method.is_none()
    }

    fn prepare(&mut self, progress: &Progress) -> Result<(), SearchError> {
        self.opened(progress).map(drop)
    }

    fn index_bytes(&self) -> u64 {
        self.method.as_ref().map_or(0, S::index_bytes)
    }

    fn build_time(&self) -> Option<Duration> {
        self.method.as_ref()?.build_time()
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        self.in_both(|method| method.filter(pattern))
    }

    fn filter_alternative(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        self.in_both(|method| method.filter_alternative(pattern))
    }

    fn filter_contained(&mut self, graph: &Graph, stereo: bool) -> Result<Candidates, SearchError> {
        self.in_both(|method| method.filter_contained(graph, stereo))
    }

    fn prefetch(
        &mut self,
        graphs: &Graphs,
        candidates: &Candidates,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        self.opened(progress)?.prefetch(graphs, candidates, progress)
    }

    fn prefetched(&self) -> Option<&Prefetched> {
        self.method.as_ref()?.prefetched()
    }

    fn reads(&self) -> Reads {
        self.method.as_ref().map(S::reads).unwrap_or_default()
    }

    fn verifier(&self, pattern: &Pattern) -> Option<Box<dyn Verifier + '_>> {
        self.method.as_ref()?.verifier(pattern)
    }

    fn learn(&mut self, pattern: &Pattern, hits: &RoaringBitmap) {
        self.method.iter_mut().for_each(|method| method.learn(pattern, hits));
    }

    fn forget(&mut self) {
        self.method.iter_mut().for_each(S::forget);
    }
}
