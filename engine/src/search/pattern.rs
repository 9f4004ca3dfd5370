//! A query as a pattern for one collection: checked, perceived, and tied to its drawing.

use rustc_hash::FxHashSet;

use super::smarts_bonds::infer_bond_labels;
use super::{MAX_QUERY_ATOMS, Query, SearchError, SearchOptions};
use crate::chem::{self, Drawing, DrawnPattern, Symbol};
use crate::graph::{Kind, MAX_EDGES, NodeId};
use crate::matching::Pattern;
use crate::store::Collection;

/// What a record must contain to contain a query.
#[derive(Debug, Clone, PartialEq)]
pub struct QueryPattern {
    pub pattern: Pattern,
    /// The atom of the drawing that each node stands for. Empty for SMARTS.
    pub atom_of: Vec<NodeId>,
    /// The bond of the drawing that each edge stands for. Empty for SMARTS.
    pub bond_of: Vec<usize>,
}

impl QueryPattern {
    /// Of `options`, only the switches count.
    pub fn new(
        collection: &Collection,
        query: &Query,
        options: &SearchOptions,
    ) -> Result<Self, SearchError> {
        let mut compiled = match query {
            Query::Drawing(drawing) => Self::drawn(collection, drawing, options)?,
            Query::Smarts(text) => Self::typed(collection, text, options)?,
        };
        check_size(compiled.pattern.nodes.len(), compiled.pattern.edges.len())?;
        if collection.parameters().ignore_edge_labels {
            compiled.pattern.ignore_edge_labels();
        }
        Ok(compiled)
    }

    fn typed(
        collection: &Collection,
        text: &str,
        options: &SearchOptions,
    ) -> Result<Self, SearchError> {
        check_smarts(collection.kind())?;
        let mut pattern = chem::parse_smarts(text, options.stereo)?;
        if !collection.parameters().ignore_edge_labels {
            infer_bond_labels(&mut pattern);
        }
        Ok(Self { pattern, atom_of: Vec::new(), bond_of: Vec::new() })
    }

    fn drawn(
        collection: &Collection,
        drawing: &Drawing,
        options: &SearchOptions,
    ) -> Result<Self, SearchError> {
        check_drawing(drawing, collection.kind())?;
        let DrawnPattern { pattern, atom_of, bond_of, .. } = match collection.kind() {
            Kind::Molecules => chem::drawn_pattern(drawing, options.stereo),
            Kind::Graphs => chem::plain_pattern(drawing, collection.labels()),
        };
        Ok(Self { pattern, atom_of, bond_of })
    }
}

pub(super) fn check_smarts(kind: Kind) -> Result<(), SearchError> {
    match kind {
        Kind::Molecules => Ok(()),
        Kind::Graphs => {
            Err(SearchError::refused("SMARTS is for molecules, and these are plain graphs"))
        }
    }
}

fn check_size(atoms: usize, bonds: usize) -> Result<(), SearchError> {
    if atoms == 0 {
        return Err(SearchError::refused("the query is empty"));
    }
    if atoms > MAX_QUERY_ATOMS || bonds > MAX_EDGES {
        return Err(SearchError::Refused(format!(
            "the query has {atoms} atoms and {bonds} bonds, and the limits are {MAX_QUERY_ATOMS} \
             and {MAX_EDGES}"
        )));
    }
    Ok(())
}

pub(super) fn check_drawing(drawing: &Drawing, kind: Kind) -> Result<(), SearchError> {
    check_size(drawing.atoms.len(), drawing.bonds.len())?;
    let mut joined = FxHashSet::with_capacity_and_hasher(drawing.bonds.len(), <_>::default());
    for (number, (from, to)) in (1..).zip(drawing.ends()) {
        let fault = match (from.min(to), from.max(to)) {
            (_, last) if usize::from(last) >= drawing.atoms.len() => "ends at no atom",
            _ if from == to => "joins an atom to itself",
            ends if !joined.insert(ends) => "joins two atoms that are joined already",
            _ => continue,
        };
        return Err(SearchError::Refused(format!("bond {number} {fault}")));
    }
    // Read as a wildcard, a label would find molecules that have nothing to do with it.
    let is_graph = drawing.atoms.iter().any(|atom| matches!(atom.symbol, Symbol::Label(_)));
    if is_graph && kind == Kind::Molecules {
        return Err(SearchError::refused("the query is a plain graph, and these are molecules"));
    }
    Ok(())
}
