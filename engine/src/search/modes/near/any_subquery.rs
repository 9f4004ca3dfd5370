//! Tests a record against the subqueries of a pattern that it is listed for, until one is found in
//! it.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::graph::{RecordGraph, RecordId};
use crate::index::SubqueryCandidates;
use crate::matching::{AtomStatistics, Scratch, Verdict};
use crate::methods::{SubqueryBatch, Verifier};
use crate::support::bits;

pub(super) struct AnySubquery<'a> {
    batch: &'a SubqueryBatch<'a>,
    candidates: &'a SubqueryCandidates,
    statistics: &'a AtomStatistics,
    further_tests: AtomicU64,
}

impl<'a> AnySubquery<'a> {
    pub fn new(
        batch: &'a SubqueryBatch,
        candidates: &'a SubqueryCandidates,
        statistics: &'a AtomStatistics,
    ) -> Self {
        Self { batch, candidates, statistics, further_tests: AtomicU64::new(0) }
    }

    /// How many isomorphism tests it has run besides the first of each record.
    pub fn further_tests(&self) -> u64 {
        self.further_tests.load(Relaxed)
    }
}

impl Verifier for AnySubquery<'_> {
    fn verdict(&self, record: RecordId, graph: &mut RecordGraph, scratch: &mut Scratch) -> Verdict {
        let mut verdict = Verdict::Miss;
        for (tried, subquery) in bits(self.candidates.subqueries_of(record.0)).enumerate() {
            if tried > 0 {
                self.further_tests.fetch_add(1, Relaxed);
            }
            match self.batch.matcher(subquery, self.statistics).test_record(graph, scratch) {
                Verdict::Hit => return Verdict::Hit,
                Verdict::Undecided => verdict = Verdict::Undecided,
                Verdict::Miss => {}
            }
        }
        verdict
    }
}
