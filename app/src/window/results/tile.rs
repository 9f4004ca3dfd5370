//! All that is shown of one record: its picture, its match and its text.

use std::sync::{Arc, OnceLock};

use gblender_engine::internal::chem::{Drawing, Position, formula, write_smiles};
use gblender_engine::internal::formats::write_gspan;
use gblender_engine::internal::graph::{Kind, NodeId, RecordId};
use gblender_engine::internal::methods::{Answer, Highlighter, Match, Query};
use gblender_engine::internal::store::{Collection, RecordText};

use super::column::Column;
use crate::depict::{Highlight, Picture, lay_out, lay_out_aligned};
use crate::window::link::Question;
use crate::window::phrases::{bond_name, counted, record_title, with_subscripts};

pub struct Tile {
    pub record: RecordId,
    pub kind: Kind,
    /// The name, or for want of one the record's number.
    pub title: String,
    pub is_named: bool,
    /// A cell for each of [`Column::all`].
    pub cells: Vec<String>,
    /// SMILES, or gSpan text for a plain graph.
    pub notation: String,
    /// The molecular formula, or the size of a plain graph.
    pub formula: String,
    pub drawing: Drawing,
    pub picture: Picture,
    pub lit: Option<Lit>,
    pub undecided: bool,
}

/// One match, ready to be painted.
#[derive(Clone)]
pub struct Lit {
    pub highlight: Highlight,
    /// The bonds of the query that a near hit lacks.
    pub lacking: Highlight,
    /// The same in words, such as `Lacks C–N, C=O`. Empty if it lacks none.
    pub lacking_text: String,
}

/// Makes the tiles of one list, on any thread.
pub struct TileMaker {
    pub collection: Collection,
    pub question: Arc<Question>,
    /// `None` for records that are being browsed.
    pub answer: Option<Arc<Answer>>,
    // Made on first use, which is away from the interface thread.
    highlighter: OnceLock<Option<Highlighter>>,
    query_picture: OnceLock<Option<Picture>>,
}

impl TileMaker {
    pub fn new(
        collection: Collection,
        question: Arc<Question>,
        answer: Option<Arc<Answer>>,
    ) -> Self {
        Self {
            collection,
            question,
            answer,
            highlighter: OnceLock::new(),
            query_picture: OnceLock::new(),
        }
    }

    pub fn make(&self, record: RecordId, aligned: bool) -> Tile {
        let collection = &self.collection;
        let text = collection.text(record).unwrap_or_else(|damage| RecordText {
            name: damage.to_string(),
            ..RecordText::default()
        });
        let found = self.matches(record, 1).pop();
        let pins =
            found.as_ref().filter(|_| aligned).map(|found| self.pins(found)).unwrap_or_default();
        let bare = collection.drawing(record);
        let drawing = if pins.len() < 2 { lay_out(&bare) } else { lay_out_aligned(&bare, &pins) };
        let notation = match collection.kind() {
            Kind::Graphs => write_gspan(&bare, record.number()),
            Kind::Molecules if text.source.is_empty() || text.source.contains('\n') => {
                write_smiles(&bare)
            }
            Kind::Molecules => text.source.clone(),
        };
        let graph = collection.graphs().get(record);
        let formula = match collection.kind() {
            Kind::Molecules => with_subscripts(&formula(&graph.to_graph())),
            Kind::Graphs => format!(
                "{}, {}",
                counted(graph.node_count() as u64, "node"),
                counted(graph.edge_count() as u64, "edge")
            ),
        };
        let title = record_title(record, &text.name);
        Tile {
            record,
            kind: collection.kind(),
            title,
            is_named: !text.name.trim().is_empty(),
            cells: Column::all(collection)
                .into_iter()
                .map(|it| it.cell(collection, record, &text))
                .collect(),
            notation,
            formula,
            picture: Picture::new(&drawing),
            drawing,
            lit: found.map(|found| self.light(found)),
            undecided: self
                .answer
                .as_ref()
                .is_some_and(|answer| answer.undecided.contains(record.0)),
        }
    }

    /// Up to `limit` of the matches in a record.
    pub fn lit_matches(&self, record: RecordId, limit: usize) -> Vec<Lit> {
        self.matches(record, limit).into_iter().map(|found| self.light(found)).collect()
    }

    /// The query, on which a near hit marks the bonds that it lacks.
    pub fn query_picture(&self) -> Option<&Picture> {
        self.query_picture.get_or_init(|| self.query_drawing().map(Picture::new)).as_ref()
    }

    fn query_drawing(&self) -> Option<&Drawing> {
        match &self.question.query {
            Query::Drawing(drawing) => Some(drawing),
            _ => None,
        }
    }

    fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        if !self.answer.as_ref().is_some_and(|answer| answer.hits.contains(record.0)) {
            return Vec::new();
        }
        let Question { query, options } = &*self.question;
        let highlighter = self
            .highlighter
            .get_or_init(|| Highlighter::new(&self.collection, query, options).ok());
        highlighter.as_ref().map(|it| it.matches(record, limit)).unwrap_or_default()
    }

    /// Where the matched nodes would lie if they lay on the query.
    fn pins(&self, found: &Match) -> Vec<(NodeId, Position)> {
        let Some(query) = self.query_drawing() else { return Vec::new() };
        found
            .pairs
            .iter()
            .map(|&(atom, node)| (node, query.atoms[usize::from(atom)].position))
            .collect()
    }

    fn light(&self, found: Match) -> Lit {
        let (mut lacking, mut names) = (Highlight::default(), Vec::new());
        if let Some(query) = self.query_drawing() {
            for bond in found.missing_bonds.iter().map(|&bond| &query.bonds[bond]) {
                lacking.bonds.push((bond.from, bond.to));
                names.push(bond_name(query, bond));
            }
        }
        let lacking_text =
            if names.is_empty() { String::new() } else { format!("Lacks {}", names.join(", ")) };
        Lit {
            highlight: Highlight { atoms: found.nodes, bonds: found.edges },
            lacking,
            lacking_text,
        }
    }
}
