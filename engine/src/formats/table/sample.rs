//! The first rows of a table, and what they show: its delimiter, its header and its columns.
//!
//! Extensions and headings often mislead, so the main evidence is where SMILES turn up.

use std::cmp::Reverse;

use super::cells::{Cells, Splitter};
use super::heuristics::{
    CERTAIN, CONVINCING, are_of_a_series, evidence, is_wording, name_rank, structure_rank,
};
use crate::chem::certain_block;
use crate::formats::loader::MAX_COLUMNS;
use crate::formats::text::is_comment;

const ROWS: usize = 200;

pub(super) struct Row<'a> {
    /// The line after its last, counted from 0.
    pub end: usize,
    pub cells: Cells<'a>,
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
}

pub(super) struct TableSample<'a> {
    pub splitter: Splitter,
    /// Without the empty ones.
    pub rows: Vec<Row<'a>>,
    /// The evidence of structures in each column.
    scores: Vec<usize>,
}

/// Which column holds the structures.
pub(super) enum StructureColumn {
    Sure(usize),
    /// Only very small molecules were seen, which could as well be codes.
    Likely(usize),
    Either(usize, usize),
    NotFound,
}

impl<'a> TableSample<'a> {
    pub fn new(mut head: &'a str, splitter: Splitter) -> Self {
        let (mut rows, mut scores, mut end, mut counted) = (Vec::new(), Vec::new(), 0, 0);
        while counted < ROWS && !head.is_empty() {
            let text;
            (text, head) = head.split_at(splitter.row_length(head));
            end += text.lines().count();
            let mut cells = splitter.split(text);
            cells.truncate(MAX_COLUMNS);
            let evidence: Vec<_> = cells.iter().map(|cell| evidence(cell)).collect();
            let is_comment = is_remark(text, evidence.iter().any(|&it| it >= CONVINCING));
            let row = Row { end, cells, is_comment, evidence };
            if row.filled() == 0 {
                continue;
            }
            if !is_comment {
                counted += 1;
                scores.resize(scores.len().max(row.cells.len()), 0);
                scores.iter_mut().zip(&row.evidence).for_each(|(score, it)| *score += it);
            }
            rows.push(row);
        }
        Self { splitter, rows, scores }
    }

    /// Splits text in the way that finds the most structures in one column.
    pub fn of_text(head: &'a str) -> Self {
        // A block that is not whole would be cut at its bar, and pass for a name.
        let has_doubtful_block = head.match_indices(" |").any(|(at, _)| {
            !head[at + 2..].starts_with(' ') && certain_block(&head[at + 1..]).is_none()
        });
        let delimiters = ['\t', ',', ';', '|'].into_iter();
        let delimiters =
            delimiters.filter(|&it| head.contains(it) && !(it == '|' && has_doubtful_block));
        let delimited = delimiters.map(|delimiter| Self::new(head, Splitter::Delimiter(delimiter)));
        let delimited =
            delimited.filter(|sample| sample.usual_width() > 1 || sample.has_titled_columns());
        let delimited = delimited.rev().max_by_key(|it| (it.best_score(), it.usual_width()));
        let [last, words] =
            [Splitter::LastWord, Splitter::Words(MAX_COLUMNS)].map(|it| Self::new(head, it));
        let worded = if last.best_score() > words.best_score() { last } else { words };
        delimited.filter(|it| 2 * it.best_score() >= worded.best_score()).unwrap_or(worded)
    }

    /// Whether a header announces columns that most rows then leave off.
    fn has_titled_columns(&self) -> bool {
        let is_header = |row: &Row| row.cells.iter().any(|cell| structure_rank(cell) >= CERTAIN);
        self.rows.first().is_some_and(|row| row.cells.len() > 1 && is_header(row))
    }

    fn best_score(&self) -> usize {
        self.scores.iter().copied().max().unwrap_or(0)
    }

    /// The first column with the most evidence.
    pub fn best_column(&self) -> usize {
        self.scores.iter().position(|&score| score == self.best_score()).unwrap_or(0)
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
        let is_data = |row: &Row| !row.is_comment && row.evidence(column) > 0;
        let leading = self.rows.iter().take_while(|row| !is_data(row)).enumerate();
        let rank = |row: &Row| match self.splitter {
            Splitter::Delimiter(_) | Splitter::Sheet if !row.is_comment && row.filled() > 1 => {
                row.cells.iter().map(|cell| structure_rank(cell)).max().unwrap_or(0)
            }
            _ => structure_rank(row.cell(column)),
        };
        let certain = leading.clone().filter(|(_, row)| rank(row) >= CERTAIN).last();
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

    /// How many rows open a table that has no header and are titles: one cell, across columns.
    pub fn title_rows(&self) -> usize {
        let spans_columns = self.usual_width() > 1 && self.best_column() > 0;
        let is_title = |row: &&Row| {
            row.is_comment || (spans_columns && row.cells.len() == 1 && is_wording(row.cell(0)))
        };
        self.rows.iter().take_while(is_title).count()
    }

    pub fn structure_column(&self, header: Option<usize>) -> StructureColumn {
        let rows = self.rows_after(header);
        let rank = |column| header.map_or(0, |row| structure_rank(self.rows[row].cell(column)));
        let count =
            |column, least| rows.clone().filter(|row| row.evidence(column) >= least).count();
        let filled = |column| rows.clone().filter(|row| !row.cell(column).is_empty()).count();
        let is_convincing =
            |column| count(column, CONVINCING) > 0 && 4 * count(column, 1) >= filled(column);
        let (columns, best) = (0..self.scores.len(), self.best_column());
        // A heading outweighs the evidence, unless its column is half empty beside another.
        let to_beat = if is_convincing(best) { count(best, CONVINCING) } else { 0 };
        let is_candidate = |&column: &usize| match rank(column) {
            0 => is_convincing(column),
            CERTAIN.. => 2 * count(column, 1) >= to_beat,
            _ => 2 * count(column, 1) >= to_beat.max(1),
        };
        let mut candidates: Vec<_> = columns.filter(is_candidate).collect();
        candidates.sort_by_key(|&column| Reverse((rank(column), self.scores[column])));
        let are_equally_likely = |one: usize, other: usize| {
            rank(one) == rank(other)
                && rank(one) < CERTAIN
                && 3 * self.scores[other] >= 2 * self.scores[one]
                && rows.clone().any(|row| row.cell(one) != row.cell(other))
        };
        let is_smiles_file = header.is_none()
            && matches!(self.splitter, Splitter::Words(_) | Splitter::Delimiter('\t'));
        match candidates[..] {
            // A SMILES file has its structures first, whatever its names look like.
            _ if is_smiles_file && candidates.contains(&0) => StructureColumn::Sure(0),
            [one, other, ..] if are_equally_likely(one, other) => {
                StructureColumn::Either(one.min(other), one.max(other))
            }
            [column, ..] => StructureColumn::Sure(column),
            [] if 2 * count(best, 1) > filled(best) => StructureColumn::Likely(best),
            // Each broken line then gets its own cause, which says more than one for the file.
            [] if is_smiles_file && best == 0 => StructureColumn::Likely(0),
            [] => StructureColumn::NotFound,
        }
    }

    /// The column with the best heading for a name, or else the first whose values could be names.
    pub fn name_column(
        &self,
        header: Option<usize>,
        structure: Option<usize>,
        width: usize,
    ) -> Option<usize> {
        let mut others = (0..width).filter(|&column| Some(column) != structure);
        let Some(headings) = header.map(|row| &self.rows[row]) else { return others.next() };
        let rows = self.rows_after(header);
        let is_filled = |column| rows.clone().any(|row| !row.cell(column).is_empty());
        let headed = others.clone().filter(|&it| name_rank(headings.cell(it)) > 0 && is_filled(it));
        let holds_names = |&column: &usize| {
            let mut seen = rustc_hash::FxHashSet::default();
            rows.clone().all(|row| {
                let cell = row.cell(column);
                cell.contains(char::is_alphabetic)
                    && row.evidence(column) < CONVINCING
                    && seen.insert(cell)
            })
        };
        headed
            .min_by_key(|&it| Reverse(name_rank(headings.cell(it))))
            .or_else(|| others.find(holds_names))
    }
}

pub(super) fn median(mut counts: Vec<usize>) -> usize {
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied().unwrap_or(0)
}

/// Whether a row is a comment. One such as `#12,CCO` only starts with a number sign.
pub(super) fn is_remark(row: &str, has_structure: bool) -> bool {
    let row = row.trim_start();
    is_comment(row) && (!has_structure || row.starts_with("# ") || row.starts_with("//"))
}
