//! Sorting, filtering and refining the list, and looking at one record.

use egui::{Key, Modifiers};

use crate::window::testing::User;

#[test]
fn a_heading_sorts_numbers_as_numbers_up_then_down_then_not_at_all() {
    let mut user = User::new();
    user.search("c1ccccc1");
    user.press("Table");
    for order in [
        ["toluene", "phenol", "benzamide", "aspirin"],
        ["aspirin", "benzamide", "phenol", "toluene"],
        ["toluene", "phenol", "benzamide", "aspirin"],
    ] {
        user.press("Sort by Melting point");
        assert_eq!(user.records(), order);
    }
    assert!(user.sees("Smallest first"));
}

#[test]
fn the_table_shows_the_column_of_the_names_once() {
    let mut user = User::new();
    user.press("Table");
    assert!(user.sees("Sort by Name"));
    user.write_file("assay.csv", "Compound,SMILES\nfirst,CCO\nsecond,CCN\n");
    user.drop_file("assay.csv");
    user.press("Import");
    assert!(user.sees("Sort by Compound") && !user.sees("Sort by Name"));
}

#[test]
fn blank_cells_sort_last() {
    let mut user = User::new();
    user.search("c1ccccc1");
    user.choose("Smallest first", "Use");
    assert_eq!(user.records(), ["phenol", "aspirin", "toluene", "benzamide"]);
}

#[test]
fn filters_by_text_and_by_range_add_up() {
    let mut user = User::new();
    user.press("Filter");
    user.write("SOLV");
    assert_eq!(user.records(), ["toluene", "pyridine", "cyclohexane", "ethanol"]);

    user.press("Filter");
    user.choose("Any column", "Melting point");
    user.fill("From", "-100");
    user.fill("To", "0");
    assert_eq!(user.records(), ["toluene", "pyridine"]);
    assert!(user.sees("2 of 8 records"));
}

#[test]
fn a_search_can_keep_to_the_last_hits_or_leave_them_out() {
    for (scope, hits) in
        [("Search within these hits", "benzamide"), ("Search excluding these hits", "nicotinamide")]
    {
        let mut user = User::new();
        user.search("c1ccccc1");
        user.choose("Refine", scope);
        assert_eq!(user.records().len(), 4);
        user.search("C(=O)N");
        assert_eq!(user.records(), [hits]);

        user.choose("Refine", "Search all records");
        assert_eq!(user.records(), ["nicotinamide", "benzamide"]);
    }
}

#[test]
fn the_details_show_the_fields_and_step_through_matches_and_records() {
    let mut user = User::new();
    user.search("C=O");
    user.press("aspirin");
    assert!(user.sees("Match 1 of 2") && user.sees("C₉H₈O₄") && user.sees("136"));
    user.key(Modifiers::NONE, Key::ArrowDown);
    assert!(user.sees("Match 2 of 2"));
    user.key(Modifiers::NONE, Key::ArrowLeft);
    assert!(user.sees("Match 1 of 1") && user.sees("127"));

    user.press("Use as query");
    user.press("Run");
    assert_eq!(user.records(), ["benzamide"]);
}

#[test]
fn only_the_records_in_sight_are_drawn_and_the_last_can_be_reached() {
    let mut user = User::new();
    let lines: String = (1..=300).map(|number| format!("CCO n{number}\n")).collect();
    user.write_file("many.smi", &lines);
    user.drop_file("many.smi");
    assert!(user.records().len() < 30);
    user.key(Modifiers::NONE, Key::End);
    assert_eq!(user.records().last().unwrap(), "n300");
}
