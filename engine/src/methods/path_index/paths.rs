//! The features of a graph (section 5): every simple path of up to three edges, where it lies, and
//! the neighbourhood of each node.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::graph::{Label, LabelGraph, NodeId};

/// The paper's `maxL`, at its largest.
pub(super) const LONGEST: usize = 3;
/// A stored node is one byte, and the occurrences of a record are found by offsets of two bytes.
pub(super) const MOST_NODES: usize = 1 << 8;
const MOST_OCCURRENCES: usize = u16::MAX as usize / (LONGEST + 1);

/// The labels along a path, node and edge by turns, read from the end that makes them least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct PathCode(u8, [Label; 2 * LONGEST + 1]);

impl PathCode {
    /// Its number of nodes.
    pub fn nodes(self) -> usize {
        self.0.into()
    }

    /// A symmetric path can lie on an occurrence either way round.
    pub fn is_symmetric(self) -> bool {
        self == self.reversed()
    }

    fn reversed(mut self) -> Self {
        let labels = 2 * self.nodes() - 1;
        self.1[..labels].reverse();
        self
    }
}

/// A path with its nodes in the order of its code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Occurrence {
    pub code: PathCode,
    nodes: [u8; LONGEST + 1],
}

impl Occurrence {
    pub fn nodes(&self) -> &[u8] {
        &self.nodes[..self.code.nodes()]
    }

    /// Whether no longer path of the graph runs through it.
    pub fn is_dead_end(&self, graph: &LabelGraph) -> bool {
        let nodes = self.nodes();
        let arcs = [nodes[0], nodes[nodes.len() - 1]].map(|end| graph.arcs(end.into()));
        arcs.into_iter().flatten().all(|arc| nodes.contains(&(arc.to as u8)))
    }
}

/// The labels of the edges at a node, each with that of its other end, in ascending order.
pub(super) type Neighbourhood = SmallVec<[u32; 4]>;

pub(super) fn neighbourhoods(graph: &LabelGraph) -> impl Iterator<Item = Neighbourhood> {
    (0..graph.labels().len() as NodeId).map(|node| {
        let mut keys: Neighbourhood = graph.arcs(node).iter().map(|arc| arc.key).collect();
        keys.sort_unstable();
        keys
    })
}

/// Each path of up to `longest` edges once, sorted by code. `None` if there are too many nodes or
/// paths, as there then are in every supergraph too.
pub(super) fn occurrences(graph: &LabelGraph, longest: usize) -> Option<Vec<Occurrence>> {
    (graph.labels().len() <= MOST_NODES).then_some(())?;
    let mut found = Vec::new();
    for (node, &label) in graph.labels().iter().enumerate() {
        let mut start = Occurrence { code: PathCode(1, [0; _]), nodes: [0; _] };
        (start.code.1[0], start.nodes[0]) = (label, node as u8);
        extend(graph, &start, longest, &mut found)?;
    }
    found.sort_unstable();
    Some(found)
}

fn extend(
    graph: &LabelGraph,
    path: &Occurrence,
    longest: usize,
    found: &mut Vec<Occurrence>,
) -> Option<()> {
    let (nodes, count) = (path.nodes(), path.code.nodes());
    for arc in
        graph.arcs(nodes[count - 1].into()).iter().filter(|arc| !nodes.contains(&(arc.to as u8)))
    {
        let mut longer = *path;
        longer.code.0 += 1;
        longer.code.1[2 * count - 1] = arc.edge_label();
        longer.code.1[2 * count] = graph.labels()[usize::from(arc.to)];
        longer.nodes[count] = arc.to as u8;
        // It is met from both ends, and kept from one.
        if (longer.code, nodes[0]) < (longer.code.reversed(), arc.to as u8) {
            (found.len() < MOST_OCCURRENCES).then(|| found.push(longer))?;
        }
        if count < longest {
            extend(graph, &longer, longest, found)?;
        }
    }
    Some(())
}
