//! The first rows of a table, and what they show: its delimiter and its header.
//!
//! Extensions and headings often mislead, so the main evidence is where SMILES turn up.

use std::cmp::Reverse;

use super::cells::{Cells, Splitter};
use super::evidence::{CONVINCING, are_of_a_series, evidence, is_spreadsheet_error, is_wording};
use super::headings::{CERTAIN, structure_rank};
use super::quotes::swallows_rows;
use crate::chem::certain_block;
use crate::formats::loader::MAX_COLUMNS;
use crate::formats::text::is_comment;

const ROWS: usize = 200;
const DELIMITERS: [char; 4] = ['\t', ',', ';', '|'];

pub(super) struct Row<'a> {
    /// The line after its last, counted from 0.
    pub end: usize,
    pub cells: Cells<'a>,
    /// Whether it starts as a comment does. It is none if it holds a structure.
    is_marked: bool,
    pub is_comment: bool,
    evidence: Vec<usize>,
}

impl Row<'_> {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    pub fn evidence(&self, column: usize) -> usize {
        self.evidence.get(column).copied().unwrap_or(0)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.trim().is_empty()).count()
    }

    fn is_convincing(&self) -> bool {
        self.evidence.iter().any(|&evidence| evidence >= CONVINCING)
    }

    /// Whether it is a header beyond doubt, even if a heading such as `No` reads as a SMILES.
    fn has_certain_heading(&self) -> bool {
        self.cells.iter().any(|cell| structure_rank(cell) >= CERTAIN) && !self.is_convincing()
    }
}

pub(super) struct TableSample<'a> {
    pub splitter: Splitter,
    /// Without the empty ones.
    pub rows: Vec<Row<'a>>,
    /// The evidence of structures in each column.
    scores: Vec<usize>,
}

impl<'a> TableSample<'a> {
    pub fn new(mut head: &'a str, splitter: Splitter) -> Self {
        let (mut rows, mut scores, mut end, mut counted) = (Vec::new(), Vec::new(), 0, 0);
        while counted < ROWS && !head.is_empty() {
            let mut text = &head[..splitter.row_length(head)];
            if swallows_rows(splitter, text, None) {
                text = text.split_inclusive('\n').next().unwrap_or(text);
            }
            head = &head[text.len()..];
            end += text.lines().count();
            let mut cells = splitter.split(text);
            cells.truncate(MAX_COLUMNS);
            let evidence = evidence_of(&cells, splitter);
            let is_marked = is_comment(text.trim_start())
                && !cells.first().is_some_and(|cell| is_spreadsheet_error(cell));
            let mut row = Row { end, cells, is_marked, is_comment: false, evidence };
            row.is_comment =
                is_marked && (!row.is_convincing() || (splitter.is_worded() && is_remark(text)));
            if row.filled() == 0 {
                continue;
            }
            if !row.is_comment {
                counted += 1;
                scores.resize(scores.len().max(row.cells.len()), 0);
                scores.iter_mut().zip(&row.evidence).for_each(|(score, it)| *score += it);
            }
            rows.push(row);
        }
        let mut sample = Self { splitter, rows, scores };
        sample.head_row_names();
        sample
    }

    /// R writes no heading over its row names, which leaves each heading one column to the left.
    fn head_row_names(&mut self) {
        let (column, width) = (self.best_column(), self.usual_width());
        if let Some(header) = self.rows.first_mut()
            && header.cells.len() + 1 == width
            && header.has_certain_heading()
            && column > 0
            && structure_rank(header.cell(column - 1)) >= CERTAIN
            && structure_rank(header.cell(column)) == 0
        {
            header.cells.insert(0, "".into());
            header.evidence.insert(0, 0);
        }
    }

    /// Splits text in the way that finds a header, or else the most structures in one column.
    pub fn of_text(head: &'a str) -> Self {
        // A block that is not whole would be cut at its bar, and pass for a name.
        let has_doubtful_block = head.match_indices(" |").any(|(at, _)| {
            !head[at + 2..].starts_with(' ') && certain_block(&head[at + 1..]).is_none()
        });
        let delimiters = DELIMITERS.into_iter();
        let delimiters =
            delimiters.filter(|&it| head.contains(it) && !(it == '|' && has_doubtful_block));
        let delimited = delimiters.map(|delimiter| Self::new(head, Splitter::Delimiter(delimiter)));
        let delimited =
            delimited.filter(|sample| sample.usual_width() > 1 || sample.has_titled_columns());
        let is_headed = |it: &Self| it.has_titled_columns() && it.best_score() > 0;
        let delimited =
            delimited.rev().max_by_key(|it| (is_headed(it), it.best_score(), it.usual_width()));
        let [last, words] =
            [Splitter::LastWord, Splitter::Words(MAX_COLUMNS)].map(|it| Self::new(head, it));
        let worded = if last.best_score() > words.best_score() { last } else { words };
        let is_better = |it: &Self| is_headed(it) || 2 * it.best_score() >= worded.best_score();
        delimited.filter(is_better).unwrap_or(worded)
    }

    /// Whether a header announces several columns, even if most rows then leave them off.
    fn has_titled_columns(&self) -> bool {
        self.rows.first().is_some_and(|row| row.cells.len() > 1 && row.has_certain_heading())
    }

    /// The number of cells in the widest row.
    pub fn width(&self) -> usize {
        self.scores.len()
    }

    /// The evidence of structures in a column.
    pub fn score(&self, column: usize) -> usize {
        self.scores.get(column).copied().unwrap_or(0)
    }

    fn best_score(&self) -> usize {
        self.scores.iter().copied().max().unwrap_or(0)
    }

    /// The first column with the most evidence.
    pub fn best_column(&self) -> usize {
        let best = self.best_score();
        self.scores.iter().position(|&score| score == best).unwrap_or(0)
    }

    /// The median number of cells in a row.
    pub fn usual_width(&self) -> usize {
        median(self.rows_after(None).map(|row| row.cells.len()).collect())
    }

    pub fn rows_after(&self, header: Option<usize>) -> impl Iterator<Item = &Row<'a>> + Clone {
        self.rows.iter().skip(header.map_or(0, |header| header + 1)).filter(|row| !row.is_comment)
    }

    /// The place of the header among the rows. What comes before it is a title.
    pub fn header(&self) -> Option<usize> {
        let column = self.best_column();
        let is_data = |row: &Row| {
            !row.is_comment
                && row.evidence(column) > 0
                && (self.splitter.is_worded() || !row.has_certain_heading())
        };
        let leading = self.rows.iter().take_while(|row| !is_data(row)).enumerate();
        let rank = |row: &Row| match self.splitter {
            Splitter::Delimiter(_) | Splitter::Sheet if !row.is_comment && row.filled() > 1 => {
                row.cells.iter().map(|cell| structure_rank(cell)).max().unwrap_or(0)
            }
            _ => structure_rank(row.cell(column)),
        };
        let certain = leading.clone().filter(|(_, row)| rank(row) >= CERTAIN).last();
        // A comment above the header may quote a structure.
        let marked = self.rows.iter().take_while(|row| row.is_marked).count();
        let after_comments = self.rows.get(marked).filter(|row| row.has_certain_heading());
        let certain =
            certain.or(after_comments.filter(|row| rank(row) >= CERTAIN).map(|row| (marked, row)));
        let first_data = self.rows.iter().find(|row| is_data(row));
        let is_like_data = |row: &Row| {
            let alike = |data: &Row| {
                (0..row.cells.len())
                    .filter(|&it| are_of_a_series(row.cell(it), data.cell(it)))
                    .count()
            };
            first_data.is_some_and(|data| 2 * alike(data) >= row.filled().max(2) - 1)
        };
        let worded = leading.filter(|(_, row)| !row.is_comment && is_wording(row.cell(column)));
        let worded = worded.filter(|(_, row)| !is_like_data(row));
        let fullest = || worded.min_by_key(|(_, row)| Reverse((rank(row), row.filled())));
        certain.or_else(fullest).map(|(place, _)| place)
    }

    /// The last of the rows that open a table with no header and are titles: one cell, across columns.
    pub fn last_title(&self) -> Option<usize> {
        let spans_columns = self.usual_width() > 1 && self.best_column() > 0;
        let is_title = |row: &&Row| {
            row.is_comment || (spans_columns && row.cells.len() == 1 && is_wording(row.cell(0)))
        };
        let leading = self.rows.iter().take_while(is_title).count();
        self.rows[..leading].iter().rposition(|row| !row.is_comment)
    }
}

/// SMILES files mix tabs and spaces, so there the first cell may hold a name as well.
fn evidence_of(cells: &Cells, splitter: Splitter) -> Vec<usize> {
    let mut all: Vec<_> = cells.iter().map(|cell| evidence(cell)).collect();
    if let (Splitter::Delimiter('\t'), [only]) = (splitter, &cells[..]) {
        let of_first_word = only.split_whitespace().next().map_or(0, evidence);
        all[0] = all[0].max(if of_first_word >= CONVINCING { of_first_word } else { 0 });
    }
    all
}

pub(super) fn median(mut counts: Vec<usize>) -> usize {
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied().unwrap_or(0)
}

/// Whether a line starts as a sentence in a comment does, and not as a name such as `#12`.
pub(super) fn is_remark(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with("# ") || line.starts_with("//")
}

/// Whether a line is blank, or a comment however the table turns out to be delimited.
pub(super) fn is_filler(line: &str) -> bool {
    let has_structure = || line.split(DELIMITERS).any(|cell| evidence(cell) > 0);
    let has_word = || !is_remark(line) && line.split(' ').any(|word| evidence(word) > 0);
    line.trim().is_empty() || (is_comment(line.trim_start()) && !has_structure() && !has_word())
}
