//! A cut, altered or missing file gives an error that names it, and never a wrong answer.

use std::fs;

use crate::sandbox::{FEW, Sandbox, molecules};

const MANIFEST: &str = "db/gblender.manifest";

/// Between them these read the index, every graph, all text and the list of problems.
const READERS: [&str; 3] = [
    "search db c1ccncc1C(=O) --format csv",
    "search db C~* --smarts --method scan --format csv",
    "info db --problems",
];

/// A file cut short, made longer, altered in its first, middle or last byte, and missing.
fn corrupt_forms(whole: &[u8]) -> Vec<Option<Vec<u8>>> {
    let places = [0, whole.len() / 2, whole.len() - 1];
    let cut = places.map(|at| whole[..at].to_vec());
    let altered = places.map(|at| [&whole[..at], &[whole[at] ^ 4], &whole[at + 1..]].concat());
    let longer = [whole, &[0]].concat();
    cut.into_iter().chain(altered).chain([longer]).map(Some).chain([None]).collect()
}

#[test]
fn corruption_of_any_stored_file_is_named() {
    // The graphs take several blocks, so some corruption is first met in the middle of a search.
    let sandbox = Sandbox::with_database(&(molecules(1500, 1) + FEW));
    sandbox.write("more.smi", molecules(20, 2) + FEW);
    assert_eq!(sandbox.json("add db more.smi")["rebuilt"], false);
    let sound = READERS.map(|line| sandbox.run(line).ends_with(0).out);
    let mut names = sandbox.list("db");
    names.retain(|name| name != "gblender.lock");
    assert_eq!(names.len(), 11);

    for name in &names {
        let path = format!("db/{name}");
        let whole = sandbox.read(&path);
        for form in corrupt_forms(&whole) {
            match form {
                Some(bytes) => sandbox.write(&path, bytes),
                None => fs::remove_file(sandbox.path(&path)).unwrap(),
            }
            sandbox.run("check db").fails_saying(&[name]);
            for (line, sound) in READERS.iter().zip(&sound) {
                let run = sandbox.run(line);
                if run.status != Some(0) || run.out != *sound {
                    let printed = run.fails_saying(&[name]).out;
                    assert!(sound.starts_with(&printed), "{name}: {line}");
                }
            }
        }
        sandbox.write(&path, whole);
    }
    assert_eq!(sandbox.json("check db")["sound"], true);
}

#[test]
fn a_rebuild_never_commits_corrupt_records() {
    let sandbox = Sandbox::with_database(&molecules(1500, 1));
    let name = sandbox.list("db").into_iter().find(|name| name.ends_with(".graphs")).unwrap();
    let mut bytes = sandbox.read(&format!("db/{name}"));
    bytes[0] ^= 4;
    sandbox.write(&format!("db/{name}"), bytes);
    sandbox.run("index db --out db").fails_saying(&[&name]);
    sandbox.run("add db first.smi").fails_saying(&[&name]);
}

#[test]
fn a_corrupt_database_can_be_built_again_in_its_place() {
    let sandbox = Sandbox::with_database(FEW);
    let files = sandbox.list("db").len();
    sandbox.write(MANIFEST, "");
    sandbox.run("index first.smi --out db").ends_with(0);
    assert_eq!((sandbox.hits("db CO"), sandbox.list("db").len()), (vec![1, 4, 5], files));
}

#[test]
fn a_lost_index_is_made_again_from_the_records() {
    let sandbox = Sandbox::with_database(FEW);
    sandbox.run("remove db 1").ends_with(0);
    let name = sandbox.list("db").into_iter().find(|name| name.ends_with(".index")).unwrap();
    fs::remove_file(sandbox.path("db").join(name)).unwrap();
    sandbox.run("check db").fails_saying(&["`gblender index db --out db`"]);
    sandbox.run("index db --out db").ends_with(0);
    assert_eq!(sandbox.hits("db CO"), [4, 5]);
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let sandbox = Sandbox::with_database(FEW);
    sandbox.write(MANIFEST, "GBlender database, format 99\nwhatever that version holds\n");
    let before = sandbox.list("db");
    let writers = ["add db first.smi", "remove db 1", "index first.smi --out db"];
    for line in ["search db CO", "info db", "check db"].into_iter().chain(writers) {
        sandbox.run(line).fails_saying(&["format version 99", "update GBlender"]);
        assert_eq!(sandbox.list("db"), before);
    }
}
