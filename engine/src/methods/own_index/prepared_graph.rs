//! Features and queries as bare labelled graphs, and the subgraph tests between them.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::graph::{Graph, Label, PackedGraph};
use crate::matching::{AtomStatistics, Matcher, Pattern, Scratch, Verdict};

/// The labels of an edge and of its two ends, whichever way round it is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct DistinctEdge(pub u64);

impl DistinctEdge {
    pub fn new(from: Label, edge: Label, to: Label) -> Self {
        Self(u64::from(from.min(to)) << 32 | u64::from(from.max(to)) << 16 | u64::from(edge))
    }

    /// That of each edge of a graph.
    pub fn each_of(graph: &Graph, ignore_edge_labels: bool) -> impl Iterator<Item = Self> {
        let label = |node: u16| graph.nodes[usize::from(node)].label;
        graph.edges.iter().map(move |edge| {
            Self::new(
                label(edge.from),
                if ignore_edge_labels { 0 } else { edge.label },
                label(edge.to),
            )
        })
    }
}

/// A graph of labels, ready to be looked for and to be looked in.
#[derive(Debug)]
pub struct PreparedGraph {
    pub graph: Graph,
    /// How often each distinct edge occurs.
    pub edge_counts: BTreeMap<DistinctEdge, usize>,
    packed: OnceLock<Option<PackedGraph>>,
    matcher: OnceLock<Matcher>,
}

impl PreparedGraph {
    pub fn new(graph: Graph) -> Self {
        let mut edge_counts = BTreeMap::new();
        DistinctEdge::each_of(&graph, false)
            .for_each(|edge| *edge_counts.entry(edge).or_default() += 1);
        Self { graph, edge_counts, packed: OnceLock::new(), matcher: OnceLock::new() }
    }

    /// Its number of edges.
    pub fn size(&self) -> usize {
        self.graph.edges.len()
    }

    /// If this holds and one contains the other, the two are isomorphic.
    pub fn is_as_large_as(&self, other: &Self) -> bool {
        (self.size(), self.graph.nodes.len()) == (other.size(), other.graph.nodes.len())
    }
}

/// Runs the subgraph tests of one query's way through an index.
#[derive(Default)]
pub struct Containment {
    scratch: Scratch,
    gave_up: bool,
}

impl Containment {
    /// Whether `part` is a subgraph of `whole`. Once a test has run out of steps the answer is
    /// `None` from then on, or a hard query would take as long again for every feature.
    pub fn test(&mut self, part: &PreparedGraph, whole: &PreparedGraph) -> Option<bool> {
        let packed = whole.packed.get_or_init(|| PackedGraph::new(&whole.graph).ok());
        let packed = packed.as_ref().filter(|_| !self.gave_up)?;
        let compile =
            || Matcher::new(&Pattern::from_labels(&part.graph), &AtomStatistics::default());
        let verdict = part.matcher.get_or_init(compile).test(&packed.view(), &mut self.scratch);
        self.gave_up = verdict == Verdict::Undecided;
        (!self.gave_up).then_some(verdict == Verdict::Hit)
    }

    /// Whether `part` is known to be a subgraph of `whole`.
    pub fn holds(&mut self, part: &PreparedGraph, whole: &PreparedGraph) -> bool {
        self.test(part, whole) == Some(true)
    }
}
