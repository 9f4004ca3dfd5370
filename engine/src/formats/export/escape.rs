//! Puts a user's text into each format so that it stays text, and cannot pass for anything else.

use std::borrow::Cow;
use std::io;

/// A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub fn spreadsheet_text(cell: &str) -> Cow<'_, str> {
    let trimmed = cell.trim_start();
    let is_number = || trimmed.replacen(',', ".", 1).parse().is_ok_and(f64::is_finite);
    if trimmed.starts_with(['=', '+', '-', '@']) && !is_number() {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

pub(super) fn csv_row<'a>(cells: impl Iterator<Item = &'a str>) -> io::Result<Vec<u8>> {
    let mut row = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    row.write_record(cells.map(|cell| spreadsheet_text(cell).into_owned()))?;
    row.into_inner().map_err(|error| error.into_error())
}

/// A SMILES file has no quotes, so tabs and line breaks in a cell become spaces.
pub(super) fn tabbed_row<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<u8> {
    let cells: Vec<_> = cells.map(|cell| one_line(&spreadsheet_text(cell))).collect();
    (cells.join("\t") + "\n").into_bytes()
}

/// One record of an SD file. `name` takes the place of the molfile's title.
pub(super) fn sd_record<'a>(
    molfile: &str,
    name: &str,
    fields: impl Iterator<Item = (&'a str, &'a str)>,
) -> Vec<u8> {
    let (_, untitled) = molfile.split_once('\n').unwrap_or_default();
    let title = if name.is_empty() { String::new() } else { sd_line(name) };
    let mut record = format!("{title}\n{untitled}");
    for (title, value) in fields.filter(|(_, value)| !value.is_empty()) {
        record += &format!(">  <{}>\n", one_line(title));
        record.extend(value.lines().map(|line| sd_line(line) + "\n"));
        record.push('\n');
    }
    (record + "$$$$\n").into_bytes()
}

/// A space in front keeps a line from ending its field or record, or from starting a field.
fn sd_line(line: &str) -> String {
    let is_heading = line.starts_with('>') && line.contains('<');
    let lead = if line.is_empty() || line.starts_with("$$$$") || is_heading { " " } else { "" };
    lead.to_owned() + &line.replace(|letter: char| letter.is_control() && letter != '\t', " ")
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
