//! A database in several segments answers as one in a single segment, and prints as it goes.

use crate::sandbox::{Sandbox, molecules};

const QUERIES: &str = "C\nCO\nCCl\nc1ccncc1\nC1CCNCC1\nCC(=O)N\nN.O\nNCCc1ccc(cc1)C(=O)OCCC#N\n";

#[test]
fn the_size_of_the_segments_changes_no_answer() {
    let sandbox = Sandbox::with_database(&molecules(300, 1));
    sandbox.write("queries.txt", QUERIES);
    sandbox.run("index first.smi --out parts --segment-records 70").ends_with(0);
    assert_eq!(
        ["db", "parts"].map(|it| sandbox.json(&format!("info {it}"))["segments"].as_u64()),
        [Some(1), Some(5)]
    );
    for flags in ["", "--method gblender", "--method fg-star", "--mode near", "--format sdf"] {
        let [whole, parts] = ["db", "parts"]
            .map(|it| sandbox.run(&format!("search {it} --queries queries.txt {flags}")));
        assert_eq!(whole.ends_with(0).out, parts.out, "{flags}");
    }
    sandbox.run("index first.smi --out parts --segment-records 1").fails_saying(&["at least 64"]);
}

#[test]
fn added_records_are_indexed_at_once_and_their_segments_stay_few() {
    let sandbox = Sandbox::with_database(&molecules(400, 1));
    for seed in 2..18 {
        sandbox.write("more.smi", molecules(10, seed));
        assert_eq!(sandbox.json("add db more.smi")["rebuilt"], false);
        assert!(sandbox.json("info db")["segments"].as_u64() <= Some(5));
    }
    let found = sandbox.json("search db CO");
    assert_eq!(found["verified"], 0);
    assert_eq!(crate::sandbox::records(&found), sandbox.hits("db CO --method scan"));
}

#[test]
fn hits_that_are_printed_in_waves_are_all_there_once_and_in_order() {
    let sandbox = Sandbox::new();
    sandbox.run("generate --molecules --count 4000 --seed 3 --out random.smi").ends_with(0);
    sandbox.run("generate --molecules --out random.sdf").fails_saying(&["plain SMILES"]);
    let made = sandbox.json("index random.smi --out db --max-edges 2");
    assert_eq!([&made["records"], &made["skipped"]], [4000, 0]);
    let wanted = sandbox.hits("db CCN(C)C");
    assert!(wanted.len() > 200);
    for (flags, count) in [("", wanted.len()), ("--format csv", wanted.len()), ("--limit 150", 150)]
    {
        let printed =
            sandbox.run(&format!("search db CCN(C)C --method scan {flags}")).ends_with(0).out;
        let numbers = printed.split("random-").skip(1).map(|rest| {
            rest.split(|it: char| !it.is_ascii_digit()).next().unwrap().parse::<u64>().unwrap()
        });
        assert_eq!(Vec::from_iter(numbers), wanted[..count], "{flags}");
    }
    let replayed = sandbox.json("replay db CCN(C)C --method scan");
    assert!(
        replayed["first_page_micros"].as_u64().unwrap() <= replayed["srt_micros"].as_u64().unwrap()
    );
}
