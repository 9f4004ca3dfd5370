//! Writes the records of a collection one after another, rendering them on all cores.

use std::io::{self, Write};

use gblender_engine::internal::chem::write_smiles;
use gblender_engine::internal::formats::{distinct_titles, write_molfile};
use gblender_engine::internal::graph::{Kind, RecordId};
use gblender_engine::internal::store::{Collection, RecordText};
use gblender_engine::internal::support::{Cancelled, Damaged, Progress};
use rayon::prelude::*;

use super::text::{csv_row, sd_record, tabbed_row};
use crate::depict::lay_out;

/// How many records are rendered at once.
const BATCH: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ExportFormat {
    Csv,
    Smiles,
    Sdf,
}

#[derive(Debug, thiserror::Error)]
pub enum ExportError {
    #[error("plain graphs cannot be written as SMILES or SDF; choose CSV")]
    NotMolecules,
    #[error("cannot write the records: {0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Damaged(#[from] Damaged),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Writes records in the order given. Nothing is complete before [`Self::finish`].
pub struct RecordWriter<'a, W> {
    out: W,
    renderer: Renderer<'a>,
    waiting: Vec<(RecordId, Vec<String>)>,
}

struct Renderer<'a> {
    collection: &'a Collection,
    format: ExportFormat,
    /// For the added values and the collection's columns.
    titles: Vec<String>,
    /// Whether a SMILES file is a table with a header, or a bare list for a pipe.
    with_fields: bool,
}

impl<'a, W: Write> RecordWriter<'a, W> {
    /// `added` are the titles of further values, which come with each record. SMILES are written
    /// as a bare list: with names and added values, but no header and no fields.
    pub fn new(
        collection: &'a Collection,
        format: ExportFormat,
        out: W,
        added: &[&str],
    ) -> Result<Self, ExportError> {
        Self::start(collection, format, out, added, format != ExportFormat::Smiles)
    }

    fn start(
        collection: &'a Collection,
        format: ExportFormat,
        mut out: W,
        added: &[&str],
        with_fields: bool,
    ) -> Result<Self, ExportError> {
        let own: &[&str] = match (collection.kind(), format) {
            (Kind::Molecules, ExportFormat::Csv) => &["smiles", "name", "record"],
            (Kind::Molecules, ExportFormat::Smiles) => &["smiles", "name"],
            (Kind::Molecules, ExportFormat::Sdf) => &[],
            (Kind::Graphs, ExportFormat::Csv) => &["nodes", "edges", "name", "record"],
            (Kind::Graphs, _) => return Err(ExportError::NotMolecules),
        };
        let columns = collection.columns().iter().map(String::as_str);
        let mut titles = distinct_titles(own.iter().chain(added).copied().chain(columns));
        let headings = titles.iter().map(String::as_str);
        match format {
            ExportFormat::Csv => out.write_all(&csv_row(headings)?)?,
            ExportFormat::Smiles if with_fields => out.write_all(&tabbed_row(headings))?,
            _ => {}
        }
        let renderer =
            Renderer { collection, format, titles: titles.split_off(own.len()), with_fields };
        Ok(Self { out, renderer, waiting: Vec::new() })
    }

    pub fn write(&mut self, id: RecordId, added: &[&str]) -> Result<(), ExportError> {
        self.waiting.push((id, added.iter().map(|&value| value.to_owned()).collect()));
        if self.waiting.len() == BATCH { self.write_waiting() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<(), ExportError> {
        self.write_waiting()?;
        Ok(self.out.flush()?)
    }

    fn write_waiting(&mut self) -> Result<(), ExportError> {
        let renderer = &self.renderer;
        let rendered = self.waiting.par_drain(..).map(|(id, added)| renderer.render(id, added));
        let rendered = rendered.collect::<Result<Vec<_>, _>>()?;
        renderer.collection.graphs().health()?;
        Ok(rendered.iter().try_for_each(|record| self.out.write_all(record))?)
    }
}

impl Renderer<'_> {
    fn render(&self, id: RecordId, mut values: Vec<String>) -> Result<Vec<u8>, ExportError> {
        let mut text = self.collection.text(id)?;
        if self.with_fields {
            values.append(&mut text.fields);
        }
        let values = values.iter().map(String::as_str);
        if self.format == ExportFormat::Sdf {
            // The molfile that a record came from has the user's own coordinates.
            let molfile = match is_molfile(&text.source) {
                true => text.source,
                false => write_molfile(&lay_out(&self.collection.drawing(id)), ""),
            };
            return Ok(sd_record(
                &molfile,
                &text.name,
                self.titles.iter().map(String::as_str).zip(values),
            ));
        }
        let graph = self.collection.graphs().get(id);
        let mut own = match self.collection.kind() {
            Kind::Molecules => vec![record_smiles(self.collection, id, &text)],
            Kind::Graphs => vec![graph.node_count().to_string(), graph.edge_count().to_string()],
        };
        own.push(text.name);
        if self.format == ExportFormat::Smiles {
            return Ok(tabbed_row(own.iter().map(String::as_str).chain(values)));
        }
        own.push(id.number().to_string());
        Ok(csv_row(own.iter().map(String::as_str).chain(values))?)
    }
}

fn is_molfile(source: &str) -> bool {
    source.contains('\n')
}

/// The SMILES that a molecule was read from, or else one written for it.
pub fn record_smiles(collection: &Collection, id: RecordId, text: &RecordText) -> String {
    if text.source.is_empty() || is_molfile(&text.source) {
        write_smiles(&collection.drawing(id))
    } else {
        text.source.clone()
    }
}

/// Writes a whole file with every field, and advances `progress` by one for each record.
pub fn write_records(
    collection: &Collection,
    records: impl IntoIterator<Item = RecordId>,
    format: ExportFormat,
    out: impl Write,
    progress: &Progress,
) -> Result<(), ExportError> {
    let mut writer = RecordWriter::start(collection, format, out, &[], true)?;
    for id in records {
        progress.advance(1)?;
        writer.write(id, &[])?;
    }
    writer.finish()
}
