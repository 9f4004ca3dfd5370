//! Databases that an earlier build wrote must give the answers that a new one gives.
//!
//! A failure here means that the stored format has changed. Raise the format version, and keep
//! reading these. To make the fixtures of a new version, give them new names and run:
//!
//! `REMAKE_DATABASES=1 cargo test --workspace --test end_to_end compatibility`

use crate::sandbox::{Sandbox, copy_folder, fixture};

const MOLECULES: &str = r"name,smiles,weight
aspirin,CC(=O)Oc1ccccc1C(=O)O,180.16
L-alanine,C[C@H](N)C(=O)O,89.09
unreadable,C1CC,
sodium acetate,CC(=O)[O-].[Na+],82.03
caffeine,Cn1cnc2c1c(=O)n(C)c(=O)n2C,194.19
(Z)-but-2-ene,C/C=C\C,56.11
chloroform-d,[2H]C(Cl)(Cl)Cl,120.38
paracetamol,CC(=O)Nc1ccc(O)cc1,151.16
ethanol,CCO,46.07
";

const GRAPHS: &str = "\
t # 0\nv 0 A\nv 1 B\nv 2 C\ne 0 1 x\ne 1 2 x\ne 0 2 y
t # 1\nv 0 A\nv 1 B\ne 0 1 x
t # 2\nv 0 A\nv 1 B\nv 2 C\ne 0 1 x\ne 1 2 x
t # 3\nv 0 C\nv 1 A\ne 0 1 y
t # 4\nv 0 B\nv 1 B\ne 0 1 y
";

/// Builds a database with records that are indexed, in the delta and removed, and holds the stored
/// one of that `name` to it. `searches` are the flags with which `queries` are asked.
fn check(name: &str, file: &str, records: &str, queries: &str, searches: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write(file, records);
    sandbox.write("queries.txt", queries);
    sandbox
        .run(&format!("index {file} --out new --alpha 0.25 --beta 2 --max-edges 4"))
        .ends_with(0);
    assert_eq!(sandbox.json(&format!("add new {file}"))["rebuilt"], false);
    assert_eq!(sandbox.json("remove new 4")["rebuilt"], false);
    let stored = fixture("databases").join(name);
    if std::env::var_os("REMAKE_DATABASES").is_some() {
        copy_folder(&sandbox.path("new"), &stored);
    }
    copy_folder(&stored, &sandbox.path("old"));

    let same = |line: &str| {
        let [old, new] = ["old", "new"].map(|it| sandbox.run(&line.replace("DB", it)).ends_with(0));
        assert_eq!(old.out, new.out, "{line}");
    };
    let same_answers = || {
        for flags in searches {
            same(&format!("search DB --queries queries.txt --format csv {flags}"));
        }
        same("fragments DB");
        same("info DB --problems");
    };
    sandbox.run("check old").ends_with(0);
    same_answers();
    same(&format!("add DB {file}"));
    same_answers();
}

#[test]
fn molecules_of_format_1_are_read_and_changed() {
    let whole = MOLECULES.lines().skip(1).filter(|line| !line.starts_with("unreadable"));
    let whole: Vec<_> = whole.flat_map(|line| line.split(',').nth(1)).collect();
    let queries = whole.join("\n") + "\nCO\nC(=O)O\nc1ccccc1\nCC(=O)N\nO[H]\nC[C@@H](N)C(=O)O\n";
    let searches = ["", "--stereo", "--smarts", "--method gblender", "--mode exact"];
    check("molecules-1", "molecules.csv", MOLECULES, &queries, &searches);
}

#[test]
fn graphs_of_format_1_are_read_and_changed() {
    check("graphs-1", "graphs.txt", GRAPHS, GRAPHS, &["", "--method gblender"]);
}
