//! The fragments that our miner found, as the features of another method's index.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::graph::Graph;
use crate::index::{FragmentId, FragmentKind, Index};
use crate::support::{Cancelled, Progress};

/// The sets of the features, taken as bitmaps, stay within 256 MiB. The largest features go first.
const MOST_BITS: usize = 1 << 31;

#[derive(Debug, Clone)]
pub struct MinedFragment {
    pub id: FragmentId,
    pub graph: Graph,
    pub support: u32,
    /// The places in the list of its subgraphs that are one edge smaller.
    pub parents: Vec<usize>,
}

/// The frequent fragments, and the infrequent ones of up to `infrequent_edges` edges. Smaller ones
/// come first and then commoner ones, which is the graph set order of FG*-index (Definition 3.5).
pub fn mined_fragments(
    index: &Index,
    infrequent_edges: usize,
    progress: &Progress,
) -> Result<Vec<MinedFragment>, Cancelled> {
    let tree = index.tree();
    let infrequent = tree.of_kind(FragmentKind::Discriminative);
    let infrequent = infrequent.filter(|&id| tree[id].size() <= infrequent_edges);
    let mut ids: Vec<_> = tree.of_kind(FragmentKind::Frequent).chain(infrequent).collect();
    ids.sort_unstable_by_key(|&id| (tree[id].size(), Reverse(tree[id].support), id));
    ids.truncate(MOST_BITS / index.covered().max(1) as usize);
    let places: FxHashMap<_, _> = ids.iter().copied().zip(0..).collect();
    progress.begin("Relating the fragments", ids.len() as u64);
    let fragments = ids.par_iter().map(|&id| {
        let graph = tree.code(id).graph();
        let parents =
            index.parents(id).iter().filter_map(|parent| places.get(parent).copied()).collect();
        progress.advance(1)?;
        Ok(MinedFragment { id, graph, support: tree[id].support, parents })
    });
    fragments.collect()
}
