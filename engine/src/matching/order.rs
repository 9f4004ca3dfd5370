//! The order in which the nodes of a pattern are placed.
//!
//! A search should fail as early as it can. So it starts from the rarest node, keeps each later
//! node next to a placed one, closes a ring as soon as it can, and leaves plain leaves to the end.

use std::cmp::Reverse;

use crate::graph::{Adjacency, NodeId};

/// Orders the nodes one component after another. `frequency` is lower for a rarer node.
pub(super) fn order(
    adjacency: &Adjacency,
    components: &[Vec<NodeId>],
    frequency: &[u32],
    first: Option<NodeId>,
) -> Vec<NodeId> {
    let mut order = Vec::with_capacity(frequency.len());
    let mut placed_neighbours = vec![0_u16; frequency.len()];
    let mut seen = vec![false; frequency.len()];
    let rank = |node: NodeId| {
        let degree = adjacency.of(node).len();
        (frequency[usize::from(node)], Reverse(degree), node)
    };
    for component in components {
        let fixed = first.filter(|node| component.contains(node));
        let mut frontier =
            Vec::from_iter(fixed.or(component.iter().copied().min_by_key(|&n| rank(n))));
        frontier.iter().for_each(|&start| seen[usize::from(start)] = true);
        while let Some(best) = (0..frontier.len()).min_by_key(|&at| {
            let node = frontier[at];
            // The mask of a leaf's neighbour has asked for the leaf already, in most cases.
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
