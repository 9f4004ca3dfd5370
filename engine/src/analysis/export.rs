//! Writes the records of a collection one after another, rendering them on all cores.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::Column;
use super::values::Values;
use crate::chem::Property;
use crate::formats::distinct_titles;
use crate::formats::export::{
    Cell, ExportFormat, ExportRecord, Losses, RecordFormat, Sheet, SheetRow,
};
use crate::formats::value::Value;
use crate::graph::{Kind, RecordId};
use crate::search::SearchError;
use crate::store::Collection;
use crate::support::{Corrupt, Progress};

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
    /// Adds every [`Property`] of a molecule after its fields.
    pub properties: bool,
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
    #[error(transparent)]
    Reading(#[from] SearchError),
}

/// Writes records in the order given. Nothing is complete before [`Self::finish`].
pub struct RecordWriter<W> {
    out: W,
    target: Target,
    layout: Layout,
    added_columns: usize,
    waiting: Vec<(RecordId, Vec<String>)>,
    losses: Losses,
    notices: Vec<String>,
}

enum Target {
    Text(&'static dyn RecordFormat),
    /// The lock only keeps an exporter `Sync`.
    Sheet(Box<Mutex<Sheet>>),
}

/// What follows the format's own columns.
struct Layout {
    collection: Collection,
    /// For the added values, and then for `columns`.
    titles: Vec<String>,
    columns: Vec<Column>,
}

impl<W: Write> RecordWriter<W> {
    pub fn new(
        collection: &Collection,
        options: &ExportOptions,
        mut out: W,
    ) -> Result<Self, ExportError> {
        let own = options.format.own_titles(collection.kind()).ok_or(ExportError::NotMolecules)?;
        let is_bare =
            options.bare && options.format.as_text().is_some_and(RecordFormat::can_be_bare);
        let fields = (0..collection.columns().len()).map(Column::Field).filter(|_| !is_bare);
        let has_properties = options.properties && collection.kind() == Kind::Molecules;
        let computed =
            Property::ALL.iter().copied().map(Column::Computed).filter(|_| has_properties);
        let columns = Vec::from_iter(fields.chain(computed));
        let added = options.added_columns.iter().map(String::as_str);
        let others = added.chain(columns.iter().map(|column| column.title(collection)));
        let mut titles = distinct_titles(own.iter().copied().chain(others));
        let target = match options.format.as_text() {
            Some(format) if is_bare => Target::Text(format),
            Some(format) => {
                out.write_all(&format.header(&titles)?).map(|()| Target::Text(format))?
            }
            None => Target::Sheet(Box::new(Sheet::new(&titles)?.into())),
        };
        let (collection, titles) = (collection.clone(), titles.split_off(own.len()));
        let (layout, (waiting, losses, notices)) =
            (Layout { collection, titles, columns }, <_>::default());
        let added_columns = options.added_columns.len();
        Ok(Self { out, target, layout, added_columns, waiting, losses, notices })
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

    /// Returns what the format could not hold, and a sentence on anything else to be said.
    pub fn finish(mut self) -> Result<(Losses, Vec<String>), ExportError> {
        self.write_waiting()?;
        if let Target::Sheet(sheet) = self.target {
            let sheet = sheet.into_inner().unwrap_or_else(PoisonError::into_inner);
            self.notices.extend(sheet.notice());
            sheet.finish(&mut self.out)?;
        }
        self.out.flush()?;
        Ok((self.losses, self.notices))
    }

    fn write_waiting(&mut self) -> Result<(), ExportError> {
        let (layout, waiting) = (&self.layout, std::mem::take(&mut self.waiting));
        match &mut self.target {
            Target::Text(format) => {
                let written = waiting.par_iter().map(|(id, added)| {
                    Ok(layout.with_record(*id, added, |record| format.record(record))??)
                });
                let written = written.collect::<Result<Vec<_>, ExportError>>()?;
                layout.collection.graphs().check_integrity()?;
                for ((id, _), written) in waiting.iter().zip(written) {
                    self.out.write_all(&written.bytes)?;
                    self.losses.include(id.number(), &written.losses);
                }
            }
            Target::Sheet(sheet) => {
                let sheet = sheet.get_mut().unwrap_or_else(PoisonError::into_inner);
                let rows = layout.sheet_rows(&waiting, sheet.rows(), &mut self.notices)?;
                for ((id, _), row) in waiting.iter().zip(rows) {
                    self.losses.include(id.number(), &row.losses);
                    sheet.push(row)?;
                }
            }
        }
        Ok(())
    }
}

impl Layout {
    fn with_record<T>(
        &self,
        id: RecordId,
        added: &[String],
        render: impl FnOnce(&ExportRecord) -> T,
    ) -> Result<T, Corrupt> {
        let (text, graph) = (self.collection.text(id)?, self.collection.graphs().get(id));
        let cells = self.columns.iter().map(|column| column.cell(&self.collection, id, &text));
        Ok(render(&ExportRecord {
            kind: self.collection.kind(),
            number: id.number(),
            graph: graph.view(),
            name: &text.name,
            source: &text.source,
            titles: &self.titles,
            values: &Vec::from_iter(added.iter().cloned().chain(cells)),
        }))
    }

    /// The rows that follow the `first` ones.
    fn sheet_rows(
        &self,
        records: &[(RecordId, Vec<String>)],
        first: u32,
        notices: &mut Vec<String>,
    ) -> Result<Vec<SheetRow>, SearchError> {
        Values::with(&self.collection, &self.columns, &Progress::default(), notices, |columns| {
            let row = |(place, (id, added)): (usize, &(RecordId, Vec<String>))| {
                Ok(self.with_record(*id, added, |record| {
                    let own = columns.iter().zip(&record.values[added.len()..]);
                    let own = own.map(|(column, cell)| Cell::new(cell, &column.read(cell)));
                    let cells = added.iter().map(|it| Cell::new(it, &Value::of(it))).chain(own);
                    let drawing = || self.collection.drawing(*id);
                    SheetRow::new(record, first + place as u32, drawing, cells.collect())
                })?)
            };
            records.par_iter().enumerate().map(row).collect()
        })
    }
}
