//! What a search says on standard error about the hits that it came close to.

use crate::sandbox::Sandbox;

const RECORDS: &str = "O=c1cccc[nH]1\nCOc1ccccn1\nC[n+]1ccccc1\nC[C@H](N)F\nCCCCCC\n";

#[test]
fn a_search_with_no_hit_names_a_remedy_that_has_the_hits_it_promises() {
    let sandbox = Sandbox::with_database(RECORDS);
    for (arguments, hint, remedy) in [
        ("[H]Oc1ccccn1", "another tautomer. 1 hit with --tautomers", "[H]Oc1ccccn1 --tautomers"),
        ("C[C@@H](N)F --stereo", "1 hit without --stereo", "C[C@@H](N)F"),
        ("CN1=CC=CC=C1", "has its charge. 1 hit for the SMILES C[N+]1", "C[N+]1=CC=CC=C1"),
        ("CCCCCCBr", "1 hit with --mode near --missing 1", "CCCCCCBr --mode near"),
        ("CCCCC --mode exact", "1 hit with --mode contains", "CCCCC"),
        ("NF", "One change to the query brings hits back. ", ""),
    ] {
        let run = sandbox.run(&format!("search db {arguments}")).ends_with(1);
        assert!(run.err.starts_with("hint: ") && run.err.contains(hint), "{run:?}");
        assert!(remedy.is_empty() || sandbox.hits(&format!("db {remedy}")).len() == 1, "{remedy}");
    }
}

#[test]
fn a_table_is_followed_by_the_number_of_hits_that_tautomers_would_add() {
    let sandbox = Sandbox::with_database(RECORDS);
    let said = |flags: &str| sandbox.run(&format!("search db Oc1ccccn1 {flags}")).ends_with(0).err;
    assert_eq!(said(""), "hint: 1 more as tautomers, with --tautomers\n");
    assert_eq!([said("--tautomers"), said("--format json")], ["", ""]);
}

#[test]
fn a_query_with_too_many_tautomers_says_so() {
    let peptide = "NCC(=O)".repeat(20);
    let sandbox = Sandbox::with_database(&format!("{peptide}O\n"));
    let run = sandbox.run(&format!("search db {peptide} --tautomers --format json")).ends_with(0);
    assert!(run.err.contains("too many tautomers"), "{run:?}");
    assert!(run.lines()[0]["notices"][0].as_str().unwrap().contains("there may be more hits"));
}
