//! After any sequence of adds and removes, a database answers as a fresh build does.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::sandbox::{FEW, Sandbox, molecules};

/// It takes a record's number and is never a hit, just as a removed record.
const UNREADABLE: &str = "C1CC unreadable";

const QUERIES: &str = "C\nCO\nCCl\nc1ccncc1\nC1CCNCC1\nCC(=O)N\nN.O\nNCCc1ccc(cc1)C(=O)OCCC#N\n";
const SEARCHES: [&str; 4] = ["", "--method gblender", "--mode near", "--mode contained-in"];

#[derive(Debug, Clone)]
enum Change {
    Add { count: usize, seed: u64, with_unreadable: bool },
    Remove(Vec<Index>),
}

fn change() -> impl Strategy<Value = Change> {
    let add = (1..15usize, any::<u64>(), any::<bool>())
        .prop_map(|(count, seed, with_unreadable)| Change::Add { count, seed, with_unreadable });
    prop_oneof![add, prop::collection::vec(any::<Index>(), 1..6).prop_map(Change::Remove)]
}

/// Makes a change to the database, and to the `lines` from which a fresh one would be built.
fn apply(sandbox: &Sandbox, change: &Change, lines: &mut Vec<String>) {
    match change {
        &Change::Add { count, seed, with_unreadable } => {
            let mut added: Vec<_> = molecules(count, seed).lines().map(str::to_owned).collect();
            added.extend(with_unreadable.then(|| UNREADABLE.to_owned()));
            sandbox.write("more.smi", added.join("\n"));
            assert_eq!(sandbox.json("add db more.smi")["first_number"], lines.len() + 1);
            lines.extend(added);
        }
        Change::Remove(choices) => {
            // The first record stays, because a file with nothing to read makes no database.
            let live: Vec<_> = (1..lines.len()).filter(|&at| lines[at] != UNREADABLE).collect();
            let mut command = "remove db".to_owned();
            for &place in choices.iter().filter(|_| !live.is_empty()).map(|it| it.get(&live)) {
                command += &format!(" {}", place + 1);
                lines[place] = UNREADABLE.to_owned();
            }
            sandbox.run(&command).ends_with(if live.is_empty() { 2 } else { 0 });
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 8,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 40,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_sequence_of_changes_equals_a_fresh_build(
        first in 1..30usize,
        changes in prop::collection::vec(change(), 1..8),
    ) {
        let sandbox = Sandbox::with_database(&molecules(first, 0));
        sandbox.write("queries.txt", QUERIES);
        let mut lines: Vec<_> = molecules(first, 0).lines().map(str::to_owned).collect();
        for change in &changes {
            apply(&sandbox, change, &mut lines);
            sandbox.write("fresh.smi", lines.join("\n"));
            sandbox.run("index fresh.smi --out fresh").ends_with(0);
            for flags in SEARCHES {
                let [changed, fresh] = ["db", "fresh"].map(|database| {
                    sandbox.run(&format!("search {database} --queries queries.txt {flags}"))
                });
                prop_assert!(matches!(changed.status, Some(0 | 1)), "{:?}", changed);
                prop_assert_eq!(changed.out, fresh.out, "{}", flags);
            }
        }
        sandbox.run("check db").ends_with(0);
    }
}

#[test]
fn numbers_are_never_used_again_even_after_the_last_record_goes() {
    let sandbox = Sandbox::with_database(FEW);
    assert_eq!(
        sandbox.json("remove db 1 2 4 5"),
        json!({"removed": 4, "records": 0, "rebuilt": true})
    );
    sandbox.run("search db C").ends_with(1);
    sandbox.run("check db").ends_with(0);
    assert_eq!(sandbox.json("add db first.smi")["first_number"], 6);
    assert_eq!(sandbox.hits("db CO"), [6, 9, 10]);
}

#[test]
fn added_graphs_may_bring_new_labels() {
    let sandbox = Sandbox::new();
    let graph = |label| format!("t # 0\nv 0 {label}\nv 1 A\ne 0 1 {label}\n");
    sandbox.write("old.txt", graph("B").repeat(3));
    sandbox.write("new.txt", graph("C"));
    sandbox.run("index old.txt --out db").ends_with(0);
    assert_eq!(sandbox.json("add db new.txt")["rebuilt"], false);
    sandbox.write("query.txt", graph("B"));
    assert_eq!(
        (sandbox.hits("db query.txt"), sandbox.hits("db new.txt")),
        (vec![1, 2, 3], vec![4])
    );
}
