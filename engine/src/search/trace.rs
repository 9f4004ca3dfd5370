//! The backtracking search of one record, move by move, for showing it to a person.

use std::ops::ControlFlow;

use super::Match;
use crate::chem::{Alternative, Alternatives};
use crate::graph::{FlatGraph, NodeId, RecordId};
use crate::matching::{AtomStatistics, Matcher, Move, Pattern, Scratch};
use crate::store::Collection;

/// Nobody watches a longer search to its end.
const MOST_PLACEMENTS: u32 = 2_000;

/// Why a node was rejected.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mismatch {
    /// It has another label, or fails another condition of the node itself.
    Node,
    /// An edge to a node that is placed has the wrong label.
    Edge,
    /// An edge that would close a ring is not there.
    Ring,
    /// It lacks neighbours that are needed later.
    Neighbours,
}

/// A search for a first match. The nodes of a drawn query have their numbers in the drawing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trace {
    /// A rejection comes with its cause.
    pub moves: Vec<(Move, Option<Mismatch>)>,
    /// The edges of what is placed. For a near hit they are only those that it has.
    pub edges: Vec<(NodeId, NodeId)>,
    /// Whether the record is placed on the query, as in mode `contained-in`.
    pub is_reversed: bool,
    /// Whether the search goes on past the last of these moves.
    pub is_cut_short: bool,
}

impl Trace {
    /// The search for the alternative that a match is of, without the bonds that it lacks.
    pub(super) fn of_query(
        collection: &Collection,
        query: &Alternatives,
        found: &Match,
        record: RecordId,
    ) -> Self {
        let Alternative { pattern, atom_of, .. } = &query.list[found.alternative];
        let atom =
            |node: NodeId| atom_of.get(usize::from(node)).map_or(node, |&it| query.drawn_atom(it));
        let keeps = |edge: usize| !found.missing_edges.contains(&edge);
        let stays = |&node: &NodeId| {
            let edges =
                || pattern.ends().enumerate().filter(|(_, (a, b))| node == *a || node == *b);
            edges().next().is_none() || edges().any(|(edge, _)| keeps(edge))
        };
        let nodes: Vec<_> = (0..pattern.nodes.len() as NodeId).filter(stays).collect();
        let (graph, statistics) =
            (collection.graphs().get(record), collection.index().statistics());
        let trace = Self::of(&pattern.part(&nodes, keeps), statistics, &graph.view());
        trace.renamed(|node| atom(nodes[usize::from(node)]), |on| on)
    }

    pub(super) fn of(pattern: &Pattern, statistics: &AtomStatistics, graph: &FlatGraph) -> Self {
        let moves = Matcher::new(pattern, statistics).trace(graph, MOST_PLACEMENTS);
        let placements = moves.iter().filter(|it| matches!(it, Move::Place { .. })).count();
        let is_cut_short =
            placements == MOST_PLACEMENTS as usize && moves.last() != Some(&Move::Match);
        let mut image = vec![None; pattern.nodes.len()];
        let mut fitting = vec![None; pattern.nodes.len()];
        let explained = |step: Move| {
            match step {
                Move::Place { node, on } => image[usize::from(node)] = Some(on),
                Move::BackOut { node } => image[usize::from(node)] = None,
                Move::Match => {}
                Move::Reject { node, on } => {
                    let fitting = fitting[usize::from(node)]
                        .get_or_insert_with(|| fitting_nodes(node, pattern, statistics, graph));
                    let mismatch = match fitting.contains(&on) {
                        true => mismatch_among(&image, node, on, pattern, graph),
                        false => Mismatch::Node,
                    };
                    return (step, Some(mismatch));
                }
            }
            (step, None)
        };
        let moves = moves.into_iter().map(explained).collect();
        Self { moves, edges: pattern.ends().collect(), is_reversed: false, is_cut_short }
    }

    pub(super) fn renamed(
        mut self,
        inner: impl Fn(NodeId) -> NodeId,
        outer: impl Fn(NodeId) -> NodeId,
    ) -> Self {
        for (step, _) in &mut self.moves {
            match step {
                Move::Place { node, on } | Move::Reject { node, on } => {
                    (*node, *on) = (inner(*node), outer(*on));
                }
                Move::BackOut { node } => *node = inner(*node),
                Move::Match => {}
            }
        }
        self.edges.iter_mut().for_each(|edge| *edge = (inner(edge.0), inner(edge.1)));
        self
    }
}

/// The nodes of `graph` that would do for `node` if it had no edges.
fn fitting_nodes(
    node: NodeId,
    pattern: &Pattern,
    statistics: &AtomStatistics,
    graph: &FlatGraph,
) -> Vec<NodeId> {
    let (alone, mut fitting) =
        (Matcher::new(&pattern.part(&[node], |_| false), statistics), Vec::new());
    alone.for_each_match(graph, &mut Scratch::default(), |image| {
        fitting.push(image[0]);
        ControlFlow::Continue(())
    });
    fitting
}

/// Why `node`, which itself would fit `on` there, does not go with the nodes that are placed.
fn mismatch_among(
    image: &[Option<NodeId>],
    node: NodeId,
    on: NodeId,
    pattern: &Pattern,
    graph: &FlatGraph,
) -> Mismatch {
    let at_node = pattern.edges.iter().filter(|edge| edge.from == node || edge.to == node);
    let mut faults = at_node.filter_map(|edge| {
        let other = image[usize::from(if edge.from == node { edge.to } else { edge.from })]?;
        match graph.link(on, other) {
            None => Some(Mismatch::Ring),
            Some(link) => (!edge.test.accepts(link.label, link.on_cycle)).then_some(Mismatch::Edge),
        }
    });
    faults.next().unwrap_or(Mismatch::Neighbours)
}
