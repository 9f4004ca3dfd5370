//! Databases that an earlier build wrote must give the answers that a new one gives.
//!
//! A failure here means that the stored format has changed. Raise the format version, and keep
//! reading these. The fixtures of an earlier version are never made again. To make those of the
//! present one, run:
//!
//! `REMAKE_DATABASES=1 cargo test --workspace --test end_to_end compatibility`

use crate::sandbox::{Sandbox, copy_folder, fixture, records};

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
    // An old database is indexed afresh when it is opened.
    sandbox.run("index new --out new").ends_with(0);
    let stored = fixture("databases").join(name);
    copy_folder(&stored, &sandbox.path("old"));

    let same = |line: &str| {
        let [old, new] = ["old", "new"].map(|it| sandbox.run(&line.replace("DB", it)).ends_with(0));
        assert_eq!(old.out, new.out, "{line}");
    };
    let same_answers = || {
        for flags in searches {
            same(&format!("search DB --queries queries.txt --format csv {flags}"));
        }
        same("info DB --problems");
    };
    sandbox.run("check old").ends_with(0);
    same_answers();
    same("fragments DB");
    let [old, new] = ["old", "new"].map(|it| sandbox.json(&format!("add {it} {file}")));
    assert_eq!([&old["first_number"], &old["records"]], [&new["first_number"], &new["records"]]);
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

/// The other hand of records 1, 2 and 6, what the labels of 3 and 5 stand for, and what the radical
/// of 7 has not.
const QUERIES: &str = "\
O[C@@H]1CCCC[C@H]1N\nC[C@@H](N)c1ccccc1\nC[C@@H](O)c1ccccc1\nCOc1ccccc1\nFC(F)F\n[H]ON\n";

/// Holds `stored` as `db`, and what it was made from as `new`: `labels.sdf`, with `blocks.smi` added.
fn with_groups(stored: &str) -> Sandbox {
    let (sandbox, stored) = (Sandbox::new(), fixture("databases").join(stored));
    for file in ["labels.sdf", "blocks.smi"] {
        std::fs::copy(fixture("databases").join(file), sandbox.path(file)).unwrap();
    }
    sandbox.write("queries.txt", QUERIES);
    sandbox.run("index labels.sdf --out new --alpha 0.5 --max-edges 3").ends_with(0);
    sandbox.run("add new blocks.smi").ends_with(0);
    if std::env::var_os("REMAKE_DATABASES").is_some() && stored.ends_with("groups-2") {
        copy_folder(&sandbox.path("new"), &stored);
    }
    copy_folder(&stored, &sandbox.path("db"));
    sandbox
}

fn answers(sandbox: &Sandbox, arguments: &str) -> Vec<Vec<u64>> {
    let line = format!("search {arguments} --queries queries.txt --stereo --format json");
    sandbox.run(&line).ends_with(0).lines().iter().map(records).collect()
}

/// Format 1 did not keep the blocks of records 6 and 7.
const FROM_FORMAT_1: [&[u64]; 6] = [&[1], &[2], &[], &[3], &[5], &[7]];

#[test]
fn format_2_holds_groups_blocks_and_abbreviations() {
    for sandbox in ["groups-2", "groups-2-unsegmented"].map(with_groups) {
        sandbox.run("check db").ends_with(0);
        for database in ["db", "new", "db --method scan"] {
            assert_eq!(answers(&sandbox, database), [&[1_u64][..], &[2], &[6], &[3], &[5], &[]]);
        }
        assert_eq!(sandbox.json("info db")["format_version"], 2);
        assert_eq!(sandbox.run("info db").err, "");
    }
}

#[test]
fn format_1_gives_the_new_answers_and_is_left_as_it_is() {
    let sandbox = with_groups("groups-1");
    let content =
        || Vec::from_iter(sandbox.list("db").iter().map(|it| sandbox.read(&format!("db/{it}"))));
    let before = content();
    for arguments in ["db", "db", "db --method scan", "db --method gblender", "db --alpha 0.3"] {
        assert_eq!(answers(&sandbox, arguments), FROM_FORMAT_1, "{arguments}");
    }
    let info = sandbox.json("info db");
    assert_eq!(
        ["format_version", "records", "warnings"].map(|it| info[it].as_u64()),
        [1, 7, 0].map(Some)
    );
    let [old, new] =
        ["db", "new"].map(|it| sandbox.run(&format!("search {it} C1CCCCC1 --format csv")));
    assert!(old.out == new.out && old.out.contains("|&1:1,6|"), "{}", old.out);
    assert!(old.err.contains("index the data files again"));
    assert_eq!(content(), before);
}

#[test]
fn format_1_is_not_doubted_where_nothing_can_have_been_lost() {
    let sandbox = Sandbox::new();
    copy_folder(&fixture("databases/graphs-1"), &sandbox.path("graphs"));
    assert_eq!(sandbox.run("info graphs").ends_with(0).err, "");

    // Only L-alanine, which is there twice, has a centre that a block could have made racemic.
    copy_folder(&fixture("databases/molecules-1"), &sandbox.path("db"));
    assert!(sandbox.run("info db").err.contains("up to 2 of the records"));
    assert_eq!(sandbox.run("remove db 2 11").ends_with(0).err.lines().count(), 1);
    assert_eq!(sandbox.run("info db").err, "");
}

#[test]
fn format_1_is_reviewed_and_corrected_once() {
    let sandbox = with_groups("groups-1");
    let made = || {
        answers(&sandbox, "db");
        let entry = format!("cache/indexes/{}", sandbox.list("cache/indexes")[0]);
        let manifest = sandbox.path(&format!("{entry}/gblender.manifest"));
        (sandbox.list(&entry), std::fs::metadata(manifest).unwrap().modified().unwrap())
    };
    assert_eq!(made(), made());
}

#[test]
fn format_1_needs_no_cache() {
    let sandbox = with_groups("groups-1");
    sandbox.write("cache", "a file in the place of the folder");
    assert_eq!(answers(&sandbox, "db"), FROM_FORMAT_1);
    assert_eq!(answers(&sandbox, "db"), FROM_FORMAT_1);
    sandbox.run("check db").ends_with(0);
}

#[test]
fn every_change_to_format_1_leaves_format_2_with_the_new_answers() {
    for change in ["add db more.smi", "remove db 4", "index db --out db"] {
        let sandbox = with_groups("groups-1");
        sandbox.write("more.smi", "CCCC butane\n");
        let said = sandbox.run(change).ends_with(0).err;
        assert_eq!(said.contains("upgraded from format 1"), !change.starts_with("index"), "{said}");
        assert!(sandbox.run("search db C").err.contains("up to 1 of the records"), "{change}");
        sandbox.run("check db").ends_with(0);
        assert!(sandbox.read("db/gblender.manifest").starts_with(b"GBlender database, format 2\n"));
        assert_eq!(answers(&sandbox, "db"), FROM_FORMAT_1, "{change}");
        assert_eq!(sandbox.json("info db")["warnings"], 0);
        let manifest = String::from_utf8(sandbox.read("db/gblender.manifest")).unwrap();
        assert!(manifest.contains("\"unconfirmed\": 1"), "{change}");
    }
}
