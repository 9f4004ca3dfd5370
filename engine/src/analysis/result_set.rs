//! An answer together with what was asked, which is enough to show where each hit matches.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::Filter;
use super::filter::filtered;
use crate::chem::{Drawing, Position, Symbol};
use crate::depict::{Highlight, lay_out, lay_out_aligned};
use crate::graph::{Kind, NodeId, RecordId};
use crate::search::{
    Answer, CompiledQuery, Match, MatchLimit, Mode, Query, Score, SearchError, SearchOptions,
    compile,
};
use crate::store::Collection;
use crate::support::Progress;

pub struct ResultSet {
    pub collection: Collection,
    pub query: Arc<Query>,
    pub options: SearchOptions,
    pub answer: Arc<Answer>,
    /// What the filters that the answer has been through had to say.
    filter_notices: Vec<String>,
    /// The rank of each hit, in the order of the hits. Made for the first score that is asked for.
    ranks: OnceLock<Vec<u32>>,
    /// Made for the first highlight, which most answers never get.
    compiled: OnceLock<Option<Box<dyn CompiledQuery>>>,
}

impl ResultSet {
    /// A sentence on each reason why even the whole search may miss hits.
    pub fn reasons_for_more_hits(&self) -> impl Iterator<Item = String> {
        let mismatch = self.seeks_molecule_in_graphs().then(|| {
            "these records are plain graphs, so the query should be a graph file".to_owned()
        });
        self.answer
            .limits
            .iter()
            .map(ToString::to_string)
            .chain(mismatch)
            .chain(self.filter_notices.clone())
    }

    pub fn new(
        collection: Collection,
        query: Arc<Query>,
        options: SearchOptions,
        answer: Arc<Answer>,
    ) -> Self {
        let (filter_notices, ranks, compiled) = Default::default();
        Self { collection, query, options, answer, filter_notices, ranks, compiled }
    }

    /// The same with only the hits that pass some filters.
    pub fn filtered(&self, filters: &[Filter], progress: &Progress) -> Result<Self, SearchError> {
        let (Self { collection, query, options, .. }, mut answer) =
            (self, Answer::clone(&self.answer));
        let mut filter_notices = self.filter_notices.clone();
        answer.hits = filtered(collection, &answer.hits, filters, &mut filter_notices, progress)?;
        answer.undecided =
            filtered(collection, &answer.undecided, filters, &mut Vec::new(), progress)?;
        if let Mode::Similar { top: Some(top), .. } = options.mode
            && answer.hits.len() < self.answer.hits.len()
        {
            filter_notices.push(format!(
                "only the top {top} were filtered, so less similar records may pass"
            ));
        }
        answer.ranks.iter_mut().for_each(|rank| rank.hits &= &answer.hits);
        let kept = Self::new(collection.clone(), query.clone(), options.clone(), answer.into());
        Ok(Self { filter_notices, ..kept })
    }

    /// How good a hit is, in a mode that ranks them.
    pub fn score(&self, record: RecordId) -> Option<Score> {
        let Answer { hits, ranks, .. } = &*self.answer;
        if ranks.is_empty() || !hits.contains(record.0) {
            return None;
        }
        let by_record = self.ranks.get_or_init(|| {
            let ranked =
                (0..).zip(ranks).flat_map(|(at, rank)| rank.hits.iter().map(move |it| (it, at)));
            let mut ranked = Vec::from_iter(ranked);
            ranked.sort_unstable();
            ranked.into_iter().map(|(_, rank)| rank).collect()
        });
        Some(ranks[*by_record.get(hits.rank(record.0) as usize - 1)? as usize].score)
    }

    /// Whether the query names elements, and the records are plain graphs.
    pub fn seeks_molecule_in_graphs(&self) -> bool {
        let Query::Drawing(query) = &*self.query else { return false };
        self.collection.kind() == Kind::Graphs
            && query.atoms.iter().any(|atom| matches!(atom.symbol, Symbol::Element(_)))
    }

    /// Up to `limit` of the matches in a record. One that is no hit has none.
    pub fn matches(&self, record: RecordId, limit: impl Into<MatchLimit>) -> Vec<Match> {
        if !self.answer.hits.contains(record.0) {
            return Vec::new();
        }
        let compile = || compile(&self.collection, &self.query, &self.options).ok();
        let compiled = self.compiled.get_or_init(compile).as_ref();
        compiled.map(|it| it.matches(record, limit.into())).unwrap_or_default()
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
