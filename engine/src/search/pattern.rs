//! A query as patterns for one collection: checked, perceived, and tied to its drawing.

use rustc_hash::FxHashSet;

use super::smarts_bonds::infer_bond_labels;
use super::{MAX_QUERY_ATOMS, Query, SearchError, SearchOptions};
use crate::chem::{self, Alternative, Alternatives, Drawing, Reading, Symbol};
use crate::graph::{Kind, MAX_EDGES};
use crate::store::Collection;

impl From<&SearchOptions> for Reading {
    fn from(options: &SearchOptions) -> Self {
        Self { stereo: options.stereo, tautomers: options.tautomers, exact: false }
    }
}

/// The patterns of which a record must contain one to contain a query.
pub fn alternatives(
    collection: &Collection,
    query: &Query,
    reading: Reading,
) -> Result<Alternatives, SearchError> {
    let ignore_edge_labels = collection.parameters().ignore_edge_labels;
    let mut found = match (query, collection.kind()) {
        (Query::Drawing(drawing), kind) => {
            check_drawing(drawing, kind)?;
            match kind {
                Kind::Molecules => Alternatives::new(drawing, reading),
                Kind::Graphs => {
                    Alternative::from(chem::plain_pattern(drawing, collection.labels())).into()
                }
            }
        }
        (Query::Smarts(text), kind) => {
            check_smarts(kind)?;
            let mut pattern = chem::parse_smarts(text, reading.stereo)?;
            if !ignore_edge_labels {
                infer_bond_labels(&mut pattern);
            }
            Alternative::from(pattern).into()
        }
    };
    check_size(found.drawn().pattern.nodes.len(), found.drawn().pattern.edges.len())?;
    if ignore_edge_labels {
        found.list.iter_mut().for_each(|it| it.pattern.ignore_edge_labels());
    }
    Ok(found)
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
