//! Finds where in a hit a pattern lies, so that it can be lit up.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::chem::{Alternative, Drawing};
use crate::graph::{NodeId, RecordId};
use crate::matching::{Matcher, Pattern, Scratch};
use crate::methods::Subquery;
use crate::store::Collection;

/// A symmetric query lies on the same atoms in many ways, which are not all tried.
const MOST_MAPPINGS: usize = 10_000;

/// One place where a query lies in a record.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Match {
    /// The record's nodes, ascending.
    pub nodes: Vec<NodeId>,
    /// The record's edges, each from its lower node, ascending.
    pub edges: Vec<(NodeId, NodeId)>,
    /// Atoms of the drawing, each with the node that it lies on. Empty for SMARTS.
    pub pairs: Vec<(NodeId, NodeId)>,
    /// The bonds of the drawing that a near hit lacks.
    pub missing_bonds: Vec<usize>,
    /// Which alternative of the query lies there, and its form if that is a tautomer.
    pub alternative: usize,
    pub tautomer: Option<Arc<Drawing>>,
}

/// An alternative of a query or a subquery of one, whose matches count as those of the query.
pub(super) struct HighlightPattern {
    pattern: Pattern,
    matcher: OnceLock<Matcher>,
    /// The atom of the drawing that each node stands for. Empty for SMARTS.
    atom_of: Vec<NodeId>,
    /// What all its matches have in common.
    blank: Match,
}

impl HighlightPattern {
    /// Takes an alternative with its number.
    pub fn whole((alternative, whole): (usize, &Alternative)) -> Self {
        Self {
            pattern: whole.pattern.clone(),
            matcher: OnceLock::new(),
            atom_of: whole.atom_of.clone(),
            blank: Match { alternative, tautomer: whole.tautomer.clone(), ..Match::default() },
        }
    }

    pub fn of((alternative, whole): (usize, &Alternative), subquery: &Subquery) -> Self {
        let (pattern, nodes) = subquery.of(&whole.pattern);
        let atoms = nodes.into_iter().filter_map(|node| whole.atom_of.get(usize::from(node)));
        let missing_bonds =
            subquery.0.iter().filter_map(|&edge| whole.bond_of.get(edge)).copied().collect();
        let tautomer = whole.tautomer.clone();
        let blank = Match { missing_bonds, alternative, tautomer, ..Match::default() };
        Self { pattern, matcher: OnceLock::new(), atom_of: atoms.copied().collect(), blank }
    }

    fn match_at(&self, image: &[NodeId]) -> Match {
        let on = |node: NodeId| image[usize::from(node)];
        let edges =
            self.pattern.ends().map(|(from, to)| (on(from).min(on(to)), on(from).max(on(to))));
        let mut found = Match {
            nodes: image.to_vec(),
            edges: edges.collect(),
            pairs: self.atom_of.iter().copied().zip(image.iter().copied()).collect(),
            ..self.blank.clone()
        };
        found.nodes.sort_unstable();
        found.edges.sort_unstable();
        found
    }
}

/// Up to `limit` matches of any of `parts` in a record, no two on the same atoms and bonds.
pub(super) fn matches_of(
    collection: &Collection,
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
            let new = part.match_at(image);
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
