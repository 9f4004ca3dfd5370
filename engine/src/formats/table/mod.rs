//! Tables of molecules: SMILES files, CSV and its kin, and workbooks.
//!
//! A `sample` of the first rows settles the `layout`, and `rows` then reads by it.

mod cells;
mod clues;
mod layout;
mod rows;
mod sample;
mod workbook;

use std::io;

use cells::Splitter;
pub(super) use cells::split_smiles;
pub use clues::distinct_titles;
pub(super) use clues::name_rank;
use layout::Layout;
pub use layout::Preview;
use rows::Rows;
use sample::Sample;
use workbook::Sheet;

use super::ReadOptions;
use super::loader::Loader;
use super::text::{Bytes, Text};

const SAMPLED_BYTES: usize = 256 << 10;

/// `None` if there is not one row.
fn layout_of(text: &mut Text, options: &ReadOptions) -> io::Result<Option<Layout>> {
    let sample = Sample::of_text(text.ahead(SAMPLED_BYTES)?);
    if sample.usual_width() > 0 {
        return Layout::new(&sample, options).map(Some);
    }
    // A preamble of comments can be longer than the sample.
    if text.ahead(2 * SAMPLED_BYTES)?.len() <= text.ahead(SAMPLED_BYTES)?.len() {
        return Ok(None);
    }
    Err(io::Error::other(format!("its first {} KiB hold no row", SAMPLED_BYTES >> 10)))
}

pub(super) fn load(mut text: Text, options: &ReadOptions, loader: &mut Loader) -> io::Result<()> {
    let Some(layout) = layout_of(&mut text, options)? else { return Ok(()) };
    Rows::new(&layout, &mut text)?.load(text, loader)
}

pub(super) fn preview(text: &mut Text, options: &ReadOptions) -> io::Result<Option<Preview>> {
    let is_plain_list = |it: &Layout| {
        !it.has_header() && it.table.columns.len() <= 2 && it.table.smiles_column == Some(0)
    };
    Ok(layout_of(text, options)?.filter(|layout| !is_plain_list(layout)).map(|layout| layout.table))
}

/// The structure of each row as written, for a table of queries.
pub(super) fn structure_cells(mut text: Text) -> io::Result<Vec<String>> {
    let Some(mut layout) = layout_of(&mut text, &ReadOptions::default())? else {
        return Ok(Vec::new());
    };
    if layout.table.smiles_column.is_none() {
        // There is no flag to choose with, so each row is left to say what is wrong with it.
        layout = layout.without_guesses();
    }
    let (rows, mut structures) = (Rows::new(&layout, &mut text)?, Vec::new());
    while let Some(piece) = rows.cut(&mut text)? {
        structures.extend(rows.cells(&piece).map(|cells| rows.structure_in(&cells).to_owned()));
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
        let mut text = Text::of(&sheet.text);
        let rows = Rows::new(&layout, &mut text);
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
fn sheets_to_read(bytes: Bytes, options: &ReadOptions) -> io::Result<Vec<(Sheet, Layout)>> {
    let (mut chosen, mut fallback) = (Vec::new(), None);
    for sheet in workbook::sheets(bytes)?.into_iter().filter(|sheet| !sheet.text.is_empty()) {
        match Layout::new(&Sample::new(&sheet.text, Splitter::Sheet), options) {
            Ok(layout) if layout.has_structures => chosen.push((sheet, layout)),
            other => fallback = fallback.or(Some(other.map(|layout| (sheet, layout)))),
        }
    }
    if chosen.is_empty() {
        chosen.push(fallback.ok_or_else(empty_workbook)??);
    }
    Ok(chosen)
}

fn empty_workbook() -> io::Error {
    io::Error::other("the workbook is empty")
}
