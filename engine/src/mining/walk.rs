//! Finds every fragment of a tree in one graph, by following the tree and the graph together.
//!
//! The walk holds one embedding at a time, so it needs no memory to speak of. It serves mining,
//! the id sets of the index, and queries alike.

use std::ops::Range;

use super::{FragmentId, FragmentTree};
use crate::graph::{CodeEdge, LabelGraph, MAX_CODE_EDGES, NodeId};

const UNPLACED: u8 = u8::MAX;

/// A graph has more embeddings than the walk was allowed to visit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OverBudget;

/// Receives what a walk finds.
pub trait Visitor {
    /// Called for each embedding, with the edges that it lies on (see `graph::edge_bit`).
    fn found(&mut self, _fragment: FragmentId, _edges: u64) {}
    /// Called for each way to add an edge to an embedding of the `open`th open fragment.
    fn can_grow(&mut self, _open: usize, _edge: CodeEdge) {}
}

impl<F: FnMut(FragmentId, u64)> Visitor for F {
    #[inline]
    fn found(&mut self, fragment: FragmentId, edges: u64) {
        self(fragment, edges);
    }
}

/// The children of a fragment whose last edge leaves the same node.
#[derive(Debug, Clone)]
struct Branch {
    from: u8,
    children: Range<u32>,
}

#[derive(Debug, Clone)]
struct Child {
    /// The node that the last edge leads to, above its labels.
    key: u64,
    fragment: FragmentId,
    next: Next,
}

#[derive(Debug, Clone)]
enum Next {
    Branches(Range<u32>),
    Open(u32),
}

/// Where an open fragment can take another edge.
#[derive(Debug, Clone)]
struct ExtensionSites {
    rightmost_path: Vec<u8>,
    /// The nodes that the newest node may still be joined back to.
    joinable: u128,
}

/// A tree, or the part of it that matters, arranged for walking.
#[derive(Debug, Clone, Default)]
pub struct Trie {
    /// The lone nodes come first.
    children: Vec<Child>,
    roots: u32,
    branches: Vec<Branch>,
    extension_sites: Vec<ExtensionSites>,
}

impl Trie {
    /// Reaches the fragments that `wanted` accepts, by way of their ancestors.
    pub fn new(tree: &FragmentTree, wanted: impl Fn(FragmentId) -> bool) -> Self {
        let mut is_kept = vec![false; tree.nodes.len()];
        for id in tree.ids().rev() {
            is_kept[id.place()] |= wanted(id);
            if let Some(parent) = tree[id].parent() {
                is_kept[parent.place()] |= is_kept[id.place()];
            }
        }
        let (mut trie, mut places) = (Self::default(), vec![0; tree.nodes.len()]);
        let mut last_branch = None;
        for fragment in tree.ids().filter(|id| is_kept[id.place()]) {
            let (edge, place) = (tree[fragment].edge(), trie.children.len() as u32);
            places[fragment.place()] = place as usize;
            trie.children.push(Child {
                key: key(edge.to, edge.key),
                fragment,
                next: Next::Branches(0..0),
            });
            let Some(parent) = tree[fragment].parent() else {
                trie.roots += 1;
                continue;
            };
            if last_branch.replace((parent, edge.from)) != Some((parent, edge.from)) {
                let branch = trie.branches.len() as u32;
                trie.branches.push(Branch { from: edge.from, children: place..place });
                if let Next::Branches(branches) = &mut trie.children[places[parent.place()]].next {
                    *branches = if branches.end == 0 { branch } else { branches.start }..branch + 1;
                }
            }
            trie.branches.last_mut().into_iter().for_each(|branch| branch.children.end += 1);
        }
        trie
    }

    /// Reaches the `open` fragments, which are ascending and of one size, and grows them.
    pub(super) fn growing(tree: &FragmentTree, open: &[FragmentId]) -> Self {
        let mut trie = Self::new(tree, |id| open.binary_search(&id).is_ok());
        for child in &mut trie.children {
            let Ok(place) = open.binary_search(&child.fragment) else { continue };
            let code = tree.code(child.fragment);
            let path = code.rightmost_path();
            // Edges back from one node are listed in ascending order, and none leads to its parent.
            let last_back = code.edges.last().filter(|edge| !edge.is_forward()).map(|edge| edge.to);
            let joinable = path.iter().skip(2).filter(|&&node| Some(node) > last_back);
            let joinable = joinable.map(|node| 1 << node).sum();
            trie.extension_sites.push(ExtensionSites { rightmost_path: path.to_vec(), joinable });
            child.next = Next::Open(place as u32);
        }
        trie
    }

    #[inline]
    fn child(&self, among: &Range<u32>, key: u64) -> Option<&Child> {
        let children = &self.children[among.start as usize..among.end as usize];
        if children.len() > 8 {
            return children
                .binary_search_by_key(&key, |child| child.key)
                .ok()
                .map(|at| &children[at]);
        }
        children.iter().find(|child| child.key == key)
    }
}

#[inline]
fn key(to: u8, labels: u32) -> u64 {
    u64::from(to) << 32 | u64::from(labels)
}

/// The memory that one thread needs for walking.
#[derive(Debug, Clone)]
pub struct Walker {
    /// The graph's node for each node of the code, and the other way round.
    image: [NodeId; MAX_CODE_EDGES + 1],
    number: Vec<u8>,
    steps_left: u32,
}

impl Default for Walker {
    fn default() -> Self {
        Self { image: [0; _], number: Vec::new(), steps_left: 0 }
    }
}

impl Walker {
    /// Visits at most `most_steps` embeddings, and tells how many there were.
    pub fn walk(
        &mut self,
        trie: &Trie,
        graph: &LabelGraph,
        most_steps: u32,
        visitor: &mut impl Visitor,
    ) -> Result<u32, OverBudget> {
        self.steps_left = most_steps;
        self.number.clear();
        self.number.resize(graph.labels().len(), UNPLACED);
        for (node, &label) in (0..).zip(graph.labels()) {
            if let Some(root) = trie.child(&(0..trie.roots), label.into()) {
                visitor.found(root.fragment, 0);
                (self.image[0], self.number[usize::from(node)]) = (node, 0);
                self.descend(trie, graph, &root.next, 1, 0, visitor);
                self.number[usize::from(node)] = UNPLACED;
            }
        }
        if self.steps_left == 0 { Err(OverBudget) } else { Ok(most_steps - self.steps_left) }
    }

    /// Goes on from an embedding of `nodes` nodes that lies on `edges`.
    fn descend(
        &mut self,
        trie: &Trie,
        graph: &LabelGraph,
        next: &Next,
        nodes: u8,
        edges: u64,
        visitor: &mut impl Visitor,
    ) {
        let branches = match next {
            Next::Branches(range) => &trie.branches[range.start as usize..range.end as usize],
            &Next::Open(open) => return self.grow(trie, graph, open as usize, nodes, visitor),
        };
        for branch in branches {
            for arc in graph.arcs(self.image[usize::from(branch.from)]) {
                let number = self.number[usize::from(arc.to)];
                let Some(child) = trie.child(&branch.children, key(number.min(nodes), arc.key))
                else {
                    continue;
                };
                let Some(steps_left) = self.steps_left.checked_sub(1) else { return };
                self.steps_left = steps_left;
                let edges = edges | arc.edge_bit();
                visitor.found(child.fragment, edges);
                if matches!(child.next, Next::Branches(Range { end: 0, .. })) {
                    continue;
                }
                self.image[usize::from(nodes)] = arc.to;
                self.number[usize::from(arc.to)] = number.min(nodes);
                let nodes = nodes + u8::from(number == UNPLACED);
                self.descend(trie, graph, &child.next, nodes, edges, visitor);
                self.number[usize::from(arc.to)] = number;
            }
        }
    }

    /// Reports the rightmost extensions of an embedding.
    fn grow(
        &mut self,
        trie: &Trie,
        graph: &LabelGraph,
        open: usize,
        nodes: u8,
        visitor: &mut impl Visitor,
    ) {
        let ExtensionSites { rightmost_path, joinable } = &trie.extension_sites[open];
        let first_label = graph.labels()[usize::from(self.image[0])];
        for &from in rightmost_path {
            let arcs = graph.arcs(self.image[usize::from(from)]);
            // At a hub the arcs, and not the embeddings, are what takes the time.
            self.steps_left = self.steps_left.saturating_sub(arcs.len() as u32 / 4);
            for arc in arcs {
                let to = self.number[usize::from(arc.to)].min(nodes);
                // A minimum code starts at its highest label.
                let forward = to == nodes && arc.key as u16 <= first_label;
                if forward || (from == nodes - 1 && joinable >> to & 1 == 1) {
                    visitor.can_grow(open, CodeEdge { from, to, key: arc.key });
                }
            }
        }
    }
}
