//! The inverted graph index (Definition 3.10), which finds graphs by their distinct edges.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::methods::own_index::{DistinctEdge, PreparedGraph};

/// The size-n entries of one edge: by size and then by the edge's count, the ids in ascending
/// order.
type Entries = BTreeMap<usize, BTreeMap<usize, Vec<u32>>>;

/// The edge array. An id is a graph's place in the graph array, which the owner keeps.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct InvertedIndex {
    edges: BTreeMap<DistinctEdge, Entries>,
}

impl InvertedIndex {
    /// Ids are added in ascending order.
    pub fn add(&mut self, id: u32, graph: &PreparedGraph) {
        for (&edge, &count) in &graph.edge_counts {
            let entry = self.edges.entry(edge).or_default().entry(graph.size()).or_default();
            entry.entry(count).or_default().push(id);
        }
    }

    /// The graphs that have each edge as often as the query or more, smallest first (Procedure 6).
    pub fn possible_supergraphs<'a>(
        &'a self,
        query: &'a PreparedGraph,
    ) -> impl Iterator<Item = u32> + 'a {
        let first = query.edge_counts.keys().next().and_then(|edge| self.edges.get(edge));
        let sizes = first.into_iter().flat_map(|entries| entries.range(query.size()..));
        sizes.flat_map(move |(&size, _)| {
            let lists =
                query.edge_counts.iter().map(|(edge, &count)| self.ids(edge, size, count..));
            lists.reduce(|all, list| &all & &list).unwrap_or_default()
        })
    }

    /// The graphs no larger than the query that have one of its edges, but not more often than it
    /// has, largest first (Algorithm 7).
    pub fn possible_subgraphs<'a>(
        &'a self,
        query: &'a PreparedGraph,
    ) -> impl Iterator<Item = u32> + 'a {
        let entries = query.edge_counts.keys().filter_map(|edge| self.edges.get(edge));
        let sizes: BTreeSet<_> =
            entries.flat_map(|it| it.range(..=query.size())).map(|(&size, _)| size).collect();
        sizes.into_iter().rev().flat_map(move |size| {
            let lists =
                query.edge_counts.iter().flat_map(|(edge, &count)| self.ids(edge, size, ..=count));
            lists.collect::<BTreeSet<_>>().into_iter().rev()
        })
    }

    /// The union of `IDA(edge, size, count)` over some counts.
    fn ids(
        &self,
        edge: &DistinctEdge,
        size: usize,
        counts: impl std::ops::RangeBounds<usize>,
    ) -> BTreeSet<u32> {
        let entry = self.edges.get(edge).and_then(|entries| entries.get(&size));
        entry.map_or_else(BTreeSet::new, |it| {
            it.range(counts).flat_map(|(_, ids)| ids).copied().collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;

    /// A star whose edges have the letters as labels.
    fn star(edges: &str) -> PreparedGraph {
        let edges: Vec<_> = (1..).zip(edges.bytes()).map(|(to, it)| (0, to, it.into())).collect();
        PreparedGraph::new(Graph::from_labels(&vec![0; edges.len() + 1], &edges))
    }

    /// The text gives the edges of f9, f11 and f14, and of f8 its size and its one c.
    #[test]
    fn examples_3_11_and_3_12() {
        let mut index = InvertedIndex::default();
        for (id, edges) in [(4, "bbc"), (5, "acc"), (6, "aaab")] {
            index.add(id, &star(edges));
        }
        let ida = |edge: u8, size, count| {
            Vec::from_iter(index.ids(&DistinctEdge::new(0, edge.into(), 0), size, count..=count))
        };
        assert_eq!([ida(b'c', 3, 1), ida(b'c', 3, 2), ida(b'a', 3, 1)], [[4], [5], [5]]);
        assert_eq!(Vec::from_iter(index.possible_supergraphs(&star("aab"))), [6]);
        assert_eq!(Vec::from_iter(index.possible_subgraphs(&star("aaacc"))), [6, 5, 4]);
    }
}
