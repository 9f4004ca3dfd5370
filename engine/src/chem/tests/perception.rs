//! Reading SMILES, and the hydrogens, rings and aromaticity of what was read.

use super::{are_same, drawing, drugs, graph};
use crate::chem::{Bond, BondKind, Property, formula, kekulized, parse_smiles, perceive};
use crate::graph::PackedGraph;
use crate::graph::{Graph, MAX_NODES, Node, bond};

const FULLERENE: &str = "c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41";

/// One digit for each node.
fn digits(smiles: &str, of: fn(&Node) -> u16) -> String {
    graph(smiles).nodes.iter().map(|node| of(node).to_string()).collect()
}

fn aromatic_bonds(graph: &Graph) -> usize {
    graph.edges.iter().filter(|edge| edge.label == bond::AROMATIC).count()
}

#[test]
fn a_fault_is_named_with_its_column() {
    for (smiles, column, cause) in [
        ("", 1, "expected an atom"),
        ("CC(C", 3, "never closed"),
        ("CC)C", 3, "closes no branch"),
        ("C1CC", 2, "ring 1 is never closed"),
        ("C11", 3, "to itself"),
        ("C1C1", 4, "repeats a bond"),
        ("C12CC12", 7, "repeats a bond"),
        ("CC=", 4, "the text ends"),
        ("C()C", 3, "expected an atom"),
        ("C[Xx]", 3, "expected an element"),
        ("C[NH", 5, "']'"),
        ("[99999C]", 2, "isotope is too large"),
        ("C%1C", 4, "two digits"),
        ("  Cé", 4, "'é'"),
    ] {
        let error = parse_smiles(smiles).unwrap_err();
        assert_eq!(error.column, column, "{smiles}: {error}");
        assert!(error.cause.contains(cause), "{smiles}: {error}");
    }
}

#[test]
fn the_limit_on_atoms_is_exact() {
    assert_eq!(graph(&"C".repeat(MAX_NODES)).nodes.len(), MAX_NODES);
    assert!(parse_smiles(&"C".repeat(MAX_NODES + 1)).unwrap_err().cause.contains("too large"));
}

#[test]
fn spellings_of_one_molecule_are_perceived_alike() {
    for (one, other) in [
        ("C1=CC=CC=C1", "c1ccccc1"),
        ("C1:C:C:C:C:C:1", "c1ccccc1"),
        ("c1ccccc1c1ccccc1", "c1ccccc1-c1ccccc1"),
        ("CN(=O)=O", "C[N+](=O)[O-]"),
        ("CN=N#N", "CN=[N+]=[N-]"),
        ("O=n1ccccc1", "[O-][n+]1ccccc1"),
        ("OCl(=O)(=O)=O", "O[Cl+3]([O-])([O-])[O-]"),
        ("[H]OC([H])([H])[H]", "OC"),
        ("[CH3:1][OH:2]", "CO"),
        ("C%(123)CC%(123)", "C%10CC%10"),
        ("C1.C1", "CC"),
        ("[Fe++]", "[Fe+2]"),
        ("O=c1ccc(=O)cc1", "O=C1C=CC(=O)C=C1"),
    ] {
        assert!(are_same(&drawing(one), &drawing(other)), "{one} and {other}");
    }
    assert!(!are_same(&drawing("Oc1ccccn1"), &drawing("O=c1cccc[nH]1")));
}

#[test]
fn aromatic_atoms_and_bonds_follow_the_model() {
    for (name, smiles, atoms, bonds) in [
        ("pyrrole", "N1C=CC=C1", "11111", 5),
        ("selenophene", "[Se]1C=CC=C1", "11111", 5),
        ("pyrylium", "[O+]1=CC=CC=C1", "111111", 6),
        ("cyclopentadienide", "[CH-]1C=CC=C1", "11111", 5),
        ("tropylium", "[CH+]1C=CC=CC=C1", "1111111", 7),
        ("cyclopropenone", "O=C1C=C1", "0111", 3),
        ("pyridone", "O=C1C=CC=CN1", "0111111", 6),
        ("azulene, whose middle bond is not", "C1=CC=C2C=CC=C2C=C1", "1111111111", 10),
        ("biphenylene", "C1=CC=C2C(=C1)C1=CC=CC=C21", "111111111111", 12),
        ("indane", "C1CCC2=CC=CC=C12", "000111111", 6),
        ("quinone", "O=C1C=CC(=O)C=C1", "00000000", 0),
        ("fulvene", "C=C1C=CC=C1", "000000", 0),
        ("cyclooctatetraene", "c1ccccccc1", "00000000", 0),
        ("pentalene", "C1=CC2=CC=CC2=C1", "00000000", 0),
        ("thiophene dioxide", "O=S1(=O)C=CC=C1", "0000000", 0),
    ] {
        assert_eq!(digits(smiles, |node| node.aromatic.into()), atoms, "{name}");
        assert_eq!(aromatic_bonds(&graph(smiles)), bonds, "{name}");
    }
}

#[test]
fn hydrogens_fill_the_next_usual_valence_unless_they_are_stated() {
    for (smiles, hydrogens) in [
        ("CC(=O)NC#N", "300100"),
        ("CS(C)C", "3133"),
        ("O=PO", "001"),
        ("c1cc[nH]c1", "11111"),
        ("Cn1ccnc1", "301101"),
        ("[CH2].[NH4+].[Na]", "240"),
        ("[2H]OC", "013"),
        ("[H][H]", "11"),
    ] {
        assert_eq!(digits(smiles, |node| node.hydrogens.into()), hydrogens, "{smiles}");
    }
}

#[test]
fn every_smallest_ring_is_counted() {
    for (name, smiles, counts, sizes) in [
        ("methylindane", "CC1CCc2ccccc12", "0111211112", "0555566665"),
        ("cubane", "C12C3C4C1C5C2C3C45", "33333333", "44444444"),
        ("bicyclooctane", "C1CC2CCC1CC2", "22322322", "66666666"),
        ("norbornane", "C1CC2CCC1C2", "1121122", "5555555"),
        ("spirohexane", "C1CC12CCC2", "112111", "333444"),
    ] {
        assert_eq!(digits(smiles, |node| node.ring_count.into()), counts, "{name}");
        assert_eq!(digits(smiles, |node| node.smallest_ring), sizes, "{name}");
    }
}

#[test]
fn an_odd_molecule_is_kept_with_a_warning_on_its_atom() {
    for (smiles, atoms, cause) in [
        ("CC(C)(C)(C)C", 1..2, "C has the unusual valence 5"),
        ("CN(C)(C)C", 1..2, "N has the unusual valence 4"),
        ("Ccc", 1..2, "lies in no ring"),
        ("Cc1ccnc1", 1..6, "no Kekulé form"),
    ] {
        let perceived = perceive(&drawing(smiles));
        assert_eq!(perceived.graph.nodes.len(), drawing(smiles).atoms.len());
        let warning = &perceived.warnings[0];
        assert!(warning.cause.contains(cause), "{smiles}: {warning:?}");
        assert!(atoms.contains(&warning.atom), "{smiles}: {warning:?}");
    }
}

#[test]
fn a_ligand_keeps_its_aromaticity_and_its_single_bond() {
    let perceived = perceive(&drawing("[Pt]N1=CC=CC=C1"));
    assert_eq!(perceived.warnings, []);
    assert_eq!(aromatic_bonds(&perceived.graph), 6);
    assert_eq!(perceived.graph.edges[0].label, bond::SINGLE);
}

#[test]
fn a_kekule_form_of_each_drug_is_perceived_as_the_drug() {
    for smiles in drugs() {
        let written = drawing(smiles);
        assert_eq!(perceive(&kekulized(&written)).graph, perceive(&written).graph, "{smiles}");
    }
}

#[test]
fn large_molecules_are_perceived_in_full() {
    let cage = perceive(&drawing(FULLERENE));
    assert_eq!((aromatic_bonds(&cage.graph), cage.warnings), (90, vec![]));
    assert!(cage.graph.nodes.iter().all(|node| (node.ring_count, node.smallest_ring) == (3, 5)));
    let peptide = graph(&format!("{}O", "N[C@@H](Cc1ccccc1)C(=O)".repeat(100)));
    assert_eq!((peptide.nodes.len(), peptide.stereo.len()), (1101, 100));
    assert_eq!(aromatic_bonds(&peptide), 600);
}

#[test]
fn a_graph_with_millions_of_smallest_rings_gets_a_warning_and_no_full_count() {
    let mut hubs = drawing(&format!("[Fe].[Fe]{}", ".O".repeat(3000)));
    let spokes =
        (2..3002).flat_map(|oxygen| [0, 1].map(|hub| Bond::new(hub, oxygen, BondKind::Single)));
    hubs.bonds.extend(spokes);
    assert!(perceive(&hubs).warnings[0].cause.contains("too many rings"));
}

#[test]
fn formula_and_weight_count_every_hydrogen_once() {
    for (smiles, expected, grams) in [
        ("CC(=O)Oc1ccccc1C(=O)O", "C9H8O4", 180.159),
        ("CC(=O)[O-]", "C2H3O2-", 59.044),
        ("ClC(Br)F", "CHBrClF", 147.374),
        ("[Na+].[Cl-]", "ClNa", 58.443),
        ("[2H]O[2H]", "H2O", 20.027),
        ("[Ca+2]", "Ca+2", 40.078),
    ] {
        assert_eq!(formula(&graph(smiles)), expected);
        let weight = Property::Weight.of(&PackedGraph::new(&graph(smiles)).unwrap().view());
        assert!((weight - grams).abs() < 0.002, "{smiles}");
    }
}

#[test]
fn an_ether_that_lies_only_in_a_macrocycle_is_not_aromatic() {
    for (smiles, bonds) in [
        ("O=C1Nc2ccccc2NC(=O)c3ccccc3SSc4ccccc14", 18),
        ("O1C=CC=CC=CC=C1", 0),
        ("N1C=CC=CC=CC=C1", 9),
        ("C1=CC=CSSC=C1", 8),
        ("[O+]1=CC=CC=CC=CC=C1", 10),
        ("C1=CC2=CC3=CC=C(O3)C=C4C=CC(=N4)C=C5C=CC(N5)=CC1=N2", 22),
    ] {
        assert_eq!(aromatic_bonds(&graph(smiles)), bonds, "{smiles}");
    }
}
