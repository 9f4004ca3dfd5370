//! The neighbours that define a stereo mark.

use smallvec::SmallVec;

use crate::graph::{Adjacency, NodeId};

/// The neighbours of `atom`, ascending, as `Stereo::Centre` counts them.
pub(super) fn ascending_neighbours(adjacency: &Adjacency, atom: NodeId) -> SmallVec<[NodeId; 4]> {
    let mut neighbours: SmallVec<_> = adjacency.of(atom).iter().map(|&(next, _)| next).collect();
    neighbours.sort_unstable();
    neighbours
}

/// The neighbours of one end of a double bond, but for the other end.
pub(super) fn substituents(
    adjacency: &Adjacency,
    ends: [NodeId; 2],
    side: usize,
) -> impl Iterator<Item = NodeId> {
    adjacency
        .of(ends[side])
        .iter()
        .map(|&(next, _)| next)
        .filter(move |&next| next != ends[1 - side])
}
