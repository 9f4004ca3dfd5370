//! Writes the records of a collection one after another, rendering them on all cores.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::formats::distinct_titles;
use crate::formats::export::{ExportFormat, ExportRecord, Losses, RecordFormat, Written};
use crate::graph::RecordId;
use crate::store::Collection;
use crate::support::Corrupt;

/// How many records are rendered at once.
const BATCH: usize = 256;

/// What to write of each record. Start from the default, which is CSV, and set fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The format of the file.
    pub format: ExportFormat,
    /// The titles of the caller's own columns, whose values come with each record. They keep their
    /// titles, and a field that has the same gets a number, as in `IC50 (2)`.
    pub added_columns: Vec<String>,
    /// Writes SMILES as a list for a pipe: with names and added values, but no header or fields.
    pub bare: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("plain graphs cannot be written as SMILES or SDF; choose CSV")]
    NotMolecules,
    #[error(
        "the values added to a record must be one for each added column: {columns}, not {values}"
    )]
    AddedValues { values: usize, columns: usize },
    #[error("cannot write the records: {0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Corrupt(#[from] Corrupt),
}

/// Writes records in the order given. Nothing is complete before [`Self::finish`].
pub struct RecordWriter<W> {
    out: W,
    renderer: Renderer,
    added_columns: usize,
    waiting: Vec<(RecordId, Vec<String>)>,
    losses: Losses,
}

struct Renderer {
    collection: Collection,
    format: &'static dyn RecordFormat,
    /// For the added values and the collection's columns.
    titles: Vec<String>,
    with_fields: bool,
}

impl<W: Write> RecordWriter<W> {
    pub fn new(
        collection: &Collection,
        options: &ExportOptions,
        mut out: W,
    ) -> Result<Self, ExportError> {
        let format = options.format.implementation();
        let own = format.own_titles(collection.kind()).ok_or(ExportError::NotMolecules)?;
        let others = options.added_columns.iter().chain(collection.columns()).map(String::as_str);
        let mut titles = distinct_titles(own.iter().copied().chain(others));
        let with_fields = !(options.bare && format.can_be_bare());
        if with_fields {
            out.write_all(&format.header(&titles)?)?;
        }
        let (collection, titles) = (collection.clone(), titles.split_off(own.len()));
        let renderer = Renderer { collection, format, titles, with_fields };
        let added_columns = options.added_columns.len();
        Ok(Self { out, renderer, added_columns, waiting: Vec::new(), losses: Losses::default() })
    }

    pub fn write(&mut self, id: RecordId, added: &[&str]) -> Result<(), ExportError> {
        if added.len() != self.added_columns {
            return Err(ExportError::AddedValues {
                values: added.len(),
                columns: self.added_columns,
            });
        }
        self.waiting.push((id, added.iter().map(|&value| value.to_owned()).collect()));
        if self.waiting.len() == BATCH { self.write_waiting() } else { Ok(()) }
    }

    /// Returns what the format could not hold.
    pub fn finish(mut self) -> Result<Losses, ExportError> {
        self.write_waiting()?;
        self.out.flush()?;
        Ok(self.losses)
    }

    fn write_waiting(&mut self) -> Result<(), ExportError> {
        let renderer = &self.renderer;
        let waiting = self.waiting.par_drain(..);
        let rendered = waiting.map(|(id, added)| Ok((id, renderer.render(id, added)?)));
        let rendered = rendered.collect::<Result<Vec<_>, ExportError>>()?;
        renderer.collection.graphs().check_integrity()?;
        for (id, Written { bytes, losses }) in rendered {
            self.out.write_all(&bytes)?;
            self.losses.include(id.number(), &losses);
        }
        Ok(())
    }
}

impl Renderer {
    fn render(&self, id: RecordId, mut values: Vec<String>) -> Result<Written, ExportError> {
        let mut text = self.collection.text(id)?;
        if self.with_fields {
            values.append(&mut text.fields);
        }
        let graph = self.collection.graphs().get(id);
        Ok(self.format.record(&ExportRecord {
            kind: self.collection.kind(),
            number: id.number(),
            graph: graph.view(),
            name: &text.name,
            source: &text.source,
            titles: &self.titles,
            values: &values,
        })?)
    }
}
