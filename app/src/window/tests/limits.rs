//! Records on which the matcher or the miner gives up. The fixture's README says why they do.

use egui::{Key, Modifiers};
use gblender_engine::internal::chem::parse_smiles;
use gblender_engine::internal::search::Query;
use gblender_engine::{Database, OpenOptions, Source};

use crate::window::command::Command;
use crate::window::editor::EditorMessage;
use crate::window::testing::User;

const RECORDS: &str = include_str!("../../../../tests/fixtures/limits/records.smi");

/// The SMILES and the name of a record.
fn record(number: usize) -> (&'static str, &'static str) {
    RECORDS.lines().nth(number - 1).unwrap().split_once([' ', '\t']).unwrap()
}

fn names<const N: usize>(numbers: [usize; N]) -> [&'static str; N] {
    numbers.map(|number| record(number).1)
}

fn user() -> User {
    let mut user = User::new();
    user.write_file("records.smi", RECORDS);
    user.drop_file("records.smi");
    user
}

#[test]
fn an_undecided_record_is_counted_listed_last_marked_and_left_out_of_an_export() {
    let mut user = user();
    user.search(record(2).0);
    assert!(user.sees("at least 2 hits") && user.sees("1 undecided record: the search gave up"));
    assert_eq!(user.records(), names([2, 4, 3]));

    for view in ["Table", "Cards"] {
        user.press(view);
        let marks = user.painted("Undecided");
        assert_eq!(marks.len(), 1, "{view}");
        assert!(user.record_rect(record(3).1).contains(marks[0]), "{view}");
    }
    for (number, is_undecided) in [(4, false), (3, true)] {
        user.press(record(number).1);
        assert_eq!(user.sees("Undecided"), is_undecided);
        user.key(Modifiers::NONE, Key::Escape);
    }

    user.choose("Export", "Export as CSV…");
    user.give_path("hits.csv");
    assert!(user.sees("Exported 2 records") && user.sees("without 1 undecided record"));
    let exported = user.read_file("hits.csv");
    assert_eq!(names([2, 4, 3]).map(|name| exported.contains(name)), [true, true, false]);
}

#[test]
fn an_export_says_what_its_format_could_not_hold() {
    let mut user = User::new();
    user.write_file("mapped.smi", "CCO plain\n[CH3:1]CO mapped\n");
    user.drop_file("mapped.smi");
    user.search("CO");
    user.choose("Export", "Export as SDF…");
    user.give_path("hits.sdf");
    assert!(user.sees("Exported 2 records") && user.sees("left out in 1 record (number 2)"));
}

#[test]
fn a_record_over_the_miners_budget_is_found_and_listed() {
    let mut user = user();
    assert_eq!(user.state().open().unwrap().info.over_budget, 1);
    user.search("F[U]F");
    assert_eq!(user.records(), names([7, 6]));
    assert!(user.sees("2 hits") && !user.sees("undecided"));

    user.press("Exact");
    user.search(record(6).0);
    assert_eq!(user.records(), names([6]));
}

#[test]
fn the_first_hits_show_while_the_search_goes_on_and_cancel_keeps_them() {
    let mut user = User::new();
    // The matcher takes its whole budget on each sheet, and they are the larger.
    let lines = [(2, 60), (3, 2000)].map(|(number, copies)| {
        format!("{} {}\n", record(number).0, record(number).1).repeat(copies)
    });
    user.write_file("sheets.smi", &lines.concat());
    let (source, mut options) =
        (Source::Files(vec![user.path("sheets.smi")]), OpenOptions::default());
    options.max_edges = Some(1);
    Database::at(user.path("db")).create(&source, &options, &<_>::default()).unwrap();
    user.drop_file("db");
    let query = Query::Drawing(parse_smiles(record(2).0).unwrap());
    user.send(EditorMessage::SetQuery(query));
    user.send(Command::Run);
    user.wait_for("not every record has been tested");
    user.wait_for("Cancel");
    user.press("Cancel");
    assert!(user.sees("60 hits so far") && user.records()[0] == record(2).1);

    user.choose("Export", "Export as CSV…");
    user.give_path("hits.csv");
    assert!(user.sees("Exported 60 records") && user.sees("the search had not ended"));
}
