//! Each tab, used through the whole window. The counts on `sample:toy` can be checked in its file.

use egui::accesskit::Role;
use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use crate::window::testing::User;

/// A window on the toy graphs, with an example on the canvas and a tab open.
fn toy(example: &str, tab: &str) -> User {
    let mut user = User::on("sample:toy");
    user.press(example);
    user.press(tab);
    user
}

fn replay(user: &mut User) {
    user.press("Replay");
    while user.state().explain().is_replaying() {
        user.settle();
    }
    user.settle();
}

#[track_caller]
fn assert_sees(user: &User, texts: &[&str]) {
    for text in texts {
        assert!(user.sees(text), "{text:?} is not in {:#?}", user.labels());
    }
}

#[test]
fn the_panel_is_closed_at_first_and_no_tab_keeps_the_window_awake() {
    let mut user = User::on("sample:toy");
    assert!(!user.sees("Replay"));
    user.press("Infrequent square");
    for tab in ["Steps", "Index", "Match", "Compare"] {
        user.press(tab);
        assert!(user.sees("Replay"));
        assert!(user.harness.try_run().is_ok(), "{tab} keeps asking for frames");
    }
    user.key(Modifiers::COMMAND, Key::I);
    assert!(!user.sees("Replay"));
}

#[test]
fn steps_follow_a_replay_from_a2f_through_a2i_to_the_tests_at_run() {
    let mut user = toy("Infrequent square", "Steps");
    user.choose("Method: blend", "gblender");
    let square = user.editor().drawing().clone();
    replay(&mut user);
    assert_sees(
        &user,
        &[
            "1. Add A–B: Status frequent, Index A²F (MF), Candidates 11, Read –, Prefetched 0, Verified 0, Hits 11",
            "2. Add B–A: Status discriminative, Index A²I, Candidates 2, Read 2 graphs, Prefetched 2, Verified 0, Hits 2",
            "3. Add A–B: Status infrequent, Index A²I, Candidates 1, Read –, Prefetched 1",
            "5. Run: Status answered, Index –, Candidates 1, Read –, Prefetched –, Verified 1, Hits 1",
        ],
    );
    assert_eq!(user.editor().drawing().atoms, square.atoms);
    user.choose("Edit", "Clear");
    assert!(!user.sees("1. Add"));
}

#[test]
fn blend_leaves_no_test_for_run_and_a_gesture_is_one_step() {
    let mut user = User::new();
    user.press("Steps");
    user.draw_bond(user.canvas_middle() - vec2(0.0, 30.0), -30.0);
    user.draw_bond(user.atom(1), 30.0);
    user.type_over(user.atom(2), "o");
    user.press("Run");
    assert_sees(&user, &["1. Add C–C", "2. Add C–C", "3. Make O", "4. Run", "Verified 0, Hits 2"]);
}

#[test]
fn stop_puts_the_whole_query_back() {
    let (mut user, chain) = (User::new(), "C".repeat(30));
    user.search(&chain);
    user.press("Steps");
    // Not `press`, which may wait until all is drawn.
    user.harness.get_by_label("Replay").click();
    user.harness.run_steps(3);
    assert!(user.query_text().len() < chain.len());
    user.press("Stop");
    assert_eq!(user.query_text(), chain);
}

#[test]
fn the_lattice_tells_a_walk_from_a_lookup_and_a_click_loads_a_fragment() {
    let mut user = toy("Frequent triangle", "Index");
    assert!(!user.sees("an earlier step"));
    replay(&mut user);
    assert_sees(&user, &["MF: 1 edge, in 11 records, an earlier step, looked up by its code"]);
    assert!(!user.sees("reached by links"));

    user.choose("Method: blend", "gblender");
    replay(&mut user);
    assert_sees(&user, &["DF: 3 edges, in 6 records, the query"]);
    assert!(!user.sees("looked up"));
    user.press("MF: 1 edge, in 11 records, reached by links");
    assert_sees(&user, &["11 hits", "MF: 1 edge, in 11 records, the query"]);
}

#[test]
fn the_lattice_shows_the_a2i_fragments_that_filtered_and_can_be_dragged() {
    let mut user = toy("Infrequent square", "Index");
    user.choose("Method: blend", "gblender");
    let card = |user: &User| {
        user.harness
            .get_by_role_and_label(Role::Button, "MF: 1 edge, in 11 records, reached by links")
            .rect()
    };
    assert_sees(&user, &["A²I: 2 edges, in 2 records, used as a filter"]);
    let before = card(&user);
    user.drag(before.center(), before.center() + vec2(60.0, 0.0));
    assert!(card(&user).left() > before.left());
}

#[test]
fn a_lower_alpha_makes_a_discriminative_fragment_frequent() {
    let mut user = toy("Discriminative path", "Index");
    assert_sees(&user, &["A²I: 2 edges, in 2 records, the query", "in 4 or more of the 12"]);
    user.fill("α", "0.15");
    user.press("Rebuild");
    assert_sees(&user, &["MF: 2 edges, in 2 records, the query", "in 2 or more of the 12"]);
    user.fill("β", "1");
    user.press("Rebuild");
    assert_sees(&user, &["DF: 2 edges, in 2 records, the query"]);
}

#[test]
fn a_match_is_played_forwards_and_back_to_its_conclusion() {
    let mut user = toy("Frequent triangle", "Match");
    assert_sees(&user, &["Hits · 6", "Ruled out · 6", "Move 0 of", "Nothing is placed yet"]);
    user.press("Forward");
    user.key(Modifiers::NONE, Key::ArrowRight);
    user.press("Back");
    assert_sees(&user, &["Move 1 of"]);
    user.press("Play");
    while user.sees("Pause") {
        user.settle();
    }
    assert_sees(&user, &["Every node is placed", "The record is a hit"]);
    user.press("Ruled out · 6");
    user.press("End");
    assert_sees(&user, &["the record is no hit"]);
}

#[test]
fn the_false_candidates_are_those_of_the_method() {
    let mut user = User::on("sample:drugs");
    user.choose("Method: blend", "gblender");
    user.search("CC(C)NCC(O)CO");
    user.press("Match");
    assert_sees(&user, &["Hits · 35", "False candidates · 11", "Ruled out · 2,582"]);
}

#[test]
fn a_match_is_shown_in_every_mode_and_for_smarts() {
    let mut user = User::new();
    user.press("Match");
    for (mode, query, record) in [
        ("Contains", "[$(C=O)]N", "nicotinamide"),
        ("Near", "Clc1ccccc1", "toluene"),
        ("Exact", "OCC", "ethanol"),
        ("Contained in", "CCCO", "ethanol"),
    ] {
        user.press(mode);
        user.search(query);
        user.press("End");
        assert_sees(&user, &[&format!("Picture of {record}"), "The record is a hit."]);
    }
}

#[test]
fn all_methods_are_compared_until_the_query_changes() {
    let mut user = toy("Frequent triangle", "Compare");
    user.press("Compare methods");
    assert_sees(
        &user,
        &[
            "All 6 methods agree on 6 hits",
            "scan: Candidates 12, Last tests 12, All tests 12",
            "gblender: Candidates 6, Last tests 0, All tests 0",
        ],
    );
    assert!(!user.sees("has changed"));
    user.press("Contained in");
    assert!(user.sees("has changed"));
    user.press("Compare methods");
    assert_sees(&user, &["All 3 methods agree on 2 hits", "eindex: "]);
}

#[test]
fn synthetic_graphs_are_made_saved_and_opened() {
    let mut user = User::new();
    user.choose("File", "Make synthetic graphs…");
    user.fill("Graphs", "40");
    user.press("Make…");
    user.give_path("made.txt");
    assert_sees(&user, &["made.txt · 40"]);
    assert_eq!(user.read_file("made.txt").matches("t #").count(), 40);
}
