//! The string sequence of a graph (section 4.1): its edges, sorted by their labels.
//!
//! The paper compares characters, with each edge read either way round, which can miss a subgraph.
//! Here an item is a whole edge in one fixed orientation.

use crate::graph::Graph;
use crate::methods::own_index::DistinctEdge;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Sequence(Vec<DistinctEdge>);

impl Sequence {
    pub fn of(graph: &Graph) -> Self {
        let mut edges: Vec<_> = DistinctEdge::each_of(graph, false).collect();
        edges.sort_unstable();
        Self(edges)
    }

    /// Holds for the sequence of every subgraph.
    pub fn is_subsequence_of(&self, other: &Self) -> bool {
        let mut rest = other.0.iter();
        self.0.iter().all(|edge| rest.find(|&other| other >= edge) == Some(edge))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sequence of the edges that a string of the paper lists, two letters to an edge.
    fn sequence(text: &str) -> Sequence {
        let labels: Vec<_> = text.bytes().map(u16::from).collect();
        let edges: Vec<_> = (0..labels.len() as u16).step_by(2).map(|at| (at, at + 1, 0)).collect();
        Sequence::of(&Graph::from_labels(&labels, &edges))
    }

    #[test]
    fn the_graphs_of_figure_4_1() {
        let (larger, smaller) = (sequence("AAABBABCDADB"), sequence("BABCDADB"));
        assert!(smaller.is_subsequence_of(&larger) && !larger.is_subsequence_of(&smaller));
    }

    #[test]
    fn whole_edges_are_compared_and_not_characters() {
        assert!(sequence("BA").is_subsequence_of(&sequence("AB")));
        assert!(!sequence("BC").is_subsequence_of(&sequence("ABCD")));
        assert!(!sequence("ABAB").is_subsequence_of(&sequence("ABBC")));
    }
}
