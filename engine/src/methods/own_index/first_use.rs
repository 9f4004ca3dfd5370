//! Stands in for a method until its index is there, so that choosing it costs nothing.

use std::time::Duration;

use roaring::RoaringBitmap;

use crate::graph::Graph;
use crate::index::IndexError;
use crate::matching::Pattern;
use crate::methods::{Candidates, SearchError, Strategy, Verifier};
use crate::store::Collection;
use crate::support::Progress;

type Open<S> = fn(&Collection, &Progress) -> Result<S, IndexError>;

pub struct OnFirstUse<S> {
    collection: Collection,
    open: Open<S>,
    method: Option<S>,
}

impl<S: Strategy> OnFirstUse<S> {
    pub fn new(collection: Collection, open: Open<S>) -> Self {
        Self { collection, open, method: None }
    }

    fn opened(&mut self, progress: &Progress) -> Result<&mut S, SearchError> {
        match &mut self.method {
            Some(method) => Ok(method),
            place => Ok(place.insert((self.open)(&self.collection, progress)?)),
        }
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
        self.opened(&Progress::default())?.filter(pattern)
    }

    fn filter_contained(&mut self, graph: &Graph, stereo: bool) -> Result<Candidates, SearchError> {
        self.opened(&Progress::default())?.filter_contained(graph, stereo)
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
