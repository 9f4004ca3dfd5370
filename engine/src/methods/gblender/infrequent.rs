//! A²I, and Algorithm 5, which finds the minimal discriminative fragment at a new edge.

use roaring::RoaringBitmap;

use super::nodes::Nodes;
use crate::graph::{Graph, LabelGraph};
use crate::index::{FragmentId, FragmentKind, Index, STEPS_PER_QUERY};
use crate::mining::{Trie, walk};
use crate::support::Corrupt;

pub(super) struct InfrequentIndex {
    /// The paper's `DFA`.
    array: Nodes,
    /// Its codes, which share their beginnings.
    codes: Trie,
}

/// Each place where a discriminative fragment lies in one query.
pub(super) struct Embeddings {
    /// The place of the fragment in the array, and the edges that it lies on. Smallest first.
    list: Vec<(u32, u64)>,
    pub is_complete: bool,
}

impl InfrequentIndex {
    pub fn new(array: Nodes, index: &Index) -> Self {
        let is_discriminative = |id| index.tree()[id].kind() == FragmentKind::Discriminative;
        Self { array, codes: Trie::new(index.tree(), is_discriminative) }
    }

    /// Lines 1 to 3 make the code of every subgraph and search for it. Following the codes through
    /// the query finds the same ones, without the exponential number of those that are not there.
    pub fn embeddings(&self, query: &Graph) -> Embeddings {
        let mut list = Vec::new();
        let is_complete =
            walk(&self.codes, &LabelGraph::of(query), STEPS_PER_QUERY, |id, edges| {
                let place = self.array.nodes.binary_search_by_key(&id, |node| node.fragment);
                list.extend(place.map(|place| (place as u32, edges)));
            });
        list.sort_unstable();
        Embeddings { list, is_complete }
    }

    /// The fragment at a place of the array, its size, and its `fsgId` set.
    pub fn entry(&self, place: u32) -> Result<(FragmentId, usize, RoaringBitmap), Corrupt> {
        let node = &self.array[place];
        Ok((node.fragment, node.code.edges.len(), self.array.set(node)?))
    }
}

impl Embeddings {
    /// `mdf(q)` among the fragments on a new edge, where `q` is the edges that are `drawn`. As in
    /// line 6, it is the first that is found.
    pub fn minimal(&self, new_edge: u64, drawn: u64) -> Option<u32> {
        let found =
            self.list.iter().find(|&&(_, edges)| edges & new_edge != 0 && edges & !drawn == 0);
        found.map(|&(place, _)| place)
    }
}
