//! From a stored molecule back to what a chemist reads: a Kekulé drawing and a formula.

use std::collections::BTreeMap;

use super::element::{self, CARBON, HYDROGEN, charge_text};
use super::perception::molecule::{Molecule, bond_kind, bond_label, order};
use super::{Atom, Bond, BondKind, Drawing, Perceived, Symbol, implicit_hydrogens};
use crate::graph::{Edge, Graph, Node, Stereo, bond};

fn number_of(node: &Node) -> u8 {
    u8::try_from(node.label).unwrap_or(0)
}

/// For each node, the hydrogens that are not nodes themselves.
fn folded_hydrogens(graph: &Graph) -> Vec<u8> {
    let mut counts: Vec<_> = graph.nodes.iter().map(|node| node.hydrogens).collect();
    for (here, there) in graph.ends().flat_map(|(from, to)| [(from, to), (to, from)]) {
        if number_of(&graph.nodes[usize::from(there)]) == HYDROGEN {
            counts[usize::from(here)] = counts[usize::from(here)].saturating_sub(1);
        }
    }
    counts
}

/// The bonds of a graph. A stored edge has no direction, but a dative bond adds to the valence of
/// its acceptor only, so that is the end whose other bonds leave some valence unexplained.
pub fn bonds_of(graph: &Graph) -> Vec<Bond> {
    let bond = |edge: &Edge| Bond::new(edge.from, edge.to, bond_kind(edge.label));
    let mut bonds: Vec<_> = graph.edges.iter().map(bond).collect();
    if graph.edges.iter().all(|edge| edge.label != bond::DATIVE) {
        return bonds;
    }
    let unexplained = |(node, hydrogens): (&Node, u8)| {
        i32::from(node.valence) - i32::from(hydrogens) - i32::from(node.aromatic)
    };
    let mut left: Vec<_> =
        graph.nodes.iter().zip(folded_hydrogens(graph)).map(unexplained).collect();
    for edge in graph.edges.iter().filter(|edge| edge.label != bond::DATIVE) {
        [edge.from, edge.to].iter().for_each(|&end| left[usize::from(end)] -= order(edge, end));
    }
    for bond in bonds.iter_mut().filter(|bond| bond.kind == BondKind::Dative) {
        let claim = |end: usize| (left[end] > 0, element::is_metal(number_of(&graph.nodes[end])));
        if claim(bond.from.into()) > claim(bond.to.into()) {
            std::mem::swap(&mut bond.from, &mut bond.to);
        }
        left[usize::from(bond.to)] -= 1;
    }
    bonds
}

/// A Kekulé drawing of a molecule or fragment, with no positions. Nodes and edges keep their
/// places. Hydrogens are stated only where they are not the ones that the bonds imply.
pub fn molecule_drawing(graph: &Graph) -> Drawing {
    // A mined fragment has nothing but labels, so its hydrogens are not known.
    let known = graph.edges.is_empty() || graph.nodes.iter().any(|node| node.valence > 0);
    let atoms = graph.nodes.iter().zip(folded_hydrogens(graph)).map(|(node, hydrogens)| {
        let symbol =
            if number_of(node) == 0 { Symbol::Any } else { Symbol::Element(number_of(node)) };
        Atom {
            charge: node.charge,
            isotope: node.isotope,
            hydrogens: known.then_some(hydrogens),
            ..Atom::new(symbol, [0.0; 2])
        }
    });
    with_implied_hydrogens(kekulized(&with_stereo_of(graph, atoms.collect(), bonds_of(graph))))
}

/// Like [`molecule_drawing`] of what was perceived in a drawing, but with all that a graph does not
/// hold: generic atoms, query bonds, the direction of dative bonds, and the Kekulé form.
pub fn folded_drawing(drawing: &Drawing, perceived: &Perceived) -> Drawing {
    let (Perceived { graph, node_of, .. }, drawing) = (perceived, kekulized(drawing));
    let kept = drawing.atoms.into_iter().zip(node_of).filter(|(_, node)| node.is_some());
    let nodes = graph.nodes.iter().zip(folded_hydrogens(graph));
    let atoms = kept.zip(nodes).map(|((drawn, _), (node, hydrogens))| Atom {
        charge: node.charge,
        isotope: node.isotope,
        hydrogens: Some(hydrogens),
        aromatic: drawn.aromatic,
        aromaticity: drawn.aromaticity.filter(|_| node.label == 0),
        or_hydrogen: drawn.or_hydrogen,
        ..Atom::new(drawn.symbol, [0.0; 2])
    });
    let kept = drawing.bonds.into_iter().filter_map(|bond| {
        let [from, to] = [bond.from, bond.to].map(|end| node_of[usize::from(end)]);
        Some(Bond::new(from?, to?, bond.kind))
    });
    let bonds = kept.zip(&graph.edges).map(|(drawn, edge)| match edge.label {
        bond::AROMATIC | bond::OTHER => drawn,
        label => Bond { kind: bond_kind(label), ..drawn },
    });
    with_implied_hydrogens(with_stereo_of(graph, atoms.collect(), bonds.collect()))
}

fn with_stereo_of(graph: &Graph, mut atoms: Vec<Atom>, bonds: Vec<Bond>) -> Drawing {
    for mark in &graph.stereo {
        if let Stereo::Centre { node, group, .. } = *mark {
            atoms[usize::from(node)].stereo_group = group;
        }
    }
    Drawing { atoms, bonds, written_stereo: Some(graph.stereo.clone()) }
}

/// Leaves hydrogens stated only where they are not the ones that the bonds imply.
fn with_implied_hydrogens(mut drawing: Drawing) -> Drawing {
    let stated: Vec<_> = drawing.atoms.iter_mut().map(|atom| atom.hydrogens.take()).collect();
    let implied = implicit_hydrogens(&drawing);
    for ((atom, stated), implied) in drawing.atoms.iter_mut().zip(stated).zip(implied) {
        atom.hydrogens = stated.filter(|&stated| stated != implied);
    }
    drawing
}

/// The same atoms and bonds, with single and double bonds in place of aromatic ones. What has no
/// Kekulé form stays as it is.
pub fn kekulized(drawing: &Drawing) -> Drawing {
    let mut molecule = Molecule::new(drawing);
    let mut result = drawing.clone();
    if !molecule.nodes.iter().any(|node| node.aromatic) {
        return result;
    }
    let rings = molecule.find_rings();
    molecule.kekulize(&rings);
    for (atom, node) in result.atoms.iter_mut().zip(&molecule.nodes) {
        atom.aromatic &= node.aromatic;
    }
    for (drawn, edge) in result.bonds.iter_mut().zip(&molecule.edges) {
        match (bond_label(&drawn.kind), edge.label) {
            (Some(bond::AROMATIC), bond::SINGLE) => drawn.kind = BondKind::Single,
            (Some(bond::AROMATIC | bond::SINGLE), bond::DOUBLE) => drawn.kind = BondKind::Double,
            _ => {}
        }
    }
    result
}

/// The formula in Hill order, with the net charge: `C2H3O2-`.
pub fn formula(graph: &Graph) -> String {
    let has_carbon = graph.nodes.iter().any(|node| number_of(node) == CARBON);
    let mut counts = BTreeMap::<_, usize>::new();
    let mut add = |number: u8, count: u8| {
        let leads = has_carbon && matches!(number, CARBON | HYDROGEN);
        *counts.entry((!leads, number == 0, element::symbol(number))).or_default() +=
            usize::from(count);
    };
    for (node, hydrogens) in graph.nodes.iter().zip(folded_hydrogens(graph)) {
        add(number_of(node), 1);
        add(HYDROGEN, hydrogens);
    }
    let parts = counts.into_iter().map(|((.., symbol), count)| match count {
        0 => String::new(),
        1 => symbol.to_owned(),
        _ => format!("{symbol}{count}"),
    });
    let charge: i32 = graph.nodes.iter().map(|node| i32::from(node.charge)).sum();
    parts.chain((charge != 0).then(|| charge_text(charge))).collect()
}
