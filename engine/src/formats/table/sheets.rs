//! Reads the sheets of a workbook that hold structures, and names the others.

use std::io;

use super::layout::{Origin, Preview, TableLayout, listed};
use super::rows::RowReader;
use super::workbook::{self, Sheet};
use crate::formats::ReadOptions;
use crate::formats::loader::Loader;
use crate::formats::text::{Bytes, LineReader};

pub(super) struct Sheets {
    /// Those with structures, or if there are none, the one to name in the refusal.
    pub to_read: Vec<(Sheet, TableLayout)>,
    /// A sentence that names the others, unless all of those are empty.
    pub passed_over: Option<String>,
    /// A sentence on what the format of the workbook keeps from us.
    unread: Option<&'static str>,
}

impl Sheets {
    /// `options` must suit some sheet. A sheet that they do not suit is read without them.
    pub fn of(bytes: Bytes, options: &ReadOptions) -> io::Result<Self> {
        let workbook = workbook::read(bytes)?;
        let (mut sheets, mut mismatch, mut any_suited) = (Vec::new(), None, false);
        for sheet in workbook.sheets {
            let layout_by =
                |options| TableLayout::of(&mut LineReader::of(&sheet.text), Origin::Sheet, options);
            let none = ReadOptions::default();
            let layout = match layout_by(options) {
                Ok(layout) => layout.inspect(|_| any_suited = true),
                Err(error) => {
                    let unguided = layout_by(&none)?;
                    if mismatch.is_none() || unguided.as_ref().is_some_and(|it| it.has_structures) {
                        mismatch = Some(error);
                    }
                    unguided
                }
            };
            sheets.extend(layout.map(|layout| (sheet, layout)));
        }
        if !any_suited {
            return Err(mismatch.unwrap_or_else(empty_workbook));
        }
        // Very small molecules count only where no sheet has better.
        let merit = |layout: &TableLayout| match layout.has_structures {
            true => 2,
            false => u8::from(layout.structure_column().is_ok()),
        };
        let best = sheets.iter().map(|(_, layout)| merit(layout)).max().unwrap_or(0);
        let (mut to_read, others): (Vec<_>, Vec<_>) =
            sheets.into_iter().partition(|(_, layout)| merit(layout) == best);
        if best == 0 {
            to_read.truncate(1);
        }
        let others: Vec<_> = others.into_iter().map(|(sheet, _)| sheet.name).collect();
        let passed_over = (!others.is_empty()).then(|| {
            format!("sheets with no column of structures are passed over: {}", listed(&others))
        });
        Ok(Self { to_read, passed_over, unread: workbook.unread })
    }
}

pub(in crate::formats) fn load_workbook(
    bytes: Bytes,
    options: &ReadOptions,
    loader: &mut Loader,
) -> io::Result<()> {
    let sheets = Sheets::of(bytes, options)?;
    for warning in sheets.passed_over.as_deref().into_iter().chain(sheets.unread) {
        loader.warn(warning);
    }
    let file = loader.file.clone();
    for (sheet, layout) in sheets.to_read {
        let rows = RowReader::new(&layout)
            .map_err(|cause| io::Error::other(format!("sheet {}: {cause}", sheet.name)))?;
        if sheet.is_hidden {
            loader.warn(format!("sheet {} is hidden, and is read all the same", sheet.name));
        }
        loader.file = format!("{file}, sheet {}", sheet.name);
        let outcome = rows.load(LineReader::of(&sheet.text), loader);
        loader.file.clone_from(&file);
        outcome?;
    }
    Ok(())
}

/// Shows the sheet that most needs a choice, or else the first.
pub(in crate::formats) fn preview_workbook(
    bytes: Bytes,
    options: &ReadOptions,
) -> io::Result<Preview> {
    let sheets = Sheets::of(bytes, options)?.to_read.into_iter();
    let tables = sheets.map(|(sheet, it)| Preview { sheet: Some(sheet.name), ..it.into_preview() });
    tables.min_by_key(|table| table.smiles_column.is_some()).ok_or_else(empty_workbook)
}

fn empty_workbook() -> io::Error {
    io::Error::other("the workbook is empty")
}
