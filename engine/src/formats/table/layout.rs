//! How one table is laid out, as its first rows and the user's choices determine it.

use std::io;

use super::cells::Splitter;
use super::heuristics::{distinct_titles, structure_rank, untitled};
use super::sample::{Row, StructureColumn, TableSample, median};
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
pub(super) struct TableLayout {
    pub splitter: Splitter,
    /// The lines before the first record: titles, comments and the header.
    pub leading_lines: usize,
    pub has_header: bool,
    pub table: Preview,
    /// Whether structures were seen beyond doubt, be it in more than one column.
    pub has_structures: bool,
    /// The two columns between which the user has to choose.
    ambiguous: Option<[usize; 2]>,
}

impl TableLayout {
    /// Fails if `options` name a column that is not there.
    pub fn new(sample: &TableSample, options: &ReadOptions) -> io::Result<Self> {
        let header = sample.header();
        let splitter = limited_splitter(sample, header);
        // Without a header, the last title or comment stands in its place.
        let last_lead = header.or(sample.title_rows().checked_sub(1));
        let mut rows: Vec<_> =
            sample.rows_after(last_lead).map(|row| cells_of(row, splitter)).collect();
        let mut columns = titles(header.map(|row| cells_of(&sample.rows[row], splitter)), &rows);
        let width = columns.len();
        let detected = match &options.smiles_column {
            Some(wanted) => StructureColumn::Sure(find_column(&columns, wanted)?),
            None => sample.structure_column(header),
        };
        let (smiles_column, ambiguous) = match detected {
            StructureColumn::Sure(column) | StructureColumn::Likely(column) => (Some(column), None),
            StructureColumn::Either(one, other) => (None, Some([one, other])),
            StructureColumn::NotFound => (None, None),
        };
        let has_structures = match detected {
            StructureColumn::Sure(column) => {
                sample.rows_after(header).any(|row| row.evidence(column) > 0)
                    || columns.get(column).is_some_and(|it| structure_rank(it) > 0)
            }
            StructureColumn::Either(..) => true,
            StructureColumn::Likely(_) | StructureColumn::NotFound => false,
        };
        let name_column = match &options.name_column {
            Some(wanted) => Some(find_column(&columns, wanted)?),
            None => sample.name_column(header, smiles_column, width),
        };

        let needed = smiles_column.map_or(0, |column| column + 1);
        columns.extend((width..needed).map(untitled));
        rows.truncate(PREVIEW_ROWS);
        rows.iter_mut().for_each(|row| row.resize(columns.len(), String::new()));
        Ok(Self {
            splitter,
            leading_lines: last_lead.map_or(0, |row| sample.rows[row].end),
            has_header: header.is_some(),
            table: Preview { columns, rows, smiles_column, name_column },
            has_structures,
            ambiguous,
        })
    }

    /// Queries have no flag to choose a column with, and none may pass for a header in silence.
    /// So the first of two equally likely columns is taken, and where in doubt, the first word of
    /// each line.
    pub fn adapt_to_queries(&mut self) {
        let column = self.table.smiles_column.or(self.ambiguous.map(|[first, _]| first));
        let is_titled =
            self.has_header && column.is_some_and(|it| structure_rank(&self.title(it)) > 0);
        if column.is_none() || (self.table.columns.len() == 1 && !is_titled) {
            (self.splitter, self.leading_lines, self.has_header) = (Splitter::Words(2), 0, false);
            self.table.columns = vec![untitled(0)];
        }
        self.table.smiles_column = column.or(Some(0));
    }

    /// In a bare list of SMILES, names may begin only after the sampled rows.
    pub fn name_column(&self) -> Option<usize> {
        self.table.name_column.or((!self.has_header && self.table.columns.len() == 1).then_some(1))
    }

    pub fn title(&self, column: usize) -> String {
        self.table.columns.get(column).cloned().unwrap_or_else(|| untitled(column))
    }

    /// The column of the structures, or a message that says how to choose one.
    pub fn structure_column(&self) -> io::Result<usize> {
        self.table.smiles_column.ok_or_else(|| {
            let cause = match self
                .ambiguous
                .map(|columns| columns.map(|it| quoted(&self.title(it))))
            {
                Some([one, other]) => format!("both {one} and {other} hold structures"),
                None => {
                    format!("no SMILES were found in its columns ({})", listed(&self.table.columns))
                }
            };
            io::Error::other(format!("{cause}; choose a column with --smiles-column"))
        })
    }
}

/// The cells of a sampled row, as the limited `splitter` would give them.
fn cells_of(row: &Row, splitter: Splitter) -> Vec<String> {
    let mut cells: Vec<_> = row.cells.iter().map(|cell| cell.trim().to_owned()).collect();
    if let Splitter::Words(most) = splitter
        && cells.len() > most
    {
        let rest = cells.split_off(most - 1).join(" ");
        cells.push(rest);
    }
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// A title for each column that has a heading or that rows commonly fill.
fn titles(headings: Option<Vec<String>>, rows: &[Vec<String>]) -> Vec<String> {
    let widths = rows.iter().map(Vec::len);
    let width = match &headings {
        Some(headings) => headings.len().max(median(widths.collect())),
        None => widths.max().unwrap_or(0),
    };
    let mut headings = headings.unwrap_or_default();
    headings.resize(width, String::new());
    // A header may be written as a comment.
    if let Some(first) = headings.first_mut().filter(|it| it.len() > 1 && it.starts_with('#')) {
        first.remove(0);
    }
    distinct_titles(headings.iter().map(String::as_str))
}

/// In a file of words, whatever follows the last known column belongs to it: most often a name.
fn limited_splitter(sample: &TableSample, header: Option<usize>) -> Splitter {
    let Splitter::Words(_) = sample.splitter else { return sample.splitter };
    let headings = header.map(|row| sample.rows[row].cells.len());
    let usual = median(sample.rows_after(header).map(|row| row.cells.len()).collect());
    Splitter::Words(headings.filter(|&it| it <= usual).unwrap_or(0).max(sample.best_column() + 2))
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
