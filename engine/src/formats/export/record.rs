//! A record on its way out, and the trait that every export format implements.

use std::io;

use super::Loss;
use super::structure::Structure;
use crate::chem::{parse_cxsmiles, write_cxsmiles, write_cxsmiles_in_order};
use crate::formats::molfile::Molfile;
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

/// One record in a format.
pub struct Written {
    pub bytes: Vec<u8>,
    /// No loss is listed twice.
    pub losses: Vec<Loss>,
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

    fn record(&self, record: &ExportRecord) -> io::Result<Written>;
}

/// Whether the source text of a record is a molfile, and not SMILES.
pub fn is_molfile(source: &str) -> bool {
    source.contains('\n')
}

/// The SMILES that a molecule was read from, or else one written for it, with its CXSMILES block.
pub fn smiles_of(source: &str, graph: &FlatGraph) -> String {
    structure_for_smiles(source, graph)
        .map_or_else(|| source.to_owned(), |structure| write_cxsmiles(&structure.drawing))
}

impl ExportRecord<'_> {
    /// What a table says of the structure: the SMILES, or the numbers of nodes and edges.
    pub(super) fn structure_cells(&self) -> (Vec<String>, Vec<Loss>) {
        if self.kind == Kind::Graphs {
            let counts = [self.graph.node_count(), self.graph.edge_count()];
            return (counts.map(|count| count.to_string()).into(), Vec::new());
        }
        let (smiles, losses) = self.smiles();
        (vec![smiles], losses)
    }

    /// As [`smiles_of`], with what that SMILES has lost.
    pub(super) fn smiles(&self) -> (String, Vec<Loss>) {
        let Some(structure) = structure_for_smiles(self.source, &self.graph) else {
            return (self.source.to_owned(), Vec::new());
        };
        let (smiles, order) = write_cxsmiles_in_order(&structure.drawing);
        let copy = parse_cxsmiles(&smiles).ok().map(|read| read.drawing);
        (smiles, structure.losses(copy.as_ref(), &order))
    }
}

/// `None` if the source text is SMILES already.
fn structure_for_smiles(source: &str, graph: &FlatGraph) -> Option<Structure> {
    (source.is_empty() || is_molfile(source)).then(|| match Molfile::molecule_of(source) {
        Some(molecule) => Structure::of_molfile(&molecule),
        None => Structure::of_graph(graph),
    })
}
