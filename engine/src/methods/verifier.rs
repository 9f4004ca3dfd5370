//! The test of a single candidate.

use crate::graph::{FlatGraph, RecordId};
use crate::matching::{Matcher, Scratch, Verdict};

/// Decides whether one record is a hit.
pub trait Verifier: Sync {
    fn verdict(&self, record: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict;
}

impl Verifier for Matcher {
    #[inline]
    fn verdict(&self, _: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        self.test(graph, scratch)
    }
}
