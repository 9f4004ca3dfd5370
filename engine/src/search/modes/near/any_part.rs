//! Tests a record against the parts of a pattern that it is listed for, until one is found in it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::relaxation::Batch;
use crate::graph::{FlatGraph, RecordId};
use crate::index::Shortlist;
use crate::matching::{Census, Matcher, Scratch, Verdict};
use crate::methods::Judge;
use crate::support::bits;

pub(super) struct AnyPart<'a> {
    batch: &'a Batch<'a>,
    shortlist: &'a Shortlist,
    census: &'a Census,
    /// Compiled on first use, since most parts of a large query are tried on no record.
    matchers: Vec<OnceLock<Matcher>>,
    further_tests: AtomicU64,
}

impl<'a> AnyPart<'a> {
    pub fn new(batch: &'a Batch, shortlist: &'a Shortlist, census: &'a Census) -> Self {
        let matchers = vec![OnceLock::new(); batch.parts.len()];
        Self { batch, shortlist, census, matchers, further_tests: AtomicU64::new(0) }
    }

    /// How many isomorphism tests it has run besides the first of each record.
    pub fn further_tests(&self) -> u64 {
        self.further_tests.load(Relaxed)
    }

    fn matcher(&self, part: usize) -> &Matcher {
        self.matchers[part].get_or_init(|| Matcher::new(&self.batch.pattern(part), self.census))
    }
}

impl Judge for AnyPart<'_> {
    fn verdict(&self, record: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        let mut verdict = Verdict::Miss;
        for (tried, part) in bits(self.shortlist.parts_of(record.0)).enumerate() {
            if tried > 0 {
                self.further_tests.fetch_add(1, Relaxed);
            }
            match self.matcher(part).test(graph, scratch) {
                Verdict::Hit => return Verdict::Hit,
                Verdict::Undecided => verdict = Verdict::Undecided,
                Verdict::Miss => {}
            }
        }
        verdict
    }
}
