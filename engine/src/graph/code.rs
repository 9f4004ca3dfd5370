//! The minimum DFS code of gSpan (Yan and Han, 2002): equal for two graphs exactly when they are
//! isomorphic.
//!
//! A code lists the edges in the order of a depth-first walk, with the nodes numbered as they are
//! reached. Higher labels sort first here. That starts a code at a hetero atom and not at carbon,
//! so that far fewer of its prefixes are found in a molecule only to lead nowhere.

use std::cmp::Reverse;
use std::fmt;

use smallvec::{SmallVec, smallvec};

use super::{Arc, Edge, Graph, Label, LabelGraph, Node, NodeId};

/// The most edges that a graph with a code may have.
pub const MAX_CODE_EDGES: usize = 127;

/// One edge of a code. It leads forward to a new node, or back from the newest node.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct CodeEdge {
    pub from: u8,
    pub to: u8,
    /// The labels of the edge and of `to`, as in [`Arc`].
    pub key: u32,
}

impl CodeEdge {
    #[inline]
    pub fn is_forward(self) -> bool {
        self.to > self.from
    }

    /// Orders the edges that can follow one code: back before forward, deep before shallow.
    pub fn rank(self) -> impl Ord + Copy {
        let place = if self.is_forward() { u8::MAX - self.from } else { self.to };
        (self.is_forward(), place, Reverse(self.key))
    }
}

/// A connected graph as the label of its first node and a list of edges.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Code {
    pub first: Label,
    pub edges: Vec<CodeEdge>,
}

/// A way in which the code so far lies on the graph.
#[derive(Clone)]
struct Embedding {
    nodes: SmallVec<[u8; 16]>,
    edges: u128,
}

impl Code {
    /// The minimum code. `None` for a graph that is empty, disconnected or too large.
    pub fn of(graph: &Graph) -> Option<Self> {
        Self::minimum(graph, |_, _| true)
    }

    /// As [`Code::of`], but also `None` for a graph so symmetric that it would take long.
    pub fn if_quick(graph: &Graph) -> Option<Self> {
        const MOST_EMBEDDINGS: usize = 2_000;
        Self::build(graph, MOST_EMBEDDINGS, |_, _| true)
    }

    /// Whether no other code of the same graph is smaller.
    pub fn is_minimum(&self) -> bool {
        let minimum = Self::minimum(&self.graph(), |at, edge| self.edges[at] == edge);
        minimum.is_some_and(|minimum| minimum.first == self.first)
    }

    /// Builds the minimum code edge by edge, for as long as `go_on` accepts each at its position.
    pub fn minimum(graph: &Graph, go_on: impl FnMut(usize, CodeEdge) -> bool) -> Option<Self> {
        Self::build(graph, usize::MAX, go_on)
    }

    fn build(
        graph: &Graph,
        most_embeddings: usize,
        mut go_on: impl FnMut(usize, CodeEdge) -> bool,
    ) -> Option<Self> {
        if graph.edges.len() > MAX_CODE_EDGES || graph.nodes.len() > graph.edges.len() + 1 {
            return None;
        }
        let label_graph = LabelGraph::of(graph);
        let mut code = Self { first: *label_graph.labels().iter().max()?, edges: Vec::new() };
        let starts = (0..).zip(label_graph.labels()).filter(|&(_, &label)| label == code.first);
        let mut embeddings: Vec<_> =
            starts.map(|(node, _)| Embedding { nodes: smallvec![node], edges: 0 }).collect();
        while code.edges.len() < graph.edges.len() {
            let path = code.rightmost_path();
            let ways = || embeddings.iter().flat_map(|it| it.extensions(&label_graph, &path));
            let (best, ..) = ways().min_by_key(|(edge, ..)| edge.rank())?;
            (embeddings.len() <= most_embeddings && go_on(code.edges.len(), best)).then_some(())?;
            let best_ways = ways().filter(|&(edge, ..)| edge == best);
            embeddings = best_ways.map(|(_, arc, embedding)| embedding.grown(best, arc)).collect();
            code.edges.push(best);
        }
        (embeddings[0].nodes.len() == graph.nodes.len()).then_some(code)
    }

    /// The nodes from the newest back to the first. Only they can take a further edge.
    pub fn rightmost_path(&self) -> SmallVec<[u8; 16]> {
        let forward = self.edges.iter().rev().filter(|edge| edge.is_forward());
        let mut path: SmallVec<_> = smallvec![forward.clone().next().map_or(0, |edge| edge.to)];
        for edge in forward {
            if path.last() == Some(&edge.to) {
                path.push(edge.from);
            }
        }
        path
    }

    /// The graph, with its nodes and edges in the order of the code.
    pub fn graph(&self) -> Graph {
        let reached = self.edges.iter().filter(|edge| edge.is_forward()).map(|e| e.key as Label);
        let edges = self.edges.iter().map(|edge| Edge {
            from: edge.from.into(),
            to: edge.to.into(),
            label: (edge.key >> 16) as Label,
        });
        Graph {
            nodes: std::iter::once(self.first).chain(reached).map(Node::labelled).collect(),
            edges: edges.collect(),
            stereo: Vec::new(),
        }
    }
}

impl fmt::Display for Code {
    /// gSpan's five-tuples: the two nodes, then the labels of node, edge and node.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = self.graph();
        let label = |node: NodeId| graph.nodes[usize::from(node)].label;
        graph.edges.iter().try_for_each(|&Edge { from, to, label: edge }| {
            write!(f, "({from},{to},{},{edge},{})", label(from), label(to))
        })
    }
}

impl Embedding {
    fn extensions<'a>(
        &'a self,
        label_graph: &'a LabelGraph,
        path: &'a [u8],
    ) -> impl Iterator<Item = (CodeEdge, Arc, &'a Self)> {
        path.iter().flat_map(move |&from| {
            let arcs = label_graph.arcs(self.nodes[usize::from(from)].into());
            let is_open = |arc: &Arc| self.edges >> arc.edge & 1 == 0;
            let is_leaf = |arc: &Arc| label_graph.arcs(arc.to).len() == 1;
            arcs.iter().enumerate().filter_map(move |(at, arc)| {
                // Equal leaves can be swapped, so trying the first of them is enough.
                let is_twin =
                    |other: &Arc| other.key == arc.key && is_open(other) && is_leaf(other);
                if !is_open(arc) || (is_leaf(arc) && arcs[..at].iter().any(is_twin)) {
                    return None;
                }
                let known = self.nodes.iter().position(|&node| NodeId::from(node) == arc.to);
                let to = known.unwrap_or(self.nodes.len()) as u8;
                let edge = CodeEdge { from, to, key: arc.key };
                (known.is_none() || from == path[0]).then_some((edge, *arc, self))
            })
        })
    }

    fn grown(&self, edge: CodeEdge, arc: Arc) -> Self {
        let mut grown = Self { nodes: self.nodes.clone(), edges: self.edges | 1 << arc.edge };
        grown.nodes.extend(edge.is_forward().then_some(arc.to as u8));
        grown
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{PackedGraph, components};
    use crate::matching::Pattern;
    use crate::matching::testing::{brute_force, random_graph};

    fn isomorphic(a: &Graph, b: &Graph) -> bool {
        (a.nodes.len(), a.edges.len()) == (b.nodes.len(), b.edges.len())
            && !brute_force(&Pattern::from_labels(a), &PackedGraph::new(b).unwrap().view())
                .is_empty()
    }

    #[test]
    fn codes_are_equal_exactly_for_isomorphic_graphs() {
        let mut rng = fastrand::Rng::with_seed(4);
        let mut seen: Vec<(Code, Graph)> = Vec::new();
        for _ in 0..600 {
            let graph = random_graph(&mut rng, 7, 2, 1);
            let code = Code::of(&graph);
            assert_eq!(code.is_some(), components(graph.nodes.len(), graph.ends()).len() == 1);
            let Some(code) = code else { continue };
            assert!(code.is_minimum() && isomorphic(&code.graph(), &graph));
            for (other_code, other) in &seen {
                assert_eq!(*other_code == code, isomorphic(other, &graph), "{graph:?} {other:?}");
            }
            seen.push((code, graph));
        }
    }
}
