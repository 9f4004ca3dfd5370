use std::sync::Arc;

use super::*;
use crate::chem::{parse_smiles, perceive, write_graph_smiles};
use crate::graph::NodeId;
use crate::search::tests::{drugs, molecules, scan};
use crate::search::{Query, SearchOptions};
use crate::store::Collection;

fn decomposed(collection: &Collection, query: Query) -> Decomposition {
    let (options, collection) = (SearchOptions::default(), collection.clone());
    let answer = Arc::new(scan(&collection, &query, &options));
    decompose(&ResultSet::new(collection, query.into(), options, answer), &<_>::default()).unwrap()
}

/// A line for each record, with its groups.
fn rows(core: &str, records: &[&str]) -> Vec<String> {
    let table = decomposed(&molecules(records), Query::Drawing(parse_smiles(core).unwrap()));
    let row = |record| {
        let groups = (0..table.labels().len()).map(|position| table.group(record, position));
        Vec::from_iter(groups.map(|it| it.map_or("-", |it| table.smiles(it)))).join(" ")
    };
    table.records().map(row).collect()
}

#[test]
fn a_symmetric_core_is_turned_so_that_like_groups_share_a_column() {
    let written = ["Clc1ccc(O)cc1", "Oc1ccc(Br)cc1", "c1cc(O)ccc1", "CCCc1ccc(O)cc1", "Clc1ccccc1"];
    let wanted = ["O Cl", "O Br", "O [H]", "O CCC", "[H] Cl"];
    let bare = |row: &String| row.replace("[*:1]", "").replace("[*:2]", "");
    assert_eq!(Vec::from_iter(rows("c1ccccc1", &written).iter().map(bare)), wanted);
}

#[test]
fn rings_double_bonds_and_second_groups_are_what_they_are() {
    assert_eq!(
        rows("C1CNC1", &["O=C1CNC1", "CC1(CC)CNC1", "C1CNC1.[Cl-]"]),
        ["[*:1]=O -", "[*:1]CC [*:2]C", "[*:1][H] [*:2][H]"]
    );
    assert_eq!(rows("Nc1ccccc1", &["Nc1ccc2OCCc2c1"]), ["[*:1]CCO[*:2] [*:1]CCO[*:2]"]);
    assert_eq!(rows("OCCN", &["O1CCN1"]), ["[*:1][*:2] [*:1][*:2]"]);
}

#[test]
fn a_drawn_label_keeps_its_number_and_takes_the_group() {
    let records = ["Oc1ccc(Cl)cc1", "Oc1ccccc1", "COc1ccc(CC)cc1"];
    assert_eq!(
        rows("Oc1ccc(*)cc1 |$;;;;;_R5;;$|", &records),
        ["[*:1][H] [*:5]Cl", "[*:1][H] [*:5][H]", "[*:1]C [*:5]CC"]
    );
}

#[test]
fn stereoisomers_of_a_group_differ_and_its_spellings_do_not() {
    let records = [
        "I[C@H](C)O",
        "O[C@H](I)C",
        "I[C@@H](C)O",
        "I[C@H]1CC[C@@H](O)CC1",
        "O[C@@H]1CC[C@H](I)CC1",
        "I[C@H]1CC[C@H](O)CC1",
        "I/C=C/C",
        "C(\\C)=C/I",
        "I/C=C\\C",
    ];
    for three in rows("I", &records).chunks(3) {
        assert!(three[0] == three[1] && three[1] != three[2], "{three:?}");
    }
}

#[test]
fn a_molecule_has_one_smiles_in_any_order_of_its_atoms_and_that_reads_back() {
    let (collection, mut rng) = (drugs(7), fastrand::Rng::with_seed(4));
    for record in collection.live() {
        let graph = collection.graphs().get(RecordId(record)).to_graph();
        let mut places = Vec::from_iter(0..graph.nodes.len() as NodeId);
        rng.shuffle(&mut places);
        let smiles = write_graph_smiles(&graph.canonical());
        assert_eq!(write_graph_smiles(&graph.renumbered(&places).canonical()), smiles);
        let again = perceive(&parse_smiles(&smiles).unwrap()).graph;
        assert_eq!(write_graph_smiles(&again.canonical()), smiles);
    }
}

#[test]
fn the_parts_of_a_hit_have_each_of_its_atoms_once_and_each_label_twice() {
    let collection = drugs(7);
    let drawn = |core| Query::Drawing(parse_smiles(core).unwrap());
    for query in
        [drawn("c1ccccc1"), drawn("NCC"), drawn("*C=O"), Query::Smarts("[OX2][C,c]".into())]
    {
        let table = decomposed(&collection, query);
        assert!(table.records().len() > 100 && !table.core_drawing().atoms.is_empty());
        for record in table.records() {
            let groups = (0..table.labels().len()).filter_map(|it| table.group(record, it));
            let groups = std::collections::BTreeSet::from_iter(groups);
            let parts = groups.iter().map(|&it| table.smiles(it)).chain(table.core(record));
            let text = Vec::from_iter(parts).join(".");
            let is_paired =
                |label: &String| text.matches(&format!("[*:{}]", &label[1..])).count() % 2 == 0;
            assert!(table.labels().iter().all(is_paired), "{text}");
            let graph = collection.graphs().get(record).to_graph();
            if crate::graph::components(graph.nodes.len(), graph.ends()).len() == 1 {
                let atoms = parse_smiles(&text).unwrap().atoms.len();
                let others = text.matches('*').count() + text.matches("][H]").count();
                assert_eq!(atoms - others, graph.nodes.len(), "{text}");
            }
        }
    }
}

#[test]
fn an_atom_map_names_a_position_and_a_generic_end_of_a_smarts_is_one() {
    assert_eq!(rows("[*:2]OC[*:1]", &["FCOCl"]), ["[*:1]F [*:2]Cl"]);
    let table = decomposed(&molecules(&["FCO", "ClCO"]), Query::Smarts("[F,Cl]CO".into()));
    assert_eq!(table.smiles(table.group(RecordId(1), 0).unwrap()), "[*:1]Cl");
    assert!(table.labels().len() == 1 && !table.cores_differ);
}

#[test]
fn the_core_lies_in_the_parent_and_a_wildcard_of_a_record_is_no_attachment_point() {
    let records = ["c1ccccc1O.CCCc1ccccc1", "Oc1ccccc1", "Oc1ccccc1", "[7*]c1ccccc1"];
    let rows = rows("c1ccccc1", &records);
    assert_eq!((&*rows[0], rows[3].matches("*:").count()), ("[*:1]CCC", 1));
}

#[test]
fn what_the_groups_cannot_show_is_said() {
    let notices = |core, records| {
        decomposed(&molecules(records), Query::Drawing(parse_smiles(core).unwrap()))
            .notices
            .join("; ")
    };
    assert!(notices("C1CCNC1", &["C[C@H]1CCCN1", "C[C@@H]1CCCN1"]).contains("pool those isomers"));
    assert!(notices("C1CCNC1", &["C/C=C1/CCCN1"]).contains("cis or trans"));
    assert!(notices("OS", &["CCCCCCN.CS(=O)(=O)O"]).contains("counter-ion"));
    assert_eq!(notices("C1CCNC1", &["C[C@H]1CCCN1", "CC[C@H]1CCCN1", "C1CCNC1.[Cl-]"]), "");
}
