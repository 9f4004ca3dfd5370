//! From a gesture to the hits.

use egui::{Event, Key, Modifiers, vec2};

use crate::window::testing::User;

#[test]
fn an_unknown_name_in_the_text_field_is_not_called_bad_smiles() {
    let mut user = User::new();
    for (text, is_name) in
        [("Ibuprofen", true), ("CCCl(", false), ("caffeine", true), ("C[Se", false)]
    {
        user.fill("Query text", text);
        assert_eq!(
            (user.sees("goes by this name"), user.sees("Not valid")),
            (is_name, !is_name),
            "{text}"
        );
    }
}

#[test]
fn a_kekule_benzene_drawn_bond_by_bond_finds_toluene_only_once_it_is_closed() {
    let mut user = User::new();
    user.draw_bond(user.canvas_middle(), -30.0);
    for (atom, degrees) in (1..).zip([30.0, 90.0, 150.0, 210.0]) {
        user.draw_bond(user.atom(atom), degrees);
    }
    for atom in [0, 2, 4] {
        user.click(user.atom(atom).lerp(user.atom(atom + 1), 0.5));
    }
    user.press("Run");
    assert!(user.records().is_empty() && user.sees("No record matches"));

    user.drag(user.atom(5), user.atom(0));
    assert!(user.sees("4 hits"), "the count comes before Run");
    user.press("Run");
    assert_eq!(user.records(), ["toluene", "phenol", "benzamide", "aspirin"]);
    assert!(user.sees("after Run"));
}

#[test]
fn a_pyridine_with_an_amide_is_drawn_with_the_ring_tool_and_keys() {
    let mut user = User::new();
    user.type_over(user.canvas_middle(), "r");
    user.click(user.canvas_middle());
    user.type_over(user.atom(0), "n");
    user.type_over(user.canvas_middle(), "1");
    user.click(user.atom(2));
    user.type_over(user.atom(6), "k");
    user.click(user.atom(6));
    user.type_over(user.atom(8), "n");
    user.key(Modifiers::NONE, Key::Enter);
    assert_eq!(user.records(), ["nicotinamide"]);
}

#[test]
fn the_first_page_is_drawn_in_the_frame_after_run() {
    let mut user = User::new();
    user.fill("Query text", "C(=O)N");
    assert_eq!(user.records().len(), 8);
    user.harness.key_down(Key::Enter);
    user.harness.run_steps(2);
    assert_eq!(user.records(), ["nicotinamide", "benzamide"]);
}

#[test]
fn a_key_on_the_canvas_is_painted_in_its_own_frame() {
    let mut user = User::new();
    user.draw_bond(user.canvas_middle(), 0.0);
    let is_painted =
        |user: &User| user.painted("I").iter().any(|at| at.distance(user.atom(1)) < 20.0);
    assert!(!is_painted(&user));
    user.harness.event(Event::Text("i".to_owned()));
    user.harness.step();
    assert!(is_painted(&user));
}

#[test]
fn old_hits_stay_but_are_stale_until_results_are_live() {
    let mut user = User::new();
    user.search("c1ccncc1");
    user.fill("Query text", "C1CCCCC1");
    assert_eq!(user.records(), ["pyridine", "nicotinamide"]);
    assert!(user.sees("earlier query"));

    user.press("Live results");
    assert_eq!(user.records(), ["cyclohexane"]);
    user.key(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.records(), ["pyridine", "nicotinamide"]);
    assert!(!user.sees("earlier query"));
}

#[test]
fn hits_stay_fresh_over_a_move_and_are_fresh_again_once_an_edit_is_taken_back() {
    let mut user = User::new();
    user.search("c1ccncc1");
    user.press("Steps");
    user.click(user.atom(1));
    assert!(user.sees("earlier query"));
    user.key(Modifiers::COMMAND, Key::Z);
    assert!(!user.sees("earlier query") && user.sees(". Remove"));

    user.type_over(user.atom(0), "v");
    let before = user.atom(0);
    user.drag(before, before + vec2(0.0, 0.3 * user.canvas().view.scale));
    assert_ne!(user.atom(0), before);
    assert!(!user.sees("earlier query") && !user.sees(". Move"));

    user.type_over(user.atom(3), "c");
    assert!(user.sees("earlier query") && user.sees(". Make C") && user.sees("4 hits"));
    user.type_over(user.atom(3), "n");
    assert!(!user.sees("earlier query"));
}

#[test]
fn each_mode_lists_its_own_hits() {
    let mut user = User::new();
    user.search("NC(=O)c1cccnc1");
    for (mode, hits) in [
        ("Contained in", &["pyridine", "nicotinamide"][..]),
        ("Exact", &["nicotinamide"]),
        ("Contains", &["nicotinamide"]),
    ] {
        user.press(mode);
        user.press("Run");
        assert_eq!(user.records(), hits, "{mode}");
    }
}

#[test]
fn near_hits_follow_the_complete_ones_and_name_the_bond_that_they_lack() {
    let mut user = User::new();
    user.press("Near");
    user.search("c1ccccc1C(=O)N");
    assert_eq!(user.records(), ["benzamide", "aspirin"]);
    user.press("aspirin");
    assert!(user.sees("Lacks C–N"));
}

#[test]
fn text_with_a_fault_is_never_answered_with_the_hits_of_other_text() {
    let mut user = User::new();
    user.fill("Query text", "CCO");
    user.write("(");
    user.key(Modifiers::NONE, Key::Enter);
    assert!(user.sees("Not valid") && !user.sees(" hit"));
    assert_eq!(user.records().len(), 8);
}

#[test]
fn a_pasted_pattern_is_searched() {
    let mut user = User::new();
    user.harness.event(Event::Paste("[OX2H][$(c),$([CH2])]".to_owned()));
    user.press("Run");
    assert_eq!(user.records(), ["ethanol", "phenol"]);
}

#[test]
fn an_example_of_plain_graphs_runs_with_one_click() {
    let mut user = User::on("sample:toy");
    let all = user.records().len();
    user.press("Frequent triangle");
    assert_eq!(user.editor().drawing().bonds.len(), 3);
    assert!((4..all).contains(&user.records().len()), "frequent is 4 of the 12 graphs or more");
}

#[test]
fn the_collection_the_query_and_the_choices_survive_a_restart() {
    let mut user = User::new();
    user.fill("Query text", "Cc1ccccc1");
    user.press("Exact");
    user.press("Table");
    let drawing = user.editor().drawing().clone();

    let mut user = user.restart();
    assert_eq!(*user.editor().drawing(), drawing);
    assert!(user.sees("compounds.csv · 8") && user.sees("Sort by Melting point"));
    user.press("Run");
    assert_eq!(user.records(), ["toluene"]);
}

#[test]
fn keys_do_not_reach_the_canvas_through_a_dialog() {
    let mut user = User::new();
    user.harness.event(Event::Paste("CCO".to_owned()));
    user.key(Modifiers::NONE, Key::F1);
    assert!(user.sees("Zoom and pan"));
    user.key(Modifiers::COMMAND, Key::N);
    user.key(Modifiers::NONE, Key::Escape);
    assert_eq!(user.editor().drawing().atoms.len(), 3);
    user.key(Modifiers::COMMAND, Key::N);
    assert_eq!(user.query_text(), "");
}

#[test]
fn an_idle_window_asks_for_no_more_frames() {
    // A table would come with a note on its columns, which needs a frame to go away.
    let mut user = User::on("sample:drugs");
    user.search("CO");
    assert!(user.harness.try_run().is_ok());
    let ctx = &user.harness.ctx;
    assert!(!ctx.has_requested_repaint(), "{:?}", ctx.repaint_causes());
}
