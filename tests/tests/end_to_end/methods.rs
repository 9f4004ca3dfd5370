//! `compare`, `generate`, and the indexes that methods build on first use.

use crate::sandbox::{FEW, Sandbox, molecules};

#[test]
fn compare_has_a_row_for_each_method_of_the_mode() {
    let sandbox = Sandbox::with_database(FEW);
    let methods = |arguments: &str, hits: u64| {
        let rows =
            sandbox.run(&format!("compare db {arguments} --format json")).ends_with(0).lines();
        for row in &rows {
            assert!(row["agrees"] == true && row["count"] == hits, "{row}");
            assert_eq!(row["build_micros"].is_u64(), row["method"] != "scan", "{row}");
        }
        Vec::from_iter(rows.iter().map(|row| row["method"].as_str().unwrap())).join(" ")
    };
    assert_eq!(methods("c1ccccc1O", 2), "blend scan gblender fg-star cross-filter path-index");
    assert_eq!(methods("CCOc1ccccc1 --mode contained-in", 2), "blend scan eindex");

    sandbox.write("queries.smi", "CO\nC1CC\nCC\n");
    let run = sandbox.run("compare db --queries queries.smi").fails_saying(&["never closed"]);
    assert!(run.out.ends_with("means of 2 queries\n"), "{run:?}");
}

#[test]
fn a_methods_index_is_kept_outlives_updates_and_is_mended() {
    let sandbox = Sandbox::with_database(&molecules(120, 1));
    let extras =
        || Vec::from_iter(sandbox.list("db").into_iter().filter(|it| it.ends_with(".extra")));
    let all_agree = || {
        sandbox.run("compare db c1ccccc1C(=O)N").ends_with(0);
        sandbox.run("compare db CCNc1ccc(cc1)CCOCCl --mode contained-in").ends_with(0);
    };
    sandbox.run("search db CO").ends_with(0);
    assert!(extras().is_empty());
    all_agree();
    let built = extras();
    assert_eq!(built.len(), 5);

    sandbox.write("more.smi", "NC(=O)c1ccccc1\nClCO\n");
    assert_eq!(sandbox.json("add db more.smi")["rebuilt"], false);
    assert_eq!(
        sandbox.json(&format!("remove db {}", sandbox.hits("db c1ccccc1C(=O)N")[0]))["rebuilt"],
        false
    );
    all_agree();
    assert_eq!(extras(), built);

    built.iter().for_each(|name| sandbox.write(&format!("db/{name}"), "damaged"));
    all_agree();
    sandbox.run("check db").ends_with(0);
}

#[test]
fn generate_writes_graphs_that_can_be_searched_and_replaces_no_file() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --out graphs.txt --count 50 --edges 8 --labels 3").ends_with(0);
    let info = sandbox.json("info graphs.txt");
    assert!(info["records"] == 50 && info["warnings"] == 0, "{info}");
    let written = sandbox.read("graphs.txt");
    sandbox.run("generate --out graphs.txt").fails_saying(&["cannot write graphs.txt"]);
    assert_eq!(sandbox.read("graphs.txt"), written);
    sandbox.run("generate --out dense.txt --density 2").fails_saying(&["density", "not 2"]);
    assert!(!sandbox.path("dense.txt").exists());
}
