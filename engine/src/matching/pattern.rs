//! What a query asks for: a graph whose nodes and edges are tests.

use crate::graph::{Graph, Label, NodeId, Stereo};

/// A number that can be read off a node of a record. A yes or no is 1 or 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Property {
    Label,
    Aromatic,
    Charge,
    Isotope,
    /// All hydrogens, whether they are nodes or not (`H` in SMARTS).
    Hydrogens,
    /// The hydrogens that are not nodes (`h`).
    ImplicitHydrogens,
    /// Neighbours that are nodes (`D`).
    Degree,
    /// Neighbours other than hydrogen (`d`).
    HeavyDegree,
    /// Neighbours and implicit hydrogens (`X`).
    Connections,
    /// Neighbours other than carbon and hydrogen (`z`).
    HeteroNeighbours,
    /// Those of them that are not aromatic (`Z`).
    AliphaticHeteroNeighbours,
    /// The sum of the bond orders (`v`).
    Valence,
    /// Whether the node lies on a cycle (`R`).
    InRing,
    /// How many of the smallest rings pass through it (`R2`).
    RingCount,
    /// The size of the smallest (`r`).
    SmallestRing,
    /// Its edges that lie on a cycle (`x`).
    RingBonds,
}

/// A test built from primitive ones.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Test<P> {
    /// Always holds.
    Any,
    Is(P),
    Not(Box<Self>),
    All(Vec<Self>),
    OneOf(Vec<Self>),
}

impl<P> Test<P> {
    /// The simplest test that holds when all of `tests` do.
    pub fn all(tests: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        for test in tests {
            match test {
                Self::Any => {}
                Self::All(inner) => parts.extend(inner),
                test => parts.push(test),
            }
        }
        if parts.len() > 1 { Self::All(parts) } else { parts.pop().unwrap_or(Self::Any) }
    }

    /// The simplest test that holds when one of `tests` does.
    pub fn one_of(tests: impl IntoIterator<Item = Self>) -> Self {
        let mut parts = Vec::new();
        for test in tests {
            match test {
                Self::Any => return Self::Any,
                Self::OneOf(inner) => parts.extend(inner),
                test => parts.push(test),
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::OneOf(parts) }
    }

    /// The tests that must all hold for it to hold.
    pub fn terms(&self) -> &[Self] {
        if let Self::All(terms) = self { terms } else { std::slice::from_ref(self) }
    }

    /// Whether the test holds, if that follows from the primitives that are known.
    pub fn evaluate(&self, primitive: &impl Fn(&P) -> Option<bool>) -> Option<bool> {
        match self {
            Self::Any => Some(true),
            Self::Is(it) => primitive(it),
            Self::Not(test) => test.evaluate(primitive).map(|holds| !holds),
            Self::All(tests) | Self::OneOf(tests) => {
                let (decisive, mut is_open) = (matches!(self, Self::OneOf(_)), false);
                for test in tests {
                    match test.evaluate(primitive) {
                        Some(holds) if holds == decisive => return Some(decisive),
                        outcome => is_open |= outcome.is_none(),
                    }
                }
                (!is_open).then_some(!decisive)
            }
        }
    }
}

/// A primitive test of a node.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum NodeFact {
    /// The property lies between two bounds, both included.
    Within(Property, i32, i32),
    /// The pattern matches with its first node here (`$(...)` in SMARTS).
    Anchors(Box<Pattern>),
}

/// A primitive test of an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum EdgeFact {
    Label(Label),
    InRing,
}

pub type NodeTest = Test<NodeFact>;
pub type EdgeTest = Test<EdgeFact>;

impl NodeTest {
    pub fn equals(property: Property, value: impl Into<i32>) -> Self {
        let value = value.into();
        Self::Is(NodeFact::Within(property, value, value))
    }

    pub fn at_least(property: Property, value: impl Into<i32>) -> Self {
        Self::Is(NodeFact::Within(property, value.into(), i32::MAX))
    }

    pub fn label(label: Label) -> Self {
        Self::equals(Property::Label, label)
    }

    /// Visits the recursive patterns in the test, but not those within them.
    pub fn for_each_recursive(&mut self, visit: fn(&mut Pattern)) {
        match self {
            Self::Any | Self::Is(NodeFact::Within(..)) => {}
            Self::Is(NodeFact::Anchors(pattern)) => visit(pattern),
            Self::Not(test) => test.for_each_recursive(visit),
            Self::All(tests) | Self::OneOf(tests) => {
                tests.iter_mut().for_each(|test| test.for_each_recursive(visit));
            }
        }
    }
}

impl EdgeTest {
    pub fn label(label: Label) -> Self {
        Self::Is(EdgeFact::Label(label))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct PatternEdge {
    pub from: NodeId,
    pub to: NodeId,
    pub test: EdgeTest,
}

/// A query, ready for matching. Like a [`Graph`] it has no loops and no parallel edges, but it may
/// be disconnected.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub nodes: Vec<NodeTest>,
    pub edges: Vec<PatternEdge>,
    /// Marks that a hit must share. Empty when stereo is ignored.
    pub stereo: Vec<Stereo>,
}

impl Pattern {
    /// Asks for the node and edge labels of `graph`, and nothing else.
    pub fn from_labels(graph: &Graph) -> Self {
        let edges = graph.edges.iter().map(|edge| PatternEdge {
            from: edge.from,
            to: edge.to,
            test: EdgeTest::label(edge.label),
        });
        Self {
            nodes: graph.nodes.iter().map(|node| NodeTest::label(node.label)).collect(),
            edges: edges.collect(),
            stereo: Vec::new(),
        }
    }

    /// The pattern on some of its nodes, which are ascending, and those edges between them that
    /// `keep` accepts by position. A stereo mark stays if all the edges that define it do.
    pub fn part(&self, nodes: &[NodeId], keep: impl Fn(usize) -> bool) -> Self {
        let place = |node: NodeId| nodes.binary_search(&node).ok().map(|at| at as NodeId);
        let kept = |at: usize| {
            let edge = &self.edges[at];
            place(edge.from).zip(place(edge.to)).filter(|_| keep(at))
        };
        let edges = self.edges.iter().enumerate().filter_map(|(at, edge)| {
            kept(at).map(|(from, to)| PatternEdge { from, to, test: edge.test.clone() })
        });
        let lost = || self.ends().enumerate().filter(|&(at, _)| kept(at).is_none());
        let stereo = self.stereo.iter().filter_map(|&mark| match mark {
            Stereo::Centre { node, clockwise, group } => {
                let whole = !lost().any(|(_, (from, to))| from == node || to == node);
                Some(Stereo::Centre { node: place(node).filter(|_| whole)?, clockwise, group })
            }
            Stereo::DoubleBond { ends: [a, b], neighbours: [c, d], cis } => {
                let defining = [(a, b), (b, a), (a, c), (c, a), (b, d), (d, b)];
                let (ends, neighbours) = ([place(a)?, place(b)?], [place(c)?, place(d)?]);
                let whole = !lost().any(|(_, ends)| defining.contains(&ends));
                whole.then_some(Stereo::DoubleBond { ends, neighbours, cis })
            }
        });
        Self {
            nodes: nodes.iter().map(|&node| self.nodes[usize::from(node)].clone()).collect(),
            edges: edges.collect(),
            stereo: stereo.collect(),
        }
    }

    /// Lets every edge match every edge, in the recursive patterns too. Whether an edge lies in a
    /// ring is no label, so an edge keeps what it asks of that.
    pub fn ignore_edge_labels(&mut self) {
        for PatternEdge { test, .. } in &mut self.edges {
            *test = match (test.may_accept(true), test.may_accept(false)) {
                (true, false) => Test::Is(EdgeFact::InRing),
                (false, true) => Test::Not(Box::new(Test::Is(EdgeFact::InRing))),
                _ => Test::Any,
            };
        }
        self.nodes.iter_mut().for_each(|test| test.for_each_recursive(Self::ignore_edge_labels));
    }

    /// The two ends of each edge.
    pub fn ends(&self) -> impl Iterator<Item = (NodeId, NodeId)> + Clone {
        self.edges.iter().map(|edge| (edge.from, edge.to))
    }
}
