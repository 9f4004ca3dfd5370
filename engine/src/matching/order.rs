//! The order in which the nodes of a pattern are placed.
//!
//! A search should fail as early as it can. So it starts from the rarest node, keeps each later
//! node next to a placed one, closes a ring as soon as it can, and leaves plain leaves to the end.

use std::cmp::Reverse;

use crate::graph::{Adjacency, NodeId};

/// Orders the nodes piece after piece. `commonness` is lower for a rarer node.
pub(super) fn order(
    adjacency: &Adjacency,
    pieces: &[Vec<NodeId>],
    commonness: &[u32],
    first: Option<NodeId>,
) -> Vec<NodeId> {
    let mut order = Vec::with_capacity(commonness.len());
    let mut placed_neighbours = vec![0_u16; commonness.len()];
    let mut seen = vec![false; commonness.len()];
    let rank = |node: NodeId| {
        let degree = adjacency.of(node).len();
        (commonness[usize::from(node)], Reverse(degree), node)
    };
    for piece in pieces {
        let fixed = first.filter(|node| piece.contains(node));
        let mut frontier = Vec::from_iter(fixed.or(piece.iter().copied().min_by_key(|&n| rank(n))));
        frontier.iter().for_each(|&start| seen[usize::from(start)] = true);
        while let Some(best) = (0..frontier.len()).min_by_key(|&at| {
            let node = frontier[at];
            // The sieve of a leaf's neighbour has asked for the leaf already, in most cases.
            let is_leaf = adjacency.of(node).len() == 1;
            (Reverse(placed_neighbours[usize::from(node)]), is_leaf, rank(node))
        }) {
            let node = frontier.swap_remove(best);
            order.push(node);
            for &(neighbour, _) in adjacency.of(node) {
                placed_neighbours[usize::from(neighbour)] += 1;
                if !std::mem::replace(&mut seen[usize::from(neighbour)], true) {
                    frontier.push(neighbour);
                }
            }
        }
    }
    order
}
