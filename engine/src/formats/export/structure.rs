//! A molecule that has to be written in another notation than its own, and the check of what was
//! written against it.

use super::Loss;
use crate::chem::{
    Atom, BondKind, Drawing, Wedge, expand_abbreviations, folded_drawing, molecule_drawing,
    parse_cxsmiles, perceive, same_stereo, split_smiles,
};
use crate::formats::molfile::Molecule;
use crate::graph::{Adjacency, FlatGraph, Graph, Label, Node, NodeId, bond};

pub(super) struct Structure {
    /// In Kekulé form, with no positions. Its atoms and bonds are the nodes and edges of the graph.
    pub drawing: Drawing,
    graph: Graph,
    has_unread: bool,
}

impl Structure {
    /// For a record with no source text, which is all that knows of generic atoms and query bonds.
    pub fn of_graph(graph: &FlatGraph) -> Self {
        let graph = graph.to_graph();
        Self { drawing: molecule_drawing(&graph), graph, has_unread: false }
    }

    pub fn of_molfile(molecule: &Molecule) -> Self {
        Self::of_drawing(&molecule.drawing, molecule.has_unread)
    }

    pub fn of_smiles(text: &str) -> Option<Self> {
        let read = parse_cxsmiles(text).ok()?;
        let smiles = split_smiles(text).0;
        let adjacency = || Adjacency::new(read.drawing.atoms.len(), read.drawing.ends());
        let has_unread = !read.unread.is_empty()
            || has_unread_marks(smiles)
            || (smiles.contains(['/', '\\'])
                && !cumulene_bonds(&read.drawing, &adjacency()).is_empty());
        let drawing = expand_abbreviations(&read.drawing).map_or(read.drawing, |it| it.drawing);
        Some(Self::of_drawing(&drawing, has_unread))
    }

    fn of_drawing(drawing: &Drawing, has_unread: bool) -> Self {
        let perceived = perceive(drawing);
        Self { drawing: folded_drawing(drawing, &perceived), graph: perceived.graph, has_unread }
    }

    /// What is lost in `copy`, which is what a reader made of the written text. `order` holds our
    /// atoms in the order in which they were written.
    pub fn losses(&self, copy: Option<&Drawing>, order: &[NodeId]) -> Vec<Loss> {
        let change = copy.map_or(Some(Loss::Constitution), |copy| self.change(copy, order));
        change.into_iter().chain(self.has_unread.then_some(Loss::Unread)).collect()
    }

    fn change(&self, copy: &Drawing, order: &[NodeId]) -> Option<Loss> {
        let graph = perceive(copy).graph;
        let same_atom = |((node, atom), &own): ((&Node, &Atom), &NodeId)| {
            let own = usize::from(own);
            atom.symbol == self.drawing.atoms[own].symbol
                && atom_facts(node) == atom_facts(&self.graph.nodes[own])
        };
        let is_same = [graph.nodes.len(), copy.atoms.len()] == [order.len(); 2]
            && graph.nodes.iter().zip(&copy.atoms).zip(order).all(same_atom)
            && bonds(copy, &graph, |atom| order[usize::from(atom)])
                == bonds(&self.drawing, &self.graph, |atom| atom);
        if !is_same {
            return Some(Loss::Constitution);
        }
        let adjacency = Adjacency::new(order.len(), graph.ends());
        (!same_stereo(&self.graph.stereo, &graph.stereo, &adjacency, order)).then_some(Loss::Stereo)
    }
}

/// Crosses the double bonds that have no cis or trans for us, and would get one from other programs.
pub(super) fn cross_unread_double_bonds(drawing: &mut Drawing) {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let mut bonds = cumulene_bonds(drawing, &adjacency);
    bonds.extend(hypervalent_double_bonds(drawing, &adjacency));
    for bond in bonds {
        drawing.bonds[bond].wedge = Wedge::Either;
    }
}

/// The bonds of each row of three or more double bonds. We read no cis or trans across it, but
/// other programs do.
fn cumulene_bonds(drawing: &Drawing, adjacency: &Adjacency) -> Vec<usize> {
    let is_double = |&(_, bond): &(NodeId, usize)| drawing.bonds[bond].kind == BondKind::Double;
    let is_inner =
        |&atom: &NodeId| matches!(adjacency.of(atom), [a, b] if is_double(a) && is_double(b));
    let middles = drawing.ends().map(<[NodeId; 2]>::from).filter(|ends| ends.iter().all(is_inner));
    middles.flatten().flat_map(|atom| adjacency.of(atom)).map(|&(_, bond)| bond).collect()
}

/// The double bonds between two chains, as in `RN=[IH2]R`, at an atom that only its hydrogens keep
/// from being flat. Other programs do not count those.
fn hypervalent_double_bonds(drawing: &Drawing, adjacency: &Adjacency) -> Vec<usize> {
    let has_sides = |&atom: &NodeId| (2..=3).contains(&adjacency.of(atom).len());
    let is_crowded = |&atom: &NodeId| {
        let hydrogens = drawing.atoms[usize::from(atom)].hydrogens.unwrap_or(0);
        adjacency.of(atom).len() + usize::from(hydrogens) > 3
    };
    let doubles = drawing.bonds.iter().enumerate().filter(|(_, it)| it.kind == BondKind::Double);
    let doubles = doubles.map(|(place, bond)| (place, [bond.from, bond.to]));
    let crowded =
        doubles.filter(|(_, ends)| ends.iter().all(has_sides) && ends.iter().any(is_crowded));
    crowded.map(|(place, _)| place).collect()
}

/// Whether a SMILES has an atom map, or a stereo mark of an allene or a metal complex.
fn has_unread_marks(smiles: &str) -> bool {
    let mut brackets = smiles.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    ["=[C@]=", "=[C@@]="].iter().any(|allene| smiles.contains(allene))
        || brackets.any(|atom| [":", "@AL", "@SP", "@TB", "@OH"].iter().any(|it| atom.contains(it)))
}

fn atom_facts(node: &Node) -> impl PartialEq {
    (node.aromatic, node.charge, node.isotope, node.hydrogens)
}

/// The ends and the label of each bond, sorted, and its kind where the label does not tell that.
fn bonds<'a>(
    drawing: &'a Drawing,
    graph: &Graph,
    number: impl Fn(NodeId) -> NodeId,
) -> Vec<([NodeId; 2], Label, Option<&'a BondKind>)> {
    let bonds = drawing.bonds.iter().zip(&graph.edges).map(|(drawn, edge)| {
        let mut ends = [drawn.from, drawn.to].map(&number);
        if edge.label != bond::DATIVE {
            ends.sort_unstable();
        }
        (ends, edge.label, (edge.label == bond::OTHER).then_some(&drawn.kind))
    });
    let mut bonds: Vec<_> = bonds.collect();
    bonds.sort_unstable_by_key(|&(ends, ..)| ends);
    bonds
}
