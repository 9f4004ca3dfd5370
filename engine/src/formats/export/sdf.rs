//! Molecules as an SD file.

use std::io;

use super::escape::one_line;
use super::{ExportRecord, RecordFormat, is_molfile};
use crate::chem::molecule_drawing;
use crate::depict::lay_out;
use crate::formats::write_molfile;
use crate::graph::Kind;

pub(super) struct Sdf;

impl RecordFormat for Sdf {
    fn name(&self) -> &'static str {
        "SDF"
    }

    fn extension(&self) -> &'static str {
        "sdf"
    }

    fn own_titles(&self, kind: Kind) -> Option<&'static [&'static str]> {
        (kind == Kind::Molecules).then_some(&[])
    }

    fn header(&self, _: &[String]) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn record(&self, record: &ExportRecord) -> io::Result<Vec<u8>> {
        // The molfile that a record came from has the user's own coordinates.
        let molfile = match is_molfile(record.source) {
            true => record.source.to_owned(),
            false => write_molfile(&lay_out(&molecule_drawing(&record.graph.to_graph())), ""),
        };
        let fields = record.titles.iter().zip(record.values);
        Ok(sd_record(&molfile, record.name, fields.map(|(title, value)| (&**title, &**value))))
    }
}

/// One record of an SD file. `name` takes the place of the molfile's title.
fn sd_record<'a>(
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
