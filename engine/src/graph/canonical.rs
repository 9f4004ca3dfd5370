//! Puts the nodes of a molecule in an order that does not depend on how it was written.
//!
//! Nodes are told apart by ever wider neighbourhoods, as in Morgan's algorithm, and where that ends
//! in a tie one of them is singled out. Tied nodes are nearly always alike, so that any will do.
//! Where they are not, one graph has two orders; two graphs never get the same.

use super::{Adjacency, Edge, Graph, NodeId, Stereo, is_odd};
use crate::support::mixed;

/// How many orders are tried for a graph whose tied nodes may differ in their stereo marks.
const MOST_ORDERS: u32 = 64;

impl Graph {
    /// The same graph, with each node at the place that `places` gives it and its lists sorted.
    pub fn renumbered(&self, places: &[NodeId]) -> Self {
        let place = |node: NodeId| places[usize::from(node)];
        let mut nodes = self.nodes.clone();
        places.iter().zip(&self.nodes).for_each(|(&to, &node)| nodes[usize::from(to)] = node);
        let moved = |it: &Edge| Edge { from: place(it.from), to: place(it.to), label: it.label };
        let mut edges = Vec::from_iter(self.edges.iter().map(moved).map(Edge::normalised));
        edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
        let mut graph = Self { nodes, edges, stereo: Vec::new() };
        graph.stereo.extend(self.stereo.iter().map(|&mark| self.renumbered_mark(mark, place)));
        graph.stereo.sort_unstable_by_key(mark_key);
        graph
    }

    /// A double bond is stated from its lower end, and by the lowest neighbour of each end.
    fn renumbered_mark(&self, mark: Stereo, place: impl Fn(NodeId) -> NodeId) -> Stereo {
        let beside = |node: NodeId| {
            let ends = self.ends().flat_map(|(from, to)| [(from, to), (to, from)]);
            ends.filter(move |&(from, _)| from == node).map(|(_, to)| to)
        };
        match mark {
            Stereo::Centre { node, clockwise, group } => {
                let mut neighbours = Vec::from_iter(beside(node));
                neighbours.sort_unstable();
                let turned = is_odd(&Vec::from_iter(neighbours.into_iter().map(&place)));
                Stereo::Centre { node: place(node), clockwise: clockwise ^ turned, group }
            }
            Stereo::DoubleBond { ends, neighbours, mut cis } => {
                let mut sides = [0, 1].map(|side| {
                    let others = beside(ends[side]).filter(|it| !ends.contains(it)).map(&place);
                    let lowest = others.min().unwrap_or(place(neighbours[side]));
                    cis ^= lowest != place(neighbours[side]);
                    (place(ends[side]), lowest)
                });
                sides.sort_unstable();
                Stereo::DoubleBond {
                    ends: sides.map(|it| it.0),
                    neighbours: sides.map(|it| it.1),
                    cis,
                }
            }
        }
    }

    /// The same graph in its own order, in which the nodes with label 0 come first.
    pub fn canonical(&self) -> Self {
        let colour = |it: &super::Node| {
            let facts = [it.label, it.isotope, it.charge as u16, it.hydrogens.into()];
            mixed(facts.into_iter().fold(0, |all, fact| all << 16 | u64::from(fact)))
                ^ u64::from(it.aromatic)
        };
        let adjacency = Adjacency::new(self.nodes.len(), self.ends());
        let mut orders = if self.stereo.is_empty() { 0 } else { MOST_ORDERS };
        self.least_order(&adjacency, self.nodes.iter().map(colour).collect(), &mut orders)
    }

    /// `orders` is how many more than the first may be tried.
    fn least_order(&self, adjacency: &Adjacency, mut colours: Vec<u64>, orders: &mut u32) -> Self {
        let mut best: Option<Self> = None;
        loop {
            let sorted = self.refine(adjacency, &mut colours);
            let is_tie =
                |a: &NodeId, b: &NodeId| colours[usize::from(*a)] == colours[usize::from(*b)];
            let Some(tied) = sorted.chunk_by(is_tie).find(|tied| tied.len() > 1) else {
                let mut places = sorted.clone();
                (0..).zip(&sorted).for_each(|(place, &node)| places[usize::from(node)] = place);
                return lesser(best, self.renumbered(&places));
            };
            let single_out = |colours: &mut [u64], node: NodeId| {
                colours[usize::from(node)] = mixed(colours[usize::from(node)] ^ 1);
            };
            // Ends on one atom, such as the three F of a CF3, are alike whatever the marks are.
            let holder = |node| match adjacency.of(node) {
                [(only, _)] => Ok(*only),
                _ => Err(node),
            };
            for &other in tied[1..].iter().filter(|&&node| holder(node) != holder(tied[0])) {
                if let Some(left) = orders.checked_sub(1) {
                    let mut colours = colours.clone();
                    single_out(&mut colours, other);
                    *orders = left;
                    best = Some(lesser(best, self.least_order(adjacency, colours, orders)));
                }
            }
            single_out(&mut colours, tied[0]);
        }
    }

    /// Mixes neighbours into each colour while that tells more nodes apart. Returns the nodes in the
    /// order of their colours.
    fn refine(&self, adjacency: &Adjacency, colours: &mut Vec<u64>) -> Vec<NodeId> {
        let (mut next, mut sorted, mut kinds) = (Vec::new(), Vec::new(), 0);
        loop {
            next.clear();
            next.extend((0..).zip(&*colours).map(|(node, &own)| {
                adjacency.of(node).iter().fold(mixed(own), |sum, &(to, edge)| {
                    let label = u64::from(self.edges[edge].label) + 1;
                    sum.wrapping_add(mixed(colours[usize::from(to)].wrapping_add(label)))
                })
            }));
            std::mem::swap(colours, &mut next);
            sorted.clone_from(colours);
            sorted.sort_unstable();
            sorted.dedup();
            if sorted.len() == colours.len()
                || sorted.len() <= std::mem::replace(&mut kinds, sorted.len())
            {
                let first =
                    |node: &super::Node| if node.label == 0 { node.isotope } else { u16::MAX };
                let mut keyed = Vec::from_iter(
                    self.nodes.iter().map(first).zip(colours.iter().copied()).zip(0..),
                );
                keyed.sort_unstable();
                return keyed.into_iter().map(|(_, node)| node).collect();
            }
        }
    }
}

impl Edge {
    /// From its lower node, unless it is a dative bond, whose direction counts.
    fn normalised(self) -> Self {
        let is_turned = self.from > self.to && self.label != super::bond::DATIVE;
        if is_turned { Self { from: self.to, to: self.from, ..self } } else { self }
    }
}

fn mark_key(mark: &Stereo) -> (NodeId, bool) {
    match *mark {
        Stereo::Centre { node, clockwise, .. } => (node, clockwise),
        Stereo::DoubleBond { ends, cis, .. } => (ends[0], cis),
    }
}

fn lesser(one: Option<Graph>, other: Graph) -> Graph {
    let key =
        |it: &Graph| (Vec::from_iter(it.ends()), Vec::from_iter(it.stereo.iter().map(mark_key)));
    one.filter(|one| key(one) <= key(&other)).unwrap_or(other)
}
