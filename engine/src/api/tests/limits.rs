//! Records that reach the budgets: one on which the matcher gives up, and one that is not indexed.

use std::time::Duration;

use tempfile::TempDir;

use super::file;
use crate::{
    Collection, Database, ExportFormat, Hits, Method, Mode, Query, SearchOptions, Searcher,
    Session, Update,
};

/// A ring of 31 atoms.
const RING: &str = "C1CCCCCCCCCCCCCCCCCCCCCCCCCCCCCC1";
/// Fused six-membered rings. Every cycle in it is even, but backtracking cannot know that.
const SHEET: &str = "CC1CC2CC3CC4CCCC5C4C4C3C3C2C2C1CCC1C2C2C3C3C4C4C5CCC5C4C4C3C3C2C2C1CCC\
                     1C2C2C3C3C4C4C5CCC5C4C4C3C3C2C2C1CCC1C2C2C3C3C4C4C5CCCC4CC3CC2CC1C";
/// A star of six arms has over two million embeddings in these 14.
const STAR: &str = "[U](F)(F)(F)(F)(F)(F)(F)(F)(F)(F)(F)(F)(F)F";
const NEAR: Mode = Mode::Near { missing: 1 };

/// The ring is record 2, the sheet 3 and the star 6.
fn collection() -> (Collection, TempDir) {
    super::collection(&format!("CCO\n{RING}\n{SHEET}\nO{RING}\nc1ccccc1\n{STAR}\nF[U]F\nFCC\n"))
}

fn search(collection: &Collection, smiles: &str, options: &SearchOptions) -> Hits {
    collection.search(&Query::smiles(smiles).unwrap(), options).unwrap()
}

/// The hits and the undecided records.
fn outcome(hits: &Hits) -> [Vec<u32>; 2] {
    [hits.records().collect(), hits.undecided().collect()]
}

#[track_caller]
fn check_every_method(collection: &Collection, mode: Mode, smiles: &str, expected: [&[u32]; 2]) {
    for &method in Method::ALL.iter().filter(|&&method| mode.is_served_by(method)) {
        let hits = search(collection, smiles, &SearchOptions { mode, method, ..<_>::default() });
        assert_eq!(outcome(&hits), expected, "{method}, {mode}: {smiles}");
    }
}

#[test]
fn an_undecided_record_is_neither_a_hit_nor_a_miss() {
    let (collection, _folder) = collection();
    check_every_method(&collection, Mode::Contains, RING, [&[2, 4], &[3]]);
    check_every_method(&collection, Mode::ContainedIn, SHEET, [&[3], &[2]]);
    check_every_method(&collection, NEAR, &format!("{RING}.CO"), [&[2, 4], &[3]]);
}

#[test]
fn a_record_is_not_undecided_if_a_subquery_or_its_size_decides_it() {
    let (collection, _folder) = collection();
    let near = search(&collection, RING, &SearchOptions { mode: NEAR, ..<_>::default() });
    assert_eq!(outcome(&near), [vec![2, 3, 4], vec![]]);
    check_every_method(&collection, Mode::Exact, RING, [&[2], &[]]);
}

#[test]
fn an_undecided_record_is_listed_apart_and_not_exported() {
    let (collection, _folder) = collection();
    let hits = search(&collection, RING, &<_>::default());
    assert_eq!((hits.count(), hits.ranked().count()), (2, 2));
    assert_eq!(hits.svg(3).unwrap(), collection.record(3).unwrap().svg());

    let list = hits.list(&<_>::default(), &<_>::default()).unwrap();
    assert_eq!(Vec::from_iter(list.records()), [2, 4]);
    assert_eq!(Vec::from_iter(list.undecided()), [3]);
    assert_eq!(Vec::from_iter(list.to_set().records()), [2, 4]);
    let exported =
        collection.export(list.records(), ExportFormat::Csv, Vec::new(), &<_>::default());
    assert_eq!(exported.unwrap().records, 2);
}

#[test]
fn an_answer_with_an_undecided_record_is_never_cached_as_complete() {
    let ((collection, _folder), ring) = (collection(), Query::smiles(RING).unwrap());
    for method in [Method::Blend, Method::FgStar] {
        let options = SearchOptions { method, ..<_>::default() };
        let mut searcher = Searcher::new(&collection, &options, &<_>::default()).unwrap();
        for _ in 0..2 {
            let hits = searcher.search(&ring, &<_>::default()).unwrap();
            assert_eq!(outcome(&hits), [vec![2, 4], vec![3]], "{method}");
        }
    }
}

#[test]
fn a_session_counts_an_undecided_record_in_its_bound_and_reports_it() {
    let (collection, _folder) = collection();
    let mut session = Session::new(&collection);
    session.set_query(&Query::smiles(RING).unwrap());
    assert!(matches!(session.update(Duration::from_secs(600)), Some(Update::AtMost(3..))));
    assert_eq!(outcome(&session.run().unwrap()), [vec![2, 4], vec![3]]);
}

#[test]
fn a_record_over_the_miners_budget_is_found_by_every_method() {
    let (collection, _folder) = collection();
    assert_eq!(collection.info().over_budget, 1);
    // The index holds the first as a fragment, and knows that no indexed record has the second.
    check_every_method(&collection, Mode::Contains, "F[U]F", [&[6, 7], &[]]);
    check_every_method(&collection, Mode::Contains, "[U](F)(F)(F)(F)(F)(F)F", [&[6], &[]]);
    check_every_method(&collection, Mode::Contains, "F", [&[6, 7, 8], &[]]);
    check_every_method(&collection, Mode::Contains, "CO", [&[1, 4], &[]]);
    check_every_method(&collection, Mode::ContainedIn, &format!("{STAR}Cl"), [&[6, 7], &[]]);
    check_every_method(&collection, NEAR, "F[U]Cl", [&[6, 7], &[]]);
    check_every_method(&collection, Mode::Exact, STAR, [&[6], &[]]);
}

#[test]
fn a_record_over_the_miners_budget_obeys_the_scope_and_can_be_removed() {
    let (collection, folder) = collection();
    let options = SearchOptions { scope: Some([7, 8].into_iter().collect()), ..<_>::default() };
    assert_eq!(outcome(&search(&collection, "F[U]F", &options)), [vec![7], vec![]]);

    let database = Database::at(folder.path().join("db"));
    database.add(&file(&folder, STAR), &<_>::default(), &<_>::default()).unwrap();
    let change = database.remove(&[6], &<_>::default()).unwrap();
    assert!(!change.rebuilt);
    check_every_method(&change.collection, Mode::Contains, "F[U]F", [&[7, 9], &[]]);
}
