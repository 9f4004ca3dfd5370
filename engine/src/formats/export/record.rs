//! A record on its way out, and the trait that every export format implements.

use std::io;

use crate::chem::{molecule_drawing, write_cxsmiles};
use crate::graph::{FlatGraph, Kind};

/// All that can be written of one record.
pub struct ExportRecord<'a> {
    pub kind: Kind,
    pub number: u32,
    pub graph: FlatGraph<'a>,
    pub name: &'a str,
    /// The SMILES or molfile that it was read from, if that was kept.
    pub source: &'a str,
    /// What follows the format's own columns: a title for each value, and the values.
    pub titles: &'a [String],
    pub values: &'a [String],
}

/// Turns records into bytes, each by itself, so that many are done at once.
pub trait RecordFormat: Sync {
    fn name(&self) -> &'static str;

    fn extension(&self) -> &'static str;

    /// The titles of the columns that it fills itself. `None` if it cannot hold such records.
    fn own_titles(&self, kind: Kind) -> Option<&'static [&'static str]>;

    /// Whether it can also be a bare list, with no header and no fields.
    fn can_be_bare(&self) -> bool {
        false
    }

    /// What comes before the first record.
    fn header(&self, titles: &[String]) -> io::Result<Vec<u8>>;

    fn record(&self, record: &ExportRecord) -> io::Result<Vec<u8>>;
}

/// Whether the source text of a record is a molfile, and not SMILES.
pub fn is_molfile(source: &str) -> bool {
    source.contains('\n')
}

/// The SMILES that a molecule was read from, or else one written for it, with its CXSMILES block.
pub fn smiles_of(source: &str, graph: &FlatGraph) -> String {
    if source.is_empty() || is_molfile(source) {
        write_cxsmiles(&molecule_drawing(&graph.to_graph()))
    } else {
        source.to_owned()
    }
}
