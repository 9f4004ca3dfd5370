//! The five simple features (section 5.1 and appendix A). None is larger in a subgraph.

use bytemuck::{Pod, Zeroable};

use crate::graph::Graph;
use crate::methods::own_index::DistinctEdge;

/// The paper's `sf(g)`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct SimpleFeatures {
    /// The vertex and edge encodings: one bit, of 64, for each label and each distinct edge.
    pub node_bits: u64,
    pub edge_bits: u64,
    pub edges: u32,
    pub nodes: u16,
    pub max_degree: u16,
}

impl SimpleFeatures {
    pub fn of(graph: &Graph, ignore_edge_labels: bool) -> Self {
        let mut degrees = vec![0; graph.nodes.len()];
        graph.ends().flat_map(<[_; 2]>::from).for_each(|end| degrees[usize::from(end)] += 1);
        // Fibonacci hashing: the top six bits of the product.
        let edge_bit = |edge: DistinctEdge| 1 << (edge.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58);
        let edges = DistinctEdge::each_of(graph, ignore_edge_labels);
        Self {
            node_bits: graph.nodes.iter().fold(0, |bits, node| bits | 1 << (node.label % 64)),
            edge_bits: edges.fold(0, |bits, edge| bits | edge_bit(edge)),
            edges: graph.edges.len() as u32,
            nodes: graph.nodes.len() as u16,
            max_degree: degrees.into_iter().max().unwrap_or(0),
        }
    }

    /// The paper's `⪯`.
    #[inline]
    pub fn fit_in(&self, other: &Self) -> bool {
        self.nodes <= other.nodes
            && self.edges <= other.edges
            && self.max_degree <= other.max_degree
            && self.node_bits & !other.node_bits == 0
            && self.edge_bits & !other.edge_bits == 0
    }
}
