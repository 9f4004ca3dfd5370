//! Layouts are tidy, keep the stereo, and follow their pins.

use emath::{Pos2, Rect};

use super::component::Component;
use super::{lay_out, lay_out_aligned};
use crate::chem::{Drawing, drawn_pattern, kekulized, parse_smiles, plain_drawing, write_smiles};
use crate::depict::mark::Mark;
use crate::depict::{Picture, point_of};
use crate::graph::{Adjacency, Graph, Labels, NodeId};

fn molecule(smiles: &str) -> Drawing {
    kekulized(&parse_smiles(smiles).unwrap())
}

fn points(drawing: &Drawing) -> Vec<Pos2> {
    (0..drawing.atoms.len() as NodeId).map(|atom| point_of(drawing, atom)).collect()
}

fn flaws(drawing: &Drawing) -> usize {
    let atoms = (0..drawing.atoms.len() as NodeId).collect();
    Component::new(drawing, atoms, &[], &[]).flaws(&points(drawing))
}

fn marks(drawing: &Drawing) -> usize {
    drawn_pattern(drawing, true).pattern.stereo.len()
}

#[test]
fn molecules_come_out_tidy_and_as_the_same_isomer() {
    for smiles in [
        "CC(=O)Oc1ccccc1C(=O)O",
        "C[C@]12CC[C@H]3[C@@H](CCC4=CC(=O)CC[C@]34C)[C@@H]1CC[C@@H]2O",
        r"CC/C(=C(\c1ccccc1)c1ccc(OCCN(C)C)cc1)c1ccccc1",
        r"C/C=C\C=C\C=CC#N",
        "C1CCCCC/C=C/CCCC1",
        "[Na+].[Na+].[O-]S([O-])(=O)=O.O.O",
        "CC(C)(C)(C)C",
        "C",
    ] {
        let (written, page) = (molecule(smiles), lay_out(&molecule(smiles)));
        assert_eq!(flaws(&page), 0, "{smiles}");
        assert_eq!(write_smiles(&page), write_smiles(&written));
        assert_eq!(write_smiles(&lay_out(&page)), write_smiles(&written));
    }
    assert_eq!(lay_out(&Drawing::default()), Drawing::default());
}

#[test]
fn double_bonds_in_large_rings_are_drawn_as_the_isomer_that_they_are() {
    for smiles in [
        "C1CCC/C=C/CC1",
        "CC1(C)C/C=C2/CCC(O)C(C)(CC3OC31)OC2",
        r"O=C1OCC/C=C/C(C)=C/C(CC)C(O)/C=C/C=C\C1",
        r"C1=C/C=C\C=C\C=C/C=C\C=C/1",
    ] {
        assert_eq!(write_smiles(&lay_out(&molecule(smiles))), write_smiles(&molecule(smiles)));
    }
}

#[test]
fn a_macrocycle_has_the_angles_of_a_chain_and_its_small_rings_stay_regular() {
    // Cyclam, an odd lactone, an ansa bridge over benzene, and porphine.
    for smiles in [
        "C1CNCCNCCCNCCNC1",
        r"O=C1CCC/C=C/CCCCC(C)CCO1",
        "C1CCCCOc2ccc(cc2)OCCCC1",
        "c1cc2cc3ccc(cc4ccc(cc5ccc(cc1n2)[nH]5)n4)[nH]3",
    ] {
        let page = lay_out(&molecule(smiles));
        let (at, adjacency) = (points(&page), Adjacency::new(page.atoms.len(), page.ends()));
        for (atom, &corner) in (0..).zip(&at) {
            if let [(one, _), (other, _)] = *adjacency.of(atom) {
                let [one, other] =
                    [one, other].map(|it| (at[usize::from(it)] - corner).normalized());
                let angle = one.dot(other).acos().to_degrees();
                assert!((100.0..140.0).contains(&angle), "{angle}° in {smiles}");
            }
        }
        assert_eq!(flaws(&page), 0, "{smiles}");
    }
}

#[test]
fn a_tropane_has_room_for_its_substituents() {
    assert_eq!(flaws(&lay_out(&molecule("CN1C2CCC1CC(C2)OC(=O)C(CO)c1ccccc1"))), 0);
}

#[test]
fn a_polyene_that_is_too_long_for_the_rules_keeps_its_isomers() {
    let rubber = molecule(&format!("C{}O", r"C/C(C)=C\CC/C(C)=C/C".repeat(30)));
    assert_eq!(write_smiles(&lay_out(&rubber)), write_smiles(&rubber));
}

#[test]
fn cages_take_their_customary_shapes() {
    for (smiles, crossings) in [
        ("CN1CC[C@]23c4c5ccc(O)c4O[C@H]2[C@@H](O)C=C[C@H]3[C@H]1C5", 1),
        ("COc1ccc2C[C@H]3[C@H]4CCCC[C@@]4(CCN3C)c2c1", 1),
        ("NC12CC3CC(CC(C3)C1)C2", 1),
        ("CC(=O)O[C@H]1CN2CCC1CC2", 0),
    ] {
        let page = lay_out(&molecule(smiles));
        assert_eq!(flaws(&page), crossings, "{smiles}");
        assert_eq!(write_smiles(&page), write_smiles(&molecule(smiles)));
    }
}

#[test]
fn a_steroid_has_ring_a_at_the_lower_left_however_it_is_written() {
    for (smiles, ketone, hydroxyl) in [
        ("O=C1CCC2(C)C(=C1)CCC1C2CCC2(C)C1CCC2O", 0, 20),
        ("OC1CCC2C1(C)CCC1C2CCC2C1(C)CCC(C=2)=O", 20, 0),
    ] {
        let points = points(&lay_out(&molecule(smiles)));
        let across = points[hydroxyl] - points[ketone];
        assert!(across.x > 5.0 && across.y < -3.0, "{smiles}: {across}");
    }
}

#[test]
fn the_labels_of_a_crowded_macrolide_stay_apart() {
    let erythromycin = molecule(
        "CC[C@H]1OC(=O)[C@H](C)[C@@H](O[C@H]2C[C@@](C)(OC)[C@@H](O)[C@H](C)O2)[C@H](C)[C@@H](O[C@@H]2\
         O[C@H](C)C[C@H](N(C)C)[C@H]2O)[C@](C)(O)C[C@@H](C)C(=O)[C@H](C)[C@@H](O)[C@]1(C)O",
    );
    let page = lay_out(&erythromycin);
    let letters: Vec<_> = (Picture::new(&page).marks.iter())
        .filter_map(|mark| if let Mark::Text(text) = mark { Some(text.rect()) } else { None })
        .map(|rect| rect.shrink(0.02))
        .collect();
    for (place, letter) in letters.iter().enumerate() {
        assert!(!letters[..place].iter().any(|other| other.intersects(*letter)), "{letter:?}");
    }
    assert_eq!((flaws(&page), write_smiles(&page)), (0, write_smiles(&erythromycin)));
}

#[test]
fn a_counter_ion_stands_to_the_right_of_the_larger_component() {
    let points = points(&lay_out(&molecule("[Cl-].C[NH2+]Cc1ccccc1")));
    let larger = Rect::from_points(&points[1..]);
    assert!(points[0].x > larger.right() + 1.0);
    assert!(larger.y_range().contains(points[0].y));
}

#[test]
fn a_hit_takes_the_place_and_shape_of_the_query() {
    let ring =
        [[0.0, 1.0], [0.866, 0.5], [0.866, -0.5], [0.0, -1.0], [-0.866, -0.5], [-0.866, 0.5]];
    // The chain is curled, as no free layout would have it.
    for (smiles, pinned) in [("n1ccccc1[C@H](N)C.Cl", 6), ("CCCCCCO", 4)] {
        let pins: Vec<_> = (0..).zip(ring.map(|[x, y]| [x + 7.0, y - 3.0])).take(pinned).collect();
        let page = lay_out_aligned(&molecule(smiles), &pins);
        for (atom, [x, y]) in pins {
            assert!(point_of(&page, atom).distance(Pos2::new(x, -y)) < 0.05, "{smiles}");
        }
        assert_eq!((flaws(&page), write_smiles(&page)), (0, write_smiles(&molecule(smiles))));
    }
}

#[test]
fn pins_that_would_spoil_the_picture_give_way() {
    let heap = [(0, [0.0; 2]), (1, [0.0; 2]), (2, [0.0; 2]), (3, [f32::NAN; 2]), (99, [0.0; 2])];
    assert_eq!(flaws(&lay_out_aligned(&molecule("CCCCO"), &heap)), 0);
    let cis = [(0, [-0.5, 0.866]), (1, [0.0, 0.0]), (2, [1.0, 0.0]), (3, [1.5, 0.866])];
    let trans = molecule("C/C=C/CO");
    assert_eq!(write_smiles(&lay_out_aligned(&trans, &cis)), write_smiles(&trans));
}

#[test]
fn a_long_peptide_keeps_its_centres() {
    let peptide = molecule(&format!("{}O", "N[C@@H](CO)C(=O)".repeat(170)));
    let page = lay_out(&peptide);
    assert!(points(&page).iter().all(|point| point.is_finite()));
    assert_eq!(marks(&page), 170);
}

#[test]
fn a_plain_grid_is_drawn_flat() {
    let across = (0..16).filter(|node| node % 4 < 3).map(|node| (node, node + 1, 0));
    let edges: Vec<_> = across.chain((0..12).map(|node| (node, node + 4, 0))).collect();
    let mut labels = Labels::default();
    labels.nodes.intern("a");
    labels.edges.intern("");
    assert_eq!(flaws(&lay_out(&plain_drawing(&Graph::from_labels(&[0; 16], &edges), &labels))), 0);
}

#[test]
fn bonds_lie_at_multiples_of_thirty_degrees() {
    let page = lay_out(&molecule("NC(=O)c1cccnc1Cl"));
    for (from, to) in page.ends() {
        let steps = (point_of(&page, to) - point_of(&page, from)).angle().to_degrees() / 30.0;
        assert!((steps - steps.round()).abs() < 0.01, "{steps}");
    }
}
