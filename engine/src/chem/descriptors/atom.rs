//! An atom together with its molecule, so that a rule can look at its neighbours.

use std::ops::Deref;

use crate::chem::element::HYDROGEN;
use crate::graph::{FlatGraph, Label, Link, Node, NodeId, bond};

#[derive(Clone, Copy)]
pub(super) struct AtomView<'a> {
    graph: &'a FlatGraph<'a>,
    node: Node,
    pub id: NodeId,
    pub element: u8,
}

pub(super) fn atoms<'a>(graph: &'a FlatGraph) -> impl Iterator<Item = AtomView<'a>> + Clone {
    graph.node_ids().map(|id| AtomView::new(graph, id))
}

impl<'a> AtomView<'a> {
    #[inline]
    fn new(graph: &'a FlatGraph, id: NodeId) -> Self {
        let node = graph.node(id);
        Self { graph, node, id, element: node.label.try_into().unwrap_or(0) }
    }

    /// Its neighbours that are nodes, as a deuterium is.
    #[inline]
    pub fn neighbours(&self) -> impl Iterator<Item = (Link, Self)> + Clone + use<'a> {
        let graph = self.graph;
        graph.links(self.id).map(move |link| (link, Self::new(graph, link.to)))
    }

    /// The neighbours that are no hydrogens, over bonds of one type.
    pub fn over(&self, label: Label) -> impl Iterator<Item = Self> + Clone + use<'a> {
        self.heavy_neighbours().filter(move |(link, _)| link.label == label).map(|(_, atom)| atom)
    }

    /// The same over what SMARTS takes for a bond with no symbol.
    pub fn single_or_aromatic(&self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        let is_plain = |link: &Link| matches!(link.label, bond::SINGLE | bond::AROMATIC);
        self.heavy_neighbours().filter(move |(link, _)| is_plain(link)).map(|(_, atom)| atom)
    }

    pub fn heavy_neighbours(&self) -> impl Iterator<Item = (Link, Self)> + Clone + use<'a> {
        self.neighbours().filter(|(_, atom)| atom.element != HYDROGEN)
    }

    pub fn degree(&self) -> usize {
        self.graph.degree(self.id)
    }

    /// Its hydrogens that are not nodes.
    #[inline]
    pub fn folded(&self) -> usize {
        let is_node = |link: &Link| self.graph.label(link.to) == u16::from(HYDROGEN);
        usize::from(self.hydrogens)
            .saturating_sub(self.graph.links(self.id).filter(is_node).count())
    }

    /// All its neighbours, hydrogens included.
    #[inline]
    pub fn connections(&self) -> usize {
        self.degree() + self.folded()
    }

    /// Whether it is one of these elements, and not aromatic.
    pub fn is_aliphatic(&self, elements: &[u8]) -> bool {
        !self.aromatic && elements.contains(&self.element)
    }
}

impl Deref for AtomView<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.node
    }
}
