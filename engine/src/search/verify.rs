//! Tests the candidates of a search, on all cores.

use std::time::Instant;

use rayon::prelude::*;

use super::{Answer, SearchError};
use crate::graph::Graphs;
use crate::matching::{Scratch, Verdict};
use crate::methods::{Candidates, Verifier};
use crate::support::{Cancelled, Progress, bitmap_of};

/// Waking another thread takes about as long as testing this many records.
const CHUNK: usize = 256;

/// The answer that is left when each candidate has been verified.
pub(super) fn verify(
    graphs: &Graphs,
    candidates: Candidates,
    verifier: &(impl Verifier + ?Sized),
    progress: &Progress,
) -> Result<Answer, SearchError> {
    let started = Instant::now();
    let mut records = Vec::with_capacity(candidates.unverified.len() as usize);
    candidates.unverified.iter().for_each(|record| records.push(record));
    let verify_all = |records| verify_each(graphs, records, verifier, progress);
    let threads = rayon::current_num_threads();
    let chunks = if threads == 1 || records.len() <= CHUNK {
        vec![verify_all(&records)?]
    } else {
        let size = (records.len() / (16 * threads)).max(CHUNK / 2);
        records.par_chunks(size).map(verify_all).collect::<Result<_, _>>()?
    };
    graphs.check_integrity()?;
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
}

fn verify_each(
    graphs: &Graphs,
    records: &[u32],
    verifier: &(impl Verifier + ?Sized),
    progress: &Progress,
) -> Result<ChunkResult, Cancelled> {
    let (mut chunk, mut scratch) = (ChunkResult::default(), Scratch::default());
    for (record, graph) in graphs.each(records) {
        progress.check()?;
        match verifier.verdict(record, &graph, &mut scratch) {
            Verdict::Hit => chunk.hits.push(record.0),
            Verdict::Undecided => chunk.undecided.push(record.0),
            Verdict::Miss => {}
        }
    }
    Ok(chunk)
}
