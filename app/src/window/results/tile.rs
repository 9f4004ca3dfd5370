//! All that is shown of one record: its picture, its match and its text.

use std::sync::{Arc, OnceLock};

use gblender_engine::internal::Wrapper;
use gblender_engine::internal::chem::{Drawing, formula};
use gblender_engine::internal::depict::{Highlight, Picture, lay_out, tautomer_layout};
use gblender_engine::internal::formats::write_gspan;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::search::{Match, Query};
use gblender_engine::{Collection, Column, Hits, Kind, Record, Score};

use crate::window::phrases::{bond_name, counted, record_title, with_subscripts};
use crate::window::search_client::SearchRequest;

pub struct Tile {
    /// The record's number.
    pub record: u32,
    pub kind: Kind,
    /// The name, or for want of one the record's number.
    pub title: String,
    pub is_named: bool,
    /// A cell for each of [`Collection::table_columns`].
    pub cells: Vec<String>,
    /// SMILES, or gSpan text for a plain graph.
    pub notation: String,
    /// The molecular formula, or the size of a plain graph.
    pub formula: String,
    pub drawing: Drawing,
    pub picture: Picture,
    pub first_match: Option<MatchHighlight>,
    pub is_undecided: bool,
    /// In mode Similar, its score.
    pub similarity: Option<f64>,
}

impl Tile {
    pub fn cell(&self, collection: &Collection, column: Column) -> Option<&str> {
        let place = collection.table_columns().iter().position(|&it| it == column)?;
        Some(&self.cells[place])
    }
}

/// One match, ready to be painted.
pub struct MatchHighlight {
    /// The atoms and bonds of the record.
    pub matched: Highlight,
    /// The bonds of the query that a near hit lacks.
    pub missing: Highlight,
    /// The form that matched, if that is a tautomer.
    pub tautomer: Option<Picture>,
    /// Both in words, such as `Lacks C–N, C=O`. Empty for a plain hit.
    pub caveat: String,
}

impl MatchHighlight {
    /// Whether a small picture of the query goes with it, to show how it differs.
    pub fn has_inset(&self) -> bool {
        !self.missing.bonds.is_empty() || self.tautomer.is_some()
    }
}

/// Makes the tiles of one list, on any thread.
pub struct TileMaker {
    pub collection: Collection,
    pub request: Arc<SearchRequest>,
    /// `None` for records that are being browsed.
    pub hits: Option<Hits>,
    /// Made on first use, which is away from the interface thread.
    query_picture: OnceLock<Option<Picture>>,
}

impl TileMaker {
    pub fn new(collection: Collection, request: Arc<SearchRequest>, hits: Option<Hits>) -> Self {
        Self { collection, request, hits, query_picture: OnceLock::new() }
    }

    /// A record that cannot be read has the error for its name.
    pub fn make(&self, record: u32, aligned: bool) -> Tile {
        let (read, kind) = (self.collection.record(record), self.collection.kind());
        let name = read.as_ref().map_or_else(ToString::to_string, |it| it.name().to_owned());
        let cell = |column| match (&read, column) {
            (Ok(read), _) => read.cell(column),
            (Err(_), Column::Number) => record.to_string(),
            (Err(_), Column::Name) => name.clone(),
            (Err(_), _) => String::new(),
        };

        let (store, id) = (self.collection.inner(), id_of(record));
        let found = self.matches(record, 1).pop();
        let drawing = match (&self.hits, &found) {
            (Some(hits), Some(found)) if aligned => hits.inner().aligned_drawing(id, found),
            _ => lay_out(&store.drawing(id)),
        };
        let graph = store.graphs().get(id);
        let (notation, formula) = match kind {
            Kind::Molecules => (
                read.as_ref().ok().and_then(Record::smiles).unwrap_or_default(),
                with_subscripts(&formula(&graph.to_graph())),
            ),
            Kind::Graphs => {
                let nodes = counted(graph.view().node_count() as u64, "node");
                let edges = counted(graph.view().edge_count() as u64, "edge");
                (write_gspan(&store.drawing(id), record), format!("{nodes}, {edges}"))
            }
        };
        let similarity = match self.hits.as_ref().and_then(|hits| hits.score(record)) {
            Some(Score::Similarity(score)) => Some(score),
            _ => None,
        };
        Tile {
            similarity,
            record,
            kind,
            title: record_title(record, &name),
            is_named: !name.trim().is_empty(),
            cells: self.collection.table_columns().into_iter().map(cell).collect(),
            notation,
            formula,
            picture: Picture::new(&drawing),
            drawing,
            first_match: found.map(|found| self.highlight(found)),
            is_undecided: self.hits.iter().flat_map(Hits::undecided).any(|it| it == record),
        }
    }

    /// Up to `limit` of the matches in a record.
    pub fn highlights(&self, record: u32, limit: usize) -> Vec<MatchHighlight> {
        self.matches(record, limit).into_iter().map(|found| self.highlight(found)).collect()
    }

    /// The query, on which a near hit marks the bonds that it lacks.
    pub fn query_picture(&self) -> Option<&Picture> {
        self.query_picture.get_or_init(|| self.query_drawing().map(Picture::new)).as_ref()
    }

    fn query_drawing(&self) -> Option<&Drawing> {
        match &self.request.query {
            Query::Drawing(drawing) => Some(drawing),
            _ => None,
        }
    }

    fn matches(&self, record: u32, limit: usize) -> Vec<Match> {
        let hits = self.hits.as_ref();
        hits.map(|hits| hits.inner().matches(id_of(record), limit)).unwrap_or_default()
    }

    fn highlight(&self, found: Match) -> MatchHighlight {
        let (mut missing, mut names) = (Highlight::default(), Vec::new());
        if let Some(query) = self.query_drawing() {
            for bond in found.missing_bonds.iter().map(|&bond| &query.bonds[bond]) {
                missing.bonds.push((bond.from, bond.to));
                names.push(bond_name(query, bond));
            }
        }
        let tautomer = found.tautomer.as_deref().map(|form| Picture::new(&tautomer_layout(form)));
        let caveat = match (names.is_empty(), tautomer.is_some()) {
            (true, false) => String::new(),
            (true, true) => "As a tautomer".to_owned(),
            (false, false) => format!("Lacks {}", names.join(", ")),
            (false, true) => format!("A tautomer, lacks {}", names.join(", ")),
        };
        MatchHighlight { matched: found.into(), missing, tautomer, caveat }
    }
}

/// Numbers count from 1, and ids from 0.
fn id_of(record: u32) -> RecordId {
    RecordId(record - 1)
}
