//! Finds where in a hit the query lies, so that it can be lit up.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::near::Relaxation;
use super::verify::Inside;
use super::{Goal, Options, Query, Question, SearchError};
use crate::graph::{FlatGraph, NodeId, RecordId};
use crate::matching::{Matcher, Pattern, Scratch};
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

/// Finds the matches of one query.
pub struct Highlighter {
    collection: Collection,
    question: Question,
    /// The parts that count as a match, largest first. Outside mode `near` there is only the whole.
    parts: Vec<Part>,
}

struct Part {
    pattern: Pattern,
    matcher: std::sync::OnceLock<Matcher>,
    node_of: Vec<NodeId>,
    lacking: Vec<usize>,
}

impl Highlighter {
    pub fn new(
        collection: &Collection,
        query: &Query,
        options: &Options,
    ) -> Result<Self, SearchError> {
        let question = Question::new(collection, query, options)?;
        let whole = &question.pattern;
        let part = |(pattern, node_of), lacking| Part {
            pattern,
            matcher: <_>::default(),
            node_of,
            lacking,
        };
        let parts = if let Goal::Near { missing } = question.goal {
            let relaxations = Relaxation::ranks(whole, missing)?.into_iter().flatten();
            relaxations.map(|relaxation| part(relaxation.of(whole), relaxation.0)).collect()
        } else {
            vec![part((whole.clone(), (0..whole.nodes.len() as NodeId).collect()), Vec::new())]
        };
        Ok(Self { collection: collection.clone(), question, parts })
    }

    /// Up to `limit` matches in a hit, no two on the same atoms and bonds. For a near hit they are
    /// those that lack the fewest bonds.
    pub fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        let graph = self.collection.graphs().get(record);
        if let Goal::Inside { graph: query, stereo } = &self.question.goal {
            let inside = Inside::new(&self.collection, query, *stereo).ok();
            return inside
                .and_then(|it| self.whole_record(&it, &graph))
                .into_iter()
                .take(limit)
                .collect();
        }
        let (mut found, mut seen, mut scratch) =
            (Vec::new(), FxHashSet::default(), Scratch::default());
        for rank in self.parts.chunk_by(|a, b| a.lacking.len() == b.lacking.len()) {
            for part in rank {
                let census = self.collection.index().census();
                let mut tries = 0..MOST_MAPPINGS;
                let matcher = part.matcher.get_or_init(|| Matcher::new(&part.pattern, census));
                matcher.for_each_match(&graph, &mut scratch, |image| {
                    let new = self.match_at(part, image);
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
            if !found.is_empty() {
                break;
            }
        }
        found
    }

    fn match_at(&self, part: &Part, image: &[NodeId]) -> Match {
        let Question { atom_of, bond_of, .. } = &self.question;
        let on = |node: NodeId| image[usize::from(node)];
        let edges =
            part.pattern.ends().map(|(from, to)| (on(from).min(on(to)), on(from).max(on(to))));
        let pairs = part.node_of.iter().zip(image);
        let mut found = Match {
            nodes: image.to_vec(),
            edges: edges.collect(),
            pairs: pairs
                .filter_map(|(&node, &on)| Some((*atom_of.get(usize::from(node))?, on)))
                .collect(),
            missing_bonds: part
                .lacking
                .iter()
                .filter_map(|&edge| bond_of.get(edge).copied())
                .collect(),
        };
        found.nodes.sort_unstable();
        found.edges.sort_unstable();
        found
    }

    /// A record that lies inside the query matches with all that it has.
    fn whole_record(&self, inside: &Inside, record: &FlatGraph) -> Option<Match> {
        let mut pairs = None;
        inside.matcher_of(record).for_each_match(
            &inside.query.view(),
            &mut Scratch::default(),
            |image| {
                let atoms = image.iter().map(|&node| self.question.atom_of[usize::from(node)]);
                pairs = Some(atoms.zip(0..).collect());
                ControlFlow::Break(())
            },
        );
        let mut edges: Vec<_> = record.edges().map(|edge| (edge.from, edge.to)).collect();
        edges.sort_unstable();
        Some(Match {
            nodes: record.node_ids().collect(),
            edges,
            pairs: pairs?,
            missing_bonds: Vec::new(),
        })
    }
}
