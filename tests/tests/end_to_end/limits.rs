//! Records that reach the budgets. `fixtures/limits/README.md` says how they do.

use std::fs;

use serde_json::json;

use crate::sandbox::{Sandbox, fixture, records};

const SUBGRAPH_METHODS: &[&str] =
    &["blend", "scan", "gblender", "fg-star", "cross-filter", "path-index"];
const SUPERGRAPH_METHODS: &[&str] = &["blend", "scan", "eindex"];

fn fixture_text() -> String {
    fs::read_to_string(fixture("limits/records.smi")).unwrap()
}

fn smiles_of(name: &str) -> String {
    let text = fixture_text();
    text.lines().find_map(|line| line.strip_suffix(name)).unwrap().trim().to_owned()
}

fn warning(query: &str, record: u64) -> String {
    format!("warning: {query}: matching gave up on 1 record that may be hits: {record}\n")
}

#[track_caller]
fn check_every_method(
    sandbox: &Sandbox,
    mode: &str,
    query: &str,
    hits: &[u64],
    undecided: Option<u64>,
) {
    for method in if mode == "contained-in" { SUPERGRAPH_METHODS } else { SUBGRAPH_METHODS } {
        let line = format!("search db {query} --mode {mode} --method {method} --format json");
        let run = sandbox.run(&line).ends_with(0);
        let answer = &run.lines()[0];
        assert_eq!(records(answer), hits, "{line}");
        assert_eq!(answer["count"], hits.len(), "{line}");
        assert_eq!(answer["undecided"], json!(undecided.as_slice()), "{line}");
        assert_eq!(run.err, undecided.map(|it| warning(query, it)).unwrap_or_default(), "{line}");
    }
}

#[test]
fn an_undecided_record_is_named_in_the_answer_and_in_a_warning() {
    let (sandbox, ring) =
        (Sandbox::with_database(&fixture_text()), smiles_of("cyclohentriacontane"));
    check_every_method(&sandbox, "contains", &ring, &[2, 4], Some(3));
    check_every_method(&sandbox, "contained-in", &smiles_of("sheet"), &[3], Some(2));
    check_every_method(&sandbox, "near", &format!("{ring}.CO"), &[2, 4], Some(3));
    check_every_method(&sandbox, "exact", &ring, &[2], None);

    let replayed = sandbox.json(&format!("replay db {ring}"));
    assert_eq!(json!([replayed["records"], replayed["undecided"]]), json!([[2, 4], [3]]));
}

#[test]
fn an_undecided_record_is_in_the_summary_and_in_no_list_of_hits() {
    let (sandbox, ring) =
        (Sandbox::with_database(&fixture_text()), smiles_of("cyclohentriacontane"));
    let printed = |flags: &str| {
        let run = sandbox.run(&format!("search db {ring} {flags}")).ends_with(0);
        assert_eq!(run.err, warning(&ring, 3), "{flags}");
        run.out
    };
    for format in ["table", "csv", "smi", "sdf"] {
        let out = printed(&format!("--format {format}"));
        assert!(out.matches("cyclohentriacontan").count() == 2 && !out.contains("sheet"), "{out}");
        assert_eq!(out.ends_with("\n2 hits in 8 records, 1 undecided\n"), format == "table");
    }
    assert_eq!(printed("--count"), "2\n");
}

#[test]
fn an_undecided_record_alone_is_no_hit_for_the_exit_status() {
    let (sandbox, ring) =
        (Sandbox::with_database(&smiles_of("sheet")), smiles_of("cyclohentriacontane"));
    let run = sandbox.run(&format!("search db {ring} --method scan")).ends_with(1);
    assert_eq!(run.out, "0 hits in 1 record, 1 undecided\n");
    // The hint is left out if it takes too long, as it may on a busy machine.
    let hint =
        "hint: Some records have all but one of its bonds. 1 hit with --mode near --missing 1\n";
    assert_eq!(run.err.strip_suffix(hint).unwrap_or(&run.err), warning(&ring, 1));
}

#[test]
fn a_record_over_the_miners_budget_is_reported() {
    let sandbox = Sandbox::with_database(&fixture_text());
    let info = sandbox.json("info db");
    assert_eq!(json!([info["records"], info["unindexed"], info["mined_edges"]]), json!([8, 1, 10]));
    assert_eq!(
        sandbox.run("fragments db").ends_with(0).err,
        "warning: the supports leave out 1 record, with too many embeddings to index\n"
    );
    sandbox.run("check db").ends_with(0);
}

#[test]
fn a_record_over_the_miners_budget_is_found_by_every_method() {
    let (sandbox, star) = (Sandbox::with_database(&fixture_text()), smiles_of("star"));
    check_every_method(&sandbox, "contains", "F[U]F", &[6, 7], None);
    check_every_method(&sandbox, "contains", &star, &[6], None);
    check_every_method(&sandbox, "contained-in", &format!("{star}Cl"), &[6, 7], None);
    check_every_method(&sandbox, "near", "F[U]Cl", &[6, 7], None);
    check_every_method(&sandbox, "exact", &star, &[6], None);
    assert_eq!(records(&sandbox.json("replay db F[U]F")), [6, 7]);
}

/// A sandbox with these files of `fixtures/faults`, each of which could take gigabytes or minutes.
fn with_hard_molecules(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in names {
        sandbox.write(name, fs::read(fixture("faults").join(name)).unwrap());
    }
    sandbox
}

#[test]
fn a_large_cyclic_sugar_is_laid_out_as_the_same_isomer() {
    for name in ["cycloamylose12.smi", "cycloamylose18.smi"] {
        let sandbox = with_hard_molecules(&[name]);
        let export = sandbox.run(&format!("search {name} C --format sdf")).ends_with(0);
        assert_eq!(export.err, "");
        sandbox.write("export.sdf", export.out);
        assert_eq!(
            sandbox.hits(&format!("export.sdf --queries {name} --mode exact --stereo")),
            [1]
        );
    }
}

#[test]
fn a_whole_dendrimer_or_peptide_has_no_next_bond() {
    for name in ["pamam-g2.smi", "glp1.smi"] {
        let sandbox = with_hard_molecules(&[name]);
        sandbox.run(&format!("suggest {name} --queries {name}")).ends_with(1);
    }
}

#[test]
fn the_subqueries_of_mode_near_share_a_records_budget() {
    let sandbox = with_hard_molecules(&["grid.smi", "tbu-dendrimer.smi"]);
    let line = "search grid.smi --queries tbu-dendrimer.smi --mode near --missing 3 --format json";
    assert_eq!(sandbox.run(line).ends_with(1).lines()[0]["undecided"], json!([1]));
}
