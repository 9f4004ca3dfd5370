//! How far the atoms of a drawing are from each other, counted in bonds.

use gblender_engine::internal::chem::{Drawing, Symbol, implicit_hydrogens};
use gblender_engine::internal::graph::{Adjacency, NodeId};

/// The bonds on the shortest way between two atoms, if there is one.
pub(super) fn distance(drawing: &Drawing, from: NodeId, to: NodeId) -> Option<usize> {
    shells(drawing, from).position(|shell| shell.contains(&to))
}

/// The atom nearest to `from` that has room for a bond, and of those the newest. Nobody draws on
/// from a halogen, a carbonyl's oxygen or a pyridine's nitrogen.
pub(super) fn nearest_with_room(drawing: &Drawing, from: NodeId) -> NodeId {
    let hydrogens = implicit_hydrogens(drawing);
    let has_room = |&atom: &NodeId| {
        let atom = usize::from(atom);
        hydrogens[atom] > 0 || !matches!(drawing.atoms[atom].symbol, Symbol::Element(_))
    };
    shells(drawing, from).find_map(|shell| shell.into_iter().filter(has_room).max()).unwrap_or(from)
}

/// An atom, its neighbours, their other neighbours, and so on.
fn shells(drawing: &Drawing, from: NodeId) -> impl Iterator<Item = Vec<NodeId>> {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let mut is_seen = vec![false; drawing.atoms.len()];
    is_seen[usize::from(from)] = true;
    std::iter::successors(Some(vec![from]), move |shell| {
        let around = shell.iter().flat_map(|&atom| adjacency.of(atom)).map(|link| link.0);
        let is_new = |&atom: &NodeId| !std::mem::replace(&mut is_seen[usize::from(atom)], true);
        Some(around.filter(is_new).collect::<Vec<_>>()).filter(|next| !next.is_empty())
    })
}
