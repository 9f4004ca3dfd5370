//! Tests the candidates of a search, on all cores.

use std::time::Instant;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Answer, SearchError};
use crate::graph::Graphs;
use crate::matching::{RECORD_BUDGET, Scratch, Verdict};
use crate::methods::{Candidates, Verifier};
use crate::support::{Cancelled, Progress, bitmap_of};

/// Waking another thread takes about as long as testing this many records.
const CHUNK: usize = 256;

/// A record that takes fewer steps than this is not worth an entry in [`StepsTaken`].
const NOTABLE_STEPS: u32 = 2000;

/// The steps that one search has taken so far in each of its hard records.
#[derive(Debug, Default)]
pub(super) struct StepsTaken(FxHashMap<u32, u32>);

impl StepsTaken {
    pub fn in_hardest_record(&self) -> u32 {
        self.0.values().copied().max().unwrap_or(0)
    }

    fn in_record(&self, record: u32) -> u32 {
        self.0.get(&record).copied().unwrap_or(0)
    }
}

/// The answer that is left when each candidate has been verified.
pub(super) fn verify(
    graphs: &Graphs,
    candidates: Candidates,
    verifier: &(impl Verifier + ?Sized),
    steps: &mut StepsTaken,
    progress: &Progress,
) -> Result<Answer, SearchError> {
    let started = Instant::now();
    let mut records = Vec::with_capacity(candidates.unverified.len() as usize);
    candidates.unverified.iter().for_each(|record| records.push(record));
    let verify_all = |records| verify_each(graphs, records, verifier, steps, progress);
    let threads = rayon::current_num_threads();
    let chunks = if threads == 1 || records.len() <= CHUNK {
        vec![verify_all(&records)?]
    } else {
        let size = (records.len() / (16 * threads)).max(CHUNK / 2);
        records.par_chunks(size).map(verify_all).collect::<Result<_, _>>()?
    };
    graphs.check_integrity()?;
    steps.0.extend(chunks.iter().flat_map(|chunk| &chunk.steps).copied());
    let hits = bitmap_of(chunks.iter().flat_map(|chunk| &chunk.hits).copied());
    Ok(Answer {
        candidates: candidates.at_most(),
        verified: records.len() as u64,
        hits: hits | candidates.certain,
        undecided: chunks.iter().flat_map(|chunk| &chunk.undecided).collect(),
        verifying: started.elapsed(),
        ..Answer::default()
    })
}

#[derive(Default)]
struct ChunkResult {
    hits: Vec<u32>,
    undecided: Vec<u32>,
    /// The hard records, each with all the steps that it has now taken.
    steps: Vec<(u32, u32)>,
}

fn verify_each(
    graphs: &Graphs,
    records: &[u32],
    verifier: &(impl Verifier + ?Sized),
    steps: &StepsTaken,
    progress: &Progress,
) -> Result<ChunkResult, Cancelled> {
    let (mut chunk, mut scratch) = (ChunkResult::default(), Scratch::default());
    for (record, graph) in graphs.each(records) {
        progress.check()?;
        scratch.allowance = Some(RECORD_BUDGET - steps.in_record(record.0));
        match verifier.verdict(record, &graph, &mut scratch) {
            Verdict::Hit => chunk.hits.push(record.0),
            Verdict::Undecided => chunk.undecided.push(record.0),
            Verdict::Miss => {}
        }
        let taken = RECORD_BUDGET - scratch.allowance.unwrap_or(0);
        if taken >= NOTABLE_STEPS {
            chunk.steps.push((record.0, taken));
        }
    }
    Ok(chunk)
}
