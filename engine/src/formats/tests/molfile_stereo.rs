//! The stereo and the ring hydrogens of molfiles, where the format leaves room for doubt. Expected
//! values are RDKit's, where it reads the file.

use super::molfiles::{molfile, v3000};
use super::{bytes, load};
use crate::chem::{parse_smiles, perceive};
use crate::formats::{parse_query, write_molfile};
use crate::graph::PackedGraph;

/// Asserts that a molfile is this molecule, atom for atom, as a record and as a query, and that its
/// warning has these words, or that there is none.
#[track_caller]
fn check(text: &str, smiles: &str, warning: &str) {
    let flat = |drawing| PackedGraph::new(&perceive(&drawing).graph).unwrap().view().to_graph();
    let loaded = load(&bytes("f", text)).unwrap();
    let record = loaded.entries[0].as_ref().unwrap().graph.view().to_graph();
    let expected = flat(parse_smiles(smiles).unwrap());
    assert_eq!((&record.nodes, &record.stereo), (&expected.nodes, &expected.stereo), "{text}");
    assert_eq!(flat(parse_query(text).query.unwrap()).stereo, record.stereo);
    let causes = loaded.causes().concat();
    assert!(causes.contains(warning) && causes.is_empty() == warning.is_empty(), "{causes}");
}

/// A V3000 molfile of atoms such as `C 0 1 0` and bonds such as `1 2 3 CFG=1`.
fn numbered(atoms: &[&str], bonds: &[&str]) -> String {
    let lines = |entries: &[&str], end: &str| {
        Vec::from_iter((1..).zip(entries).map(|(number, entry)| format!("{number} {entry}{end}")))
    };
    let (atoms, bonds) = (lines(atoms, " 0"), lines(bonds, ""));
    let [atoms, bonds] = [&atoms, &bonds].map(|it| Vec::from_iter(it.iter().map(String::as_str)));
    v3000(&atoms, &bonds, "")
}

#[test]
fn a_wavy_bond_from_either_end_or_a_cross_leaves_a_double_bond_open() {
    check(&molfile("C C C C", &["1 2 1", "2 3 2", "3 4 1"], ""), "C/C=C/C", "");
    for [first, double] in [["1 2 1 4", "2 3 2"], ["2 1 1 4", "2 3 2"], ["1 2 1", "2 3 2 3"]] {
        check(&molfile("C C C C", &[first, double, "3 4 1"], ""), "CC=CC", "");
    }
    let in_space = ["C -1 0 1", "C 0 0 0", "C 1 0 0", "C 2 0 -1"];
    check(&numbered(&in_space, &["1 1 2", "2 2 3", "1 3 4"]), "C/C=C/C", "");
    check(&numbered(&in_space, &["1 1 2", "2 2 3", "1 4 3 CFG=2"]), "CC=CC", "");
}

#[test]
fn an_allene_that_is_drawn_bent_is_neither_cis_nor_trans() {
    check(&molfile("C C C C C", &["1 2 1", "2 3 2", "3 4 2", "4 5 1"], ""), "CC=C=CC", "");
}

#[test]
fn a_wedge_at_the_stem_of_a_t_has_the_hydrogen_opposite() {
    for height in ["0.5", "0", "-0.004", "0.004"] {
        let (left, right) = (format!("Cl -1 {height} 0"), format!("Br 1 {height} 0"));
        for (wedge, smiles) in [("1 2 1 CFG=3", "F[C@H](Cl)Br"), ("1 2 1 CFG=1", "F[C@@H](Cl)Br")] {
            let atoms = ["F 0 1 0", "C 0 0 0", &left, &right];
            check(&numbered(&atoms, &[wedge, "1 2 3", "1 2 4"]), smiles, "");
        }
    }
}

#[test]
fn wedges_that_contradict_each_other_leave_a_centre_open() {
    let atoms = ["F 0 1 0", "C 0 0 0", "Cl -1 -0.5 0", "Br 1 -0.6 0"];
    check(&numbered(&atoms, &["1 2 1 CFG=1", "1 2 3 CFG=1", "1 2 4"]), "F[C@H](Cl)Br", "");
    check(&numbered(&atoms, &["1 2 1 CFG=1", "1 2 3 CFG=3", "1 2 4"]), "FC(Cl)Br", "");
}

#[test]
fn a_trace_of_depth_does_not_undo_the_wedges() {
    let atoms = ["F 0 1 0.01", "C 0 0 0", "Cl -1 -0.5 0", "Br 1 -0.6 0"];
    check(&numbered(&atoms, &["1 2 1 CFG=3", "1 2 3", "1 2 4"]), "F[C@@H](Cl)Br", "");
}

#[test]
fn parities_give_the_hand_where_there_are_no_coordinates() {
    let bonds = ["1 1 1 2", "2 1 2 3", "3 1 2 4", "4 1 2 5"];
    for (parity, smiles) in [(1, "F[C@@H](Cl)Br"), (2, "F[C@H](Cl)Br"), (3, "FC(Cl)Br")] {
        let centre = format!("2 C 0 0 0 0 CFG={parity}");
        let atoms = ["1 F 0 0 0 0", &centre, "3 Cl 0 0 0 0", "4 Br 0 0 0 0"];
        check(&v3000(&atoms, &bonds[..3], ""), smiles, "");
        // A hydrogen counts as the last neighbour wherever it stands.
        let atoms = ["1 F 0 0 0 0", &centre, "3 Cl 0 0 0 0", "4 H 0 0 0 0", "5 Br 0 0 0 0"];
        check(&v3000(&atoms, &bonds, ""), smiles, "");
    }
}

#[test]
fn stereo_that_does_not_suit_the_coordinates_is_named() {
    let bonds = ["2 1 1", "2 3 1", "2 4 1"];
    check(&molfile("F C,0,0,1 Cl Br", &bonds, ""), "FC(Cl)Br", "the parity of atom 2");
    check(&molfile("F C,0,0,1 Cl Cl", &bonds, ""), "FC(Cl)Cl", "");
    let heap = ["F 0 0 0", "C 0 0 0", "Cl 0 0 0", "Br 0 0 0"];
    check(&numbered(&heap, &["1 2 1 CFG=1", "1 2 3", "1 2 4"]), "FC(Cl)Br", "the wedge at atom 2");
}

#[test]
fn a_ring_of_aromatic_bonds_gets_the_hydrogens_that_it_needs() {
    for (smiles, warning) in [
        ("c1cc[nH]c1", ""),
        ("c1ccncc1", ""),
        ("Cn1ccnc1", ""),
        ("O=c1cccc[nH]1", ""),
        ("O=c1cc[nH]c(=O)[nH]1", ""),
        ("c1cnc2[nH]ccc2c1", "guess"),
        ("c1ccc2[nH]c(cc2c1)-c1ccc[nH]1", ""),
        ("Cc1c[nH]cn1", "atom 4: aromatic bonds do not say which N has an H"),
        // Guanine also has a Kekulé form with no NH at all, which is not aromatic.
        ("Nc1nc2[nH]cnc2c(=O)[nH]1", "guess"),
    ] {
        // With no aromatic atoms, the writer leaves the bonds as they are.
        let mut drawing = parse_smiles(&smiles.replace("[nH]", "n")).unwrap();
        drawing.atoms.iter_mut().for_each(|atom| atom.aromatic = false);
        check(&write_molfile(&drawing, "").replace("GBlender molfile", ""), smiles, warning);
    }
}

#[test]
fn a_hydrogen_count_says_which_nitrogen_has_the_hydrogen() {
    let bonds = ["1 2 1", "2 3 4", "3 4 4", "4 5 4", "5 6 4", "6 2 4"];
    check(&molfile("C C C N C N,0,0,0,2", &bonds, ""), "Cc1cnc[nH]1", "");
}
