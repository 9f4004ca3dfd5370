//! From a drawing to the graph that is stored and searched.

use super::molecule::{AtomWarning, Molecule, bond_label, flag_aromatic_ends};
use super::rings::Rings;
use super::stereo;
use crate::chem::element::HYDROGEN;
use crate::chem::{Drawing, expand_abbreviations};
use crate::graph::{Edge, Graph, Node, NodeId, Stereo, bond};

/// A molecule as it is searched.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Perceived {
    /// Its nodes and edges are in the order of the atoms and bonds.
    pub graph: Graph,
    /// The node of each atom, or `None` for a hydrogen that is folded into its neighbour.
    pub node_of: Vec<Option<NodeId>>,
    pub warnings: Vec<AtomWarning>,
}

/// Perceives hydrogens, rings, aromaticity and stereo. What is odd is kept as written, with a
/// warning.
pub fn perceive(drawing: &Drawing) -> Perceived {
    let (mut molecule, rings) = perceive_molecule(drawing);
    let marks = molecule.stereo(&rings);
    for (edge, drawn) in molecule.edges.iter_mut().zip(&drawing.bonds) {
        if edge.label != bond::AROMATIC && bond_label(&drawn.kind).is_none() {
            edge.label = bond::OTHER;
        }
    }
    // What a wildcard stands for is unknown, and so are the hydrogens that it could carry.
    let node_of = molecule.number_nodes(&marks, |neighbour| neighbour.label != 0);
    molecule.into_perceived(node_of, &marks)
}

/// For each atom, the hydrogens that it carries beside those drawn as atoms.
pub fn implicit_hydrogens(drawing: &Drawing) -> Vec<u8> {
    Molecule::new(drawing).nodes.iter().map(|node| node.hydrogens).collect()
}

/// The marks of a drawing that tell stereoisomers apart, by atom.
pub fn stereo_marks(drawing: &Drawing) -> Vec<Stereo> {
    // Only their atoms show whether two abbreviations on a centre differ.
    let expansion = expand_abbreviations(drawing);
    let (molecule, rings) = perceive_molecule(expansion.as_ref().map_or(drawing, |it| &it.drawing));
    molecule.stereo(&rings)
}

/// The molecule of a drawing, with its rings and aromaticity perceived.
pub(in crate::chem) fn perceive_molecule(drawing: &Drawing) -> (Molecule<'_>, Rings) {
    let mut molecule = Molecule::new(drawing);
    let rings = molecule.find_rings();
    molecule.kekulize(&rings);
    molecule.aromatize(&rings);
    molecule.restore_coordinate_bonds();
    // A stray aromatic bond may hang on a ring that turned out not to be aromatic.
    if !molecule.warnings.is_empty() {
        flag_aromatic_ends(&mut molecule.nodes, &molecule.edges);
    }
    (molecule, rings)
}

impl Molecule<'_> {
    /// Numbers the atoms that stay nodes: all but the plain hydrogens on an atom that `takes` them.
    pub(in crate::chem) fn number_nodes(
        &self,
        marks: &[Stereo],
        takes: impl Fn(&Node) -> bool,
    ) -> Vec<Option<NodeId>> {
        let folds = |atom: NodeId| {
            let node = self.node(atom);
            self.element(atom) == HYDROGEN
                && (node.isotope, node.charge, node.hydrogens) == (0, 0, 0)
                && matches!(*self.links(atom), [(neighbour, edge)]
                    if self.edges[edge].label == bond::SINGLE
                        && self.element(neighbour) != HYDROGEN
                        && takes(self.node(neighbour))
                        && !self.needs_hydrogen(neighbour, marks))
        };
        let mut numbers = 0..;
        self.atoms().map(|atom| if folds(atom) { None } else { numbers.next() }).collect()
    }

    /// Whether `atom` ends a marked double bond with only one other neighbour, as in `[H]/N=C`.
    fn needs_hydrogen(&self, atom: NodeId, marks: &[Stereo]) -> bool {
        let ends_here =
            |mark: &Stereo| matches!(mark, Stereo::DoubleBond { ends, .. } if ends.contains(&atom));
        self.links(atom).len() == 2 && marks.iter().any(ends_here)
    }

    /// Adds the hydrogen atoms to the counts of their neighbours, and drops those without a node.
    pub(in crate::chem) fn into_perceived(
        self,
        node_of: Vec<Option<NodeId>>,
        marks: &[Stereo],
    ) -> Perceived {
        let Self { mut nodes, mut edges, adjacency, warnings, .. } = self;
        for atom in 0..nodes.len() {
            if nodes[atom].label == u16::from(HYDROGEN) {
                for &(neighbour, _) in adjacency.of(atom as NodeId) {
                    let count = &mut nodes[usize::from(neighbour)].hydrogens;
                    *count = count.saturating_add(1);
                }
            }
        }
        if node_of.contains(&None) {
            let mut kept = node_of.iter();
            nodes.retain(|_| kept.next().is_some_and(Option::is_some));
            let renumber = |edge: &Edge| {
                let (from, to) = (node_of[usize::from(edge.from)]?, node_of[usize::from(edge.to)]?);
                Some(Edge { from, to, label: edge.label })
            };
            edges = edges.iter().filter_map(renumber).collect();
        }
        let stereo = marks.iter().filter_map(|mark| stereo::renumber(mark, &adjacency, &node_of));
        Perceived { graph: Graph { nodes, edges, stereo: stereo.collect() }, node_of, warnings }
    }
}
