//! Cuts a query into paths that share no edge (Algorithm 4), and orders them (Algorithm 5).

use std::cmp::Reverse;

use super::paths::MOST_NODES;

/// A set of the query's edges is one word.
pub(super) const MOST_EDGES: usize = u128::BITS as usize;

/// The places in `paths` of a cover of the graph whose edges are all among them as one-edge paths.
///
/// Long paths are taken first, unless that would break what is left into more components. A path
/// that was passed over can become free later, so unlike the paper this goes round until no edge is
/// left.
pub(super) fn cover(paths: &[&[u8]]) -> Vec<usize> {
    let edges: Vec<_> = paths.iter().filter(|path| path.len() == 2).collect();
    let edges_where = |holds: &dyn Fn(&[u8]) -> bool| -> u128 {
        (0..).zip(&edges).filter(|(_, edge)| holds(edge)).map(|(at, _)| 1 << at).sum()
    };
    let edges_at: Vec<_> =
        (0..=u8::MAX).map(|node| edges_where(&|edge| edge.contains(&node))).collect();
    let at = |node: u8| edges_at[usize::from(node)];
    let touching: Vec<_> = edges.iter().map(|edge| at(edge[0]) | at(edge[1])).collect();
    let mut longest_first: Vec<_> = (0..paths.len()).collect();
    longest_first.sort_by_key(|&path| Reverse(paths[path].len()));
    let (mut left, mut chosen) = (edges_where(&|_| true), Vec::new());
    while left != 0 {
        for &path in &longest_first {
            let on: u128 = paths[path].windows(2).map(|ends| at(ends[0]) & at(ends[1])).sum();
            if on & !left == 0 && components(left & !on, &touching) <= components(left, &touching) {
                left &= !on;
                chosen.push(path);
            }
        }
    }
    chosen
}

/// How many components some edges form, given the edges that touch each.
fn components(mut edges: u128, touching: &[u128]) -> usize {
    let mut count = 0;
    while edges != 0 {
        let mut front = 1 << edges.trailing_zeros();
        while front != 0 {
            let edge = u128::trailing_zeros(front);
            edges &= !(1 << edge);
            front = (front | touching[edge as usize]) & edges;
        }
        count += 1;
    }
    count
}

/// First the path whose nodes lie on the most paths, then always the one that shares the most nodes
/// with those before it. The paper's loop stops one path short, and this does not.
pub(super) fn order(paths: &[&[u8]], mut cover: Vec<usize>) -> Vec<usize> {
    let mut weights = [0_usize; MOST_NODES];
    cover.iter().flat_map(|&path| paths[path]).for_each(|&node| weights[usize::from(node)] += 1);
    let mut ordered = Vec::new();
    while let Some(best) = (0..cover.len()).max_by_key(|&at| {
        paths[cover[at]].iter().map(|&node| weights[usize::from(node)]).sum::<usize>()
    }) {
        if ordered.is_empty() {
            weights.fill(0);
        }
        paths[cover[best]].iter().for_each(|&node| weights[usize::from(node)] = 1);
        ordered.push(cover.remove(best));
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::super::paths::{Occurrence, occurrences};
    use super::*;
    use crate::graph::{self, LabelGraph};
    use crate::matching::testing::random_graph;

    #[test]
    fn the_ordered_cover_has_each_edge_once_and_grows_connected() {
        let mut rng = fastrand::Rng::with_seed(3);
        for turn in 0..600 {
            let graph = random_graph(&mut rng, 14, 2, 1);
            let found = occurrences(&LabelGraph::of(&graph), 1 + turn % 3).unwrap();
            let paths: Vec<_> = found.iter().map(Occurrence::nodes).collect();
            let ordered: Vec<_> =
                order(&paths, cover(&paths)).into_iter().map(|it| paths[it]).collect();
            let steps = ordered.iter().flat_map(|path| path.windows(2));
            let mut covered: Vec<(u16, u16)> =
                steps.map(|it| (it[0].min(it[1]).into(), it[0].max(it[1]).into())).collect();
            let mut edges: Vec<_> = graph.ends().collect();
            covered.sort_unstable();
            edges.sort_unstable();
            assert_eq!(covered, edges);

            let is_apart =
                |&at: &usize| ordered[..at].concat().iter().all(|it| !ordered[at].contains(it));
            let components = graph::components(graph.nodes.len(), graph.ends());
            assert_eq!(
                (0..ordered.len()).filter(is_apart).count(),
                components.iter().filter(|it| it.len() > 1).count()
            );
        }
    }
}
