//! A tree of fragments arranged for following it through graphs, in `walk` and `projection`.

use std::ops::Range;

use super::{FragmentId, FragmentTree};
use crate::graph::Label;

/// The children of a fragment whose last edge leaves the same node.
#[derive(Debug, Clone)]
pub(super) struct Branch {
    pub from: u8,
    /// How many edges the fragment has at that node.
    pub degree: u8,
    pub children: Range<u32>,
    /// A bit for each node that the last edge of a child leads to, the new one included.
    pub ends: u128,
}

#[derive(Debug, Clone)]
pub(super) struct Child {
    /// The node that the last edge leads to, above its labels.
    key: u64,
    pub fragment: FragmentId,
    pub next: Next,
    /// Its part of [`Trie::parents`].
    parents: Range<u32>,
}

#[derive(Debug, Clone)]
pub(super) enum Next {
    Branches(Range<u32>),
    Open(u32),
}

impl Next {
    #[inline]
    pub fn is_leaf(&self) -> bool {
        matches!(self, Self::Branches(Range { end: 0, .. }))
    }
}

/// Where an open fragment can take another edge.
#[derive(Debug, Clone)]
pub(super) struct ExtensionSites {
    /// Each node of the rightmost path, the newest first, with its number of edges.
    pub rightmost_path: Vec<(u8, u8)>,
    /// The nodes that the newest node may still be joined back to.
    pub joinable: u128,
}

/// A tree, or the part of it that matters, arranged for walking.
#[derive(Debug, Clone, Default)]
pub struct Trie {
    /// The lone nodes come first.
    children: Vec<Child>,
    roots: u32,
    branches: Vec<Branch>,
    parents: Vec<FragmentId>,
    /// How many fragments the whole tree has.
    pub(super) fragments: usize,
    pub(super) extension_sites: Vec<ExtensionSites>,
    /// The size of the largest fragment that it reaches.
    pub(super) depth: usize,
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
        let (mut trie, mut places) =
            (Self { fragments: tree.nodes.len(), ..Self::default() }, vec![0; tree.nodes.len()]);
        let mut last_branch = None;
        for fragment in tree.ids().filter(|id| is_kept[id.place()]) {
            let (edge, place) = (tree[fragment].edge(), trie.children.len() as u32);
            places[fragment.place()] = place as usize;
            trie.children.push(Child {
                key: key(edge.to, edge.key),
                fragment,
                next: Next::Branches(0..0),
                parents: 0..0,
            });
            let Some(parent) = tree[fragment].parent() else {
                trie.roots += 1;
                continue;
            };
            if last_branch.replace((parent, edge.from)) != Some((parent, edge.from)) {
                let branch = trie.branches.len() as u32;
                let (from, degree) = (edge.from, tree.degree(parent, edge.from));
                trie.branches.push(Branch { from, degree, children: place..place, ends: 0 });
                if let Next::Branches(branches) = &mut trie.children[places[parent.place()]].next {
                    *branches = if branches.end == 0 { branch } else { branches.start }..branch + 1;
                }
            }
            if let Some(branch) = trie.branches.last_mut() {
                branch.children.end += 1;
                branch.ends |= 1 << (edge.to % 128);
            }
            trie.depth = tree[fragment].size();
        }
        trie
    }

    /// Tells it the largest subgraphs of each fragment. A projection then seeks a fragment only in
    /// the records that hold them all.
    pub fn with_parents<'a>(mut self, parents: impl Fn(FragmentId) -> &'a [FragmentId]) -> Self {
        for child in &mut self.children {
            let start = self.parents.len() as u32;
            self.parents.extend(parents(child.fragment));
            child.parents = start..self.parents.len() as u32;
        }
        self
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
            let with_degrees = path.iter().map(|&node| (node, tree.degree(child.fragment, node)));
            let rightmost_path = with_degrees.collect();
            trie.extension_sites.push(ExtensionSites { rightmost_path, joinable });
            child.next = Next::Open(place as u32);
        }
        trie
    }

    /// The lone node with a label.
    #[inline]
    pub(super) fn root(&self, label: Label) -> Option<&Child> {
        self.child(&(0..self.roots), 0, label.into())
    }

    #[inline]
    pub(super) fn branches(&self, range: &Range<u32>) -> &[Branch] {
        &self.branches[range.start as usize..range.end as usize]
    }

    #[inline]
    pub(super) fn children(&self, branch: &Branch) -> &[Child] {
        &self.children[branch.children.start as usize..branch.children.end as usize]
    }

    /// The records that may hold some child on a branch, given those that may hold each fragment.
    #[inline]
    pub(super) fn possible(&self, branch: &Branch, holders: &[u64]) -> u64 {
        self.children(branch).iter().fold(0, |any, Child { parents, .. }| {
            let parents = &self.parents[parents.start as usize..parents.end as usize];
            any | parents.iter().fold(u64::MAX, |all, parent| all & holders[parent.place()])
        })
    }

    /// The same for anything beyond a fragment.
    #[inline]
    pub(super) fn may_go_on(&self, next: &Next, holders: &[u64]) -> u64 {
        let Next::Branches(branches) = next else { return u64::MAX };
        self.branches(branches).iter().fold(0, |any, branch| any | self.possible(branch, holders))
    }

    /// The child whose last edge leads to the node `to`, with these labels.
    #[inline]
    pub(super) fn child(&self, among: &Range<u32>, to: u8, labels: u32) -> Option<&Child> {
        let key = key(to, labels);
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
