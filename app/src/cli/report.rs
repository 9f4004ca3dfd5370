//! Prints rows or named facts as an aligned table, as JSON lines or as CSV.

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use gblender_engine::spreadsheet_text;
use serde::Serializer;
use serde_json::Value;

use super::terminal::harmless;
use super::{CliError, Output};

/// The widths of the columns come from this many rows, so that any number can stream past.
const MEASURED_ROWS: usize = 1000;
/// One long name does not push every other row apart.
const WIDEST_COLUMN: usize = 40;

/// How to print something other than records.
#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub enum ReportFormat {
    Table,
    Json,
    Csv,
}

/// The `--format` of a command that prints no records.
#[derive(Args)]
pub struct ReportFlags {
    /// How to print the results
    #[arg(long, default_value = "table", ignore_case = true)]
    pub format: ReportFormat,
}

impl ReportFormat {
    /// Prints rows that have a value for each column. JSON leaves out those that are null.
    pub fn print_rows(
        self,
        out: &mut Output,
        columns: &[&str],
        rows: impl IntoIterator<Item = Result<Vec<Value>, CliError>>,
    ) -> Result<(), CliError> {
        let mut rows = rows.into_iter();
        match self {
            Self::Table => {
                let mut table = Table::new(columns, 0);
                rows.try_for_each(|row| Ok::<_, CliError>(table.push(out, row?)?))?;
                Ok(table.print_held(out)?)
            }
            Self::Json => rows.try_for_each(|row| Ok(print_object(out, columns, &row?)?)),
            Self::Csv => {
                print_csv_line(out, columns.iter().map(|&column| column.to_owned()))?;
                rows.try_for_each(|row| Ok(print_csv_line(out, row?.iter().map(plain_text))?))
            }
        }
    }

    /// Prints one row, which a table shows as a line for each name.
    pub fn print_facts(self, out: &mut Output, facts: &[(&str, Value)]) -> Result<(), CliError> {
        if self != Self::Table {
            let (names, values): (Vec<_>, Vec<_>) = facts.iter().cloned().unzip();
            return self.print_rows(out, &names, [Ok(values)]);
        }
        let width = facts.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        for (name, value) in facts {
            let line = format!("{:width$}  {}", name.replace('_', " "), shown(value));
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

fn print_object(out: &mut Output, columns: &[&str], row: &[Value]) -> io::Result<()> {
    let entries = columns.iter().zip(row).filter(|(_, value)| !value.is_null());
    serde_json::Serializer::new(&mut *out).collect_map(entries)?;
    writeln!(out)
}

fn print_csv_line(out: &mut Output, cells: impl Iterator<Item = String>) -> io::Result<()> {
    let mut line = csv::Writer::from_writer(Vec::new());
    line.write_record(cells.map(|cell| spreadsheet_text(&cell).into_owned()))?;
    out.write_all(&line.into_inner().map_err(|error| error.into_error())?)
}

/// A table that is printed as its rows come.
pub struct Table<'a> {
    columns: &'a [&'a str],
    /// The first rows, until the layout is settled.
    held: Vec<Vec<Value>>,
    /// The width of each column, and whether it holds numbers.
    layout: Option<Vec<(usize, bool)>>,
    /// The least width of the first column.
    first_width: usize,
}

impl<'a> Table<'a> {
    pub fn new(columns: &'a [&'a str], first_width: usize) -> Self {
        Self { columns, held: Vec::new(), layout: None, first_width }
    }

    pub fn push(&mut self, out: &mut Output, row: Vec<Value>) -> io::Result<()> {
        self.held.push(row);
        if self.layout.is_some() || self.held.len() == MEASURED_ROWS {
            self.print_held(out)?;
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.layout.is_none() && self.held.is_empty()
    }

    /// Prints all that has come, which settles the layout.
    pub fn print_held(&mut self, out: &mut Output) -> io::Result<()> {
        let layout = match &self.layout {
            Some(layout) => layout,
            None => {
                let layout = (0..self.columns.len()).map(|at| self.measure(at)).collect();
                let heading = self.columns.iter().map(|column| column.replace('_', " ").into());
                self.held.insert(0, heading.collect());
                self.layout.insert(layout)
            }
        };
        for row in self.held.drain(..) {
            let mut line = String::new();
            for (value, &(width, is_number)) in row.iter().zip(layout) {
                let cell = shown(value);
                line += &if is_number {
                    format!("{cell:>width$}  ")
                } else {
                    format!("{cell:width$}  ")
                };
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn measure(&self, at: usize) -> (usize, bool) {
        let least = self.columns[at].len().max(if at == 0 { self.first_width } else { 0 });
        let widths = self.held.iter().map(|row| shown(&row[at]).chars().count());
        let width = widths.fold(least, usize::max).min(WIDEST_COLUMN);
        (width, self.held.iter().any(|row| row[at].is_number()))
    }
}

fn shown(value: &Value) -> String {
    match value {
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        other => harmless(&plain_text(other)),
    }
}

fn plain_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain_text).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    }
}
