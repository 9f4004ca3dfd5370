//! A graph as two lists: the form in which graphs are built and handed about.

/// The position of a node in its graph.
pub type NodeId = u16;

/// A node or edge label: an atomic number, one of [`bond`], or an entry of a vocabulary.
pub type Label = u16;

/// The most nodes that a graph may have. A packed link holds a node in 12 bits.
pub const MAX_NODES: usize = 4096;

/// The most edges that a graph may have. Both directions of each are counted in 16 bits.
pub const MAX_EDGES: usize = 32_767;

/// The edge labels of molecules, after perception.
pub mod bond {
    use super::Label;

    pub const SINGLE: Label = 0;
    pub const DOUBLE: Label = 1;
    pub const TRIPLE: Label = 2;
    pub const AROMATIC: Label = 3;
    pub const QUADRUPLE: Label = 4;
    pub const DATIVE: Label = 5;
    /// Zero-order and hydrogen bonds, and bonds of a record whose order is not stated.
    pub const OTHER: Label = 6;
}

/// An atom, or a node of a plain graph, which leaves all but its label at the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Node {
    pub label: Label,
    pub aromatic: bool,
    pub charge: i8,
    /// The mass number, or 0 if none is given.
    pub isotope: u16,
    /// All hydrogens on the atom, those that stay nodes (such as deuterium) included.
    pub hydrogens: u8,
    /// The sum of the bond orders, hydrogens included.
    pub valence: u8,
    /// How many of the smallest rings pass through the atom.
    pub ring_count: u8,
    /// The size of the smallest of them, or 0.
    pub smallest_ring: u16,
}

impl Node {
    /// A node with nothing but a label.
    pub fn labelled(label: Label) -> Self {
        Self { label, ..Self::default() }
    }
}

/// An undirected edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub label: Label,
}

/// A stereo mark, stated by node so that it holds in any order of the edges.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Stereo {
    /// Put the centre's neighbours in ascending order, with an implicit hydrogen or lone pair
    /// last. Seen from the first, the others run clockwise (`@@` in SMILES) or not.
    Centre {
        node: NodeId,
        clockwise: bool,
        /// In a drawing it is the atom that states the group, and perception copies it here.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        group: Option<StereoGroup>,
    },
    /// Two nodes joined by a double bond, one neighbour of each, and whether those two
    /// neighbours lie on the same side.
    DoubleBond { ends: [NodeId; 2], neighbours: [NodeId; 2], cis: bool },
}

impl Stereo {
    /// A centre that is in no group.
    pub fn centre(node: NodeId, clockwise: bool) -> Self {
        Self::Centre { node, clockwise, group: None }
    }

    /// The group of a centre.
    pub fn group(&self) -> Option<StereoGroup> {
        match *self {
            Self::Centre { group, .. } => group,
            Self::DoubleBond { .. } => None,
        }
    }
}

/// Centres whose hands are known only relative to each other. Its number is from 1.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub enum StereoGroup {
    /// A mixture of the molecule as it is marked and with all of them turned over: `&1`.
    And(u16),
    /// One of those two: `or1`.
    Or(u16),
}

/// A simple graph: no edge joins a node to itself, and no two edges join the same nodes.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub stereo: Vec<Stereo>,
}

/// A graph is past [`MAX_NODES`] or [`MAX_EDGES`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("too large: the limits are {MAX_NODES} atoms or nodes and {MAX_EDGES} bonds or edges")]
pub struct TooLarge;

impl Graph {
    /// A plain graph from its node labels and its `(from, to, label)` edges.
    pub fn from_labels(nodes: &[Label], edges: &[(NodeId, NodeId, Label)]) -> Self {
        Self {
            nodes: nodes.iter().copied().map(Node::labelled).collect(),
            edges: edges.iter().map(|&(from, to, label)| Edge { from, to, label }).collect(),
            stereo: Vec::new(),
        }
    }

    /// The labels of this graph, less one edge and the nodes that then have none.
    pub fn without_edge(&self, edge: usize) -> Self {
        self.on_edges((0..self.edges.len()).filter(|&other| other != edge))
    }

    /// The labels of some of its edges, given by their positions, and of the nodes that they join.
    pub fn on_edges(&self, edges: impl Iterator<Item = usize>) -> Self {
        let mut edges: Vec<_> = edges.map(|edge| self.edges[edge]).collect();
        let (mut nodes, mut places) = (Vec::new(), vec![None; self.nodes.len()]);
        for end in edges.iter_mut().flat_map(|edge| [&mut edge.from, &mut edge.to]) {
            *end = *places[usize::from(*end)].get_or_insert_with(|| {
                nodes.push(self.nodes[usize::from(*end)]);
                nodes.len() as NodeId - 1
            });
        }
        Self { nodes, edges, stereo: Vec::new() }
    }

    /// The two ends of each edge.
    pub fn ends(&self) -> impl Iterator<Item = (NodeId, NodeId)> + Clone {
        self.edges.iter().map(|edge| (edge.from, edge.to))
    }
}

/// Whether it takes an odd number of swaps to sort `items`, which inverts the parity of a centre.
pub fn is_odd<T: Ord>(items: &[T]) -> bool {
    let inversions = |place: usize| items[..place].iter().filter(|it| **it > items[place]).count();
    (0..items.len()).map(inversions).sum::<usize>() % 2 == 1
}
