//! The feature index (section 5.1): the frequent subgraphs of 2 to 7 edges, which say much more
//! about a graph than its edges do.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::id::FgId;
use crate::graph::{Code, LabelGraph};
use crate::index::FragmentId;
use crate::methods::own_index::PreparedGraph;
use crate::mining::{FragmentTree, Trie, walk};

/// The paper's `l` and `u`, as in its experiments.
pub(super) const SMALLEST: usize = 2;
pub(super) const LARGEST: usize = 7;

/// The most embeddings that are visited in one graph. The features found by then are enough.
const MOST_STEPS: u32 = 100_000;

pub(super) struct FeatureIndex {
    /// The feature hash index.
    by_code: FxHashMap<Code, FgId>,
    by_fragment: FxHashMap<FragmentId, FgId>,
    trie: Trie,
}

impl FeatureIndex {
    /// `fragments` are all frequent subgraphs, in their order.
    pub fn new(tree: &FragmentTree, fragments: impl Iterator<Item = FragmentId>) -> Self {
        let features = fragments
            .zip((0..).map(FgId))
            .filter(|&(id, _)| (SMALLEST..=LARGEST).contains(&tree[id].size()));
        let by_fragment: FxHashMap<_, _> = features.collect();
        Self {
            by_code: by_fragment.iter().map(|(&id, &feature)| (tree.code(id), feature)).collect(),
            trie: Trie::new(tree, |id| by_fragment.contains_key(&id)),
            by_fragment,
        }
    }

    /// The feature that a graph of a feature's size is.
    pub fn find(&self, graph: &PreparedGraph) -> Option<FgId> {
        self.by_code.get(&Code::of(&graph.graph)?).copied()
    }

    /// The features that lie in a graph.
    pub fn within(&self, graph: &PreparedGraph) -> BTreeSet<FgId> {
        let mut found = Vec::new();
        walk(&self.trie, &LabelGraph::of(&graph.graph), MOST_STEPS, |fragment, _| {
            found.push(fragment)
        });
        found.sort_unstable();
        found.dedup();
        found.iter().filter_map(|fragment| self.by_fragment.get(fragment)).copied().collect()
    }

    /// The paper's `F_q`: maximal features of the query, largest and rarest first, until they have
    /// all its distinct edges that any feature has (section 5.1.3).
    pub fn representing(&self, query: &PreparedGraph, graphs: &[PreparedGraph]) -> Vec<FgId> {
        let within = self.within(query);
        let edges = |feature: FgId| graphs[feature.place()].edge_counts.keys();
        let mut uncovered: BTreeSet<_> =
            within.iter().flat_map(|&feature| edges(feature)).collect();
        let largest = within.last().map(|feature| graphs[feature.place()].size());
        let mut chosen = Vec::new();
        for &feature in within.iter().rev() {
            if uncovered.is_empty() {
                break;
            }
            // A smaller feature with a new edge is maximal, or a larger one would have had that
            // edge.
            let has_new_edge = edges(feature).filter(|edge| uncovered.remove(edge)).count() > 0;
            if has_new_edge || Some(graphs[feature.place()].size()) == largest {
                chosen.push(feature);
            }
        }
        chosen
    }
}
