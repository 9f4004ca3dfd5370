//! The backtracking search of one record, move by move, for showing it to a person.

use std::ops::ControlFlow;

use super::question::record_pattern;
use super::{Goal, Highlighter, Options, Query, Question, SearchError};
use crate::graph::{FlatGraph, NodeId, PackedGraph, RecordId};
use crate::matching::{Census, Matcher, Move, Pattern, Scratch};
use crate::store::Collection;

/// Nobody watches a longer search to its end.
const MOST_PLACEMENTS: u32 = 2_000;

/// Why a node was rejected.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Misfit {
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
    pub moves: Vec<(Move, Option<Misfit>)>,
    /// The edges of what is placed. For a near hit they are only those that it has.
    pub edges: Vec<(NodeId, NodeId)>,
    /// Whether the record is placed on the query, as in mode `contained-in`.
    pub is_reversed: bool,
    /// Whether the search goes on past the last of these moves.
    pub is_cut_short: bool,
}

impl Trace {
    pub fn new(
        collection: &Collection,
        query: &Query,
        options: &Options,
        record: RecordId,
    ) -> Result<Self, SearchError> {
        let Question { goal, pattern, atom_of, bond_of } =
            Question::new(collection, query, options)?;
        let atom = |node: NodeId| atom_of.get(usize::from(node)).copied().unwrap_or(node);
        let (graph, census) = (collection.graphs().get(record), collection.index().census());
        if let Goal::Inside { graph: outer, stereo } = &goal {
            let outer =
                PackedGraph::new(outer).map_err(|it| SearchError::refused(it.to_string()))?;
            let (outer, inner) = (outer.view(), record_pattern(collection, &graph, *stereo));
            let trace = Self::of(&inner, &Census::of([outer].into_iter()), &outer);
            return Ok(Self { is_reversed: true, ..trace.renamed(|node| node, atom) });
        }
        let mut lacking = Vec::new();
        if matches!(goal, Goal::Near { .. }) {
            let found = Highlighter::new(collection, query, options)?.matches(record, 1);
            lacking.extend(found.into_iter().flat_map(|found| found.missing_bonds));
        }
        let keeps = |edge: usize| bond_of.get(edge).is_none_or(|bond| !lacking.contains(bond));
        let stays = |&node: &NodeId| {
            let edges =
                || pattern.ends().enumerate().filter(|(_, (a, b))| node == *a || node == *b);
            edges().next().is_none() || edges().any(|(edge, _)| keeps(edge))
        };
        let nodes: Vec<_> = (0..pattern.nodes.len() as NodeId).filter(stays).collect();
        let trace = Self::of(&pattern.part(&nodes, keeps), census, &graph);
        Ok(trace.renamed(|node| atom(nodes[usize::from(node)]), |on| on))
    }

    fn of(pattern: &Pattern, census: &Census, graph: &FlatGraph) -> Self {
        let moves = Matcher::new(pattern, census).trace(graph, MOST_PLACEMENTS);
        let placements = moves.iter().filter(|it| matches!(it, Move::Place { .. })).count();
        let is_cut_short =
            placements == MOST_PLACEMENTS as usize && moves.last() != Some(&Move::Match);
        let mut image = vec![None; pattern.nodes.len()];
        let mut homes = vec![None; pattern.nodes.len()];
        let judged = |step: Move| {
            match step {
                Move::Place { node, on } => image[usize::from(node)] = Some(on),
                Move::BackOut { node } => image[usize::from(node)] = None,
                Move::Match => {}
                Move::Reject { node, on } => {
                    let homes = homes[usize::from(node)]
                        .get_or_insert_with(|| homes_of(node, pattern, census, graph));
                    let misfit = match homes.contains(&on) {
                        true => misfit_among(&image, node, on, pattern, graph),
                        false => Misfit::Node,
                    };
                    return (step, Some(misfit));
                }
            }
            (step, None)
        };
        let moves = moves.into_iter().map(judged).collect();
        Self { moves, edges: pattern.ends().collect(), is_reversed: false, is_cut_short }
    }

    fn renamed(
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
fn homes_of(node: NodeId, pattern: &Pattern, census: &Census, graph: &FlatGraph) -> Vec<NodeId> {
    let (alone, mut homes) = (Matcher::new(&pattern.part(&[node], |_| false), census), Vec::new());
    alone.for_each_match(graph, &mut Scratch::default(), |image| {
        homes.push(image[0]);
        ControlFlow::Continue(())
    });
    homes
}

/// Why `node`, which itself would fit `on` there, does not go with the nodes that are placed.
fn misfit_among(
    image: &[Option<NodeId>],
    node: NodeId,
    on: NodeId,
    pattern: &Pattern,
    graph: &FlatGraph,
) -> Misfit {
    let at_node = pattern.edges.iter().filter(|edge| edge.from == node || edge.to == node);
    let mut faults = at_node.filter_map(|edge| {
        let other = image[usize::from(if edge.from == node { edge.to } else { edge.from })]?;
        match graph.link(on, other) {
            None => Some(Misfit::Ring),
            Some(link) => (!edge.test.accepts(link.label, link.on_cycle)).then_some(Misfit::Edge),
        }
    });
    faults.next().unwrap_or(Misfit::Neighbours)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::methods::tests::{drugs, smiles};
    use crate::methods::{Mode, Search};

    #[test]
    fn a_trace_ends_in_a_match_for_the_hits_and_for_no_other_record() {
        let collection = drugs(16);
        let mut misfits = Vec::new();
        for (mode, text) in [
            (Mode::Contains, "[H]OC1CCCC1"),
            (Mode::Contains, "CC(C)C=O"),
            (Mode::Near { missing: 1 }, "c1ccccc1CCN(C)C"),
            (Mode::ContainedIn, "OCC(O)C(O)C(O)C(O)C(=O)OCCN(CC)CCc1ccc(O)c(O)c1C(=O)NCCCCCCS"),
        ] {
            let (query, options) = (smiles(text), Options { mode, ..<_>::default() });
            let answer = Search::new(collection.clone()).run(&query, &options, &<_>::default());
            let hits = answer.unwrap().hits;
            assert!(!hits.is_empty(), "{text}");
            for record in collection.live() {
                let trace = Trace::new(&collection, &query, &options, RecordId(record)).unwrap();
                let matches = trace.moves.last().is_some_and(|it| it.0 == Move::Match);
                assert_eq!(matches, hits.contains(record), "{text} in {record}");
                misfits.extend(trace.moves.iter().filter_map(|it| it.1));
            }
        }
        for misfit in [Misfit::Node, Misfit::Edge, Misfit::Ring, Misfit::Neighbours] {
            assert!(misfits.contains(&misfit), "{misfit:?}");
        }
    }
}
