//! All that is shown of one record: its picture, its match and its text.

use std::sync::{Arc, OnceLock};

use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::ResultSet;
use gblender_engine::internal::chem::{Drawing, formula};
use gblender_engine::internal::depict::{Highlight, Picture, lay_out};
use gblender_engine::internal::formats::write_gspan;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::search::{Answer, Match, Query};
use gblender_engine::{Collection, Hits, Kind, Record};

use crate::window::phrases::{bond_name, counted, record_title, with_subscripts};
use crate::window::search_client::SearchRequest;

pub struct Tile {
    pub record: RecordId,
    pub kind: Kind,
    /// The name, or for want of one the record's number.
    pub title: String,
    pub is_named: bool,
    /// A cell for each of [`Collection::columns`].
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
    pub request: Arc<SearchRequest>,
    /// `None` for records that are being browsed.
    pub hits: Option<Hits>,
    /// Made on first use, which is away from the interface thread.
    query_picture: OnceLock<Option<Picture>>,
}

impl TileMaker {
    pub fn new(
        collection: Collection,
        request: Arc<SearchRequest>,
        answer: Option<Arc<Answer>>,
    ) -> Self {
        let hits = answer.map(|answer| {
            let (query, options) = (Arc::new(request.query.clone()), request.options.clone());
            Hits::wrap(Arc::new(ResultSet::new(collection.inner().clone(), query, options, answer)))
        });
        Self { collection, request, hits, query_picture: OnceLock::new() }
    }

    pub fn answer(&self) -> Option<&Arc<Answer>> {
        self.hits.as_ref().map(|hits| &hits.inner().answer)
    }

    pub fn make(&self, record: RecordId, aligned: bool) -> Tile {
        let (collection, read) = (self.collection.inner(), self.collection.record(record.number()));
        let name = read.as_ref().map_or_else(ToString::to_string, |it| it.name().to_owned());
        let found = self.matches(record, 1).pop();
        let drawing = match (&self.hits, &found) {
            (Some(hits), Some(found)) if aligned => hits.inner().aligned_drawing(record, found),
            _ => lay_out(&collection.drawing(record)),
        };
        let notation = match collection.kind() {
            Kind::Graphs => write_gspan(&collection.drawing(record), record.number()),
            Kind::Molecules => read.as_ref().ok().and_then(Record::smiles).unwrap_or_default(),
        };
        let cell = |column| read.as_ref().map(|it| it.cell(column)).unwrap_or_default();
        let graph = collection.graphs().get(record);
        let formula = match collection.kind() {
            Kind::Molecules => with_subscripts(&formula(&graph.to_graph())),
            Kind::Graphs => format!(
                "{}, {}",
                counted(graph.node_count() as u64, "node"),
                counted(graph.edge_count() as u64, "edge")
            ),
        };
        let title = record_title(record, &name);
        Tile {
            record,
            kind: collection.kind(),
            title,
            is_named: !name.trim().is_empty(),
            cells: self.collection.columns().into_iter().map(cell).collect(),
            notation,
            formula,
            picture: Picture::new(&drawing),
            drawing,
            lit: found.map(|found| self.light(found)),
            undecided: self.answer().is_some_and(|answer| answer.undecided.contains(record.0)),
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
        match &self.request.query {
            Query::Drawing(drawing) => Some(drawing),
            _ => None,
        }
    }

    fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        self.hits.as_ref().map(|hits| hits.inner().matches(record, limit)).unwrap_or_default()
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
        Lit { highlight: found.into(), lacking, lacking_text }
    }
}
