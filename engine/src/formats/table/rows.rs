//! Splits a table whose layout is known into rows, and makes records of them.

use std::io;

use super::cells::{Cells, Splitter, is_block};
use super::heuristics::{CONVINCING, evidence, is_molfile, untitled};
use super::layout::TableLayout;
use super::sample::is_remark;
use crate::chem::{opens_block, split_smiles};
use crate::formats::loader::Loader;
use crate::formats::molfile::Molfile;
use crate::formats::smiles::smiles_record;
use crate::formats::text::{LineReader, RawRecord};
use crate::formats::{Entry, Problem, Record};
use crate::graph::Kind;

/// How far a cell in quotes may run on over further lines.
const LONGEST_QUOTE: usize = 1 << 20;

pub(super) struct RowReader<'a> {
    layout: &'a TableLayout,
    structure: usize,
}

impl<'a> RowReader<'a> {
    /// Passes over the title and header in `text`.
    pub fn new(layout: &'a TableLayout, text: &mut LineReader) -> io::Result<Self> {
        let structure = layout.structure_column()?;
        text.skip_lines(layout.leading_lines)?;
        Ok(Self { layout, structure })
    }

    pub fn load(&self, mut text: LineReader, loader: &mut Loader) -> io::Result<()> {
        loader.expect(Kind::Molecules)?;
        if self.layout.has_header {
            let title = |column| format!("{:?}", self.layout.title(column));
            let names = self.layout.name_column().map_or("no column".to_owned(), title);
            loader.note(format!("structures from {}, names from {names}", title(self.structure)));
        }
        // The schema gets the columns in the order of the file, even those that stay empty. One
        // with neither heading nor values is only a margin, unless a later row fills it.
        let mut columns = Vec::new();
        for column in 0..self.layout.table.columns.len() {
            let title = self.layout.title(column);
            let is_margin = title == untitled(column)
                && self.layout.table.rows.iter().all(|row| row[column].is_empty());
            let place = (self.is_field(column) && !is_margin).then(|| loader.column(&title));
            columns.push(place.transpose().map_err(io::Error::other)?);
        }
        let parse = |raw: &RawRecord| Some(self.record(raw.line, &self.cells(raw)?));
        loader.load(
            || self.next_record(&mut text),
            parse,
            |loader, line, mut record: Record| {
                for (column, _) in &mut record.fields {
                    let known = columns.get(*column as usize).copied().flatten();
                    let added = || loader.column(&self.layout.title(*column as usize));
                    *column =
                        known.map_or_else(added, Ok).map_err(|cause| Problem::at(line, cause))?;
                }
                Ok(record)
            },
        )
    }

    /// A column of names is a field as well if it has a heading of its own, which would be lost.
    fn is_field(&self, column: usize) -> bool {
        let is_only_name = || {
            !self.layout.has_header
                || self
                    .layout
                    .table
                    .columns
                    .get(column)
                    .is_none_or(|it| it.eq_ignore_ascii_case("name"))
        };
        column != self.structure && !(Some(column) == self.layout.name_column() && is_only_name())
    }

    pub fn next_record(&self, text: &mut LineReader) -> io::Result<Option<RawRecord>> {
        let mut lines = 1;
        if text.peek()?.is_some_and(|line| line.contains('"')) {
            let ahead = text.ahead(LONGEST_QUOTE)?;
            let row = &ahead[..self.layout.splitter.row_length(ahead)];
            // Two stray quotes, such as ditto marks, can enclose what are rows in their own right.
            let is_whole = |line: &str| {
                let cells = self.layout.splitter.split(line);
                cells.len() == self.layout.table.columns.len()
                    && evidence(&cells[self.structure]) >= CONVINCING
            };
            lines = row.lines().count();
            if lines > 1 && row.lines().take(1).all(is_whole) && row.lines().skip(1).any(is_whole) {
                lines = 1;
            }
        }
        let Some(mut raw) = text.next_line()? else { return Ok(None) };
        (1..lines).try_for_each(|_| text.extend(&mut raw))?;
        Ok(Some(raw))
    }

    /// `None` for what is no record: an empty row, a comment, or the header over again.
    pub fn cells<'p>(&self, raw: &'p RawRecord) -> Option<Cells<'p>> {
        let mut cells = self.layout.splitter.split(&raw.text);
        while cells.pop_if(|cell| cell.trim().is_empty()).is_some() {}
        let structure = self.structure_in(&cells).trim();
        let is_header =
            self.layout.has_header && structure == self.layout.table.columns[self.structure];
        let is_comment =
            is_remark(&raw.text, false) && is_remark(&raw.text, evidence(structure) > 0);
        if cells.is_empty() || is_header || is_comment {
            return None;
        }
        self.rejoin_name(&mut cells);
        self.rejoin_block(&mut cells);
        Some(cells)
    }

    pub fn structure_in<'c>(&self, cells: &'c Cells) -> &'c str {
        cells.get(self.structure).map_or("", |cell| cell)
    }

    /// A name such as 2,4-dinitrophenol that lacks its quotes pushes the later cells to the right.
    fn rejoin_name(&self, cells: &mut Cells) {
        let extra = cells.len().saturating_sub(self.layout.table.columns.len());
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
                && cells.len() <= self.layout.table.columns.len()
                && Some(next) != self.layout.name_column();
            // What is left of a block that is never closed may hold the name as well.
            let stays = is_column || !is_block(block);
            cells[self.structure] = format!("{} {block}", cells[self.structure].trim()).into();
            if !stays {
                cells.remove(next);
            }
        }
    }

    /// The fields are numbered by the columns of the file.
    fn record(&self, line: u64, cells: &Cells) -> Entry {
        let mut record = self.molecule(line, self.structure_in(cells))?;
        let name = self.layout.name_column().and_then(|column| cells.get(column));
        if let Some(name) = name.map(|name| name.trim()).filter(|name| !name.is_empty()) {
            record.name = name.to_owned();
        }
        let values = (0..).zip(cells.iter().map(|cell| cell.trim()));
        let values =
            values.filter(|&(column, value)| !value.is_empty() && self.is_field(column as usize));
        record.fields = values.map(|(column, value)| (column, value.to_owned())).collect();
        Ok(record)
    }

    fn molecule(&self, line: u64, cell: &str) -> Entry {
        if is_molfile(cell) {
            let raw = RawRecord::new(line, format!("{}\n", cell.trim_end()));
            return Molfile::parse(&raw)?.into_record(&raw);
        }
        // SMILES files mix tabs and spaces. Anywhere else, a space is a fault in the SMILES.
        let may_hold_name =
            self.structure == 0 && self.layout.splitter == Splitter::Delimiter('\t');
        let cell = cell.trim();
        let name = match split_smiles(cell) {
            (_, _, name) if may_hold_name && !opens_block(name) => name,
            _ => "",
        };
        let record = smiles_record(&cell[..cell.len() - name.len()], line)?;
        Ok(Record { name: name.to_owned(), ..record })
    }
}
