//! Writes a perceived graph as SMILES, with its aromatic atoms in lower case.

use std::fmt::Write;

use super::tokens;
use super::writer::{self, Spelling};
use crate::chem::element::{self, HYDROGEN, NITROGEN, PHOSPHORUS};
use crate::chem::perception::molecule::order;
use crate::graph::{Adjacency, Graph, Node, NodeId, bond};

/// The SMILES of a part of a molecule. A node with label 0 and a mass number is an attachment
/// point, which is written with that number as its atom map: `[*:1]`.
pub fn write_graph_smiles(graph: &Graph) -> String {
    let adjacency = Adjacency::new(graph.nodes.len(), graph.ends());
    writer::write(&adjacency, &graph.stereo, &GraphSmiles { graph, adjacency: &adjacency })
}

struct GraphSmiles<'a> {
    graph: &'a Graph,
    adjacency: &'a Adjacency,
}

impl GraphSmiles<'_> {
    fn node(&self, atom: NodeId) -> &Node {
        &self.graph.nodes[usize::from(atom)]
    }

    fn is_lower_case(&self, atom: NodeId) -> bool {
        self.node(atom).aromatic && tokens::may_be_lower_case(self.node(atom).label as u8)
    }

    fn joins_lower_case(&self, bond: usize) -> bool {
        let edge = self.graph.edges[bond];
        self.is_lower_case(edge.from) && self.is_lower_case(edge.to)
    }

    /// The hydrogens that are not nodes.
    fn hydrogens(&self, atom: NodeId) -> u8 {
        let links = self.adjacency.of(atom).iter();
        let nodes = links.filter(|link| self.node(link.0).label == u16::from(HYDROGEN)).count();
        self.node(atom).hydrogens.saturating_sub(nodes as u8)
    }

    /// Whether a reader gives the atom its hydrogens without being told.
    fn implies_hydrogens(&self, atom: NodeId) -> bool {
        let (node, hydrogens) = (self.node(atom), self.hydrogens(atom));
        let (number, links) = (node.label as u8, self.adjacency.of(atom));
        let is_dative = |link: &(_, usize)| self.graph.edges[link.1].label == bond::DATIVE;
        let bonds: i32 = links.iter().map(|link| order(&self.graph.edges[link.1], atom)).sum();
        let usual = match element::valences(number) {
            [least, ..] if hydrogens > 0 || node.aromatic => *least == node.valence,
            _ => element::valences(number).iter().any(|&it| i32::from(it) == bonds),
        };
        let is_pyrrole = node.aromatic && hydrogens > 0 && matches!(number, NITROGEN | PHOSPHORUS);
        tokens::is_organic(number) && usual && !is_pyrrole && !links.iter().any(is_dative)
    }
}

impl Spelling for GraphSmiles<'_> {
    fn atom(&self, atom: NodeId, chirality: &str, text: &mut String) {
        let &Node { label, charge, isotope, .. } = self.node(atom);
        if label == 0 {
            let _ = if isotope == 0 { write!(text, "*") } else { write!(text, "[*:{isotope}]") };
            return;
        }
        let is_bare = (charge, isotope, chirality) == (0, 0, "") && self.implies_hydrogens(atom);
        let brackets = (!is_bare).then(|| (isotope, chirality, self.hydrogens(atom), charge));
        tokens::write_atom(label as u8, self.is_lower_case(atom), brackets, text);
    }

    fn bond(&self, bond: usize, from: NodeId, slash: &str, text: &mut String) {
        let edge = self.graph.edges[bond];
        text.push_str(match edge.label {
            _ if !slash.is_empty() => slash,
            bond::SINGLE if self.joins_lower_case(bond) => "-",
            bond::AROMATIC if !self.joins_lower_case(bond) => ":",
            bond::SINGLE | bond::AROMATIC => "",
            bond::DOUBLE => "=",
            bond::TRIPLE => "#",
            bond::QUADRUPLE => "$",
            bond::DATIVE if edge.from == from => "->",
            bond::DATIVE => "<-",
            _ => "~",
        });
    }

    fn shows_hydrogen(&self, atom: NodeId) -> bool {
        self.hydrogens(atom) > 0
    }

    fn is_double(&self, bond: usize) -> bool {
        self.graph.edges[bond].label == bond::DOUBLE
    }

    fn takes_slash(&self, bond: usize) -> bool {
        match self.graph.edges[bond].label {
            bond::SINGLE => true,
            label => label == bond::AROMATIC && self.joins_lower_case(bond),
        }
    }
}
