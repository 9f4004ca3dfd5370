//! Molecules as a SMILES file.

use std::io;

use super::escape::one_line;
use super::{ExportRecord, Loss, RecordFormat, Written, spreadsheet_text};
use crate::graph::Kind;

/// How a header starts. The reader knows an export by it.
pub(in crate::formats) const SMILES_TITLES: &[&str] = &["smiles", "name"];

pub(super) struct Smiles;

impl RecordFormat for Smiles {
    fn name(&self) -> &'static str {
        "SMILES"
    }

    fn extension(&self) -> &'static str {
        "smi"
    }

    fn own_titles(&self, kind: Kind) -> Option<&'static [&'static str]> {
        (kind == Kind::Molecules).then_some(SMILES_TITLES)
    }

    fn can_be_bare(&self) -> bool {
        true
    }

    fn header(&self, titles: &[String]) -> io::Result<Vec<u8>> {
        Ok(tabbed_row(titles.iter().map(String::as_str)))
    }

    fn record(&self, record: &ExportRecord) -> io::Result<Written> {
        let (smiles, mut losses) = record.smiles();
        let texts = || [record.name].into_iter().chain(record.values.iter().map(String::as_str));
        losses.extend(texts().any(|text| text.contains(char::is_control)).then_some(Loss::Text));
        Ok(Written { bytes: tabbed_row([&*smiles].into_iter().chain(texts())), losses })
    }
}

/// Few readers of SMILES files know quotes, so tabs and line breaks in a cell become spaces. Only
/// a cell that starts with a quote is put in quotes, lest it lose its own.
fn tabbed_row<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<u8> {
    let written = |cell| match one_line(&spreadsheet_text(cell)) {
        cell if cell.starts_with('"') => format!("\"{}\"", cell.replace('"', "\"\"")),
        cell => cell,
    };
    let cells: Vec<_> = cells.map(written).collect();
    (cells.join("\t") + "\n").into_bytes()
}
