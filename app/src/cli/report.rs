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
            Self::Table => print_table(out, columns, rows),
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

fn print_table(
    out: &mut Output,
    columns: &[&str],
    mut rows: impl Iterator<Item = Result<Vec<Value>, CliError>>,
) -> Result<(), CliError> {
    let first: Vec<_> = rows.by_ref().take(MEASURED_ROWS).collect::<Result<_, _>>()?;
    let layout: Vec<_> = (0..columns.len())
        .map(|at| {
            let widths = first.iter().map(|row| shown(&row[at]).chars().count());
            let width = widths.fold(columns[at].len(), usize::max).min(WIDEST_COLUMN);
            (width, first.iter().any(|row| row[at].is_number()))
        })
        .collect();
    let heading = columns.iter().map(|column| column.replace('_', " ").into()).collect();
    for row in [heading].into_iter().chain(first).map(Ok).chain(rows) {
        let mut line = String::new();
        for (value, &(width, is_number)) in row?.iter().zip(&layout) {
            let cell = shown(value);
            line +=
                &if is_number { format!("{cell:>width$}  ") } else { format!("{cell:width$}  ") };
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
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
