//! Tests the candidates of a search, on all cores.

use std::ops::Bound::{Excluded, Unbounded};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;

use super::{Answer, SearchError};
use crate::graph::{Graphs, RecordGraph, RecordId};
use crate::matching::{RECORD_BUDGET, Scratch, Verdict};
use crate::methods::{Candidates, Prefetched, Verifier};
use crate::support::{Cancelled, Progress, push_if};

/// Waking another thread takes about as long as testing this many records.
const CHUNK: usize = 512;
/// The records whose memory is asked for at once.
const GATHERED: usize = 64;
/// Up to twice this many candidates are listed at a time.
const ROUND: u32 = 1 << 19;

/// A record that takes fewer steps than this is not worth an entry in [`Effort`].
const NOTABLE_STEPS: u32 = 2000;

/// The work that tests have taken.
#[derive(Debug, Default)]
pub(super) struct Effort {
    /// The steps that the present search has taken so far in each of its hard records.
    pub steps: FxHashMap<u32, u32>,
    /// Every test that was ever run, those of searches that were cancelled included.
    pub tests: AtomicU64,
}

/// All that the tests of one pattern share.
pub(super) struct Verification<'a, V: ?Sized> {
    pub graphs: &'a Graphs,
    pub prefetched: Option<&'a Prefetched>,
    pub verifier: &'a V,
    pub progress: &'a Progress,
}

#[derive(Default)]
struct ChunkResult {
    hits: Vec<u32>,
    undecided: Vec<u32>,
    /// The hard records, each with all the steps that it has now taken.
    steps: Vec<(u32, u32)>,
}

impl<V: Verifier + ?Sized> Verification<'_, V> {
    /// The answer that is left when each candidate has been verified.
    pub fn run(&self, candidates: Candidates, effort: &mut Effort) -> Result<Answer, SearchError> {
        let (started, verified) = (Instant::now(), candidates.unverified.len());
        let mut answer = Answer { candidates: candidates.at_most(), verified, ..Answer::default() };
        let (unverified, mut records) = (&candidates.unverified, Vec::new());
        let mut next = unverified.min();
        while next.is_some() {
            records.clear();
            while let Some(first) = next.filter(|_| records.len() < ROUND as usize) {
                let last = first.saturating_add(ROUND);
                unverified.range(first..=last).for_each(|record| records.push(record));
                next = unverified.range((Excluded(last), Unbounded)).next();
            }
            let test_all = |records| self.test_each(records, effort);
            let threads = rayon::current_num_threads();
            let chunks = if threads == 1 || records.len() <= CHUNK {
                vec![test_all(&records)?]
            } else {
                let size = (records.len() / (16 * threads)).max(CHUNK / 2);
                records.par_chunks(size).map(test_all).collect::<Result<_, _>>()?
            };
            for ChunkResult { hits, undecided, steps } in chunks {
                answer.hits.append(hits).ok();
                answer.undecided.extend(undecided);
                effort.steps.extend(steps);
            }
        }
        self.graphs.check_integrity()?;
        let hits: RoaringBitmap = answer.hits | candidates.certain;
        Ok(Answer { hits, verifying: started.elapsed(), ..answer })
    }

    fn test_each(&self, records: &[u32], effort: &Effort) -> Result<ChunkResult, Cancelled> {
        let mut chunk = ChunkResult { hits: Vec::with_capacity(records.len()), ..<_>::default() };
        let (mut scratch, mut graph) = (Scratch::default(), RecordGraph::default());
        let mut stored = Vec::with_capacity(GATHERED);
        for records in records.chunks(GATHERED) {
            match self.prefetched {
                Some(prefetched) => prefetched.gather(self.graphs, records, &mut stored),
                None => self.graphs.gather(records, &mut stored),
            }
            for (done, (&record, stored)) in (0..).zip(records.iter().zip(stored.drain(..))) {
                self.progress.check().inspect_err(|_| _ = effort.tests.fetch_add(done, Relaxed))?;
                graph.load(stored);
                scratch.allowance = Some(RECORD_BUDGET - effort.steps.get(&record).unwrap_or(&0));
                let verdict = self.verifier.verdict(RecordId(record), &mut graph, &mut scratch);
                push_if(&mut chunk.hits, record, verdict == Verdict::Hit);
                chunk.undecided.extend((verdict == Verdict::Undecided).then_some(record));
                let taken = RECORD_BUDGET - scratch.allowance.unwrap_or(0);
                chunk.steps.extend((taken >= NOTABLE_STEPS).then_some((record, taken)));
            }
            effort.tests.fetch_add(records.len() as u64, Relaxed);
        }
        Ok(chunk)
    }
}
