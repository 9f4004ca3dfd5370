//! The commands that print something other than hits.

use serde_json::json;

use crate::sandbox::{FEW, Sandbox};

#[test]
fn a_bad_record_is_named_and_the_rest_load() {
    let sandbox = Sandbox::new();
    sandbox.write("few.smi", FEW);
    let run = sandbox.run("index few.smi --out db --format json").ends_with(0);
    assert_eq!(run.lines()[0]["records"], 4);
    assert!(run.err.contains("few.smi") && run.err.contains("record 3 is skipped"), "{run:?}");

    let info = sandbox.json("info db");
    assert_eq!(json!([info["records"], info["skipped"], info["format_version"]]), json!([4, 1, 2]));
    let problem = sandbox.json("info db --problems");
    assert_eq!(json!([problem["record"], problem["line"]]), json!([3, 3]));
}

#[test]
fn how_a_file_was_read_is_said_by_every_command_that_reads_it() {
    let sandbox = Sandbox::new();
    // Large enough for the cache, with more of each kind of problem than a search lists.
    let rows = "A1,CCO\n".repeat(2000) + &"A2,C1CC\nA3,CC(C)(C)(C)C\n".repeat(7);
    sandbox.write("t.csv", format!("code,smiles\n{rows}"));
    for line in ["search t.csv O", "search t.csv O", "index t.csv --out db", "add db t.csv"] {
        let said = sandbox.run(line).ends_with(0).err;
        let columns = "note: t.csv: structures from \"smiles\", names from \"code\"\n";
        assert!(said.starts_with(columns), "{line}: {said}");
        assert!(said.contains("line 2002: ") && said.contains("line 2003: "), "{line}: {said}");
        for count in ["2 more records skipped", "2 more records with a warning"] {
            assert_eq!(said.contains(count), line.starts_with("search"), "{line}: {said}");
        }
    }
    assert_eq!(sandbox.list("cache/indexes").len(), 1);
    assert_eq!(sandbox.run("search db O --count").err, "");
    assert_eq!(sandbox.run("info db --problems").err.matches("structures from").count(), 2);
}

#[test]
fn the_list_of_problems_is_bounded_and_their_count_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.smi", "CCO\n".repeat(200) + &"C(\n".repeat(10_050) + "CC(C)(C)(C)C\n");
    assert!(sandbox.run("index bad.smi --out db").err.contains("10030 more records skipped"));
    assert_eq!(sandbox.json("add db bad.smi")["skipped"], 10_050);
    let info = sandbox.json("info db");
    assert_eq!(json!([info["skipped"], info["warnings"]]), json!([20_100, 2]));
    let listed = sandbox.run("info db --problems --format csv");
    assert_eq!(listed.out.lines().count(), 1 + 2 * 10_001);
    assert!(listed.err.contains("only the first 10000 of 10050 skipped records"), "{}", listed.err);
}

#[test]
fn several_files_are_numbered_straight_through() {
    let sandbox = Sandbox::new();
    sandbox.write("few.smi", FEW);
    sandbox.write("more.csv", "name,smiles\nthiol,CS\n");
    sandbox.run("index few.smi more.csv --out db").ends_with(0);
    assert_eq!(sandbox.hits("db S"), [6]);
}

#[test]
fn flags_choose_the_columns() {
    let sandbox = Sandbox::new();
    sandbox.write("steps.csv", "name,code,educt,product\nthiol,K1,CN,CS\n");
    let run =
        sandbox.run("search steps.csv C --smiles-column product --name-column 2 --format smi");
    assert_eq!(run.ends_with(0).out, "CS\tK1\n");
}

#[test]
fn a_database_keeps_its_parameters_until_it_is_indexed_again() {
    let sandbox = Sandbox::with_database(FEW);
    let parameters = |flags: &str| {
        let info = sandbox.json(&format!("info db {flags}"));
        json!([info["alpha"], info["beta"], info["max_edges"]])
    };
    assert_eq!(parameters("--beta 3"), json!([0.1, 3, 10]));
    assert_eq!(parameters(""), json!([0.1, 8, 10]));
    sandbox.run("index db --out db --alpha 0.5").ends_with(0);
    assert_eq!(parameters(""), json!([0.5, 8, 10]));
    assert_eq!(sandbox.hits("db CO"), [1, 4, 5]);
}

#[test]
fn fragments_are_listed_with_their_kind_and_support() {
    let sandbox = Sandbox::with_database("CCO\nCCO\nCCN\nCC\n");
    let listed = sandbox.run("fragments db --alpha 0.5 --format json").ends_with(0).lines();
    let fragment = |kind, edges, support, code| json!({"kind": kind, "edges": edges, "support": support, "code": code});
    let expected = [
        fragment("frequent", 1, 4, "(0,1,C,-,C)"),
        fragment("frequent", 1, 2, "(0,1,O,-,C)"),
        fragment("frequent", 2, 2, "(0,1,O,-,C)(1,2,C,-,C)"),
        fragment("discriminative", 1, 1, "(0,1,N,-,C)"),
    ];
    assert_eq!(listed, expected);
}

#[test]
fn the_samples_load_in_full() {
    let sandbox = Sandbox::new();
    for (name, records) in [("drugs", 2628), ("nci", 4999), ("toy", 12)] {
        assert_eq!(sandbox.json(&format!("info sample:{name}"))["records"], records, "{name}");
    }
}

#[test]
fn help_completions_and_man_pages_know_the_commands() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("--help").ends_with(0).out.contains("fragments"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(sandbox.run(&format!("completions {shell}")).ends_with(0).out.contains("think-ms"));
    }
    sandbox.run("man pages").ends_with(0);
    assert!(String::from_utf8(sandbox.read("pages/gblender-search.1")).unwrap().contains("smarts"));
}
