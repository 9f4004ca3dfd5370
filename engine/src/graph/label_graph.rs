//! A graph reduced to its labels and unpacked, for the walks that visit each edge many times.

use super::{Adjacency, FlatGraph, Graph, Label, NodeId};

/// One direction of an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Arc {
    pub to: NodeId,
    /// The position of the edge in a [`Graph`]. Arcs loaded from a record all have 0.
    pub edge: u16,
    /// The label of the edge and the label of `to`, as [`Arc::key`] joins them.
    pub key: u32,
}

impl Arc {
    #[inline]
    pub fn key(edge: Label, to: Label) -> u32 {
        u32::from(edge) << 16 | u32::from(to)
    }

    #[inline]
    pub fn edge_label(self) -> Label {
        (self.key >> 16) as Label
    }

    /// The edge as a member of a set of edges in one word. Past 64 edges, several share a bit.
    #[inline]
    pub fn edge_bit(self) -> u64 {
        edge_bit(self.edge.into())
    }
}

/// See [`Arc::edge_bit`].
#[inline]
pub fn edge_bit(edge: usize) -> u64 {
    1 << (edge % 64)
}

/// The labels and arcs of one graph. Loading the next one reuses the memory.
#[derive(Debug, Clone, Default)]
pub struct LabelGraph {
    labels: Vec<Label>,
    first: Vec<u16>,
    arcs: Vec<Arc>,
}

impl LabelGraph {
    pub fn of(graph: &Graph) -> Self {
        let adjacency = Adjacency::new(graph.nodes.len(), graph.ends());
        let labels: Vec<_> = graph.nodes.iter().map(|node| node.label).collect();
        let (mut first, mut arcs) = (vec![0], Vec::with_capacity(2 * graph.edges.len()));
        for node in 0..labels.len() as NodeId {
            arcs.extend(adjacency.of(node).iter().map(|&(to, edge)| {
                let key = Arc::key(graph.edges[edge].label, labels[usize::from(to)]);
                Arc { to, edge: edge as u16, key }
            }));
            first.push(arcs.len() as u16);
        }
        Self { labels, first, arcs }
    }

    /// Takes the labels and arcs of a record. Ignored edge labels are all 0.
    pub fn load(&mut self, graph: &FlatGraph, ignore_edge_labels: bool) {
        self.labels.clear();
        self.labels.extend(graph.node_ids().map(|node| graph.label(node)));
        self.first.clear();
        self.first.extend(graph.first);
        self.arcs.clear();
        self.arcs.extend((0..graph.links.len()).map(|at| {
            let link = graph.link_at(at);
            let label = if ignore_edge_labels { 0 } else { link.label };
            Arc { to: link.to, edge: 0, key: Arc::key(label, self.labels[usize::from(link.to)]) }
        }));
    }

    #[inline]
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    #[inline]
    pub fn arcs(&self, node: NodeId) -> &[Arc] {
        let node = usize::from(node);
        &self.arcs[self.first[node].into()..self.first[node + 1].into()]
    }
}
