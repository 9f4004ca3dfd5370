//! A drawing on its way through perception. Atoms and bonds keep their places throughout.

use crate::chem::{BondKind, Drawing, Symbol};
use crate::graph::{Adjacency, Edge, Label, Node, NodeId, bond};

/// Something about an atom that a chemist would want to look at.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AtomWarning {
    /// The place of the atom in the drawing.
    pub atom: NodeId,
    pub cause: String,
}

pub(in crate::chem) struct Molecule<'a> {
    pub drawing: &'a Drawing,
    /// Every wildcard has the label 0. `hydrogens` counts only those that are not atoms.
    pub nodes: Vec<Node>,
    /// A bond whose order is left open counts as single.
    pub edges: Vec<Edge>,
    pub adjacency: Adjacency,
    /// Single bonds that are labelled dative until aromaticity is known (see `valence`).
    pub coordinate_bonds: Vec<usize>,
    pub warnings: Vec<AtomWarning>,
}

impl<'a> Molecule<'a> {
    /// The molecule with its groups in standard form and its hydrogens counted.
    pub fn new(drawing: &'a Drawing) -> Self {
        let nodes = drawing.atoms.iter().map(|atom| Node {
            label: if let Symbol::Element(number) = atom.symbol { number.into() } else { 0 },
            aromatic: atom.aromatic,
            charge: atom.charge,
            isotope: atom.isotope,
            hydrogens: atom.hydrogens.unwrap_or(0),
            ..Node::default()
        });
        let mut nodes: Vec<_> = nodes.collect();
        let edges = drawing.bonds.iter().map(|drawn| {
            let label = bond_label(&drawn.kind).unwrap_or(bond::SINGLE);
            Edge { from: drawn.from, to: drawn.to, label }
        });
        let edges: Vec<_> = edges.collect();
        flag_aromatic_ends(&mut nodes, &edges);
        let adjacency = Adjacency::new(nodes.len(), drawing.ends());
        let (coordinate_bonds, warnings) = (Vec::new(), Vec::new());
        let mut molecule = Self { drawing, nodes, edges, adjacency, coordinate_bonds, warnings };
        molecule.assign_valences();
        molecule
    }

    pub fn atoms(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len() as NodeId
    }

    #[inline]
    pub fn node(&self, atom: NodeId) -> &Node {
        &self.nodes[usize::from(atom)]
    }

    #[inline]
    pub fn node_mut(&mut self, atom: NodeId) -> &mut Node {
        &mut self.nodes[usize::from(atom)]
    }

    #[inline]
    pub fn element(&self, atom: NodeId) -> u8 {
        self.node(atom).label as u8
    }

    /// `(neighbour, bond)` for each bond at `atom`.
    #[inline]
    pub fn links(&self, atom: NodeId) -> &[(NodeId, usize)] {
        self.adjacency.of(atom)
    }

    /// Whether the drawing states the hydrogens of `atom`, so that none are implied.
    pub fn has_stated_hydrogens(&self, atom: NodeId) -> bool {
        self.drawing.atoms[usize::from(atom)].hydrogens.is_some()
    }

    /// What a bond adds to the valence of `atom`, with an aromatic bond counting one.
    #[inline]
    pub fn order(&self, edge: usize, atom: NodeId) -> i32 {
        order(&self.edges[edge], atom)
    }

    /// The bonds that add to the valence of `atom`.
    pub fn degree(&self, atom: NodeId) -> i32 {
        self.links(atom).iter().filter(|&&(_, edge)| self.order(edge, atom) > 0).count() as i32
    }

    pub fn warn(&mut self, atom: NodeId, cause: impl Into<String>) {
        self.warnings.push(AtomWarning { atom, cause: cause.into() });
    }
}

/// Both ends of an aromatic bond are aromatic, in every graph. Screening relies on it.
pub(super) fn flag_aromatic_ends(nodes: &mut [Node], edges: &[Edge]) {
    for edge in edges {
        for end in [edge.from, edge.to] {
            nodes[usize::from(end)].aromatic |= edge.label == bond::AROMATIC;
        }
    }
}

/// What `edge` adds to the valence of `atom`, with an aromatic bond counting one.
#[inline]
pub(in crate::chem) fn order(edge: &Edge, atom: NodeId) -> i32 {
    const ORDERS: [i32; 5] = [1, 2, 3, 1, 4];
    match ORDERS.get(usize::from(edge.label)) {
        Some(&order) => order,
        None => i32::from(edge.label == bond::DATIVE && edge.to == atom),
    }
}

/// The label of a bond that has one definite type.
#[inline]
pub(in crate::chem) fn bond_label(kind: &BondKind) -> Option<Label> {
    match kind {
        BondKind::Single => Some(bond::SINGLE),
        BondKind::Double => Some(bond::DOUBLE),
        BondKind::Triple => Some(bond::TRIPLE),
        BondKind::Quadruple => Some(bond::QUADRUPLE),
        BondKind::Aromatic => Some(bond::AROMATIC),
        BondKind::Dative => Some(bond::DATIVE),
        BondKind::Zero => Some(bond::OTHER),
        _ => None,
    }
}

/// The reverse of [`bond_label`].
pub(in crate::chem) fn bond_kind(label: Label) -> BondKind {
    match label {
        bond::SINGLE => BondKind::Single,
        bond::DOUBLE => BondKind::Double,
        bond::TRIPLE => BondKind::Triple,
        bond::QUADRUPLE => BondKind::Quadruple,
        bond::AROMATIC => BondKind::Aromatic,
        bond::DATIVE => BondKind::Dative,
        _ => BondKind::Zero,
    }
}
