//! Records as a CSV table.

use std::io;

use super::{ExportRecord, RecordFormat, Written, spreadsheet_text};
use crate::graph::Kind;

/// How a table of molecules starts. The reader knows an export by it.
pub(in crate::formats) const CSV_TITLES: &[&str] = &["smiles", "name", "record"];

pub(super) struct Csv;

impl RecordFormat for Csv {
    fn name(&self) -> &'static str {
        "CSV"
    }

    fn extension(&self) -> &'static str {
        "csv"
    }

    fn own_titles(&self, kind: Kind) -> Option<&'static [&'static str]> {
        Some(match kind {
            Kind::Molecules => CSV_TITLES,
            Kind::Graphs => &["nodes", "edges", "name", "record"],
        })
    }

    fn header(&self, titles: &[String]) -> io::Result<Vec<u8>> {
        csv_row(titles.iter().map(String::as_str))
    }

    fn record(&self, record: &ExportRecord) -> io::Result<Written> {
        let ExportRecord { name, number, values, .. } = record;
        let (mut own, losses) = record.structure_cells();
        own.extend([name.to_string(), number.to_string()]);
        Ok(Written { bytes: csv_row(own.iter().chain(*values).map(String::as_str))?, losses })
    }
}

fn csv_row<'a>(cells: impl Iterator<Item = &'a str>) -> io::Result<Vec<u8>> {
    let mut row = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    row.write_record(cells.map(|cell| spreadsheet_text(cell).into_owned()))?;
    row.into_inner().map_err(|error| error.into_error())
}
