//! Finds where rows end: a quoted cell may have several lines, but stray quotes swallow no rows.
//!
//! Primes in names (`2"-O-acetyl`), inches and ditto marks are seldom escaped. A CSV parser pairs
//! them up and loses the rows in between.

use std::io;

use super::cells::{Cells, Splitter};
use super::evidence::{CONVINCING, evidence, is_code};
use crate::formats::text::{LineReader, RawRecord};

/// How far a cell in quotes may run on over further lines.
const LONGEST_QUOTE: usize = 1 << 20;

/// Takes the rows of a table one by one.
pub(super) struct RowSplitter {
    splitter: Splitter,
    /// The column of the structures. `None` if every quote is to be trusted.
    structure: Option<usize>,
    /// The lines before this one lie between two stray quotes.
    plain_until: u64,
    /// The line of the first stray quote that would have swallowed rows, and how many there were.
    strays: Option<(u64, u64)>,
}

impl RowSplitter {
    pub fn new(splitter: Splitter, structure: Option<usize>) -> Self {
        Self { splitter, structure, plain_until: 0, strays: None }
    }

    pub fn next_row(&mut self, text: &mut LineReader) -> io::Result<Option<RawRecord>> {
        let (line, mut lines) = (text.line(), 1);
        if line >= self.plain_until && text.peek()?.is_some_and(|line| line.contains('"')) {
            let ahead = text.ahead(LONGEST_QUOTE)?;
            let row = &ahead[..self.splitter.row_length(ahead)];
            lines = row.lines().count();
            if self.structure.is_some() && swallows_rows(self.splitter, row, self.structure) {
                (self.plain_until, lines) = (line + lines as u64 - 1, 1);
                self.strays.get_or_insert((line, 0)).1 += 1;
            }
        }
        let Some(mut raw) = text.next_line()? else { return Ok(None) };
        (1..lines).try_for_each(|_| text.extend(&mut raw))?;
        Ok(Some(raw))
    }

    /// Says where quotes were overruled, since a cell may really have had such lines.
    pub fn warning(&self) -> Option<String> {
        let (line, count) = self.strays?;
        let others = if count > 1 { format!(", as are {} more", count - 1) } else { String::new() };
        Some(format!(
            "the quote in line {line} would swallow rows with structures, so it is read as \
             text{others}"
        ))
    }
}

/// Whether the lines that quotes join into `row` hold more structures as rows of their own than
/// they do as one. Until the `column` of the structures is known, any column counts.
pub(super) fn swallows_rows(splitter: Splitter, row: &str, column: Option<usize>) -> bool {
    let mut lines = row.lines();
    let (Some(first), Some(_)) = (lines.next(), lines.next()) else { return false };
    let width = splitter.split(first).len();
    let is_row = |cells: Cells| match column.map(|column| cells.get(column)) {
        // A list of SMILES in one cell has no delimiters.
        _ if cells.len() < width.min(2) => false,
        None => cells.iter().any(|cell| evidence(cell) >= CONVINCING),
        Some(None) => false,
        Some(Some(cell)) => match evidence(cell) {
            0 => false,
            CONVINCING.. => true,
            _ => cells.len() == width && !is_code(cell.trim()),
        },
    };
    let joined = splitter.split(row);
    let is_record = |(place, cell): (usize, &str)| {
        column.is_none_or(|column| column == place) && evidence(cell) > 0
    };
    let as_one = joined.iter().map(|cell| &**cell).enumerate().any(is_record);
    row.lines().filter(|line| is_row(splitter.split(line))).nth(as_one.into()).is_some()
}
