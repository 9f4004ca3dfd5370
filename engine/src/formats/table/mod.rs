//! Tables of molecules: SMILES files, CSV and its kin, and workbooks.
//!
//! A `sample` of the first rows determines the `layout`, and `rows` then reads by it.

mod cells;
mod heuristics;
mod layout;
mod rows;
mod sample;
mod workbook;

use std::io;

use cells::Splitter;
pub(super) use cells::is_block;
pub use heuristics::distinct_titles;
pub(super) use heuristics::{holds_smiles, name_rank};
pub use layout::Preview;
use layout::TableLayout;
use rows::RowReader;
use sample::{TableSample, is_remark};
use workbook::Sheet;

use super::ReadOptions;
use super::loader::Loader;
use super::text::{Bytes, LineReader};

const SAMPLED_BYTES: usize = 256 << 10;

/// `None` if there is not one row.
fn layout_of(text: &mut LineReader, options: &ReadOptions) -> io::Result<Option<TableLayout>> {
    let is_filler = |line: &str| line.trim().is_empty() || is_remark(line, false);
    // A preamble of comments can be longer than the sample.
    while let head = text.ahead(SAMPLED_BYTES)?
        && head.len() >= SAMPLED_BYTES
        && head.lines().all(is_filler)
    {
        let lines = head.lines().count().div_ceil(2);
        text.skip_lines(lines)?;
    }
    let sample = TableSample::of_text(text.ahead(SAMPLED_BYTES)?);
    (sample.usual_width() > 0).then(|| TableLayout::new(&sample, options)).transpose()
}

pub(super) fn load(
    mut text: LineReader,
    options: &ReadOptions,
    loader: &mut Loader,
) -> io::Result<()> {
    let Some(layout) = layout_of(&mut text, options)? else { return Ok(()) };
    RowReader::new(&layout, &mut text)?.load(text, loader)
}

pub(super) fn preview(text: &mut LineReader, options: &ReadOptions) -> io::Result<Option<Preview>> {
    let is_plain_list = |it: &TableLayout| {
        !it.has_header && it.table.columns.len() <= 2 && it.table.smiles_column == Some(0)
    };
    Ok(layout_of(text, options)?.filter(|layout| !is_plain_list(layout)).map(|layout| layout.table))
}

/// The structure of each row as written, for a table of queries.
pub(super) fn structure_cells(mut text: LineReader) -> io::Result<Vec<String>> {
    let Some(mut layout) = layout_of(&mut text, &ReadOptions::default())? else {
        return Ok(Vec::new());
    };
    layout.adapt_to_queries();
    let (rows, mut structures) = (RowReader::new(&layout, &mut text)?, Vec::new());
    while let Some(raw) = rows.next_record(&mut text)? {
        structures.extend(rows.cells(&raw).map(|cells| rows.structure_in(&cells).to_owned()));
    }
    Ok(structures)
}

/// Reads every sheet that holds structures.
pub(super) fn load_workbook(
    bytes: Bytes,
    options: &ReadOptions,
    loader: &mut Loader,
) -> io::Result<()> {
    let file = loader.file.clone();
    for (sheet, layout) in sheets_to_read(bytes, options)? {
        loader.file = format!("{file}, sheet {}", sheet.name);
        if sheet.is_hidden {
            loader.warn("the sheet is hidden, and is read all the same");
        }
        let mut text = LineReader::of(&sheet.text);
        let rows = RowReader::new(&layout, &mut text);
        rows.map_err(|cause| io::Error::other(format!("sheet {}: {cause}", sheet.name)))?
            .load(text, loader)?;
    }
    Ok(())
}

/// Shows the sheet that most needs a choice, or else the first.
pub(super) fn preview_workbook(bytes: Bytes, options: &ReadOptions) -> io::Result<Preview> {
    let tables = sheets_to_read(bytes, options)?.into_iter().map(|(_, layout)| layout.table);
    tables.min_by_key(|table| table.smiles_column.is_some()).ok_or_else(empty_workbook)
}

/// The sheets with structures, or if there are none, the first that has any rows.
///
/// `options` must suit some sheet. A sheet that they do not suit is read without them.
fn sheets_to_read(bytes: Bytes, options: &ReadOptions) -> io::Result<Vec<(Sheet, TableLayout)>> {
    let (mut sheets, mut mismatch, mut any_suited) = (Vec::new(), None, false);
    for sheet in workbook::sheets(bytes)?.into_iter().filter(|sheet| !sheet.text.is_empty()) {
        let sample = TableSample::new(&sheet.text, Splitter::Sheet);
        let layout =
            TableLayout::new(&sample, options).inspect(|_| any_suited = true).or_else(|error| {
                let unguided = TableLayout::new(&sample, &ReadOptions::default())?;
                if mismatch.is_none() || unguided.has_structures {
                    mismatch = Some(error);
                }
                Ok::<_, io::Error>(unguided)
            })?;
        sheets.push((sheet, layout));
    }
    if !any_suited {
        return Err(mismatch.unwrap_or_else(empty_workbook));
    }
    match sheets.iter().any(|(_, layout)| layout.has_structures) {
        true => sheets.retain(|(_, layout)| layout.has_structures),
        false => sheets.truncate(1),
    }
    Ok(sheets)
}

fn empty_workbook() -> io::Error {
    io::Error::other("the workbook is empty")
}
