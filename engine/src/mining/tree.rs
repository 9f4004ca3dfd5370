//! gSpan's search tree, in which a fragment's code is its parent's code and one more edge.

use bytemuck::{Pod, Zeroable};

use crate::graph::{Code, CodeEdge, Label};

/// A fragment's place in its tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct FragmentId(pub u32);

impl FragmentId {
    #[inline]
    pub fn place(self) -> usize {
        self.0 as usize
    }
}

/// Why a fragment is kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FragmentKind {
    /// A lone node. These are the roots of the tree, and no fragments in the paper's sense.
    Label,
    /// At least α of the records contain it.
    Frequent,
    /// It is not frequent, but each of its largest subgraphs is, or it is one edge.
    Discriminative,
}

/// One fragment, in the form in which it is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct TreeNode {
    parent: u32,
    /// The labels of the last edge, or the label of a lone node.
    key: u32,
    from: u8,
    to: u8,
    size: u8,
    is_frequent: u8,
    /// How many records contain it.
    pub support: u32,
}

impl TreeNode {
    pub(super) fn root(label: Label, support: u32) -> Self {
        Self { key: label.into(), support, ..Self::zeroed() }
    }

    pub(super) fn child(
        parent: FragmentId,
        size: usize,
        edge: CodeEdge,
        support: u32,
        is_frequent: bool,
    ) -> Self {
        let CodeEdge { from, to, key } = edge;
        Self {
            parent: parent.0,
            key,
            from,
            to,
            size: size as u8,
            is_frequent: is_frequent.into(),
            support,
        }
    }

    /// Its number of edges.
    pub fn size(&self) -> usize {
        self.size.into()
    }

    pub fn kind(&self) -> FragmentKind {
        match (self.size, self.is_frequent) {
            (0, _) => FragmentKind::Label,
            (_, 0) => FragmentKind::Discriminative,
            _ => FragmentKind::Frequent,
        }
    }

    /// The fragment whose code lacks only the last edge.
    pub fn parent(&self) -> Option<FragmentId> {
        (self.size > 0).then_some(FragmentId(self.parent))
    }

    pub(super) fn edge(&self) -> CodeEdge {
        CodeEdge { from: self.from, to: self.to, key: self.key }
    }

    /// The order of the tree: by size, then by parent, then by last edge.
    pub(super) fn order(&self) -> (u8, u32, u8, u8, u32) {
        (self.size, self.parent, self.from, self.to, self.key)
    }
}

/// Fragments in ascending order of size, with the children of each side by side.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FragmentTree {
    pub nodes: Vec<TreeNode>,
}

impl std::ops::Index<FragmentId> for FragmentTree {
    type Output = TreeNode;

    #[inline]
    fn index(&self, id: FragmentId) -> &TreeNode {
        &self.nodes[id.place()]
    }
}

impl FragmentTree {
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = FragmentId> + use<> {
        (0..self.nodes.len() as u32).map(FragmentId)
    }

    /// Whether each fragment is an earlier one and an edge that starts at one of its nodes.
    pub fn is_well_formed(&self) -> bool {
        let mut node_counts: Vec<u16> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let Some(parent) = node.parent() else {
                node_counts.push(1);
                continue;
            };
            let Some(&had) = node_counts.get(parent.place()) else { return false };
            let (from, to) = (u16::from(node.from), u16::from(node.to));
            if self[parent].size() + 1 != node.size() || from >= had || to > had || from == to {
                return false;
            }
            node_counts.push(had + u16::from(to == had));
        }
        self.nodes.is_sorted_by_key(TreeNode::order)
    }

    /// The fragments of one kind.
    pub fn of_kind(&self, kind: FragmentKind) -> impl Iterator<Item = FragmentId> {
        self.ids().filter(move |&id| self[id].kind() == kind)
    }

    /// The fragment and its ancestors, down to the lone node.
    pub fn ancestors(&self, id: FragmentId) -> impl Iterator<Item = FragmentId> {
        std::iter::successors(Some(id), |&id| self[id].parent())
    }

    /// How many edges a fragment has at one of its nodes.
    pub(super) fn degree(&self, id: FragmentId, node: u8) -> u8 {
        let edges = self.ancestors(id).map(|it| &self[it]).filter(|it| it.size > 0);
        edges.filter(|edge| edge.from == node || edge.to == node).count() as u8
    }

    pub fn code(&self, id: FragmentId) -> Code {
        let mut edges: Vec<_> = self.ancestors(id).map(|id| self[id].edge()).collect();
        let first = edges.pop().map_or(0, |root| root.key as Label);
        edges.reverse();
        Code { first, edges }
    }

    /// The fragment with this minimum code.
    pub fn find(&self, code: &Code) -> Option<FragmentId> {
        let mut id = self.place_of(TreeNode::root(code.first, 0))?;
        for (size, &edge) in (1..).zip(&code.edges) {
            id = self.place_of(TreeNode::child(id, size, edge, 0, false))?;
        }
        Some(id)
    }

    fn place_of(&self, node: TreeNode) -> Option<FragmentId> {
        let place = self.nodes.binary_search_by_key(&node.order(), TreeNode::order).ok()?;
        Some(FragmentId(place as u32))
    }
}
