//! What a drawn query finds, and that its SMARTS finds the same.

use super::{assert_finds, drawing, drawn, smarts};
use crate::chem::{
    BondKind, Drawing, Symbol, Topology, drawing_from_smarts, drawn_pattern, plain_graph,
    plain_pattern, write_smarts,
};
use crate::graph::Labels;

/// Checks the drawing, its SMARTS, and the drawing that comes back from that.
#[track_caller]
fn check(query: &Drawing, hits: &str, misses: &str) {
    let text = write_smarts(query);
    assert_finds("the drawing", &drawn(query), hits, misses);
    assert_finds(&text, &smarts(&text), hits, misses);
    if let Some(back) = drawing_from_smarts(&text).unwrap() {
        assert_finds("the drawing of the SMARTS", &drawn(&back), hits, misses);
    }
}

fn changed(smiles: &str, change: impl FnOnce(&mut Drawing)) -> Drawing {
    let mut query = drawing(smiles);
    change(&mut query);
    query
}

#[test]
fn only_what_is_drawn_is_asked_for() {
    for (query, hits, misses) in [
        ("C1=CC=CC=C1", "Cc1ccccc1", "C1CCCCC1"),
        ("C=CC=CC=C", "CC=CC=CC=C", "Cc1ccccc1"),
        ("CBr", "Brc1ccccc1 [13CH3]Br", "CCl"),
        ("c1cc[nH]c1", "Cn1cccc1", "C1CCNC1"),
        ("[H]n1cccc1", "c1cc[nH]c1", "Cn1cccc1"),
        ("[H]N([H])C", "CN C[NH3+] CN[2H]", "CNC"),
        ("[2H]C", "[2H]CC", "CC [3H]C"),
        ("CO", "C[O-]", "CN"),
        ("C[O-]", "C[O-]", "CO"),
        ("CN(=O)=O", "C[N+](=O)[O-]", "CN=O"),
        ("*c1ccccc1", "Fc1ccccc1", "c1ccccc1"),
        ("O.O", "OCCO", "CO"),
        ("C(C)(C)(C)(C)C", "CC(C)(C)(C)C", "CC(C)(C)C"),
        ("ccn", "c1ccncc1", "c1ccccc1 CCN"),
        ("N->[Pt]", "[Pt]<-NC", "N[Pt]"),
    ] {
        check(&drawing(query), hits, misses);
    }
}

#[test]
fn query_atoms() {
    for (symbol, hits, misses) in [
        (Symbol::Hetero, "CO CCl", "CC C[2H]"),
        (Symbol::Halogen, "CF CI", "CO"),
        (Symbol::Metal, "C[Li] C[Hg]C", "C[SiH3] CC C*"),
        (Symbol::List(vec![7, 8]), "CN CO", "CS CC"),
        (Symbol::NotList(vec![6, 8]), "CN", "CO CC"),
    ] {
        check(&changed("C*", |it| it.atoms[1].symbol = symbol), hits, misses);
    }
    check(&changed("CN", |it| it.atoms[1].no_further_substituents = true), "CCN", "CNC");
    check(&changed("CN", |it| it.atoms[1].topology = Topology::Ring), "C1CN1", "C1CC1N");
    check(&changed("CN", |it| it.atoms[1].topology = Topology::Chain), "C1CC1N", "C1CN1");
}

#[test]
fn query_bonds() {
    for (kind, hits, misses) in [
        (BondKind::Any, "CN C#N c1ccncc1", "C.N"),
        (BondKind::SingleOrDouble, "CN C=N", "C#N c1ccncc1"),
        (BondKind::SingleOrAromatic, "CN c1ccncc1", "C=N"),
        (BondKind::DoubleOrAromatic, "C=N c1ccncc1", "CN"),
        (BondKind::Zero, "C~N", "CN C->N"),
    ] {
        check(&changed("CN", |it| it.bonds[0].kind = kind), hits, misses);
    }
    check(&changed("CN", |it| it.bonds[0].topology = Topology::Ring), "C1CN1", "C1CC1N");
    check(&changed("CN", |it| it.bonds[0].topology = Topology::Chain), "CN1CC1", "C1CN1");
}

#[test]
fn a_query_feature_in_a_kekule_ring_leaves_it_aromatic() {
    let ring = |change: &dyn Fn(&mut Drawing)| changed("C1=CC=CC=C1", change);
    check(
        &ring(&|it| it.atoms[0].symbol = Symbol::List(vec![6, 7])),
        "c1ccccc1 c1ccncc1",
        "c1cc[o+]cc1",
    );
    check(&ring(&|it| it.atoms[0].symbol = Symbol::Hetero), "c1ccncc1", "c1ccccc1");
    check(&ring(&|it| it.bonds[0].kind = BondKind::Any), "c1ccccc1 C1CC=CC=C1", "C1CCCCC1");
    let azole = changed("*1C=CC=C1", |it| it.atoms[0].symbol = Symbol::List(vec![8, 16]));
    check(&azole, "o1cccc1 s1cccc1", "[nH]1cccc1");
}

#[test]
fn a_pattern_knows_its_atoms_and_bonds_when_hydrogens_are_folded() {
    let query = drawn_pattern(&drawing("[H]OC([H])N"), false);
    assert_eq!((query.atom_of, query.bond_of), (vec![1, 2, 4], vec![1, 3]));
}

#[test]
fn a_smarts_becomes_a_drawing_only_if_that_means_the_same() {
    for text in [
        "[#6]-[#8;!H0]",
        "[#7,#8]=;@[#6;R]",
        "*~[!#6;!#1]",
        "[#6]1:[#6]:[#6]:[#6]:[#6]:[#7]:1",
        "[#8;-;18*;d1]-,=[#6]",
    ] {
        let query = drawing_from_smarts(text).unwrap().unwrap_or_else(|| panic!("{text}"));
        assert_eq!(
            drawing_from_smarts(&write_smarts(&query)).unwrap().map(|it| it.atoms.len()),
            Some(query.atoms.len())
        );
    }
    let kekule = "[#6]1-[#6]=[#6]-[#6]=[#6]-[#6]=1";
    for text in
        ["[CX4]", "[#6;H2]", "[#7;+0]", "[#6;d3]-[#8]", "[$(*=O)]", "[#6]!-[#6]", "[#6;#7]", kekule]
    {
        assert_eq!(drawing_from_smarts(text), Ok(None), "{text}");
    }
    assert!(drawing_from_smarts("[#6").is_err());
}

#[test]
fn no_chemistry_applies_to_a_plain_graph() {
    let mut labels = Labels::default();
    let mut ring = drawing("C1=CC=CC=C1");
    for (place, bond) in ring.bonds.iter_mut().enumerate() {
        bond.kind = BondKind::Label((place % 2).to_string());
    }
    labels.nodes.intern("C");
    labels.edges.intern("0");
    labels.edges.intern("1");
    let record = plain_graph(&ring, &labels);
    let mut path = drawing("C*C");
    let finds = |path: &Drawing| super::finds_in(&plain_pattern(path, &labels).pattern, &record);
    path.bonds[0].kind = BondKind::Label("0".to_owned());
    assert!(finds(&path));
    path.bonds[1].kind = BondKind::Label("0".to_owned());
    assert!(!finds(&path));
}
