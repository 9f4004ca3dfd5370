//! The test of a single candidate.

use crate::graph::{RecordGraph, RecordId};
use crate::matching::{Matcher, Scratch, Verdict};

/// Decides whether one record is a hit.
pub trait Verifier: Sync {
    fn verdict(&self, record: RecordId, graph: &mut RecordGraph, scratch: &mut Scratch) -> Verdict;
}

impl Verifier for Matcher {
    #[inline]
    fn verdict(&self, _: RecordId, graph: &mut RecordGraph, scratch: &mut Scratch) -> Verdict {
        self.test_record(graph, scratch)
    }
}
