//! Writing records to a file.

use std::fmt;
use std::io::Write;

use super::error::IntoError;
use super::record::id_of;
use super::{Collection, Error, ErrorKind};
use crate::analysis::{ExportOptions, RecordWriter};
use crate::formats::export::ExportFormat;
use crate::support::Progress;

/// Writes records one at a time, with values of the caller's own. The output is complete only
/// after [`Exporter::finish`].
pub struct Exporter<W> {
    collection: Collection,
    writer: RecordWriter<W>,
    format: ExportFormat,
    records: u64,
}

/// What an export has written.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Exported {
    /// How many records.
    pub records: u64,
    /// How many of those differ from the collection's, since the format could not hold all of them.
    pub changed: u64,
    /// A sentence for each kind of change, with its count and the first records that have it, and
    /// on anything else that the user should be told.
    pub notices: Vec<String>,
}

impl<W: Write> Exporter<W> {
    /// Writes the header, if the format has one.
    pub fn new(collection: &Collection, options: &ExportOptions, out: W) -> Result<Self, Error> {
        let writer =
            RecordWriter::new(&collection.0, options, out).map_err(IntoError::into_error)?;
        Ok(Self { collection: collection.clone(), writer, format: options.format, records: 0 })
    }

    /// Writes a record, with a value for each of [`ExportOptions::added_columns`].
    pub fn write(&mut self, record: u32, added: &[&str]) -> Result<(), Error> {
        let id = id_of(&self.collection.0, record)?;
        self.writer.write(id, added).map_err(IntoError::into_error)?;
        self.records += 1;
        Ok(())
    }

    /// Writes what is left, and flushes the output.
    pub fn finish(self) -> Result<Exported, Error> {
        let (losses, others) = self.writer.finish().map_err(IntoError::into_error)?;
        let notices = [losses.notices(self.format.name()), others].concat();
        Ok(Exported { records: self.records, changed: losses.records(), notices })
    }
}

impl<W> fmt::Debug for Exporter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Exporter").field(&self.collection).field(&self.records).finish()
    }
}

impl Collection {
    /// Writes a whole file of these records, in their order and with every field.
    pub fn export(
        &self,
        records: impl IntoIterator<Item = u32>,
        format: ExportFormat,
        out: impl Write,
        progress: &Progress,
    ) -> Result<Exported, Error> {
        let options = ExportOptions { format, ..<_>::default() };
        self.export_with(
            records.into_iter().map(|record| (record, Vec::new())),
            &options,
            out,
            progress,
        )
    }

    /// The same with any options. Each record comes with its values for the added columns.
    pub fn export_with(
        &self,
        records: impl IntoIterator<Item = (u32, Vec<String>)>,
        options: &ExportOptions,
        out: impl Write,
        progress: &Progress,
    ) -> Result<Exported, Error> {
        let records = records.into_iter();
        progress.begin("", records.size_hint().0 as u64);
        let mut exporter = Exporter::new(self, options, out)?;
        for (record, added) in records {
            progress.advance(1).map_err(|it| Error::new(ErrorKind::Cancelled, it))?;
            exporter.write(record, &Vec::from_iter(added.iter().map(String::as_str)))?;
        }
        exporter.finish()
    }
}
