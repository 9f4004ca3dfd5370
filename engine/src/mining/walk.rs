//! Finds every embedding of a tree's fragments in one query, by following the tree and the graph
//! together. Records are searched many at a time instead, in `projection`.

use super::FragmentId;
use super::trie::{Next, Trie};
use crate::graph::{LabelGraph, MAX_CODE_EDGES, NodeId};

const UNPLACED: u8 = u8::MAX;

/// Calls `visit` for each embedding, with the edges that it lies on (see `graph::edge_bit`).
/// Returns whether there were fewer than `most_steps`, and so all were visited.
pub fn walk(
    trie: &Trie,
    graph: &LabelGraph,
    most_steps: u32,
    mut visit: impl FnMut(FragmentId, u64),
) -> bool {
    let number = vec![UNPLACED; graph.labels().len()];
    let mut walker = Walker { trie, graph, image: [0; _], number, steps_left: most_steps };
    for (node, &label) in (0..).zip(graph.labels()) {
        if let Some(root) = trie.root(label) {
            visit(root.fragment, 0);
            (walker.image[0], walker.number[usize::from(node)]) = (node, 0);
            walker.descend(&root.next, 1, 0, &mut visit);
            walker.number[usize::from(node)] = UNPLACED;
        }
    }
    walker.steps_left > 0
}

struct Walker<'a> {
    trie: &'a Trie,
    graph: &'a LabelGraph,
    /// The graph's node for each node of the code, and the other way round.
    image: [NodeId; MAX_CODE_EDGES + 1],
    number: Vec<u8>,
    steps_left: u32,
}

impl Walker<'_> {
    /// Goes on from an embedding of `nodes` nodes that lies on `edges`.
    fn descend(
        &mut self,
        next: &Next,
        nodes: u8,
        edges: u64,
        visit: &mut impl FnMut(FragmentId, u64),
    ) {
        let (trie, graph, Next::Branches(branches)) = (self.trie, self.graph, next) else { return };
        for branch in trie.branches(branches) {
            let arcs = graph.arcs(self.image[usize::from(branch.from)]);
            for arc in arcs.iter().filter(|_| arcs.len() > branch.degree.into()) {
                let number = self.number[usize::from(arc.to)];
                let Some(child) = trie.child(&branch.children, number.min(nodes), arc.key) else {
                    continue;
                };
                let Some(steps_left) = self.steps_left.checked_sub(1) else { return };
                self.steps_left = steps_left;
                let edges = edges | arc.edge_bit();
                visit(child.fragment, edges);
                if !child.next.is_leaf() {
                    self.image[usize::from(nodes)] = arc.to;
                    self.number[usize::from(arc.to)] = number.min(nodes);
                    self.descend(&child.next, nodes + u8::from(number == UNPLACED), edges, visit);
                    self.number[usize::from(arc.to)] = number;
                }
            }
        }
    }
}
