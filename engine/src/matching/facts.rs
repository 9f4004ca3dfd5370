//! Reads the properties that patterns test off the nodes and edges of a record.

use super::{EdgeFact, EdgeTest, NodeFact, NodeTest, Property};
use crate::graph::{BitGraph, FlatGraph, Label, Node, NodeId};

pub(super) const HYDROGEN: Label = 1;
const CARBON: Label = 6;

/// A record in any form that tells what lies around a node.
pub trait Neighbourhoods {
    fn node(&self, id: NodeId) -> Node;
    fn neighbours(&self, id: NodeId) -> impl Iterator<Item = NodeId>;
    fn degree(&self, id: NodeId) -> usize;
    fn edges_on_cycles(&self, id: NodeId) -> usize;
}

impl Neighbourhoods for FlatGraph<'_> {
    #[inline]
    fn node(&self, id: NodeId) -> Node {
        self.node(id)
    }

    fn neighbours(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.links(id).map(|link| link.to)
    }

    fn degree(&self, id: NodeId) -> usize {
        self.degree(id)
    }

    fn edges_on_cycles(&self, id: NodeId) -> usize {
        self.links(id).filter(|link| link.on_cycle).count()
    }
}

impl<const W: usize> Neighbourhoods for BitGraph<W> {
    #[inline]
    fn node(&self, id: NodeId) -> Node {
        self.node(id as u8)
    }

    fn neighbours(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.all_neighbours(id as u8).nodes().map(NodeId::from)
    }

    fn degree(&self, id: NodeId) -> usize {
        self.all_neighbours(id as u8).nodes().count()
    }

    fn edges_on_cycles(&self, id: NodeId) -> usize {
        self.on_cycles(id as u8).nodes().count()
    }
}

impl Property {
    /// The value of this property at a node.
    #[inline]
    pub fn of(self, graph: &impl Neighbourhoods, id: NodeId) -> i32 {
        let node = || graph.node(id);
        let neighbours = |counts: fn(Label, bool) -> bool| {
            let nodes = graph.neighbours(id).map(|neighbour| graph.node(neighbour));
            nodes.filter(|node| counts(node.label, node.aromatic)).count() as i32
        };
        let hydrogen_nodes = || neighbours(|label, _| label == HYDROGEN);
        let ring_bonds = || graph.edges_on_cycles(id) as i32;
        let degree = || graph.degree(id) as i32;
        match self {
            Self::Label => node().label.into(),
            Self::Aromatic => node().aromatic.into(),
            Self::Charge => node().charge.into(),
            Self::Isotope => node().isotope.into(),
            Self::Hydrogens => node().hydrogens.into(),
            Self::ImplicitHydrogens => i32::from(node().hydrogens) - hydrogen_nodes(),
            Self::Degree => degree(),
            Self::HeavyDegree => degree() - hydrogen_nodes(),
            Self::Connections => degree() + i32::from(node().hydrogens) - hydrogen_nodes(),
            Self::HeteroNeighbours => neighbours(|label, _| is_hetero(label)),
            Self::AliphaticHeteroNeighbours => {
                neighbours(|label, aromatic| is_hetero(label) && !aromatic)
            }
            Self::Valence => node().valence.into(),
            Self::InRing => ring_bonds().min(1),
            Self::RingCount => node().ring_count.into(),
            Self::SmallestRing => node().smallest_ring.into(),
            Self::RingBonds => ring_bonds(),
        }
    }
}

fn is_hetero(label: Label) -> bool {
    label != HYDROGEN && label != CARBON
}

impl NodeTest {
    /// Whether a node passes, if that follows from the values that are known of it.
    pub(super) fn decide(&self, value: &impl Fn(Property) -> Option<i32>) -> Option<bool> {
        self.evaluate(&|fact| match *fact {
            NodeFact::Within(property, low, high) => Some((low..=high).contains(&value(property)?)),
            NodeFact::Anchors(_) => None,
        })
    }
}

impl EdgeTest {
    /// Whether an edge with some label passes, on a cycle or not.
    pub(super) fn may_accept(&self, on_cycle: bool) -> bool {
        let labels = (0..=crate::graph::bond::OTHER).chain(self.fixed_label());
        labels.into_iter().any(|label| self.accepts(label, on_cycle))
    }

    /// Whether an edge with this label, on a cycle or not, passes.
    pub fn accepts(&self, label: Label, on_cycle: bool) -> bool {
        let holds = |fact: &EdgeFact| match *fact {
            EdgeFact::Label(wanted) => Some(wanted == label),
            EdgeFact::InRing => Some(on_cycle),
        };
        self.evaluate(&holds) == Some(true)
    }
}
