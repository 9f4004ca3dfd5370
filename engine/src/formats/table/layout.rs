//! How one table is laid out, as its first rows and the user's choices determine it.

use std::io;

use super::cells::Splitter;
use super::evidence::{CONVINCING, evidence, is_wording};
use super::headings::{CERTAIN, distinct_titles, structure_rank, untitled};
use super::name_column::NameColumn;
use super::sample::{Row, TableSample, is_filler, median};
use super::structure_column::{Doubt, StructureColumn};
use crate::chem::INCHI_KEY_IS_NO_STRUCTURE;
use crate::formats::ReadOptions;
use crate::formats::export::{CSV_TITLES, SMILES_TITLES, unescaped};
use crate::formats::record::quoted;
use crate::formats::text::LineReader;

const SAMPLED_BYTES: usize = 256 << 10;
const PREVIEW_ROWS: usize = 20;
const LISTED_TITLES: usize = 12;
/// Where our CSV export has the numbers that its records had.
pub(super) const RECORD_COLUMN: usize = 2;

/// The first rows of a table, and the columns that are chosen in it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Preview {
    /// The sheet that is shown, if the table is in a workbook.
    pub sheet: Option<String>,
    /// Distinct titles, by which [`ReadOptions`] can name the columns.
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// `None` if no column holds structures beyond doubt, or several do equally.
    pub smiles_column: Option<usize>,
    pub name_column: Option<usize>,
    /// Why no column of structures is chosen.
    pub doubt: Option<String>,
}

impl Preview {
    /// Whether a cell can be read as a SMILES, an InChI or a molfile.
    pub fn is_structure(cell: &str) -> bool {
        evidence(cell) > 0
    }
}

/// What is known of a table before its rows are seen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// Its first column is meant as SMILES, however small the molecules.
    SmilesFile,
    Sheet,
    Other,
}

impl Origin {
    pub fn of_file(extension: &str) -> Self {
        let is_smiles = ["smi", "smiles", "cxsmiles", "cxsmi", "ism", "can"].contains(&extension);
        if is_smiles { Self::SmilesFile } else { Self::Other }
    }
}

#[derive(Debug)]
pub(super) struct TableLayout {
    pub splitter: Splitter,
    /// The number of the line after the titles and the header.
    pub first_line: u64,
    /// How many rows above the header or the records are passed over, comments aside.
    title_rows: usize,
    pub has_header: bool,
    pub columns: Vec<String>,
    /// The first rows, each with a cell for each column.
    pub rows: Vec<Vec<String>>,
    pub structure: Result<StructureColumn, Doubt>,
    pub name: NameColumn,
    /// Whether structures were seen beyond doubt, be it in more than one column.
    pub has_structures: bool,
    /// Whether it is a CSV export of ours, which leaves nothing to guess.
    pub is_own_csv: bool,
    /// Whether its cells may have the apostrophes with which our exports disarm formulas.
    pub is_escaped: bool,
}

impl TableLayout {
    /// `None` if there is not one row. Fails if `options` name a column that is not there.
    pub fn of(
        text: &mut LineReader,
        origin: Origin,
        options: &ReadOptions,
    ) -> io::Result<Option<Self>> {
        // A preamble of comments can be longer than the sample.
        while let head = text.ahead(SAMPLED_BYTES)?
            && head.len() >= SAMPLED_BYTES
            && head.lines().all(is_filler)
        {
            let lines = head.lines().count().div_ceil(2);
            text.skip_lines(lines)?;
        }
        let (line, head) = (text.line(), text.ahead(SAMPLED_BYTES)?);
        let sample = match origin {
            Origin::Sheet => TableSample::new(head, Splitter::Sheet),
            Origin::SmilesFile | Origin::Other => TableSample::of_text(head),
        };
        (sample.usual_width() > 0).then(|| Self::new(&sample, line, origin, options)).transpose()
    }

    /// `line` is the number of the first line of the sample.
    fn new(
        sample: &TableSample,
        line: u64,
        origin: Origin,
        options: &ReadOptions,
    ) -> io::Result<Self> {
        let header = sample.header();
        let splitter = limited_splitter(sample, header);
        // Without a header, the last title stands in its place.
        let last_lead = header.or_else(|| sample.last_title());
        let mut rows: Vec<_> =
            sample.rows_after(last_lead).map(|row| cells_of(row, splitter)).collect();
        let mut headings = header.map(|row| cells_of(&sample.rows[row], splitter));
        let (is_own_csv, is_own_smiles) = own_export(splitter, headings.as_deref(), &rows);
        if is_own_csv || is_own_smiles {
            headings.iter_mut().flatten().for_each(|it| *it = unescaped(it).to_owned());
        }
        let mut columns = titles(headings, &rows);

        let structure = match &options.smiles_column {
            Some(wanted) => Ok(StructureColumn::at(find_column(&columns, wanted)?)),
            None if is_own_csv => Ok(StructureColumn::at(0)),
            None => StructureColumn::choose(sample, header, origin == Origin::SmilesFile),
        };
        let chosen = structure.ok().map(|it| it.column);
        let name = match &options.name_column {
            Some(wanted) => NameColumn::at(find_column(&columns, wanted)?),
            None if (is_own_csv || is_own_smiles) && chosen != Some(1) => NameColumn::at(1),
            None => NameColumn::choose(sample, header, chosen, columns.len()),
        };
        let has_structures = match structure {
            Ok(StructureColumn { column, is_weak: false, .. }) => {
                sample.rows_after(header).any(|row| row.evidence(column) > 0)
                    || columns.get(column).is_some_and(|it| structure_rank(it) > 0)
            }
            other => matches!(other, Err(Doubt::Either(..))),
        };

        columns.extend((columns.len()..chosen.map_or(0, |column| column + 1)).map(untitled));
        rows.truncate(PREVIEW_ROWS);
        rows.iter_mut().for_each(|row| row.resize(columns.len(), String::new()));
        let titles = &sample.rows[..header.or(last_lead.map(|row| row + 1)).unwrap_or(0)];
        let is_bare_list = header.is_none() && splitter == Splitter::Delimiter('\t');
        Ok(Self {
            splitter,
            first_line: line + last_lead.map_or(0, |row| sample.rows[row].end as u64),
            title_rows: titles.iter().filter(|row| !row.is_comment).count(),
            has_header: header.is_some(),
            columns,
            rows,
            structure,
            name,
            has_structures,
            is_own_csv,
            is_escaped: is_own_csv || is_own_smiles || (is_bare_list && chosen == Some(0)),
        })
    }

    /// Queries have no flag to choose a column with, and none may pass for a header in silence.
    /// So the first of two equally likely columns is taken, with the remark that is returned, and
    /// where no column is found, the first word of each line.
    pub fn adapt_to_queries(&mut self) -> io::Result<Option<String>> {
        let (mut remark, is_one_column) = (None, self.columns.len() == 1);
        match self.structure {
            Err(doubt @ Doubt::Either(first, _)) => {
                remark = Some(format!("{}; the queries are the first", self.explain(doubt)));
                self.structure = Ok(StructureColumn::at(first));
            }
            Err(doubt @ (Doubt::Codes(_) | Doubt::InchiKeys(_))) if !is_one_column => {
                let cause = self.explain(doubt);
                return Err(io::Error::other(format!("{cause}; head the queries \"SMILES\"")));
            }
            _ => {}
        }
        let is_titled = self.has_header && structure_rank(&self.title(0)) > 0;
        if self.structure.is_err() || (is_one_column && !is_titled) {
            if self.splitter != Splitter::Sheet {
                self.splitter = Splitter::Words(2);
            }
            (self.first_line, self.has_header) = (1, false);
            (self.columns, self.structure) = (vec![untitled(0)], Ok(StructureColumn::at(0)));
        }
        Ok(remark)
    }

    /// Whether it is SMILES and names alone, in which there is nothing to choose.
    pub fn is_plain_list(&self) -> bool {
        let is_first = self.structure.is_ok_and(|it| it.column == 0);
        !self.has_header && self.columns.len() <= 2 && is_first
    }

    /// Whether the column in which structures were seen holds words as often, under no telling
    /// heading.
    pub fn is_prose(&self) -> bool {
        self.structure.is_ok_and(|StructureColumn { column, .. }| {
            let count =
                |test: fn(&str) -> bool| self.rows.iter().filter(|it| test(&it[column])).count();
            structure_rank(&self.title(column)) < CERTAIN
                && count(|cell| evidence(cell) >= CONVINCING).max(1) <= count(is_wording)
        })
    }

    pub fn into_preview(self) -> Preview {
        Preview {
            sheet: None,
            doubt: self.structure.err().map(|doubt| self.explain(doubt)),
            smiles_column: self.structure.ok().map(|it| it.column),
            name_column: self.name.column,
            columns: self.columns,
            rows: self.rows,
        }
    }

    /// In a bare list of SMILES, names may begin only after the sampled rows.
    pub fn name_column(&self) -> Option<usize> {
        self.name.column.or((!self.has_header && self.columns.len() == 1).then_some(1))
    }

    pub fn title(&self, column: usize) -> String {
        self.columns.get(column).cloned().unwrap_or_else(|| untitled(column))
    }

    /// The column of the structures, or a message that says how to choose one.
    pub fn structure_column(&self) -> io::Result<StructureColumn> {
        self.structure.map_err(|doubt| {
            let cause = self.explain(doubt);
            io::Error::other(format!("{cause}; choose a column with --smiles-column"))
        })
    }

    /// What was guessed, in one line. `None` for a SMILES file, where nothing was.
    pub fn summary(&self) -> Option<String> {
        let is_spaced = matches!(self.splitter, Splitter::Words(_) | Splitter::Delimiter('\t'));
        let structure = self.structure.ok().filter(|_| !(is_spaced && self.is_plain_list()))?;
        let with_spare = |column, spare: Option<usize>| match spare {
            Some(spare) => format!("{} or else {}", self.mention(column), self.mention(spare)),
            None => self.mention(column),
        };
        let mut line = format!("structures from {}", with_spare(structure.column, structure.spare));
        line.extend(structure.rival.map(|rival| format!(" (not {})", self.mention(rival))));
        line += &match self.name.column {
            Some(column) => format!(", names from {}", with_spare(column, self.name.spare)),
            None => ", no names".to_owned(),
        };
        match self.title_rows {
            0 => {}
            1 => line += "; 1 title row passed over",
            rows => line += &format!("; {rows} title rows passed over"),
        }
        Some(if self.is_own_csv { line + "; \"record\" is numbered anew" } else { line })
    }

    fn explain(&self, doubt: Doubt) -> String {
        match doubt {
            Doubt::Either(one, other) => {
                format!("both {} and {} hold structures", self.mention(one), self.mention(other))
            }
            Doubt::Codes(column) => {
                let cells = self.rows.iter().filter_map(|row| row.get(column));
                let mut examples: Vec<_> = cells.filter(|it| !it.is_empty()).cloned().collect();
                examples.dedup();
                examples.truncate(3);
                let (column, examples) = (self.mention(column), listed(&examples));
                format!("no structures were found: {column} seems to hold codes ({examples})")
            }
            Doubt::InchiKeys(column) => {
                format!("{} holds InChIKeys, and {INCHI_KEY_IS_NO_STRUCTURE}", self.mention(column))
            }
            Doubt::NotFound => {
                format!("no SMILES or InChI were found in its columns ({})", listed(&self.columns))
            }
        }
    }

    /// A column as a message names it.
    fn mention(&self, column: usize) -> String {
        match self.title(column) {
            title if title == untitled(column) => title.to_lowercase(),
            title => quoted(&title),
        }
    }
}

/// Whether a table is our own export as CSV, and whether as SMILES with a header.
fn own_export(
    splitter: Splitter,
    headings: Option<&[String]>,
    rows: &[Vec<String>],
) -> (bool, bool) {
    let is_written_with = |delimiter, titles: &[&str]| {
        splitter == Splitter::Delimiter(delimiter)
            && headings.and_then(|it| it.get(..titles.len())).is_some_and(|it| it == titles)
    };
    let is_numbered = |row: &Vec<String>| {
        row.get(RECORD_COLUMN).is_some_and(|number| number.parse::<u32>().is_ok())
    };
    let is_csv = is_written_with(',', CSV_TITLES) && rows.first().is_some_and(is_numbered);
    (is_csv, is_written_with('\t', SMILES_TITLES))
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

pub(in crate::formats) fn listed(titles: &[String]) -> String {
    let shown: Vec<_> = titles.iter().take(LISTED_TITLES).map(|title| quoted(title)).collect();
    shown.join(", ") + if titles.len() > LISTED_TITLES { ", ..." } else { "" }
}
