//! Tables of molecules: SMILES files, CSV and its kin, and workbooks.
//!
//! A `sample` of the first rows shows the `structure_column` and the `name_column`, which make the
//! `layout`, and `rows` then reads by it. A `workbook` is turned into text first.

mod cells;
mod evidence;
mod headings;
mod layout;
mod name_column;
mod patterns;
mod queries;
mod quotes;
mod rows;
mod sample;
mod sheets;
mod structure;
mod structure_column;
mod twins;
mod workbook;

use std::io;

pub(super) use cells::is_block;
pub use headings::distinct_titles;
pub(super) use headings::name_rank;
pub use layout::Preview;
pub(super) use layout::listed;
use layout::{Origin, TableLayout};
pub(super) use patterns::pattern_cells;
pub(super) use queries::{QueryCell, query_cells, workbook_query_cells};
use rows::RowReader;
pub(super) use sheets::{load_workbook, preview_workbook};

use super::ReadOptions;
use super::loader::Loader;
use super::text::LineReader;

/// Whether a text is a table of structures, and not prose that mentions a few.
pub(super) fn holds_structures(text: &mut LineReader, options: &ReadOptions) -> io::Result<bool> {
    let mut holds = |options: &ReadOptions| {
        let layout = TableLayout::of(text, Origin::Other, options)?;
        io::Result::Ok(layout.is_some_and(|it| it.has_structures && !it.is_prose()))
    };
    Ok(holds(&ReadOptions::default())?
        || (options.smiles_column.is_some() && holds(options).unwrap_or(false)))
}

pub(super) fn load(
    mut text: LineReader,
    extension: &str,
    options: &ReadOptions,
    loader: &mut Loader,
) -> io::Result<()> {
    match TableLayout::of(&mut text, Origin::of_file(extension), options)? {
        Some(layout) => RowReader::new(&layout)?.load(text, loader),
        None => Ok(()),
    }
}

pub(super) fn preview(
    text: &mut LineReader,
    extension: &str,
    options: &ReadOptions,
) -> io::Result<Option<Preview>> {
    let layout = TableLayout::of(text, Origin::of_file(extension), options)?;
    Ok(layout.filter(|layout| !layout.is_plain_list()).map(TableLayout::into_preview))
}
