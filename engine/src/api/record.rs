//! One molecule or graph of a collection.

use super::error::IntoError;
use super::{Error, ErrorKind};
use crate::analysis::Column;
use crate::depict::{Highlight, Picture, lay_out};
use crate::formats::export::smiles_of;
use crate::graph::{FlatGraph, Kind, PackedGraph, RecordId};
use crate::store::{Collection, RecordText};

/// A molecule or a plain graph, with its name and fields.
#[derive(Debug, Clone)]
pub struct Record {
    collection: Collection,
    id: RecordId,
    text: RecordText,
    graph: PackedGraph,
}

impl Record {
    pub(super) fn read(collection: &Collection, number: u32) -> Result<Self, Error> {
        let id = id_of(collection, number)?;
        let text = collection.text(id).map_err(IntoError::into_error)?;
        let graph = collection.graphs().get(id);
        collection.graphs().check_integrity().map_err(IntoError::into_error)?;
        Ok(Self { collection: collection.clone(), id, text, graph })
    }

    /// Its number, from 1.
    pub fn number(&self) -> u32 {
        self.id.number()
    }

    /// Its name, which may be empty.
    pub fn name(&self) -> &str {
        &self.text.name
    }

    /// Its value for each of [`Collection::fields`](crate::Collection::fields), empty where it has
    /// none.
    pub fn fields(&self) -> &[String] {
        &self.text.fields
    }

    /// Its value in a column, as text.
    pub fn cell(&self, column: Column) -> String {
        column.cell(&self.collection, self.id, &self.text)
    }

    /// The SMILES that it was read from, or else one written for it. A plain graph has none.
    pub fn smiles(&self) -> Option<String> {
        let is_molecule = self.collection.kind() == Kind::Molecules;
        is_molecule.then(|| smiles_of(&self.text.source, &self.graph()))
    }

    /// How many nodes it has. In a molecule, plain hydrogens are none.
    pub fn nodes(&self) -> usize {
        self.graph().node_count()
    }

    /// How many edges join those.
    pub fn edges(&self) -> usize {
        self.graph().edge_count()
    }

    /// Its picture, as an SVG document.
    pub fn svg(&self) -> String {
        self.svg_with(None)
    }

    pub(super) fn svg_with(&self, highlight: Option<&Highlight>) -> String {
        let drawing = lay_out(&self.collection.drawing(self.id));
        Picture::of_kind(&drawing, self.collection.kind()).to_svg(self.name(), highlight)
    }

    fn graph(&self) -> FlatGraph<'_> {
        self.graph.view()
    }
}

/// The record with this number, unless it was skipped or removed, or never was.
pub(super) fn id_of(collection: &Collection, number: u32) -> Result<RecordId, Error> {
    let place = number.checked_sub(1).filter(|&place| collection.live().contains(place));
    let missing = || Error::new(ErrorKind::NotFound, format!("there is no record {number}"));
    place.map(RecordId).ok_or_else(missing)
}
