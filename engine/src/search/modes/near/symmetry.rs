//! The ways to lay a pattern on itself. Subqueries that one of them swaps have the same hits.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::graph::{Adjacency, Graph, Label, NodeId, PackedGraph};
use crate::matching::{AtomStatistics, Matcher, Pattern, Scratch};
use crate::methods::Subquery;

/// A drug has a handful. To know only some of them costs time, and never a hit.
const MOST_SYMMETRIES: usize = 200;

/// For each symmetry, the edge that each edge is laid on.
#[derive(Debug, Default)]
pub(super) struct Symmetries(Vec<Vec<usize>>);

impl Symmetries {
    pub fn of(pattern: &Pattern) -> Self {
        let (shape, mut found) = (shape_of(pattern), Vec::new());
        // A mirror image has the same shape and other marks.
        let Some(packed) = PackedGraph::new(&shape).ok().filter(|_| pattern.stereo.is_empty())
        else {
            return Self::default();
        };
        let adjacency = Adjacency::new(pattern.nodes.len(), pattern.ends());
        let edge_between = |from: NodeId, to: NodeId| {
            adjacency.of(from).iter().find(|link| link.0 == to).map(|link| link.1)
        };
        let matcher = Matcher::new(
            &Pattern::from_labels(&shape),
            &AtomStatistics::of([packed.view()].into_iter()),
        );
        matcher.for_each_match(&packed.view(), &mut Scratch::default(), |image| {
            let on = |node: NodeId| image[usize::from(node)];
            let edges = pattern.ends().map(|(from, to)| edge_between(on(from), on(to)));
            found.extend(edges.collect::<Option<Vec<_>>>());
            if found.len() < MOST_SYMMETRIES {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        Self(found)
    }

    /// Whether a subquery is the image of one that sorts before it.
    pub fn repeats(&self, subquery: &Subquery) -> bool {
        let mut lacking = Vec::new();
        self.0.iter().any(|edge_of| {
            lacking.clear();
            lacking.extend(subquery.0.iter().map(|&edge| edge_of[edge]));
            lacking.sort_unstable();
            lacking < subquery.0
        })
    }
}

/// The pattern as a graph, in which equal labels stand for equal tests.
fn shape_of(pattern: &Pattern) -> Graph {
    let nodes = numbered(pattern.nodes.iter());
    let labels = numbered(pattern.edges.iter().map(|edge| &edge.test));
    let edges = pattern.ends().zip(labels).map(|((from, to), label)| (from, to, label));
    Graph::from_labels(&nodes, &edges.collect::<Vec<_>>())
}

fn numbered<T: Eq + std::hash::Hash>(tests: impl Iterator<Item = T>) -> Vec<Label> {
    let mut labels = FxHashMap::default();
    let label = |test| {
        let next = labels.len() as Label;
        *labels.entry(test).or_insert(next)
    };
    tests.map(label).collect()
}
