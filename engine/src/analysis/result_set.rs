//! An answer together with what was asked, which is enough to show where each hit matches.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::chem::{Drawing, Position, Symbol};
use crate::depict::{Highlight, lay_out, lay_out_aligned};
use crate::graph::{Kind, NodeId, RecordId};
use crate::search::{Answer, CompiledQuery, Match, Query, SearchOptions, compile};
use crate::store::Collection;

pub struct ResultSet {
    pub collection: Collection,
    pub query: Arc<Query>,
    pub options: SearchOptions,
    pub answer: Arc<Answer>,
    /// Made for the first highlight, which most answers never get.
    compiled: OnceLock<Option<Box<dyn CompiledQuery>>>,
}

impl ResultSet {
    /// A sentence on each reason why even the whole search may miss hits.
    pub fn reasons_for_more_hits(&self) -> impl Iterator<Item = String> {
        let mismatch = self.seeks_molecule_in_graphs().then(|| {
            "these records are plain graphs, so the query should be a graph file".to_owned()
        });
        self.answer.limits.iter().map(ToString::to_string).chain(mismatch)
    }

    pub fn new(
        collection: Collection,
        query: Arc<Query>,
        options: SearchOptions,
        answer: Arc<Answer>,
    ) -> Self {
        Self { collection, query, options, answer, compiled: OnceLock::new() }
    }

    /// Whether the query names elements, and the records are plain graphs.
    pub fn seeks_molecule_in_graphs(&self) -> bool {
        let Query::Drawing(query) = &*self.query else { return false };
        self.collection.kind() == Kind::Graphs
            && query.atoms.iter().any(|atom| matches!(atom.symbol, Symbol::Element(_)))
    }

    /// Up to `limit` of the matches in a record. One that is no hit has none.
    pub fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        if !self.answer.hits.contains(record.0) {
            return Vec::new();
        }
        let compile = || compile(&self.collection, &self.query, &self.options).ok();
        let compiled = self.compiled.get_or_init(compile).as_ref();
        compiled.map(|it| it.matches(record, limit)).unwrap_or_default()
    }

    /// A record laid out so that a match in it lies as the query was drawn.
    pub fn aligned_drawing(&self, record: RecordId, found: &Match) -> Drawing {
        let (bare, pins) = (self.collection.drawing(record), self.pins(found));
        if pins.len() < 2 { lay_out(&bare) } else { lay_out_aligned(&bare, &pins) }
    }

    /// Where the matched nodes would lie if they lay on the query.
    fn pins(&self, found: &Match) -> Vec<(NodeId, Position)> {
        let Query::Drawing(query) = &*self.query else { return Vec::new() };
        let position = |atom: NodeId| query.atoms[usize::from(atom)].position;
        found.pairs.iter().map(|&(atom, node)| (node, position(atom))).collect()
    }
}

impl From<Match> for Highlight {
    fn from(found: Match) -> Self {
        Self { atoms: found.nodes, bonds: found.edges }
    }
}

impl fmt::Debug for ResultSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} hits in {:?}", self.answer.hits.len(), self.collection)
    }
}
