//! What is written reads back as the same molecule.

use super::{are_same, drawing, drawn, drugs, finds_in, graph, smarts};
use crate::chem::{Drawing, molecule_drawing, write_smarts, write_smiles};
use crate::graph::{Graph, NodeId, Stereo};

#[test]
fn smiles_is_written_as_it_was_drawn() {
    for smiles in [
        "CC(=O)OC1=CC=CC=C1",
        "Cc1cc[nH]c1",
        "c1ccccc1-c1ccccc1.[Na+].[Cl-]",
        "[H]O[13CH2][O-]",
        "N[C@@H](C)C=O",
        r"C/C=C\C=C/C",
        "*~C#N->[Pt]",
        "[CH2]",
    ] {
        let written = write_smiles(&drawing(smiles));
        assert!(are_same(&drawing(&written), &drawing(smiles)), "{smiles} as {written}");
        assert_eq!(written.contains(['c', 'n']), smiles.contains(['c', 'n']), "{written}");
    }
    assert_eq!(write_smiles(&drawing("C(C(=O)O)C")), "O=C(O)CC");
    assert_eq!(write_smiles(&Drawing::default()), "");
}

#[test]
fn every_drug_comes_back_from_its_stored_graph() {
    for smiles in drugs() {
        let written = write_smiles(&molecule_drawing(&graph(smiles)));
        assert!(are_same(&drawing(&written), &drawing(smiles)), "{smiles} as {written}");
    }
}

#[test]
fn stereo_survives_any_order_of_the_bonds() {
    let mut random = fastrand::Rng::with_seed(3);
    for smiles in [
        "C1C[C@H]2CC[C@@]3(O)C[C@H]3[C@H]2O1",
        "O=[S@]1CCOC1",
        "C1C[P@@]2CCO[C@H]2O1",
        r"C/C=C(/C=C\F)\C(\Cl)=N/O",
        r"C1=C\C=C/C=C\C=C/1",
        r"F/C=C1/C=CC(=C/Cl)/C(C)=C1",
        r"C/N=c1\sccn1C",
    ] {
        let mut shuffled = drawing(smiles);
        for _ in 0..20 {
            random.shuffle(&mut shuffled.bonds);
            let written = write_smiles(&shuffled);
            assert!(are_same(&drawing(&written), &shuffled), "{smiles} as {written}");
        }
    }
}

#[test]
fn the_smarts_of_a_drug_finds_it_and_agrees_with_the_drawing_on_an_isomer() {
    for smiles in drugs().step_by(8) {
        let (query, mut record) = (drawing(smiles), graph(smiles));
        let pattern = smarts(&write_smarts(&query));
        assert!(finds_in(&pattern, &record), "{smiles}");
        if let Some(Stereo::Centre { clockwise: side, .. } | Stereo::DoubleBond { cis: side, .. }) =
            record.stereo.last_mut()
        {
            *side = !*side;
        }
        assert_eq!(finds_in(&pattern, &record), finds_in(&drawn(&query), &record), "{smiles}");
    }
}

#[test]
fn more_than_99_rings_may_be_open() {
    let pairs = (0..24).flat_map(|from| (0..from).map(move |to: NodeId| (from, to, 0)));
    let clique = Graph::from_labels(&[26; 24], &pairs.collect::<Vec<_>>());
    let written = write_smiles(&molecule_drawing(&clique));
    assert!(written.contains("%(100)"));
    assert_eq!(drawing(&written).bonds.len(), clique.edges.len());
}
