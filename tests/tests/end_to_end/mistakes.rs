//! A mistake ends with status 2 and a message that names it, and it changes nothing.

use crate::sandbox::{FEW, Run, Sandbox};

/// A command line, and what its message must say.
const MISTAKES: &[(&str, &[&str])] = &[
    ("search db C1CC", &["ring 1 is never closed", "C1CC\n", "^"]),
    ("search db [C --smarts", &["[C\n", "^"]),
    ("search db [NX3;H2]c", &["--smarts"]),
    ("search db aspirin", &["gblender find"]),
    ("search db CH3COOH", &["gblender find"]),
    ("search db 50-78-2", &["gblender find"]),
    ("search drugs CO", &["sample:drugs"]),
    ("search graphs.txt A-B", &["should be a graph file"]),
    ("search CO db", &["if that is the query"]),
    ("serach db CO --count", &["serach", "'search'"]),
    ("missing.sdf", &["no file or command missing.sdf"]),
    ("search db", &["QUERY"]),
    ("search db CO --queries first.smi", &["--queries"]),
    ("search db missing.mol", &["missing.mol"]),
    ("search db --queries empty.smi", &["empty.smi"]),
    ("search missing.smi CO", &["missing.smi"]),
    ("search empty.smi CO", &["empty.smi"]),
    ("search sample:durgs CO", &["sample:durgs", "sample:drugs"]),
    ("search db CO --missing 2", &["--mode near"]),
    ("search db CO --mode near --missing 4", &["--missing"]),
    ("search db CO --method quick", &["blend", "scan"]),
    ("search db CO --count --format sdf", &["--count"]),
    ("search db CO --threads 0", &["--threads"]),
    ("search db CO --alpha 10", &["alpha", "at most 1"]),
    ("index first.smi", &["--out"]),
    ("index first.smi --out db --strict", &["first.smi", "never closed"]),
    ("index empty.smi --out db", &["empty.smi"]),
    ("index first.smi missing.smi --out db", &["missing.smi"]),
    ("index table.csv --out db --smiles-column structure", &["structure"]),
    ("add db missing.smi", &["missing.smi"]),
    ("add db first.smi --strict", &["never closed"]),
    ("add db graphs.txt", &["graphs.txt"]),
    ("add db db", &["db is a database"]),
    ("add first.smi db", &["first.smi is not a database"]),
    ("remove db 0", &["from 1"]),
    ("remove db 1 3", &["no record 3", "nothing was removed"]),
    ("remove db 6", &["no record 6"]),
    ("check first.smi", &["first.smi is not a database"]),
];

#[test]
fn each_mistake_is_named_and_leaves_the_database_alone() {
    let sandbox = Sandbox::with_database(FEW);
    sandbox.write("empty.smi", "");
    sandbox.write("table.csv", "name,smiles\nethanol,CCO\n");
    sandbox.write("graphs.txt", "t # 0\nv 0 A\nv 1 B\ne 0 1 x\n");
    let state = || (sandbox.list("db"), sandbox.read("db/gblender.manifest"));
    let before = state();
    for (line, phrases) in MISTAKES {
        assert_eq!(sandbox.run(line).fails_saying(phrases).out, "", "{line}");
        assert_eq!(state(), before, "{line}");
    }
}

#[test]
fn an_empty_query_is_refused() {
    let run = Sandbox::new().command("search sample:toy").arg("").output().unwrap();
    Run::from(run).fails_saying(&["the query is empty"]);
}

#[test]
fn out_never_overwrites_what_is_not_a_database() {
    let sandbox = Sandbox::new();
    sandbox.write("few.smi", FEW);
    std::fs::create_dir(sandbox.path("thesis")).unwrap();
    sandbox.write("thesis/000001.text", "Chapter 1");
    for out in ["few.smi", "thesis", "."] {
        sandbox.run(&format!("index few.smi --out {out}")).fails_saying(&[out, "not a database"]);
    }
    assert_eq!(sandbox.list("."), ["few.smi", "thesis"]);
    assert_eq!(sandbox.list("thesis"), ["000001.text"]);
    assert_eq!(sandbox.read("few.smi"), FEW.as_bytes());
}

#[test]
fn replacing_a_database_spares_the_users_files_in_its_folder() {
    let sandbox = Sandbox::with_database(FEW);
    sandbox.write("db/notes.text", "From the 2024 order");
    sandbox.write("db/other.smi", "CS\n");
    sandbox.run("index db/other.smi --out db").ends_with(0);
    assert_eq!((sandbox.hits("db C"), sandbox.read("db/other.smi")), (vec![1], b"CS\n".to_vec()));
    assert_eq!(sandbox.read("db/notes.text"), b"From the 2024 order");
}
