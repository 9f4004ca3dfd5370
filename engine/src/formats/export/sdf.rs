//! Molecules as an SD file.

use std::io;

use super::escape::one_line;
use super::structure::{Structure, cross_unread_double_bonds};
use super::{ExportRecord, Loss, RecordFormat, Written};
use crate::depict::lay_out;
use crate::formats::molfile::{Molfile, write_molfile};
use crate::formats::sdf;
use crate::graph::{Kind, NodeId};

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

    fn record(&self, record: &ExportRecord) -> io::Result<Written> {
        let (molfile, mut losses) = molfile_of(record);
        let (_, untitled) = molfile.split_once('\n').unwrap_or_default();
        let title = if record.name.is_empty() { String::new() } else { sd_line(record.name) };
        let fields = record.titles.iter().zip(record.values).filter(|(_, value)| !value.is_empty());
        let data: String = fields.clone().map(|(title, value)| sd_field(title, value)).collect();
        let is_intact = title.trim() == record.name.trim()
            && sdf::fields(&data).iter().map(|(title, value)| (title, value)).eq(fields);
        losses.extend((!is_intact).then_some(Loss::Text));
        Ok(Written { bytes: format!("{title}\n{untitled}{data}$$$$\n").into_bytes(), losses })
    }
}

/// The molfile that a record came from, which has the user's own coordinates, if other programs can
/// read it. Otherwise one that is laid out for it, with what that has lost.
fn molfile_of(record: &ExportRecord) -> (String, Vec<Loss>) {
    let structure = match Molfile::molecule_of(record.source) {
        Some(molecule) if molecule.is_portable => return (record.source.to_owned(), Vec::new()),
        Some(molecule) => Some(Structure::of_molfile(&molecule)),
        None => Structure::of_smiles(record.source),
    };
    let structure = structure.unwrap_or_else(|| Structure::of_graph(&record.graph));
    let mut drawing = lay_out(&structure.drawing);
    cross_unread_double_bonds(&mut drawing);
    let molfile = write_molfile(&drawing, "");
    // A layout that runs out of time or room may not show all the stereo.
    let copy = Molfile::molecule_of(&molfile).map(|molecule| molecule.drawing);
    let order: Vec<_> = (0..structure.drawing.atoms.len() as NodeId).collect();
    (molfile, structure.losses(copy.as_ref(), &order))
}

fn sd_field(title: &str, value: &str) -> String {
    let lines: String = value.lines().map(|line| sd_line(line) + "\n").collect();
    format!(">  <{}>\n{lines}\n", one_line(title))
}

/// A space in front keeps a line from ending its field or record, or from starting a field.
fn sd_line(line: &str) -> String {
    let is_heading = line.starts_with('>') && line.contains('<');
    let lead = if line.is_empty() || line.starts_with("$$$$") || is_heading { " " } else { "" };
    lead.to_owned() + &line.replace(|letter: char| letter.is_control() && letter != '\t', " ")
}
