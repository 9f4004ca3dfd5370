//! What counts as a hit, and how files are read as people save them: one case for each rule.

use serde_json::json;

use crate::sandbox::{Run, Sandbox, fixture, records, table};

fn flags_of(kind: &str) -> &'static str {
    match kind {
        "drawn" => "",
        "stereo" => "--stereo",
        "smarts" => "--smarts",
        "contained" => "--mode contained-in",
        "near" => "--mode near --missing 1",
        "exact" => "--mode exact",
        "tautomer" => "--tautomers",
        "exact-tautomer" => "--mode exact --tautomers",
        other => panic!("no case is of the kind {other}"),
    }
}

/// Runs each case with `command`. All the molecules lie in one database, so the index takes part.
fn check_matches(command: &str) {
    let cases = table::<5>("matches.tsv");
    let smiles: String = cases.iter().map(|[_, _, molecule, ..]| format!("{molecule}\n")).collect();
    let sandbox = Sandbox::with_database(&smiles);
    let mut broken = Vec::new();
    for (number, [kind, query, molecule, expected, rule]) in (1..).zip(&cases) {
        // A query may hold a space, before a block of CXSMILES.
        let mut program =
            sandbox.command(&format!("{command} db --format json {}", flags_of(kind)));
        let run = Run::from(program.arg(query).output().unwrap());
        let [answer] = &run.lines()[..] else { panic!("{query}: {run:?}") };
        if answer["error"].is_string() || records(answer).contains(&number) != (expected == "hit") {
            broken.push(format!("{query} on {molecule} is no {expected} ({rule}): {answer}"));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_rule_holds_for_a_finished_query() {
    check_matches("search");
}

#[test]
fn every_rule_holds_for_a_scan() {
    check_matches("search --method scan");
}

#[test]
fn every_rule_holds_for_a_query_drawn_with_detours() {
    check_matches("replay --detours 3");
}

#[test]
fn files_as_people_save_them_give_the_same_records() {
    let sandbox = Sandbox::new();
    for [name, loaded, skipped, query, hits] in table("files/expected.tsv") {
        std::fs::copy(fixture("files").join(&name), sandbox.path(&name)).unwrap();
        let info = sandbox.json(&format!("info {name}"));
        let found =
            json!([info["records"], info["skipped"], sandbox.hits(&format!("{name} {query}"))]);
        assert_eq!(found.to_string(), format!("[{loaded},{skipped},[{hits}]]"), "{name}");
    }
}
