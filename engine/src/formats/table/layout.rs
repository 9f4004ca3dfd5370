//! How one table is laid out, as its first rows and the user's choices settle it.

use std::io;

use super::cells::Splitter;
use super::clues::{distinct_titles, untitled};
use super::sample::{Sample, Verdict};
use crate::formats::ReadOptions;
use crate::formats::record::quoted;

const PREVIEW_ROWS: usize = 20;
const LISTED_TITLES: usize = 12;

/// The first rows of a table, and the columns that are chosen in it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Preview {
    /// Distinct titles, by which [`ReadOptions`] can name the columns.
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// `None` if no column holds structures, or several do equally.
    pub smiles_column: Option<usize>,
    pub name_column: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Layout {
    pub splitter: Splitter,
    /// The lines up to the end of the header, or 0 if there is none.
    pub header_lines: usize,
    pub table: Preview,
    /// Whether structures were seen beyond doubt, be it in more than one column.
    pub has_structures: bool,
    /// The two columns between which the user has to choose.
    rivals: Option<[usize; 2]>,
}

impl Layout {
    /// Fails if `options` name a column that is not there.
    pub fn new(sample: &Sample, options: &ReadOptions) -> io::Result<Self> {
        let header = sample.header();
        let splitter = narrowed(sample, header);
        let split = |row: &super::sample::Row| -> Vec<String> {
            let mut cells: Vec<_> = row.cells.iter().map(|cell| cell.trim().to_owned()).collect();
            if let Splitter::Words(most) = splitter
                && cells.len() > most
            {
                let rest = cells.split_off(most - 1).join(" ");
                cells.push(rest);
            }
            cells
        };
        let mut rows: Vec<_> = sample.rows_after(header).map(split).collect();
        let mut headings = header.map(|row| split(&sample.rows[row])).unwrap_or_default();
        let filled = |cells: &Vec<String>| {
            cells.iter().rposition(|it| !it.is_empty()).map_or(0, |it| it + 1)
        };
        let width = match header {
            Some(_) => filled(&headings).max(median(rows.iter().map(filled).collect())),
            None => rows.iter().map(filled).max().unwrap_or(0),
        };
        headings.resize(width, String::new());
        if let Some(first) = headings.first_mut().filter(|it| it.len() > 1 && it.starts_with('#')) {
            first.remove(0);
        }
        let columns = distinct_titles(headings.iter().map(String::as_str));

        let verdict = match &options.smiles_column {
            Some(wanted) => Verdict::Sure(find_column(&columns, wanted)?),
            None => sample.structure_column(header),
        };
        let (smiles_column, rivals) = match verdict {
            Verdict::Sure(column) | Verdict::Likely(column) => (Some(column), None),
            Verdict::Either(one, other) => (None, Some([one, other])),
            Verdict::NotFound => (None, None),
        };
        let name_column = match &options.name_column {
            Some(wanted) => Some(find_column(&columns, wanted)?),
            None => sample.name_column(header, smiles_column, width),
        };
        let mut columns = columns;
        let needed = smiles_column.map_or(0, |column| column + 1);
        columns.extend((width..needed).map(untitled));
        rows.truncate(PREVIEW_ROWS);
        rows.iter_mut().for_each(|row| row.resize(columns.len(), String::new()));
        Ok(Self {
            splitter,
            header_lines: header.map_or(0, |row| sample.rows[row].end),
            table: Preview { columns, rows, smiles_column, name_column },
            has_structures: matches!(verdict, Verdict::Sure(_) | Verdict::Either(..)),
            rivals,
        })
    }

    /// Takes the first of two rival columns, or else the first word of every line.
    pub fn without_guesses(mut self) -> Self {
        if self.rivals.is_none() {
            (self.splitter, self.header_lines) = (Splitter::Words(2), 0);
        }
        self.table.smiles_column = Some(self.rivals.map_or(0, |[first, _]| first));
        self
    }

    pub fn has_header(&self) -> bool {
        self.header_lines > 0
    }

    pub fn title(&self, column: usize) -> String {
        self.table.columns.get(column).cloned().unwrap_or_else(|| untitled(column))
    }

    /// The column of the structures, or a message that says how to settle it.
    pub fn structure_column(&self) -> io::Result<usize> {
        self.table.smiles_column.ok_or_else(|| {
            let cause = match self.rivals.map(|columns| columns.map(|it| quoted(&self.title(it)))) {
                Some([one, other]) => format!("both {one} and {other} hold structures"),
                None => {
                    format!("no SMILES were found in its columns ({})", listed(&self.table.columns))
                }
            };
            io::Error::other(format!("{cause}; choose a column with --smiles-column"))
        })
    }
}

/// In a file of words, whatever follows the last known column belongs to it: most often a name.
fn narrowed(sample: &Sample, header: Option<usize>) -> Splitter {
    let Splitter::Words(_) = sample.splitter else { return sample.splitter };
    let headings = header.map(|row| sample.rows[row].cells.len());
    let usual = median(sample.rows_after(header).map(|row| row.cells.len()).collect());
    Splitter::Words(headings.filter(|&it| it <= usual).unwrap_or(0).max(sample.best_column() + 2))
}

fn median(mut counts: Vec<usize>) -> usize {
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied().unwrap_or(0)
}

/// By its title, or failing that by its title in any case, or by its number from 1.
fn find_column(titles: &[String], wanted: &str) -> io::Result<usize> {
    let wanted = wanted.trim();
    let in_any_case =
        || titles.iter().position(|title| title.to_lowercase() == wanted.to_lowercase());
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < titles.len());
    let found =
        titles.iter().position(|title| title == wanted).or_else(in_any_case).or_else(by_number);
    found.ok_or_else(|| {
        io::Error::other(format!(
            "it has no column {}; its columns are {}",
            quoted(wanted),
            listed(titles)
        ))
    })
}

fn listed(titles: &[String]) -> String {
    let shown: Vec<_> = titles.iter().take(LISTED_TITLES).map(|title| quoted(title)).collect();
    shown.join(", ") + if titles.len() > LISTED_TITLES { ", ..." } else { "" }
}
