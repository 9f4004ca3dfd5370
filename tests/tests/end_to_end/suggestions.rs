//! `suggest`, held to what `search` then finds.

use serde_json::json;

use crate::sandbox::Sandbox;

const MOLECULES: &str = "COC ether\nCCO ethanol\nCC(=O)O acid\nCc1ccccc1 toluene\n";

#[test]
fn each_suggested_smarts_finds_as_many_as_was_said() {
    let sandbox = Sandbox::with_database(MOLECULES);
    for (query, counts) in [("CO", &[2, 1, 1][..]), ("C=CC=CC=C", &[1])] {
        let lines = sandbox.run(&format!("suggest db {query} --format json")).ends_with(0).lines();
        assert_eq!(lines.len(), counts.len());
        for (line, &count) in lines.iter().zip(counts) {
            let hits = sandbox.hits(&format!("db --smarts {}", line["smarts"].as_str().unwrap()));
            assert_eq!((&line["count"], hits.len()), (&json!(count), count));
        }
    }
}

#[test]
fn a_graph_is_offered_labels() {
    let sandbox = Sandbox::new();
    sandbox.write("path.txt", "t # 1\nv 0 A\nv 1 B\nv 2 C\ne 0 1 x\ne 1 2 y\n");
    sandbox.write("edge.txt", "t # 1\nv 0 A\nv 1 B\ne 0 1 x\n");
    let wanted = json!({"count": 1, "atom": 2, "bond": "y", "new_atom": "C"});
    assert_eq!(sandbox.json("suggest path.txt edge.txt"), wanted);
}

#[test]
fn a_dead_end_and_a_refusal_have_their_statuses() {
    let sandbox = Sandbox::with_database(MOLECULES);
    sandbox.run("suggest db COC").ends_with(1);
    sandbox.run("suggest db CO --mode near").fails_saying(&["contains and exact"]);
    sandbox.run("suggest db CO --smarts").fails_saying(&["SMARTS"]);
    sandbox.write("two.smi", "C1C\nC=O\n");
    let lines = sandbox.run("suggest db --queries two.smi --format json").ends_with(2).lines();
    assert!(lines[0]["error"].is_string() && lines[1]["query"] == "C=O", "{lines:?}");
}
