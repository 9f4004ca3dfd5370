//! Turning, flipping, copying and cleaning up change the picture, and never the molecule.

use std::collections::BTreeSet;

use egui::{Modifiers, Pos2, Vec2, vec2};
use gblender_engine::internal::chem::{
    Abbreviation, Symbol, expand_abbreviations, formula, perceive, write_smiles,
};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;

use super::placing::{bond_ends, points};
use super::tests::{closest_atoms, loaded, place_of, stroke};
use super::*;

const CHIRAL: [&str; 4] = [
    "C[C@H](N)C(=O)O",
    "C/C=C\\[C@@H](O)[C@H](C)c1ccccc1",
    "C[C@]12CC[C@H]3[C@@H](CCc4cc(O)ccc34)[C@@H]1CC[C@@H]2O",
    "OC[C@H]1O[C@@H](O)[C@H](O)[C@@H](O)[C@@H]1O",
];

fn select(sketch: &mut Sketch, atoms: impl IntoIterator<Item = NodeId>) {
    sketch.choose(Tool::Select);
    sketch.select(Selection::of_atoms(sketch.drawing(), BTreeSet::from_iter(atoms)));
}

fn places(sketch: &Sketch) -> Vec<Pos2> {
    points(sketch.drawing()).collect()
}

fn turn(sketch: &mut Sketch, degrees: f32) {
    let Some(RotationHandle { at, pivot }) = sketch.rotation_handle() else { return };
    let goal = pivot + 9.0 * Vec2::angled((at - pivot).angle() + degrees.to_radians());
    stroke(sketch, Tool::Select, &[at, goal]);
}

fn displace(sketch: &mut Sketch, to: impl Fn(NodeId, Pos2) -> Pos2) {
    let mut edit = sketch.edit();
    edit.move_atoms((0..).zip(places(sketch)).map(|(atom, at)| (atom, position_at(to(atom, at)))));
    sketch.apply(&edit, &mut OpenStep::default());
}

#[test]
fn no_flip_turn_or_clean_up_of_any_selection_changes_the_stereo() {
    let mut random = fastrand::Rng::with_seed(18);
    for smiles in CHIRAL {
        let mut changes = 0;
        for _ in 0..60 {
            let mut sketch = loaded(smiles);
            let (marks, before) = (perceive(sketch.drawing()).graph.stereo, places(&sketch));
            let first = random.u16(..before.len() as NodeId);
            select(&mut sketch, first..=random.u16(first..before.len() as NodeId));
            match random.usize(..4) {
                3 => turn(&mut sketch, random.f32() * 360.0),
                other => _ = sketch.reshape(Reshape::ALL[other]),
            }
            changes += usize::from(places(&sketch) != before);
            assert_eq!(perceive(sketch.drawing()).graph.stereo, marks, "{smiles}");
        }
        assert!(changes > 20, "{smiles} was changed only {changes} times");
    }
}

#[test]
fn a_flip_mirrors_the_picture_and_twice_is_none() {
    let mut sketch = loaded(CHIRAL[2]);
    let before = sketch.drawing().clone();
    assert_eq!(sketch.reshape(Reshape::Flip(Flip::Horizontal)), None);
    let step = |it: &_| point_of(it, 9) - point_of(it, 0);
    assert!((step(sketch.drawing()) - step(&before) * vec2(-1.0, 1.0)).length() < 1e-3);
    sketch.reshape(Reshape::Flip(Flip::Horizontal));
    assert_eq!(sketch.drawing().bonds, before.bonds);
}

#[test]
fn half_of_a_double_bond_is_not_flipped_into_the_other_isomer() {
    let mut sketch = loaded("C/C=C/C");
    select(&mut sketch, [2, 3]);
    let before = places(&sketch);
    assert!(sketch.reshape(Reshape::Flip(Flip::Vertical)).unwrap().contains("stereo"));
    assert_eq!(places(&sketch), before);
}

#[test]
fn the_handle_turns_a_substituent_about_its_atom_in_steps() {
    let mut sketch = loaded("c1ccccc1CCO");
    select(&mut sketch, 6..9);
    let before = places(&sketch);
    turn(&mut sketch, 33.0);
    let after = places(&sketch);
    let [old, new] = [&before, &after].map(|at| at[8] - at[5]);
    assert!((old.normalized().dot(new.normalized()).acos().to_degrees() - 30.0).abs() < 0.1);
    assert_eq!((&after[..6], sketch.selection().atoms.len()), (&before[..6], 3));
}

#[test]
fn a_drag_with_ctrl_copies_the_piece() {
    let mut sketch = loaded(CHIRAL[0]);
    let (smiles, start) = (write_smiles(sketch.drawing()), place_of(&sketch, Target::Bond(1)));
    sketch.choose(Tool::Select);
    sketch.press(start, false);
    sketch.move_to(start + vec2(6.0, 0.0), Modifiers::COMMAND);
    sketch.release();
    assert_eq!(write_smiles(sketch.drawing()), format!("{smiles}.{smiles}"));
    assert_eq!(sketch.selection().atoms, (6..12).collect());
}

#[test]
fn clean_up_keeps_a_drawing_the_way_up_that_it_was_drawn() {
    let mut sketch = loaded("c1ccccc1C(=O)NCCO");
    displace(&mut sketch, |_, at| Pos2::new(at.y, -at.x));
    let upright = places(&sketch);
    displace(&mut sketch, |atom, at| at + 0.12 * Vec2::angled(2.4 * f32::from(atom)));
    sketch.reshape(Reshape::CleanUp);
    assert!(places(&sketch).iter().zip(upright).all(|(new, old)| new.distance(old) < 0.06));
}

#[test]
fn clean_up_evens_out_a_drawing_that_is_far_from_tidy() {
    let mut sketch = loaded("c1ccccc1CCCO");
    displace(&mut sketch, |_, at| Pos2::new(1.3 * at.x, 0.8 * at.y));
    sketch.reshape(Reshape::CleanUp);
    let length = |[from, to]: [Pos2; 2]| from.distance(to);
    assert!((0..10).all(|bond| (length(bond_ends(sketch.drawing(), bond)) - 1.0).abs() < 0.01));
}

#[test]
fn clean_up_of_a_selection_moves_nothing_else() {
    let mut sketch = loaded("CCCc1ccccc1");
    displace(&mut sketch, |atom, at| at + 0.2 * Vec2::angled(2.4 * f32::from(atom)));
    let before = places(&sketch);
    select(&mut sketch, 3..9);
    sketch.reshape(Reshape::CleanUp);
    assert_eq!(places(&sketch)[..3], before[..3]);
    for bond in 2..9 {
        let [from, to] = bond_ends(sketch.drawing(), bond);
        assert!((from.distance(to) - 1.0).abs() < 0.01);
    }
}

#[test]
fn every_abbreviation_is_written_out_and_contracted_again() {
    for group in Abbreviation::all() {
        let mut sketch = loaded("c1ccccc1C");
        let mut edit = sketch.edit();
        change_atom(&mut edit, 6, |atom| atom.symbol = Symbol::Abbreviation(group));
        sketch.apply(&edit, &mut OpenStep::default());
        let labelled = sketch.drawing().clone();
        assert!(sketch.reshape(Reshape::Expand).unwrap().contains("allow further"));
        let meant = perceive(&expand_abbreviations(&labelled).unwrap().drawing).graph;
        assert_eq!(perceive(sketch.drawing()).graph, meant, "{group:?}");
        assert!(closest_atoms(sketch.drawing()) > 0.25, "{group:?}");
        sketch.reshape(Reshape::Contract);
        // Some groups have two labels, such as Ms and SO2Me.
        let again = perceive(&expand_abbreviations(sketch.drawing()).unwrap().drawing).graph;
        assert_eq!(
            (sketch.drawing().atoms.len(), formula(&again)),
            (7, formula(&meant)),
            "{group:?}"
        );
    }
}

#[test]
fn a_group_with_no_abbreviation_stays_as_it_is() {
    for smiles in ["CCC(F)Cl", "CCO[13CH3]", "NC[C@H](C)CC", "CC=CC"] {
        let mut sketch = loaded(smiles);
        let before = sketch.drawing().clone();
        select(&mut sketch, 2..before.atoms.len() as NodeId);
        assert!(sketch.reshape(Reshape::Contract).unwrap().starts_with("Select"), "{smiles}");
        assert_eq!(sketch.drawing(), &before);
    }
}
