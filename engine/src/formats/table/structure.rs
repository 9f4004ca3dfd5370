//! Reads the structure in a cell, be it a SMILES, an InChI or a molfile.

use super::evidence::is_molfile;
use crate::chem::{is_inchi, parse_inchi};
use crate::formats::molfile::Molfile;
use crate::formats::record::quoted;
use crate::formats::smiles::smiles_record;
use crate::formats::text::RawRecord;
use crate::formats::{Problem, Record};

pub(super) struct Structure {
    pub record: Record,
    /// Whether it is one of several that its InChI stands for. That is true of too many to make a
    /// warning for each.
    pub is_one_of_several: bool,
}

impl Structure {
    pub fn read(cell: &str, line: u64) -> Result<Self, Problem> {
        let (text, mut is_one_of_several) = (cell.trim(), false);
        let record = if is_molfile(cell) {
            let raw = RawRecord::new(line, format!("{}\n", cell.trim_end()));
            Molfile::parse(&raw)?.into_record(&raw)?
        } else if is_inchi(text) {
            let read = parse_inchi(text)
                .map_err(|cause| Problem::at(line, format!("{cause}, in {}", quoted(text))))?;
            is_one_of_several = !read.assumed.is_empty();
            Record::molecule(&read.drawing, line, read.unread)?
        } else {
            smiles_record(text, line)?
        };
        Ok(Self { record, is_one_of_several })
    }
}
