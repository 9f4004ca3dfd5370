//! Finds where in a hit a pattern lies, so that it can be lit up.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Deref};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::chem::{Alternative, Alternatives, Drawing};
use crate::graph::{NodeId, RecordId};
use crate::matching::{Matcher, Pattern, RECORD_BUDGET, Scratch};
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
    /// Atoms of the drawing or the SMARTS, each with the node that it lies on.
    pub pairs: Vec<(NodeId, NodeId)>,
    /// The bonds of the drawing that a near hit lacks.
    pub missing_bonds: Vec<usize>,
    /// The same as edges of the pattern.
    pub missing_edges: Vec<usize>,
    /// Which alternative of the query lies there, and its form if that is a tautomer.
    pub alternative: usize,
    pub tautomer: Option<Arc<Drawing>>,
}

/// Which of the matches in a record are wanted.
#[derive(Debug, Clone, Copy)]
pub struct MatchLimit {
    pub most: usize,
    /// Whether several may lie on the same atoms and bonds, as those of a symmetric query do.
    pub with_symmetric: bool,
}

impl From<usize> for MatchLimit {
    fn from(most: usize) -> Self {
        Self { most, with_symmetric: false }
    }
}

/// An alternative of a query or a subquery of one, whose matches count as those of the query.
pub(super) struct HighlightPattern {
    pattern: Pattern,
    matcher: OnceLock<Matcher>,
    /// The atom of the drawing that each node is. None is within an abbreviation.
    atom_of: Vec<Option<NodeId>>,
    /// What all its matches have in common.
    blank: Match,
}

impl HighlightPattern {
    pub fn whole(query: &Alternatives, alternative: usize) -> Self {
        let pattern = query.list[alternative].pattern.clone();
        let nodes = (0..pattern.nodes.len() as NodeId).collect();
        Self::new(query, alternative, (pattern, nodes), &[])
    }

    pub fn of(query: &Alternatives, alternative: usize, subquery: &Subquery) -> Self {
        Self::new(query, alternative, subquery.of(&query.list[alternative].pattern), &subquery.0)
    }

    /// Takes a pattern with the node of the alternative that each of its nodes is.
    fn new(
        query: &Alternatives,
        alternative: usize,
        (pattern, nodes): (Pattern, Vec<NodeId>),
        missing_edges: &[usize],
    ) -> Self {
        let Alternative { atom_of, bond_of, tautomer, .. } = &query.list[alternative];
        let atom = |node: NodeId| {
            let atom = atom_of.get(usize::from(node)).copied().unwrap_or(node);
            (query.drawn_atom(atom) == atom).then_some(atom)
        };
        let bonds = missing_edges.iter().filter_map(|&edge| query.drawn_bond(*bond_of.get(edge)?));
        let blank = Match {
            missing_bonds: BTreeSet::from_iter(bonds).into_iter().collect(),
            missing_edges: missing_edges.to_vec(),
            alternative,
            tautomer: tautomer.clone(),
            ..Match::default()
        };
        Self {
            pattern,
            matcher: OnceLock::new(),
            atom_of: nodes.into_iter().map(atom).collect(),
            blank,
        }
    }

    fn match_at(&self, image: &[NodeId]) -> Match {
        let on = |node: NodeId| image[usize::from(node)];
        let edges =
            self.pattern.ends().map(|(from, to)| (on(from).min(on(to)), on(from).max(on(to))));
        let mut found = Match {
            nodes: image.to_vec(),
            edges: edges.collect(),
            pairs: self
                .atom_of
                .iter()
                .zip(image)
                .filter_map(|(&atom, &on)| Some((atom?, on)))
                .collect(),
            ..self.blank.clone()
        };
        found.nodes.sort_unstable();
        found.edges.sort_unstable();
        found
    }
}

/// The matches of any of `parts` in a record.
pub(super) fn matches_of(
    collection: &Collection,
    parts: impl IntoIterator<Item = impl Deref<Target = HighlightPattern>>,
    record: RecordId,
    MatchLimit { most: limit, with_symmetric }: MatchLimit,
) -> Vec<Match> {
    let (graph, statistics) = (collection.graphs().get(record), collection.index().statistics());
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    // The search may have skipped some parts that are tried here, so this allows more.
    let mut scratch = Scratch::with_allowance(2 * RECORD_BUDGET);
    for part in parts {
        let mut tries = 0..MOST_MAPPINGS;
        let matcher = part.matcher.get_or_init(|| Matcher::new(&part.pattern, statistics));
        matcher.for_each_match(&graph.view(), &mut scratch, |image| {
            let new = part.match_at(image);
            if found.len() < limit
                && (with_symmetric || seen.insert((new.nodes.clone(), new.edges.clone())))
            {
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
