//! Stereo marks: as written, as drawn, and which of them mean something.

use super::{are_same, assert_finds, drawing, drawn, graph};
use crate::chem::{Drawing, Position, Wedge, set_wedges, stereo_marks};

/// The atoms and bonds of a SMILES on a page, with no stereo.
fn on_page(smiles: &str, positions: &[Position]) -> Drawing {
    let mut result = Drawing { written_stereo: None, ..drawing(smiles) };
    result.atoms.iter_mut().zip(positions).for_each(|(atom, &position)| atom.position = position);
    result
}

#[test]
fn one_isomer_has_many_spellings() {
    for (same, other) in [
        (
            "N[C@@H](C)O C[C@H](N)O [C@H](N)(C)O N[C@@]([H])(C)O [H][C@](N)(C)O N[C@TH2H](C)O C1.N[C@@H]1O",
            "N[C@H](C)O",
        ),
        ("C[S@](=O)CC CC[S@@](=O)C O=[S@@](C)CC", "C[S@@](=O)CC"),
        (r"F/C=C/F F\C=C\F C(\F)=C/F F/C=C(\[H])F F/C=C/1.F1 F/C=C1.F\1", r"F/C=C\F"),
        ("C[C@H]1CC[C@@H](C)CC1 C[C@@H]1CC[C@H](C)CC1", "C[C@H]1CC[C@H](C)CC1"),
    ] {
        let first = drawing(same.split(' ').next().unwrap());
        for smiles in same.split(' ') {
            assert!(are_same(&first, &drawing(smiles)), "{smiles}");
            assert!(!are_same(&drawing(other), &drawing(smiles)), "{smiles}");
        }
    }
}

#[test]
fn a_mark_is_kept_only_if_it_tells_isomers_apart() {
    for (smiles, marks) in [
        ("C[C@H](C)O", 0),
        ("[13CH3][C@H](C)O", 1),
        ("[2H][C@H](C)O", 1),
        ("C[C@H]1CCCCC1", 0),
        ("C[C@H]1CC[C@H](C)CC1", 2),
        ("C[N@](CC)CCC", 0),
        ("C[N@]1CC1C", 1),
        ("C[C@H](O)[C@H](O)[C@@H](C)O", 3),
        ("C[C@H](O)[C@H](O)[C@H](C)O", 2),
        ("C/C(C)=C/C", 0),
        ("C1CC/C=C/CC1", 0),
        ("C1CCC/C=C/CC1", 1),
        ("[H]/N=C(/C)CC", 1),
    ] {
        assert_eq!(graph(smiles).stereo.len(), marks, "{smiles}");
    }
}

#[test]
fn a_marked_query_needs_the_same_mark_and_an_unmarked_one_needs_none() {
    for (query, hits, misses) in [
        ("N[C@@H](C)C=O", "OC(=O)[C@@H](N)C N[C@@H](CO)C(=O)O", "N[C@H](C)C=O NC(C)C=O"),
        ("NC(C)C=O", "N[C@H](C)C=O N[C@@H](C)C=O", ""),
        ("C/C=C/C", r"CC/C=C/CO C/C=C(/C)F", r"C/C=C\C CC=CC"),
    ] {
        assert_finds(query, &drawn(&drawing(query)), hits, misses);
    }
}

#[test]
fn a_wedge_counts_at_its_narrow_end() {
    let mut page = on_page("C(N)(C)O", &[[0.0, 0.0], [0.0, 1.0], [-0.87, -0.5], [0.87, -0.5]]);
    // N, O and C run clockwise with the hydrogen behind: O > N > C makes that S.
    for (wedge, smiles) in [
        (Wedge::Up, "C[C@@H](N)O"),
        (Wedge::Down, "C[C@H](N)O"),
        (Wedge::Either, "CC(N)O"),
        (Wedge::None, "CC(N)O"),
    ] {
        page.bonds[0].wedge = wedge;
        assert!(are_same(&page, &drawing(smiles)), "{wedge:?}");
    }
    (page.bonds[0].from, page.bonds[0].to, page.bonds[0].wedge) = (1, 0, Wedge::Up);
    assert_eq!(stereo_marks(&page), []);
}

#[test]
fn positions_give_a_double_bond_its_sides() {
    let butene = |last| on_page("CC=CC", &[[-0.5, 0.87], [0.0, 0.0], [1.0, 0.0], last]);
    assert!(are_same(&butene([1.5, 0.87]), &drawing(r"C/C=C\C")));
    assert!(are_same(&butene([1.5, -0.87]), &drawing("C/C=C/C")));
    assert_eq!(stereo_marks(&butene([2.0, 0.0])), []);
    for (smiles, wedge) in
        [(r"C/C=C\C", Wedge::None), ("C/C=C/C", Wedge::Either), ("CC=CC", Wedge::Either)]
    {
        let mut page = butene([1.5, 0.87]);
        set_wedges(&mut page, &stereo_marks(&drawing(smiles)));
        assert_eq!(page.bonds[1].wedge, wedge, "{smiles}");
    }
}

#[test]
fn wedges_state_their_marks_or_nothing_wherever_the_atoms_lie() {
    let mut random = fastrand::Rng::with_seed(5);
    let sugar = "OC[C@H]1O[C@@H](O)[C@H](O)[C@@H](O)[C@@H]1O";
    for smiles in [sugar, "C[C@]12CCCC[C@H]1CCOC2", "C[S@](=O)CC"] {
        let marks = stereo_marks(&drawing(smiles));
        let whole = (0..50).filter(|_| {
            let positions: Vec<_> = (0..20).map(|_| [random.f32(), random.f32()]).collect();
            let mut page = on_page(smiles, &positions);
            set_wedges(&mut page, &marks);
            let shown = stereo_marks(&page);
            assert!(shown.iter().all(|mark| marks.contains(mark)), "{smiles} at {positions:?}");
            shown.len() == marks.len()
        });
        // No wedge can show the chirality of a centre whose bonds all point one way.
        assert!(whole.count() > 35, "{smiles}");
    }
}
