//! The work that subqueries share is held to looking for each subquery by itself.

use fastrand::Rng;

use super::*;
use crate::graph::{Graph, Kind, Labels, RecordId};
use crate::index::Parameters;
use crate::matching::testing::{brute_force, random_graph, random_pattern};
use crate::matching::{Matcher, Scratch, Verdict};
use crate::search::tests::{by_missing, drugs, molecules, random_collection, smiles};
use crate::search::{Mode, Query, SearchOptions, Searcher, alternatives};
use crate::store::{self, Collection, OpenOptions, Source};

/// The hits that lack no edge, one edge and so on, given the records that contain any one pattern.
fn one_by_one(
    whole: &Pattern,
    missing: usize,
    hits_of: impl Fn(&Pattern) -> RoaringBitmap,
) -> Vec<RoaringBitmap> {
    let mut closer = RoaringBitmap::new();
    let new_hits = |rank: std::collections::BTreeSet<Subquery>| {
        let hits =
            rank.iter().fold(closer.clone(), |all, subquery| all | hits_of(&subquery.of(whole).0));
        &hits - std::mem::replace(&mut closer, hits.clone())
    };
    Subquery::ranks(whole, missing).unwrap().into_iter().map(new_hits).collect()
}

/// Holds `blend` to the matcher, run on every record for every subquery. Returns how many hits are
/// near.
fn check(collection: &Collection, whole: &Pattern, missing: usize) -> u64 {
    let wanted = one_by_one(whole, missing, |subquery| {
        let (matcher, mut scratch) = (Matcher::new(subquery, &<_>::default()), Scratch::default());
        let mut test =
            |record| matcher.test(&collection.graphs().get(RecordId(record)).view(), &mut scratch);
        collection.live().iter().filter(|&record| test(record) == Verdict::Hit).collect()
    });
    let found = search(
        &mut Searcher::new(collection.clone()).context(),
        &Alternative::from(whole.clone()).into(),
        missing,
        &Progress::default(),
    )
    .unwrap();
    assert_eq!(by_missing(&found), wanted, "{whole:?}");
    wanted[1..].iter().map(RoaringBitmap::len).sum()
}

fn pattern(collection: &Collection, query: &Query, stereo: bool) -> Pattern {
    let options = SearchOptions { mode: Mode::Near { missing: 1 }, stereo, ..<_>::default() };
    alternatives(collection, query, (&options).into()).unwrap().drawn().pattern.clone()
}

#[test]
fn patterns_with_any_tests_agree_with_brute_force() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let collection = random_collection(&mut rng);
        for _ in 0..10 {
            let graph = random_graph(&mut rng, 5, 2, 2);
            let mut whole = random_pattern(&mut rng, &graph, 2);
            if collection.parameters().ignore_edge_labels {
                whole.ignore_edge_labels();
            }
            let wanted = one_by_one(&whole, 2, |subquery| {
                let matches = |record| {
                    brute_force(subquery, &collection.graphs().get(RecordId(record)).view())
                };
                collection.live().iter().filter(|&record| !matches(record).is_empty()).collect()
            });
            let found = search(
                &mut Searcher::new(collection.clone()).context(),
                &Alternative::from(whole.clone()).into(),
                2,
                &Progress::default(),
            );
            assert_eq!(by_missing(&found.unwrap()), wanted, "seed {seed}");
        }
    }
}

#[test]
fn subqueries_with_many_candidates_lose_no_hit_to_fragments_or_atoms() {
    let collection = drugs(2);
    for text in
        ["CCCCN(CC)CC", "CC1CCCCC1O", "[H]N(C)C(=O)C1=CC=CC=C1", "*CCC[O-]", "C[N+](C)(C)CCC"]
    {
        assert!(check(&collection, &pattern(&collection, &smiles(text), false), 2) > 0, "{text}");
    }
    for text in ["[$(C=O)]CCN", "CCC[C;$(C(=O)[OH])]", "[F,Cl]c(c)cc[OH]", "CC[N;H2;!$(NC=O)]"] {
        let whole = pattern(&collection, &Query::Smarts(text.to_owned()), false);
        assert!(check(&collection, &whole, 2) > 0, "{text}");
    }
}

#[test]
fn a_query_may_have_more_edges_and_subqueries_than_a_word_has_bits() {
    let (collection, mut rng) = (drugs(8), Rng::with_seed(2));
    let is_large =
        |&id: &RecordId| (65..100).contains(&collection.graphs().get(id).view().edge_count());
    let mut near = 0;
    for record in collection.live().iter().map(RecordId).filter(is_large).take(4) {
        // The record lacks two leaves of the query, which lie at any place in the list of edges.
        let mut graph = collection.graphs().get(record).to_graph();
        for _ in 0..2 {
            let (from, to) = (rng.u16(..graph.nodes.len() as u16), graph.nodes.len() as u16);
            graph.nodes.push(crate::graph::Node::labelled(53));
            graph.edges.push(crate::graph::Edge { from, to, label: 0 });
        }
        rng.shuffle(&mut graph.edges);
        near += check(&collection, &Pattern::from_labels(&graph), 2);
    }
    assert!(near >= 3);
}

#[test]
fn hits_are_found_in_every_stripe() {
    let mut rng = Rng::with_seed(3);
    let mut labels = Labels::default();
    for text in ["a", "b", "c"] {
        labels.nodes.intern(text);
        labels.edges.intern(text);
    }
    let graphs: Vec<Graph> = (0..70_001).map(|_| random_graph(&mut rng, 5, 3, 2)).collect();
    let parameters = Parameters { max_edges: 2, ..Parameters::default() };
    let collection = Collection::from_graphs(Kind::Graphs, labels, &graphs, &parameters).unwrap();
    let near =
        graphs.iter().rev().take(12).map(|it| check(&collection, &Pattern::from_labels(it), 1));
    assert!(near.sum::<u64>() > 1_000);
}

#[test]
fn added_records_are_found_and_removed_ones_are_not() {
    let (folder, progress) = (tempfile::TempDir::new().unwrap(), Progress::default());
    let [first, more, database] = ["first.smi", "more.smi", "db"].map(|it| folder.path().join(it));
    std::fs::write(&first, "CCCO\nCCCN\nCCOC\n".repeat(10)).unwrap();
    std::fs::write(&more, "CCCO\nCCSC\nCCCS\n").unwrap();
    store::create(&Source::Files(vec![first]), &database, &OpenOptions::default(), &progress)
        .unwrap();
    store::add(&database, &Source::Files(vec![more]), &OpenOptions::default(), &progress).unwrap();
    let collection = store::remove(&database, &[RecordId(0)], &progress).unwrap().collection;
    assert_eq!(collection.delta(), 3);
    for text in ["CCCO", "CCCS", "CCCSC"] {
        assert!(check(&collection, &pattern(&collection, &smiles(text), false), 2) > 0, "{text}");
    }
}

#[test]
fn only_subqueries_with_the_same_hits_count_as_repeats() {
    let collection = molecules(&["C[C@H](O)CC[C@H](C)N", "C[C@@H](O)CC[C@@H](C)N"]);
    let distinct = |text: &str, stereo| {
        let whole = pattern(&collection, &smiles(text), stereo);
        let (symmetries, ranks) = (Symmetries::of(&whole), Subquery::ranks(&whole, 1).unwrap());
        check(&collection, &whole, 1);
        ranks[1].iter().filter(|subquery| !symmetries.repeats(subquery)).count()
    };
    assert_eq!(distinct("c1ccccc1", false), 1);
    assert_eq!(distinct("Cc1ccccc1", false), 4);
    assert_eq!(distinct("OCCO", false), 1);
    assert_eq!(distinct("OCC[O-]", false), 2);
    assert_eq!(distinct("C[C@H](O)CC[C@H](C)O", false), 2);
    assert_eq!(distinct("C[C@H](O)CC[C@H](C)O", true), 4);
}
