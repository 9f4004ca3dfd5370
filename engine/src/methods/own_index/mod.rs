//! What the methods with an index of their own share: its building on first use, its file, the
//! mined fragments that it is made from, and tests between small graphs.

mod bipartite;
mod file;
mod first_use;
mod fragments;
mod prepared_graph;

pub(super) use bipartite::Bipartite;
pub(super) use file::{IndexFile, TableRange, TableWriter};
pub(super) use first_use::OnFirstUse;
pub(super) use fragments::{MinedFragment, mined_fragments};
pub(super) use prepared_graph::{Containment, DistinctEdge, PreparedGraph};

use rayon::prelude::*;
use roaring::RoaringBitmap;

/// Waking another thread takes about as long as filtering this many records.
const CHUNK: usize = 512;

/// The records that pass a test, which runs on all cores with a scratch space for each.
pub(super) fn passing<Scratch: Default>(
    records: &RoaringBitmap,
    passes: impl Fn(u32, &mut Scratch) -> bool + Sync,
) -> RoaringBitmap {
    let records: Vec<_> = records.iter().collect();
    let chunks = records.par_chunks(CHUNK).map(|chunk| {
        let mut scratch = Scratch::default();
        Vec::from_iter(chunk.iter().copied().filter(|&record| passes(record, &mut scratch)))
    });
    chunks.collect::<Vec<_>>().into_iter().flatten().collect()
}
