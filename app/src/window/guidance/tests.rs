//! Guidance as a user meets it, in the whole window.

use egui::{Key, Modifiers};
use gblender_engine::SearchOptions;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::chem::{Bond, BondKind, Drawing, parse_smiles};
use gblender_engine::internal::depict::lay_out;
use gblender_engine::internal::search::{Query, alternatives};

use super::Guidance;
use super::closure::redrawn;
use crate::sketch::bond_ends;
use crate::window::command::Command;
use crate::window::editor::EditorMessage;
use crate::window::testing::User;

/// The names of the controls that start like this, in the order in which they are shown.
fn controls(user: &User, start: &str) -> Vec<String> {
    user.labels().into_iter().filter(|name| name.starts_with(start)).collect()
}

fn typed(query: &str) -> User {
    let mut user = User::new();
    user.fill("Query text", query);
    user
}

fn longest_bond(drawing: &Drawing) -> f32 {
    let ends = (0..drawing.bonds.len()).map(|bond| bond_ends(drawing, bond));
    ends.map(|[from, to]| from.distance(to)).fold(0.0, f32::max)
}

#[test]
fn a_query_is_built_from_a_template_and_next_bonds() {
    let mut user = User::new();
    let templates = controls(&user, "Template ");
    let is_pyridine = |name: &&String| name.contains('1') && name.contains('N');
    user.press(templates.iter().find(is_pyridine).unwrap());
    user.click(user.canvas_middle());
    assert!(user.sees("2 hits"));

    let suggestions = (0..6).map(|atom| {
        user.harness.hover_at(user.atom(atom));
        user.settle();
        (atom, controls(&user, "Add "))
    });
    let suggestions: Vec<_> =
        suggestions.filter(|(_, suggestions)| !suggestions.is_empty()).collect();
    assert_eq!(suggestions.len(), 2, "only the two atoms meta to N have a substituent");
    user.harness.hover_at(user.atom(suggestions[0].0));
    user.settle();
    user.press("Add C by a single bond (1)");
    user.press("Add O by a double bond (1)");
    user.press("Add N by a single bond (1)");
    user.press("Run");
    assert_eq!(user.records(), ["nicotinamide"]);
}

#[test]
fn an_oh_says_that_it_finds_esters_and_one_click_leaves_them_out() {
    let mut user = User::new();
    user.search("Oc1ccccc1");
    assert_eq!(user.records(), ["phenol", "aspirin"]);
    assert_eq!(user.painted("Also finds ethers and esters").len(), 1);
    user.press("Only OH");
    user.press("Run");
    assert_eq!(user.records(), ["phenol"]);
    assert!(!user.sees("Only OH"));
}

#[test]
fn the_count_of_a_next_bond_is_the_count_after_the_click() {
    let mut user = typed("c1ccccc1C");
    let wanted =
        ["Add O by a double bond (2)", "Add N by a single bond (1)", "Add O by a single bond (1)"];
    assert_eq!(controls(&user, "Add "), wanted);
    user.press(wanted[0]);
    assert!(user.sees("2 hits"));
    user.press("Undo the last step");
    assert_eq!(controls(&user, "Add "), wanted);
}

#[test]
fn the_next_bonds_are_those_of_the_nearest_atom_with_room_for_one() {
    for (text, wanted) in
        [("c1ccccc1C=O", 6), ("Cc1ccccn1", 5), ("CC(=O)Oc1ccccc1Cl", 8), ("FF", 1)]
    {
        let user = typed(text);
        let focus = user.state().open().unwrap().guidance.focus(user.editor()).unwrap();
        assert_eq!(focus, wanted, "{text}");
    }
}

#[test]
fn half_a_ring_is_explained_and_can_be_closed() {
    let mut user = typed("C=CC=CC=C");
    assert!(user.sees("only once their ring is closed"));
    user.press("Close a ring of 6 by a single bond (4)");
    assert!(user.sees("4 hits") && !user.sees("No hits"));
}

#[test]
fn a_ring_is_closed_by_one_suggestion_and_redrawn_in_one_undo_step() {
    for chain in ["C=CC=CC=C", "cccccc", "CCCCCC"] {
        let mut user = typed(chain);
        let open = user.editor().drawing().clone();
        let suggestions = controls(&user, "Close a ring of 6");
        assert_eq!(suggestions.len(), 1, "{chain}: {suggestions:?}");
        user.press(&suggestions[0]);
        let closed = user.editor().drawing();
        assert!(longest_bond(closed) < 1.05, "{chain}");
        assert!(closed.bonds.iter().all(|bond| bond.kind != BondKind::Aromatic), "{chain}");
        user.press("Run");
        assert!(suggestions[0].ends_with(&format!("({})", user.records().len())), "{chain}");
        user.press("Undo the last step");
        assert_eq!(*user.editor().drawing(), open);
    }
}

#[test]
fn a_ring_is_not_redrawn_into_another_query() {
    let user = User::new();
    let collection = user.state().open().unwrap().collection.inner();
    let pattern = |drawing| {
        let mut options = SearchOptions::default();
        options.stereo = true;
        alternatives(collection, &Query::Drawing(drawing), (&options).into())
            .unwrap()
            .drawn()
            .pattern
            .clone()
    };
    let closures = [
        ("C[C@H](O)CC[C@@H](N)C", 0, 7, BondKind::Single),
        ("C/C=C/c1ccccc1/C=C/C", 3, 9, BondKind::Single),
        ("C[C@H]1CC[C@@H](C)CC1", 0, 5, BondKind::Single),
        ("C/C=C/C=C/C=C/C", 0, 7, BondKind::Aromatic),
    ];
    for (text, from, to, kind) in closures {
        let mut closed = lay_out(&parse_smiles(text).unwrap());
        closed.bonds.push(Bond::new(from, to, kind));
        assert_eq!(pattern(redrawn(collection, closed.clone())), pattern(closed), "{text}");
    }
}

#[test]
fn a_mark_on_the_canvas_leads_back_to_hits() {
    let mut user = typed("NC(=O)c1ccccc1Cl");
    user.press("On the canvas: Remove Cl (1)");
    assert!(controls(&user, "On the canvas").is_empty());
    user.key(Modifiers::NONE, Key::Enter);
    assert_eq!(user.records(), ["benzamide"]);
}

#[test]
fn near_hits_are_listed_with_one_click() {
    let mut user = typed("NC(=O)c1ccccc1Cl");
    user.press("List the records that lack 1 bond (1)");
    assert_eq!(user.records(), ["benzamide"]);
    assert!(user.sees("in Contains and Exact"));
}

#[test]
fn plain_graphs_have_templates_and_next_edges() {
    let mut user = User::on("sample:toy");
    user.press(&controls(&user, "Template ")[0]);
    user.click(user.canvas_middle());
    let suggestion = controls(&user, "Add ").remove(0);
    user.press(&suggestion);
    user.press("Run");
    assert!(
        suggestion.ends_with(&format!("({})", user.window().listed().unwrap())),
        "{suggestion}"
    );
}

#[test]
fn guidance_that_is_stuck_holds_nothing_up_and_the_next_gesture_cancels_it() {
    fn guidance(user: &User) -> &Guidance {
        &user.state().open().unwrap().guidance
    }
    fn step_until(user: &mut User, is_done: impl Fn(&User) -> bool) {
        let is_reached = (0..20_000).any(|_| {
            user.harness.step();
            std::thread::sleep(std::time::Duration::from_millis(2));
            is_done(user)
        });
        assert!(is_reached);
    }
    let mut user = typed("c1ccncc1");
    let guide = guidance(&user).worker().guide.clone();
    let _stuck = guide.lock().unwrap();
    let draw = |user: &mut User, text| {
        let drawing = parse_smiles(text).unwrap();
        let query = Query::Drawing(drawing);
        user.send(EditorMessage::SetQuery(query));
    };
    draw(&mut user, "CCO");
    step_until(&mut user, |user| guidance(user).worker().task.is_some());
    let work = guidance(&user).worker().task.as_ref().unwrap().1.progress().clone();
    assert!(user.sees("2 hits") && !work.is_cancelled());

    draw(&mut user, "C1CCCCC1");
    user.harness.step();
    assert!(work.is_cancelled());
    user.send(Command::Run);
    step_until(&mut user, |user| user.records() == ["cyclohexane"]);
}
