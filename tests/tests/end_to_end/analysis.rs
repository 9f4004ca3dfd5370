//! Similarity, columns, R-groups, names and plots on the command line.

use serde_json::json;

use crate::sandbox::Sandbox;

const SERIES: &str =
    "smiles,name,Ki\nCc1ccncc1,one,30\nCCc1ccncc1,two,<1\nCc1ccnc(F)c1,three,10\nCCO,four,5\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", SERIES);
    sandbox
}

#[test]
fn imatinib_is_found_by_name_and_is_as_like_nilotinib_as_rdkit_says() {
    let sandbox = Sandbox::new();
    let found = |name| sandbox.json(&format!("find sample:drugs {name} --limit 1"));
    let (imatinib, nilotinib) = (found("IMATINIB"), found("CHEMBL255863"));
    assert_eq!(nilotinib["name"], "Nilotinib");
    let answer = sandbox.json(&format!(
        "search sample:drugs {} --mode similar",
        imatinib["smiles"].as_str().unwrap()
    ));
    let place =
        answer["records"].as_array().unwrap().iter().position(|it| *it == nilotinib["record"]);
    assert_eq!(format!("{:.2}", answer["scores"][place.unwrap()].as_f64().unwrap()), "0.52");
    sandbox.run("find sample:drugs unobtainium").ends_with(1);
}

#[test]
fn fingerprints_are_kept_follow_changes_and_are_built_again_when_damaged() {
    let sandbox = Sandbox::with_database("CCO\nCCCO\nc1ccccc1\n");
    let files =
        || Vec::from_iter(sandbox.list("db").into_iter().filter(|it| it.contains("morgan")));
    assert_eq!(sandbox.hits("db CCCCO --mode similar --top 1"), [2]);
    let first = files();
    sandbox.write("more.smi", "CCCCO\n");
    sandbox.run("add db more.smi").ends_with(0);
    sandbox.run("remove db 2").ends_with(0);
    assert_eq!(sandbox.hits("db CCCCO --mode similar --top 2"), [1, 4]);
    assert!(first.len() == 1 && files().len() <= 2);

    let name = format!("db/{}", files()[0]);
    let mut bytes = sandbox.read(&name);
    bytes[..131_072].iter_mut().for_each(|byte| *byte ^= 1);
    sandbox.write(&name, bytes);
    sandbox.run("search db CCCCO --mode similar").fails_saying(&["builds it again"]);
    assert_eq!(sandbox.hits("db CCCCO --mode similar --top 2"), [1, 4]);
}

#[test]
fn a_limit_takes_the_first_in_the_order_asked_for_and_the_count_is_of_those_that_pass() {
    let answer = sandbox()
        .json("search in.csv c1ccncc1 --where Ki<20 --sort MW --descending --limit 1 --properties");
    assert_eq!((&answer["count"], &answer["records"]), (&json!(2), &json!([3])));
    assert_eq!(answer["properties"]["HeavyAtoms"], json!([8]));
}

#[test]
fn rgroups_prints_each_hit_or_counts_the_groups() {
    let sandbox = sandbox();
    let lines = |flags| {
        sandbox.run(&format!("rgroups in.csv c1ccncc1 --format json {flags}")).ends_with(0).lines()
    };
    assert_eq!(lines("")[0]["groups"], json!({"R1": "[*:1]C", "R2": "[*:2][H]"}));
    let methyl =
        json!({"position": "R1", "count": 2, "measured": 2, "median": 20.0, "group": "[*:1]C"});
    assert_eq!(lines("--median Ki")[0], methyl);
    assert_eq!(lines("--median Ki")[1]["qualifier"], "≤");
    assert_eq!(lines("--cross R1,R2").len(), 3);
    sandbox.run("rgroups in.csv c1ccncc1 --cross R1,R9").fails_saying(&["R1, R2"]);
    sandbox.run("rgroups in.csv CCO --mode similar").fails_saying(&["contain the query"]);
}

#[test]
fn a_plot_is_written_as_svg() {
    let svg = sandbox().run("plot in.csv c1ccncc1 --x MW --y Ki --log-y").ends_with(0).out;
    assert!(
        svg.starts_with("<svg") && svg.contains("Whole collection") && svg.contains("Qualified")
    );
}

#[test]
fn flags_that_do_not_fit_the_mode_are_refused() {
    let sandbox = sandbox();
    sandbox.run("search in.csv C --top 3").fails_saying(&["--mode similar"]);
    sandbox.run("search in.csv C --mode similar --threshold 40").fails_saying(&["from 0 to 1"]);
    sandbox.run("search in.csv C --mode similar --smarts").fails_saying(&["one molecule"]);
    sandbox.run("search in.csv C --mode similar --method gblender").fails_saying(&["blend, scan"]);
}
