//! What follows from a pattern: the labels that every hit must have, and the weaker patterns that
//! every hit must match. Each answer errs on the safe side, by claiming too little.

use super::{EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, Property, Test};
use crate::graph::{Edge, Graph, Label, Node, NodeId};

impl<P: PartialEq> Test<P> {
    /// The one value that the test leaves possible, given the value that a primitive fixes.
    fn fixed<T: PartialEq>(&self, primitive: &impl Fn(&P) -> Option<T>) -> Option<T> {
        match self {
            Self::Any | Self::Not(_) => None,
            Self::Is(it) => primitive(it),
            Self::All(tests) => tests.iter().find_map(|test| test.fixed(primitive)),
            Self::OneOf(tests) => {
                let values = tests.iter().map(|test| test.fixed(primitive));
                values.reduce(|a, b| a.filter(|a| Some(a) == b.as_ref()))?
            }
        }
    }

    fn implies(&self, other: &Self, primitive: &impl Fn(&P, &P) -> bool) -> bool {
        match (self, other) {
            _ if self == other => true,
            (_, Self::Any) => true,
            (Self::Is(a), Self::Is(b)) => primitive(a, b),
            (_, Self::All(tests)) => tests.iter().all(|test| self.implies(test, primitive)),
            (Self::All(tests), _) => tests.iter().any(|test| test.implies(other, primitive)),
            (_, Self::OneOf(tests)) => tests.iter().any(|test| self.implies(test, primitive)),
            _ => false,
        }
    }
}

impl NodeTest {
    /// The value that `property` has at every node that passes.
    pub fn fixed_value(&self, property: Property) -> Option<i32> {
        self.fixed(&|fact| match fact {
            &NodeFact::Within(it, low, high) => (it == property && low == high).then_some(low),
            NodeFact::Anchors(pattern) => pattern.nodes.first()?.fixed_value(property),
        })
    }

    /// The label of every node that passes.
    pub fn fixed_label(&self) -> Option<Label> {
        self.fixed_value(Property::Label)?.try_into().ok()
    }

    /// The recursive patterns that every node that passes is the anchor of.
    pub fn anchored(&self) -> Vec<&Pattern> {
        match self {
            Self::Is(NodeFact::Anchors(pattern)) => vec![pattern],
            Self::All(tests) => tests.iter().flat_map(Self::anchored).collect(),
            _ => Vec::new(),
        }
    }
}

impl EdgeTest {
    /// The label of every edge that passes.
    pub fn fixed_label(&self) -> Option<Label> {
        self.fixed(&|fact| match *fact {
            EdgeFact::Label(label) => Some(label),
            EdgeFact::InRing => None,
        })
    }
}

/// The labelled graph that every hit of a pattern contains. It is what indexes are asked for.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PlainPart {
    pub graph: Graph,
    /// For each node of the graph, its position in the pattern.
    pub node_of: Vec<NodeId>,
    /// For each edge of the graph, its position in the pattern.
    pub edge_of: Vec<usize>,
    /// Whether every record that contains the graph is a hit, too.
    pub is_whole: bool,
}

impl Pattern {
    /// The nodes and edges that have a fixed label. Where an index ignores edge labels it gives
    /// all edges the label 0, and so does this.
    pub fn plain_part(&self, ignore_edge_labels: bool) -> PlainPart {
        let mut part = PlainPart { is_whole: self.stereo.is_empty(), ..PlainPart::default() };
        let mut place = vec![None; self.nodes.len()];
        for (id, test) in (0..).zip(&self.nodes) {
            let label = test.fixed_label();
            part.is_whole &= label.is_some_and(|label| *test == NodeTest::label(label));
            if let Some(label) = label {
                place[usize::from(id)] = Some(part.node_of.len() as NodeId);
                part.node_of.push(id);
                part.graph.nodes.push(Node::labelled(label));
            }
        }
        for (at, edge) in self.edges.iter().enumerate() {
            let label = if ignore_edge_labels { Some(0) } else { edge.test.fixed_label() };
            let plain =
                if ignore_edge_labels { Some(Test::Any) } else { label.map(EdgeTest::label) };
            part.is_whole &= plain.as_ref() == Some(&edge.test);
            let ends = place[usize::from(edge.from)].zip(place[usize::from(edge.to)]);
            if let Some(((from, to), label)) = ends.zip(label) {
                part.graph.edges.push(Edge { from, to, label });
                part.edge_of.push(at);
            }
        }
        part
    }

    /// Whether this is `earlier` with more added to it, node for node, so that its hits are among
    /// the hits of `earlier`.
    pub fn grew_from(&self, earlier: &Self) -> bool {
        let narrower = |a: &NodeFact, b: &NodeFact| match (a, b) {
            (NodeFact::Within(p, low, high), NodeFact::Within(q, least, most)) => {
                p == q && least <= low && high <= most
            }
            _ => false,
        };
        // A mark is stated by the neighbours of its node, so it changes its meaning as they grow.
        (earlier.stereo.is_empty() || self == earlier)
            && earlier.nodes.len() <= self.nodes.len()
            && self.nodes.iter().zip(&earlier.nodes).all(|(new, old)| new.implies(old, &narrower))
            && earlier.edges.iter().all(|old| {
                let new = self.edge_between(old.from, old.to);
                new.is_some_and(|new| self.edges[new].test.implies(&old.test, &|_, _| false))
            })
    }

    /// The position of the edge between two nodes.
    pub fn edge_between(&self, a: NodeId, b: NodeId) -> Option<usize> {
        self.ends().position(|ends| ends == (a, b) || ends == (b, a))
    }
}
