//! Opening, importing, exporting, and changing a database.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use crate::window::testing::User;

#[test]
fn an_export_holds_the_listed_records_in_their_order_with_their_fields() {
    let mut user = User::new();
    user.search("c1ccncc1");
    for (format, file) in [("CSV", "hits.csv"), ("SDF", "hits.sdf"), ("SMILES", "hits.smi")] {
        user.choose("Export", &format!("Export as {format}…"));
        user.give_path(file);
        let text = user.read_file(file);
        assert!(text.find("pyridine").unwrap() < text.find("nicotinamide").unwrap(), "{text}");
        assert!(!text.contains("toluene") && text.contains("vitamin"));
    }
    user.drop_file("hits.sdf");
    assert_eq!(user.records(), ["pyridine", "nicotinamide"]);
}

#[test]
fn enter_never_replaces_a_file() {
    let mut user = User::new();
    user.write_file("hits.sdf", "precious");
    user.key(Modifiers::COMMAND, Key::E);
    user.give_path("hits.sdf");
    assert_eq!(user.read_file("hits.sdf"), "precious");
    user.press("Replace");
    assert_eq!(user.read_file("hits.sdf").matches("$$$$").count(), 8);
}

#[test]
fn the_import_preview_takes_other_columns_and_they_are_remembered() {
    let mut user = User::new();
    user.write_file(
        "pairs.csv",
        "Name,SMILES,Product,Code\nfirst,CCO,CC=O,A1\nsecond,CCN,CC#N,B2\n",
    );
    user.key(Modifiers::COMMAND, Key::L);
    user.give_path("pairs.csv");
    user.choose("Structure: SMILES", "Code");
    assert!(user.sees("no structure in 2 of these 2 rows"));
    user.choose("Structure: Code", "Product");
    user.choose("Name: Name", "Code");
    user.press("Import");

    let mut user = user.restart();
    user.search("C#N");
    assert_eq!(user.records(), ["B2"]);
}

#[test]
fn a_bad_record_is_listed_with_its_line_and_the_rest_load() {
    let mut user = User::new();
    user.write_file("mixed.smi", "CCO good\nC1CC open\nCCN fine\n");
    user.drop_file("mixed.smi");
    assert_eq!(user.records(), ["good", "fine"]);
    user.press("1 skipped");
    assert!(user.sees("line 2") && user.sees("never closed"));
}

#[test]
fn warnings_and_the_columns_taken_are_shown_on_opening() {
    let mut user = User::new();
    assert!(user.sees("Structures from \"SMILES\", names from \"Name\""));
    user.write_file("odd.smi", &"CC(C)(C)(C)C crowded\n".repeat(5));
    user.drop_file("odd.smi");
    assert!(user.sees("Record 3: atom 2") && user.sees("for 2 more"));
    user.press("5 warnings");
    assert!(user.sees("odd.smi, line 5"));
}

#[test]
fn a_file_that_cannot_be_opened_is_named_and_the_collection_stays() {
    let mut user = User::new();
    user.drop_file("absent.sdf");
    assert!(user.sees("Opening absent.sdf failed"));
    assert_eq!(user.records().len(), 8);
}

#[test]
fn a_mistyped_path_can_be_corrected_in_its_dialog() {
    let mut user = User::new();
    user.key(Modifiers::COMMAND, Key::E);
    user.give_path("absent/hits.sdf");
    assert!(user.sees("no such folder"));
    user.give_path("hits.sdf");

    user.key(Modifiers::COMMAND, Key::L);
    user.give_path("hist.sdf");
    assert!(user.sees("no file, folder or sample"));
    user.give_path("hits.sdf");
    assert!(user.sees("hits.sdf · 8"));
}

#[test]
fn records_are_added_to_a_saved_database_and_removed_from_it() {
    let mut user = User::new();
    user.search("c1ccncc1");
    user.choose("File", "Save as database…");
    user.give_path("mine");
    user.write_file("more.smi", "Cc1ccccn1 picoline\n");
    user.choose("File", "Add records…");
    user.give_path("more.smi");
    assert_eq!(user.records(), ["pyridine", "picoline", "nicotinamide"]);

    user.press("pyridine");
    user.press("Remove…");
    user.press("Remove");
    assert_eq!(user.records(), ["picoline", "nicotinamide"]);

    let mut user = user.restart();
    user.press("Run");
    assert_eq!(user.records(), ["picoline", "nicotinamide"]);
}

#[test]
fn a_record_that_cannot_be_read_shows_its_number_and_the_error() {
    // Opening verifies the last block of the names, so there must be one before it to damage.
    let hash = |it: u64| format!("{:x}", it.pow(2).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let line =
        |record: u64| format!("CCO {}\n", String::from_iter((record * 10..).take(10).map(hash)));
    let mut user = User::new();
    user.write_file("long.smi", &String::from_iter((1..=1_000).map(line)));
    user.drop_file("long.smi");
    user.choose("File", "Save as database…");
    user.give_path("mine");
    user.drop_file("compounds.csv");
    let mut files = std::fs::read_dir(user.path("mine")).unwrap().map(|it| it.unwrap().path());
    let text = files.find(|path| path.extension().is_some_and(|it| it == "text")).unwrap();
    let mut bytes = std::fs::read(&text).unwrap();
    bytes[0] ^= 0xFF;
    std::fs::write(&text, bytes).unwrap();

    user.drop_file("mine");
    let error = user.records().remove(0);
    assert!(error.contains(".text is damaged"), "{error}");
    let first = user.harness.get_all_by_label(&error).next().unwrap().rect();
    user.click(first.center());
    let labels = user.labels();
    for cell in [["Record", "1"], ["Name", &error]] {
        assert!(labels.windows(2).any(|pair| pair == cell), "{cell:?} is not in {labels:?}");
    }
}

#[test]
fn a_query_keeps_its_features_through_a_molfile() {
    let mut user = User::new();
    user.fill("Query text", "Cc1ccccc1");
    user.key(Modifiers::NONE, Key::Escape);
    user.type_over(user.atom(0), "q");
    user.key(Modifiers::COMMAND, Key::S);
    user.give_path("query.mol");
    user.key(Modifiers::COMMAND, Key::N);
    assert_eq!(user.query_text(), "");

    user.drop_file("query.mol");
    user.press("Run");
    assert_eq!(user.records(), ["phenol", "aspirin"]);
}

#[test]
fn the_picture_of_a_hit_is_saved_as_svg() {
    let mut user = User::new();
    user.press("phenol");
    user.press("Save as SVG…");
    user.give_path("phenol.svg");
    assert!(user.read_file("phenol.svg").contains("<title>phenol</title>"));
}
