//! Splits a row into cells.
//!
//! A CSV parser lets a quote that is never closed swallow the rows after it. Here such a quote is
//! plain text, so a bad row costs only itself.

use std::borrow::Cow;

use crate::chem::{certain_block, inchi_length, split_smiles};
use crate::formats::loader::MAX_COLUMNS;

/// Between the cells of a sheet that has been turned into text.
pub(super) const SHEET_SEPARATOR: char = '\u{1f}';
/// For a line break inside such a cell, so that lines and rows keep the same numbers.
pub(super) const SHEET_LINE_BREAK: char = '\u{1e}';

pub(super) type Cells<'a> = Vec<Cow<'a, str>>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Splitter {
    /// Cells between delimiters, which may be in quotes.
    Delimiter(char),
    /// Words, up to this many. The last takes the rest of the line.
    Words(usize),
    /// A name of any number of words, and one more word with its CXSMILES block.
    LastWord,
    Sheet,
}

impl Splitter {
    /// Whether spaces part the cells, so that any sentence is a row.
    pub fn is_worded(self) -> bool {
        matches!(self, Self::Words(_) | Self::LastWord)
    }

    /// The cells as written, with any spaces around them. Past the limit on columns, one more cell
    /// takes the rest of the row.
    pub fn split(self, row: &str) -> Cells<'_> {
        let row = row.strip_suffix('\n').unwrap_or(row);
        match self {
            Self::Delimiter(delimiter) => delimited(row, delimiter),
            Self::Words(most) => words(row, most),
            Self::LastWord => {
                let row = row.trim();
                let block = row.find(" |").filter(|&at| is_block(&row[at..]));
                let before = row[..block.unwrap_or(row.len())].trim_end();
                let (name, _) = before.rsplit_once(char::is_whitespace).unwrap_or_default();
                vec![name.into(), row[name.len()..].trim_start().into()]
            }
            Self::Sheet => {
                let cells =
                    row.split(SHEET_SEPARATOR).map(|cell| match cell.contains(SHEET_LINE_BREAK) {
                        true => cell.replace(SHEET_LINE_BREAK, "\n").into(),
                        false => cell.into(),
                    });
                cells.collect()
            }
        }
    }

    /// The length of the first row of `text`, which is whole lines. Quotes may hold line breaks.
    pub fn row_length(self, text: &str) -> usize {
        let Self::Delimiter(delimiter) = self else {
            return text.find('\n').map_or(text.len(), |end| end + 1);
        };
        let mut rest = text;
        loop {
            rest = in_quotes(rest, delimiter).map_or(rest, |(_, after)| after);
            let Some(end) = rest.find([delimiter, '\n']) else { return text.len() };
            let ends_row = rest[end..].starts_with('\n');
            rest = &rest[end + 1..];
            if ends_row {
                return text.len() - rest.len();
            }
        }
    }
}

fn delimited(mut rest: &str, delimiter: char) -> Cells<'_> {
    let mut cells = Vec::new();
    loop {
        let (cell, after) = match in_quotes(rest, delimiter) {
            _ if cells.len() == MAX_COLUMNS => (rest.into(), ""),
            Some((inner, after)) if inner.contains('"') => {
                (inner.replace("\"\"", "\"").into(), after)
            }
            Some((inner, after)) => (inner.into(), after),
            None => {
                let (cell, after) = rest.split_at(unquoted_length(rest, delimiter));
                (cell.into(), after)
            }
        };
        cells.push(cell);
        match after.strip_prefix(delimiter) {
            Some(after) => rest = after,
            None => return cells,
        }
    }
}

/// The length of the first cell of `text`. The commas, semicolons and bars of a CXSMILES block or
/// an InChI are no delimiters, since few programs put such a cell in quotes.
fn unquoted_length(text: &str, delimiter: char) -> usize {
    let end_from = |start: usize| text[start..].find(delimiter).map_or(text.len(), |at| start + at);
    let end = end_from(0);
    let indent = text.len() - text.trim_start_matches(' ').len();
    if let Some(length) = inchi_length(&text[indent..]) {
        return end_from(indent + length);
    }
    let bar = memchr::memchr(b'|', &text.as_bytes()[..text.len().min(end + 1)]);
    let bar = bar.filter(|&at| text[..at].ends_with(char::is_whitespace));
    bar.and_then(|at| Some(at + certain_block(&text[at..])?.len())).map_or(end, end_from)
}

/// Whether a cell holds a CXSMILES block and nothing else.
pub(in crate::formats) fn is_block(cell: &str) -> bool {
    certain_block(cell.trim()) == Some(cell.trim())
}

/// If `text` starts with a whole cell in quotes: what is between them, and what follows.
fn in_quotes(text: &str, delimiter: char) -> Option<(&str, &str)> {
    let inner = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut end = inner.find('"')?;
    while inner[end + 1..].starts_with('"') {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let after = inner[end + 1..].trim_start_matches(' ');
    let is_parted = inner[end + 1..].starts_with(delimiter) || after.starts_with([delimiter, '\n']);
    (is_parted || after.is_empty()).then(|| (&inner[..end], after))
}

fn words(row: &str, most: usize) -> Cells<'_> {
    let (mut cells, mut rest) = (Vec::new(), row.trim());
    while !rest.is_empty() {
        let (word, after) = match in_quotes(rest, ' ') {
            Some(quoted) if cells.len() < MAX_COLUMNS => quoted,
            _ if cells.len() + 1 >= most => (rest, ""),
            _ => {
                let after = split_smiles(rest).2;
                (rest[..rest.len() - after.len()].trim_end(), after)
            }
        };
        cells.push(word.into());
        rest = after;
    }
    cells
}
