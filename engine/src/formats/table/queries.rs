//! The structures of a table as they are written, for a file of queries.

use std::io;

use super::layout::{Origin, TableLayout};
use super::rows::RowReader;
use super::sheets::Sheets;
use crate::formats::ReadOptions;
use crate::formats::text::{Bytes, LineReader};

pub(in crate::formats) struct QueryCell {
    /// Its line, and its sheet if it has one.
    pub place: String,
    pub text: String,
    /// What was guessed or passed over in the file. Only the first cell of a table has any.
    pub remarks: Vec<String>,
}

pub(in crate::formats) fn query_cells(mut text: LineReader) -> io::Result<Vec<QueryCell>> {
    match TableLayout::of(&mut text, Origin::SmilesFile, &ReadOptions::default())? {
        Some(layout) => cells_of(text, layout, ""),
        None => Ok(Vec::new()),
    }
}

pub(in crate::formats) fn workbook_query_cells(bytes: Bytes) -> io::Result<Vec<QueryCell>> {
    let sheets = Sheets::of(bytes, &ReadOptions::default())?;
    let mut all = Vec::new();
    for (sheet, layout) in sheets.to_read {
        let place = format!("sheet {}, ", sheet.name);
        let mut cells = cells_of(LineReader::of(&sheet.text), layout, &place)?;
        if let Some(first) = cells.first_mut().filter(|_| sheet.is_hidden) {
            first.remarks.push(format!("its sheet {} is hidden", sheet.name));
        }
        all.append(&mut cells);
    }
    if let Some(first) = all.first_mut() {
        first.remarks.extend(sheets.passed_over);
    }
    Ok(all)
}

fn cells_of(
    mut text: LineReader,
    mut layout: TableLayout,
    sheet: &str,
) -> io::Result<Vec<QueryCell>> {
    let mut remarks = Vec::from_iter(layout.adapt_to_queries()?);
    let (rows, mut found) = (RowReader::new(&layout)?, Vec::new());
    let mut splitter = rows.row_splitter(&mut text)?;
    while let Some(raw) = splitter.next_row(&mut text)? {
        if let Some(cells) = rows.cells(&raw) {
            let place = format!("{sheet}line {}", raw.line);
            let text = rows.structure_in(&cells).to_owned();
            found.push(QueryCell { place, text, remarks: std::mem::take(&mut remarks) });
        }
    }
    Ok(found)
}
