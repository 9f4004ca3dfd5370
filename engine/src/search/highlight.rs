//! Finds where in a hit a pattern lies, so that it can be lit up.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::QueryPattern;
use crate::graph::{NodeId, RecordId};
use crate::matching::{Matcher, Pattern, Scratch};
use crate::methods::Subquery;
use crate::store::Collection;

/// A symmetric query lies on the same atoms in many ways, which are not all tried.
const MOST_MAPPINGS: usize = 10_000;

/// One place where a query lies in a record.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Match {
    /// The record's nodes, ascending.
    pub nodes: Vec<NodeId>,
    /// The record's edges, each from its lower node, ascending.
    pub edges: Vec<(NodeId, NodeId)>,
    /// Atoms of the drawing, each with the node that it lies on. Empty for SMARTS.
    pub pairs: Vec<(NodeId, NodeId)>,
    /// The bonds of the drawing that a near hit lacks.
    pub missing_bonds: Vec<usize>,
}

/// The whole of a query or a subquery, whose matches count as those of the query.
pub(super) struct HighlightPattern {
    pattern: Pattern,
    matcher: OnceLock<Matcher>,
    /// The node of the whole that each of its nodes is.
    node_of: Vec<NodeId>,
    /// The edges of the whole that it lacks.
    lacking: Vec<usize>,
}

impl HighlightPattern {
    pub fn whole(pattern: &Pattern) -> Self {
        let node_of = (0..pattern.nodes.len() as NodeId).collect();
        Self { pattern: pattern.clone(), matcher: OnceLock::new(), node_of, lacking: Vec::new() }
    }

    pub fn of(whole: &Pattern, subquery: Subquery) -> Self {
        let (pattern, node_of) = subquery.of(whole);
        Self { pattern, matcher: OnceLock::new(), node_of, lacking: subquery.0 }
    }

    fn match_at(&self, query: &QueryPattern, image: &[NodeId]) -> Match {
        let QueryPattern { atom_of, bond_of, .. } = query;
        let on = |node: NodeId| image[usize::from(node)];
        let edges =
            self.pattern.ends().map(|(from, to)| (on(from).min(on(to)), on(from).max(on(to))));
        let pairs = self.node_of.iter().zip(image);
        let mut found = Match {
            nodes: image.to_vec(),
            edges: edges.collect(),
            pairs: pairs
                .filter_map(|(&node, &on)| Some((*atom_of.get(usize::from(node))?, on)))
                .collect(),
            missing_bonds: self
                .lacking
                .iter()
                .filter_map(|&edge| bond_of.get(edge).copied())
                .collect(),
        };
        found.nodes.sort_unstable();
        found.edges.sort_unstable();
        found
    }
}

/// Up to `limit` matches of any of `parts` in a record, no two on the same atoms and bonds.
pub(super) fn matches_of(
    collection: &Collection,
    query: &QueryPattern,
    parts: &[HighlightPattern],
    record: RecordId,
    limit: usize,
) -> Vec<Match> {
    let (graph, statistics) = (collection.graphs().get(record), collection.index().statistics());
    let (mut found, mut seen, mut scratch) = (Vec::new(), FxHashSet::default(), Scratch::default());
    for part in parts {
        let mut tries = 0..MOST_MAPPINGS;
        let matcher = part.matcher.get_or_init(|| Matcher::new(&part.pattern, statistics));
        matcher.for_each_match(&graph, &mut scratch, |image| {
            let new = part.match_at(query, image);
            if found.len() < limit && seen.insert((new.nodes.clone(), new.edges.clone())) {
                found.push(new);
            }
            let is_done = found.len() >= limit || tries.next().is_none();
            if is_done { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if found.len() >= limit {
            break;
        }
    }
    found
}
