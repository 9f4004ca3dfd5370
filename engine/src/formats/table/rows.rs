//! Makes records of the rows of a table whose layout is known.

use std::io;

use super::cells::{Cells, Splitter, is_block};
use super::evidence::{
    CONVINCING, evidence, is_molfile, is_placeholder, is_spreadsheet_error, is_wording,
};
use super::headings::{UNTITLED, untitled};
use super::layout::{RECORD_COLUMN, TableLayout};
use super::quotes::RowSplitter;
use super::sample::is_remark;
use super::structure::Structure;
use crate::chem::{opens_block, split_smiles};
use crate::formats::Problem;
use crate::formats::export::unescaped;
use crate::formats::loader::{Loader, MAX_COLUMNS};
use crate::formats::record::quoted;
use crate::formats::text::{LineReader, RawRecord, is_comment};
use crate::graph::Kind;

/// The most bytes that are kept of a name or a field. A spreadsheet's cell holds far fewer.
const LONGEST_CELL: usize = 1 << 20;

pub(super) struct RowReader<'a> {
    layout: &'a TableLayout,
    structure: usize,
    spare_structure: Option<usize>,
}

impl<'a> RowReader<'a> {
    /// Fails if the column of the structures is in doubt.
    pub fn new(layout: &'a TableLayout) -> io::Result<Self> {
        let chosen = layout.structure_column()?;
        Ok(Self { layout, structure: chosen.column, spare_structure: chosen.spare })
    }

    /// Passes over the title and header in `text`, and gives what takes the rows from it.
    pub fn row_splitter(&self, text: &mut LineReader) -> io::Result<RowSplitter> {
        text.skip_lines(self.layout.first_line.saturating_sub(text.line()) as usize)?;
        let doubts_quotes = !self.layout.is_own_csv;
        Ok(RowSplitter::new(self.layout.splitter, doubts_quotes.then_some(self.structure)))
    }

    pub fn load(&self, mut text: LineReader, loader: &mut Loader) -> io::Result<()> {
        loader.expect(Kind::Molecules)?;
        if let Some(summary) = self.layout.summary() {
            loader.note(summary);
        }
        let is_titled = |title: &String| !title.starts_with(UNTITLED);
        let has_fields = (0..self.layout.columns.len()).any(|column| self.is_field(column));
        if !self.layout.has_header && has_fields && loader.schema.columns.iter().any(is_titled) {
            loader.warn("it has no header, so its fields do not join those of the files before it");
        }
        let columns = self.add_columns(loader)?;
        let (mut splitter, mut open_structures) = (self.row_splitter(&mut text)?, 0_u64);
        loader.load(
            || splitter.next_row(&mut text),
            |raw| {
                let (cells, width) = self.cells_and_width(raw)?;
                Some(self.record(raw.line, &cells, width))
            },
            |loader, line, Structure { mut record, is_one_of_several }| {
                open_structures += u64::from(is_one_of_several);
                for (column, _) in &mut record.fields {
                    let known = columns.get(*column as usize).copied().flatten();
                    let added = || loader.column(&self.layout.title(*column as usize));
                    *column =
                        known.map_or_else(added, Ok).map_err(|cause| Problem::at(line, cause))?;
                }
                Ok(record)
            },
        )?;
        if let Some(warning) = splitter.warning() {
            loader.warn(warning);
        }
        if open_structures > 0 {
            loader.warn(format!(
                "an InChI leaves tautomers, the places of charges and bonds to metals open, so one \
                 form was chosen for {open_structures} of the records; Tautomers (--tautomers) \
                 finds them by another tautomer"
            ));
        }
        Ok(())
    }

    /// The place of each field in the schema, which gets them in the order of the file, even those
    /// that stay empty. One with neither heading nor values is only a margin, unless a later row
    /// fills it.
    fn add_columns(&self, loader: &mut Loader) -> io::Result<Vec<Option<u32>>> {
        let places = self.layout.columns.iter().enumerate().map(|(column, title)| {
            let is_margin = !self.layout.is_own_csv
                && *title == untitled(column)
                && self.layout.rows.iter().all(|row| row[column].is_empty());
            (self.is_field(column) && !is_margin).then(|| loader.column(title)).transpose()
        });
        places.collect::<Result<_, _>>().map_err(io::Error::other)
    }

    /// A column of names is a field as well if it has a heading of its own, which would be lost.
    fn is_field(&self, column: usize) -> bool {
        let is_only_name = || {
            !self.layout.has_header
                || self.layout.columns.get(column).is_none_or(|it| it.eq_ignore_ascii_case("name"))
        };
        let is_name = Some(column) == self.layout.name_column() && is_only_name();
        let is_old_number = self.layout.is_own_csv && column == RECORD_COLUMN;
        column != self.structure && !is_name && !is_old_number
    }

    /// `None` for what is no record: an empty row, a comment, or the header over again.
    pub fn cells<'p>(&self, raw: &'p RawRecord) -> Option<Cells<'p>> {
        Some(self.cells_and_width(raw)?.0)
    }

    /// The same, and how many cells there were before a name was put together again.
    fn cells_and_width<'p>(&self, raw: &'p RawRecord) -> Option<(Cells<'p>, usize)> {
        let mut cells = self.layout.splitter.split(&raw.text);
        while cells.pop_if(|cell| cell.trim().is_empty()).is_some() {}
        let is_header = self.layout.has_header
            && cell(&cells, self.structure).trim() == self.layout.columns[self.structure];
        if cells.is_empty() || is_header {
            return None;
        }
        let width = cells.len();
        self.rejoin_name(&mut cells);
        let rejoined = width - cells.len();
        self.rejoin_block(&mut cells);
        let width = cells.len() + rejoined;
        (!self.is_comment(&raw.text, &cells)).then_some((cells, width))
    }

    /// A row that holds a structure is no comment, and nor is one such as `#12` with a broken one
    /// or none.
    fn is_comment(&self, row: &str, cells: &Cells) -> bool {
        let first = cell(cells, 0).trim();
        let is_numbered = || {
            self.structure > 0
                && first.strip_prefix('#').is_some_and(|it| it.parse::<u64>().is_ok())
        };
        if !is_comment(row.trim_start()) || is_spreadsheet_error(first) || is_numbered() {
            return false;
        }
        let structure = self.structure_in(cells);
        match (is_remark(row), self.layout.splitter.is_worded()) {
            (true, true) => evidence(structure) < CONVINCING,
            (false, false) if self.structure > 0 && cells.len() == self.layout.columns.len() => {
                is_wording(structure) && evidence(structure) == 0
            }
            _ => evidence(structure) == 0,
        }
    }

    pub fn structure_in<'c>(&self, cells: &'c Cells) -> &'c str {
        cell_or_spare(cells, self.structure, self.spare_structure)
    }

    /// A name such as 2,4-dinitrophenol that lacks its quotes pushes the later cells to the right.
    fn rejoin_name(&self, cells: &mut Cells) {
        let extra = cells.len().saturating_sub(self.layout.columns.len());
        if let (Splitter::Delimiter(delimiter), Some(name), 1..) =
            (self.layout.splitter, self.layout.name_column(), extra)
            && name < self.structure
            && evidence(&cells[self.structure + extra]) > evidence(&cells[self.structure])
        {
            let whole = cells[name..=name + extra].join(&delimiter.to_string());
            cells.splice(name..=name + extra, [whole.into()]);
        }
    }

    /// A CXSMILES block may follow its SMILES after a tab. It then stays a field too only if the
    /// header has room for it.
    fn rejoin_block(&self, cells: &mut Cells) {
        let next = self.structure + 1;
        let Some(block) = cells.get(next).map(|cell| cell.trim()) else { return };
        if opens_block(block) && split_smiles(&cells[self.structure]).1.is_none() {
            let is_column = self.layout.has_header
                && cells.len() <= self.layout.columns.len()
                && Some(next) != self.layout.name_column();
            // What is left of a block that is never closed may hold the name as well.
            let stays = is_column || !is_block(block);
            cells[self.structure] = format!("{} {block}", cells[self.structure].trim()).into();
            if !stays {
                cells.remove(next);
            }
        }
    }

    /// Why the cells of a row that had `width` of them may lie under the wrong headings.
    fn misalignment(&self, cells: &Cells, width: usize) -> Option<String> {
        let (headings, name) = (self.layout.columns.len(), self.layout.name_column());
        let is_shifted = match self.layout.splitter {
            _ if !self.layout.has_header => false,
            // With the name alone before the structure, no other cell can have held the delimiter.
            Splitter::Delimiter(_) => {
                cells.len() > headings || (width > headings && self.structure > 1)
            }
            Splitter::Words(_) => {
                name.is_some_and(|name| name + 1 < headings)
                    && headings == cells.len()
                    && self.structure + 1 < headings
                    && cell(cells, headings - 1).contains(' ')
            }
            Splitter::LastWord | Splitter::Sheet => false,
        };
        let cause = "the row has more cells than the header, so its name and fields may be shifted; \
                     put a cell that holds the delimiter in quotes";
        is_shifted.then(|| cause.to_owned())
    }

    /// The fields are numbered by the columns of the file.
    fn record(&self, line: u64, cells: &Cells, width: usize) -> Result<Structure, Problem> {
        if cells.len() > MAX_COLUMNS {
            let cause = format!("the row has more cells than the limit of {MAX_COLUMNS}");
            return Err(Problem::at(line, cause));
        }
        let (structure, name_beside) = self.split_off_name(self.structure_in(cells));
        let mut read = Structure::read(structure, line)?;
        let record = &mut read.record;
        if let Some(cause) = self.misalignment(cells, width) {
            record.add_warning(line, cause);
        }
        let spare = self.layout.name.spare;
        let name = self.layout.name_column().map(|column| cell_or_spare(cells, column, spare));
        if let Some(name) = name.into_iter().chain([name_beside]).find(|it| !it.trim().is_empty()) {
            record.name = self.value(name).to_owned();
        }
        for (column, cell) in cells.iter().enumerate().filter(|(_, it)| !it.trim().is_empty()) {
            if self.is_field(column) {
                record.fields.push((column as u32, self.value(cell).to_owned()));
            }
            if column != self.structure && cell.trim().len() > LONGEST_CELL {
                let (title, limit) = (quoted(&self.layout.title(column)), LONGEST_CELL >> 20);
                record.add_warning(line, format!("{title} is cut at the limit of {limit} MiB"));
            }
        }
        Ok(read)
    }

    /// SMILES files mix tabs and spaces. Anywhere else, a space is a fault in the SMILES.
    fn split_off_name<'c>(&self, cell: &'c str) -> (&'c str, &'c str) {
        let may_hold_name = self.structure == 0
            && self.layout.splitter == Splitter::Delimiter('\t')
            && !is_molfile(cell);
        match split_smiles(cell) {
            (_, _, name) if may_hold_name && !opens_block(name) => {
                let cell = cell.trim();
                cell.split_at(cell.len() - name.len())
            }
            _ => (cell, ""),
        }
    }

    fn value<'c>(&self, cell: &'c str) -> &'c str {
        let cell = cell.trim();
        // This formula is how a CSV file keeps Excel from dropping the zeros of 00123.
        let constant = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        let cell = constant.filter(|text| !text.contains('"')).unwrap_or(cell);
        let value = if self.layout.is_escaped { unescaped(cell) } else { cell };
        &value[..value.floor_char_boundary(LONGEST_CELL)]
    }
}

fn cell<'c>(cells: &'c Cells, column: usize) -> &'c str {
    cells.get(column).map_or("", |cell| cell)
}

fn cell_or_spare<'c>(cells: &'c Cells, column: usize, spare: Option<usize>) -> &'c str {
    let first = cell(cells, column);
    let spare = spare.filter(|_| is_placeholder(first)).map(|spare| cell(cells, spare));
    spare.filter(|spare| !is_placeholder(spare)).unwrap_or(first)
}
