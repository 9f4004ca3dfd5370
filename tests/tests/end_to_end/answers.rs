//! What scripts rely on in `search` and `replay`: the output, and the exit status.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::sandbox::{FEW, Run, Sandbox, molecules, records};

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn an_answer_has_the_promised_keys_and_counts_skipped_records() {
    let answer = Sandbox::with_database(FEW).json("search db CO");
    let promised = ["candidates", "count", "micros", "query", "records", "undecided", "verified"];
    assert_eq!(keys(&answer), promised);
    assert_eq!(
        json!([answer["query"], answer["count"], answer["undecided"]]),
        json!(["CO", 3, []])
    );
    assert_eq!(records(&answer), [1, 4, 5]);
}

#[test]
fn the_status_tells_a_hit_from_none() {
    let sandbox = Sandbox::with_database(FEW);
    for command in ["search", "replay"] {
        assert_eq!(sandbox.run(&format!("{command} db CO --count")).ends_with(0).out, "3\n");
        assert_eq!(sandbox.run(&format!("{command} db CN --count")).ends_with(1).out, "0\n");
    }
    sandbox.write("some.txt", "CN\nCO\nCS\n");
    sandbox.run("search db --queries some.txt").ends_with(0);
    sandbox.write("none.txt", "CN\nCS\n");
    sandbox.run("search db --queries none.txt").ends_with(1);
}

#[test]
fn a_refused_query_gets_its_error_in_its_place() {
    let sandbox = Sandbox::with_database(FEW);
    sandbox.write("queries.txt", "CCO\nC1CC\nc1ccccc1\n");
    for command in ["search", "search --reuse", "replay"] {
        let run = sandbox.run(&format!("{command} db --queries queries.txt --format json"));
        let [first, refused, last] = run.fails_saying(&["C1CC"]).lines().try_into().unwrap();
        assert_eq!((records(&first), records(&last)), (vec![1, 5], vec![2, 4, 5]));
        assert_eq!(
            refused,
            json!({"query": "C1CC", "error": "line 2: ring 1 is never closed (column 2)"})
        );
    }
}

#[test]
fn count_leaves_out_the_records_and_limit_leaves_the_count() {
    let sandbox = Sandbox::with_database(FEW);
    let counted = sandbox.json("search db CO --count");
    assert_eq!((&counted["count"], counted.get("records")), (&json!(3), None));
    for (limit, listed) in [(0, &[][..]), (2, &[1, 4]), (9, &[1, 4, 5])] {
        let limited = sandbox.json(&format!("search db CO --limit {limit}"));
        assert_eq!((&limited["count"], records(&limited).as_slice()), (&json!(3), listed));
    }
}

#[test]
fn the_table_is_aligned_and_sums_up() {
    let run = Sandbox::with_database(FEW).run("search db CO --limit 2").ends_with(0);
    let table = "\
record  name     smiles
     1  ethanol  CCO
     4  phenol   Oc1ccccc1
3 hits in 4 records, 2 shown
";
    assert_eq!((run.out.as_str(), run.err.as_str()), (table, ""));
}

#[test]
fn exported_hits_are_the_same_molecules_when_read_again() {
    let sandbox = Sandbox::with_database(FEW);
    for format in ["csv", "smi", "sdf"] {
        let exported = sandbox.run(&format!("search db c1ccccc1O --format {format}")).ends_with(0);
        sandbox.write(&format!("hits.{format}"), exported.out);
        assert_eq!(sandbox.hits(&format!("hits.{format} C")), [1, 2]);
        let found =
            sandbox.run(&format!("search hits.{format} OC(=O)c1ccccc1OC(C)=O --mode exact"));
        assert!(found.ends_with(0).out.contains("2  aspirin"));
    }
}

#[test]
fn near_hits_come_with_the_fewest_missing_bonds_first() {
    let sandbox = Sandbox::with_database(FEW);
    let answer = sandbox.json("search db Oc1ccccc1 --mode near");
    assert_eq!((records(&answer), &answer["missing"]), (vec![2, 4, 5], &json!([1, 0, 0])));
    assert_eq!(sandbox.hits("db Oc1ccccc1 --mode near --limit 2"), [4, 5]);
}

#[test]
fn a_query_may_be_a_molfile_or_a_graph_file() {
    let sandbox = Sandbox::with_database(FEW);
    sandbox.write("phenol.mol", sandbox.run("search db Oc1ccccc1 --mode exact --format sdf").out);
    assert_eq!(sandbox.hits("db phenol.mol"), [4, 5]);
    sandbox.write("CO", "CN\n");
    assert_eq!(sandbox.hits("db CO"), [1, 4, 5]);

    let graph = |label| format!("t # 0\nv 0 A\nv 1 B\ne 0 1 {label}\n");
    sandbox.write("graphs.txt", graph("x") + &graph("y"));
    sandbox.write("query", graph("y"));
    assert_eq!(sandbox.hits("graphs.txt query"), [2]);
    assert_eq!(sandbox.hits("graphs.txt query --ignore-edge-labels"), [1, 2]);
}

#[test]
fn a_replay_tells_its_steps_and_its_wait() {
    let answer = Sandbox::with_database(FEW).json("replay db Oc1ccccc1 --think-ms 600000");
    assert_eq!((records(&answer), &answer["ready_before_run"]), (vec![4, 5], &json!(true)));
    assert!(answer["srt_micros"].is_u64());
    let steps = answer["steps"].as_array().unwrap();
    assert_eq!(
        keys(&steps[0]),
        ["action", "candidates", "clusters_read", "fetched", "micros", "status", "verified"]
    );
    assert_eq!(steps.iter().filter(|step| step["action"] == "add edge").count(), 7);
}

#[test]
fn no_setting_of_the_index_or_the_threads_changes_an_answer() {
    let sandbox = Sandbox::with_database(&molecules(300, 1));
    sandbox.write("queries.txt", molecules(20, 2));
    let answers = |flags: &str| {
        let run = sandbox.run(&format!("search db --queries queries.txt --format json {flags}"));
        run.ends_with(0).lines().iter().map(records).collect::<Vec<_>>()
    };
    let scanned = answers("--method scan");
    for flags in ["", "--reuse", "--threads 1", "--alpha 0.5 --beta 2", "--max-edges 1"] {
        assert_eq!(answers(flags), scanned, "{flags}");
    }
}

#[test]
fn a_changed_data_file_is_never_answered_from_the_cache() {
    let sandbox = Sandbox::new();
    sandbox.write("data.smi", molecules(400, 1) + "CS last\n");
    for _ in 0..2 {
        assert_eq!(sandbox.hits("data.smi S"), [401]);
        assert_eq!(sandbox.list("cache/indexes").len(), 1);
    }
    sandbox.write("data.smi", molecules(400, 1) + "CP last\n");
    assert_eq!((sandbox.hits("data.smi S"), sandbox.hits("data.smi P")), (vec![], vec![401]));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::with_database(&molecules(300, 1));
    // Each format then prints far more than a pipe holds.
    sandbox.write("queries.txt", "C\n".repeat(1000));
    for format in ["table", "json", "csv", "smi", "sdf"] {
        let mut search =
            sandbox.command(&format!("search db --queries queries.txt --format {format}"));
        let mut search = search.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        search.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        assert_eq!(Run::from(search.wait_with_output().unwrap()).ends_with(0).err, "", "{format}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn results_that_cannot_be_written_are_an_error() {
    let sandbox = Sandbox::with_database(FEW);
    for format in ["table", "sdf"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let run = sandbox.command(&format!("search db CO --format {format}")).stdout(full).output();
        Run::from(run.unwrap()).fails_saying(&["No space left"]);
    }
}

#[test]
fn a_name_cannot_command_a_terminal_or_a_spreadsheet() {
    let sandbox = Sandbox::with_database("CCO \x1b[2Jwipe\nCN =1+1\n");
    assert!(sandbox.run("search db CO").out.contains(r"\u001b[2Jwipe"));
    assert!(sandbox.run("search db CN --format csv").out.contains("'=1+1"));
}
