//! Tells whether an answer still belongs to a query that has been edited since.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::chem::{Atom, Bond, stereo_marks};
use crate::depict::is_plain_graph;
use crate::search::Query;

/// Changes with every action that can change the hits, and not with a move that keeps the stereo.
///
/// It is a hash of the content and not a counter, so that a query has its old revision again however
/// the user returns to it: by undo, by Backspace in its text, or by erasing the last bond.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct QueryRevision(u64);

impl QueryRevision {
    pub fn of(query: &Query) -> Self {
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(query).hash(&mut hasher);
        match query {
            Query::Smarts(text) => text.hash(&mut hasher),
            Query::Drawing(drawing) => {
                (drawing.atoms.len(), drawing.bonds.len()).hash(&mut hasher);
                drawing.atoms.iter().for_each(|atom| hash_atom(atom, &mut hasher));
                for Bond { from, to, kind, wedge, topology } in &drawing.bonds {
                    (from, to, kind, wedge, topology).hash(&mut hasher);
                }
                if !is_plain_graph(drawing) {
                    stereo_marks(drawing).hash(&mut hasher);
                }
            }
        }
        Self(hasher.finish())
    }
}

impl Default for QueryRevision {
    fn default() -> Self {
        Self::of(&Query::default())
    }
}

/// Every field is named, so that a new one cannot be forgotten.
fn hash_atom(atom: &Atom, hasher: &mut impl Hasher) {
    let Atom {
        position: _,
        symbol,
        charge,
        isotope,
        hydrogens,
        aromatic,
        no_further_substituents,
        topology,
        aromaticity,
        or_hydrogen,
        stereo_group,
        map,
    } = atom;
    (symbol, charge, isotope, hydrogens, aromatic, no_further_substituents, topology).hash(hasher);
    (aromaticity, or_hydrogen, stereo_group, map).hash(hasher);
}
