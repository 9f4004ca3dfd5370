//! The text of sheets, written cell by cell within a limit.

use std::{fmt, io};

use super::limits::too_large;
use crate::formats::loader::MAX_COLUMNS;
use crate::formats::table::cells::{SHEET_LINE_BREAK, SHEET_SEPARATOR};

/// What a row or a sheet counts for besides its text. A short row is as much work as a long one.
const ROW_BYTES: usize = 128;

pub(in crate::formats::table) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub text: String,
}

pub(super) struct SheetWriter {
    sheets: Vec<Sheet>,
    /// The row and column that the last sheet has reached.
    at: (u32, u32),
    used: usize,
    limit: usize,
    /// Whether some number was put where the sheet may show words.
    pub has_worded_numbers: bool,
}

impl SheetWriter {
    /// `limit` is for the text of all sheets together.
    pub fn new(limit: usize) -> Self {
        Self { sheets: Vec::new(), at: (0, 0), used: 0, limit, has_worded_numbers: false }
    }

    pub fn begin(&mut self, name: &str, is_hidden: bool) -> io::Result<()> {
        self.spend(name.len() + ROW_BYTES)?;
        self.sheets.push(Sheet { name: name.to_owned(), is_hidden, text: String::new() });
        self.at = (0, 0);
        Ok(())
    }

    /// Cells come row by row, from left to right.
    pub fn put(&mut self, (row, column): (u32, u32), value: &str) -> io::Result<()> {
        if value.is_empty() {
            return Ok(());
        }
        if (row, column) < self.at || column as usize >= MAX_COLUMNS {
            return Err(damaged("a cell is out of place"));
        }
        let rows = (row - self.at.0) as usize;
        let columns = (column - if rows == 0 { self.at.1 } else { 0 }) as usize;
        self.spend(rows + columns + value.len() + if rows > 0 { ROW_BYTES } else { 0 })?;
        let Some(Sheet { text, .. }) = self.sheets.last_mut() else {
            return Err(damaged("a cell is in no sheet"));
        };
        text.extend(std::iter::repeat_n('\n', rows));
        text.extend(std::iter::repeat_n(SHEET_SEPARATOR, columns));
        if value.bytes().any(|byte| byte < b' ') {
            text.extend(value.replace("\r\n", "\n").chars().map(|letter| match letter {
                '\n' | '\r' => SHEET_LINE_BREAK,
                SHEET_SEPARATOR | SHEET_LINE_BREAK => ' ',
                letter => letter,
            }));
        } else {
            text.push_str(value);
        }
        self.at = (row, column);
        Ok(())
    }

    pub fn finish(self) -> Vec<Sheet> {
        self.sheets
    }

    fn spend(&mut self, bytes: usize) -> io::Result<()> {
        self.used = self.used.saturating_add(bytes);
        match self.used > self.limit {
            true => Err(too_large("the text of its sheets", self.limit)),
            false => Ok(()),
        }
    }
}

pub(super) fn damaged(cause: impl fmt::Display) -> io::Error {
    io::Error::other(format!("the workbook is damaged: {cause}"))
}
