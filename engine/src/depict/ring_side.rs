//! Finds the ring inside which the second line of a double bond is drawn.

use std::cmp::Reverse;

use emath::{Pos2, Vec2};

use super::page::point_of;
use crate::chem::{Bond, BondKind, Drawing};
use crate::graph::{Adjacency, NodeId};

/// Past this size a ring is drawn like a chain.
const LARGEST_RING: usize = 8;

/// The centre of the most unsaturated small ring through a bond, if there is one.
pub(super) fn ring_centre(drawing: &Drawing, adjacency: &Adjacency, bond: &Bond) -> Option<Pos2> {
    let saturated = |&&atom: &&NodeId| {
        adjacency.of(atom).iter().all(|&(_, bond)| drawing.bonds[bond].kind == BondKind::Single)
    };
    let ring = (adjacency.of(bond.from).iter())
        .filter(|&&(first, _)| first != bond.to)
        .filter_map(|&(first, _)| shortest_ring(adjacency, bond, first))
        .min_by_key(|ring| {
            (ring.len() > 6, ring.iter().filter(saturated).count(), Reverse(ring.len()))
        })?;
    let sum = ring.iter().fold(Vec2::ZERO, |sum, &atom| sum + point_of(drawing, atom).to_vec2());
    Some((sum / ring.len() as f32).to_pos2())
}

/// The atoms of the smallest ring that runs through `bond` and on to `first`.
fn shortest_ring(adjacency: &Adjacency, bond: &Bond, first: NodeId) -> Option<Vec<NodeId>> {
    // Breadth first. Each entry is an atom, the entry that it was reached from, and its depth.
    let mut reached = vec![(bond.from, 0, 1), (first, 0, 2)];
    let mut entry = 1;
    while let Some(&(atom, _, depth)) = reached.get(entry).filter(|entry| entry.2 <= LARGEST_RING) {
        if atom == bond.to {
            let way_back = std::iter::successors(Some(entry), |&entry| Some(reached[entry].1));
            return Some(way_back.take(depth).map(|entry| reached[entry].0).collect());
        }
        for &(next, _) in adjacency.of(atom) {
            if reached.iter().all(|&(seen, ..)| seen != next) {
                reached.push((next, entry, depth + 1));
            }
        }
        entry += 1;
    }
    None
}
