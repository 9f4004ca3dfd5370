//! Drawings of plain graphs, whose labels are text to which no chemistry applies.

use super::query::{DrawnPattern, in_ring, not, shape_test};
use super::{Atom, Bond, BondKind, Drawing, Symbol, element};
use crate::graph::{Adjacency, Edge, Graph, Label, Labels, Node, NodeId, Vocabulary};
use crate::matching::{EdgeFact, EdgeTest, NodeTest, Pattern, PatternEdge, Property, Test};

/// An element stands for the text of its symbol. `None` for a wildcard.
fn node_label(symbol: &Symbol, labels: &Labels) -> Option<Label> {
    match symbol {
        Symbol::Label(text) => Some(labels.nodes.label(text)),
        Symbol::Element(number) => Some(labels.nodes.label(element::symbol(*number))),
        _ => None,
    }
}

fn edge_label(kind: &BondKind, labels: &Labels) -> Option<Label> {
    if let BondKind::Label(text) = kind { Some(labels.edges.label(text)) } else { None }
}

/// The pattern of a drawn graph. An edge without a label matches every edge.
pub fn plain_pattern(drawing: &Drawing, labels: &Labels) -> DrawnPattern {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let among = |numbers: &[u8]| {
        Test::one_of(
            numbers.iter().map(|&it| NodeTest::label(labels.nodes.label(element::symbol(it)))),
        )
    };
    let nodes = (0..).zip(&drawing.atoms).map(|(node, atom)| {
        let label = match &atom.symbol {
            Symbol::List(numbers) => among(numbers),
            Symbol::NotList(numbers) => not(among(numbers)),
            symbol => node_label(symbol, labels).map_or(Test::Any, NodeTest::label),
        };
        Test::all([label, shape_test(atom, Property::Degree, adjacency.of(node).len())])
    });
    let edges = drawing.bonds.iter().map(|bond| {
        let label = edge_label(&bond.kind, labels).map_or(Test::Any, EdgeTest::label);
        let test = Test::all([label, in_ring(bond.topology, Test::Is(EdgeFact::InRing))]);
        PatternEdge { from: bond.from, to: bond.to, test }
    });
    DrawnPattern {
        pattern: Pattern { nodes: nodes.collect(), edges: edges.collect(), stereo: Vec::new() },
        atom_of: (0..drawing.atoms.len() as NodeId).collect(),
        bond_of: (0..drawing.bonds.len()).collect(),
        graph: plain_graph(drawing, labels),
        warnings: Vec::new(),
    }
}

/// The graph of a drawing. Wildcards and unknown labels become [`Vocabulary::UNKNOWN`].
pub fn plain_graph(drawing: &Drawing, labels: &Labels) -> Graph {
    let or_unknown = |label: Option<Label>| label.unwrap_or(Vocabulary::UNKNOWN);
    let nodes = drawing.atoms.iter().map(|atom| or_unknown(node_label(&atom.symbol, labels)));
    let edges = drawing.bonds.iter().map(|bond| Edge {
        from: bond.from,
        to: bond.to,
        label: or_unknown(edge_label(&bond.kind, labels)),
    });
    Graph { nodes: nodes.map(Node::labelled).collect(), edges: edges.collect(), stereo: Vec::new() }
}

/// A drawing of a graph, with no positions. Nodes and edges keep their places.
pub fn plain_drawing(graph: &Graph, labels: &Labels) -> Drawing {
    let symbol = |node: &Node| Symbol::Label(labels.nodes.text(node.label).to_owned());
    let kind = |edge: &Edge| BondKind::Label(labels.edges.text(edge.label).to_owned());
    Drawing {
        atoms: graph.nodes.iter().map(|node| Atom::new(symbol(node), [0.0; 2])).collect(),
        bonds: graph.edges.iter().map(|edge| Bond::new(edge.from, edge.to, kind(edge))).collect(),
        written_stereo: Some(Vec::new()),
    }
}
