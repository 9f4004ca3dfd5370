//! One suite for all methods: each is held to the scan, and the scan to brute force.

use std::sync::Arc;

use fastrand::Rng;
use roaring::RoaringBitmap;

use super::modes::contains::Contains;
use super::union::Union;
use super::*;
use crate::chem::{self, Drawing, Symbol};
use crate::formats::Schema;
use crate::graph::{Graph, Kind, Labels, NodeId, PackedGraph, RecordId, RecordSet, components};
use crate::index::Parameters;
use crate::matching::testing::{brute_force, random_graph, random_pattern};
use crate::matching::{Move, Pattern};
use crate::methods::Method;
use crate::store::Collection;
use crate::support::Progress;

const MODES: [Mode; 5] = [
    Mode::Contains,
    Mode::Exact,
    Mode::ContainedIn,
    Mode::Near { missing: 1 },
    Mode::Near { missing: 3 },
];

/// That of plain graphs with the labels a to d.
pub fn letters() -> Schema {
    let mut labels = Labels::default();
    for text in ["a", "b", "c", "d"] {
        labels.nodes.intern(text);
        labels.edges.intern(text);
    }
    Schema { kind: Some(Kind::Graphs), labels, ..Schema::default() }
}

/// Small random graphs, indexed with random parameters and in segments of a random size.
pub fn random_collection(rng: &mut Rng) -> Collection {
    // Some filters are used only where there are many candidates.
    let most = if rng.u8(..5) == 0 { 500 } else { 90 };
    let graphs: Vec<_> = (0..rng.usize(1..most)).map(|_| random_graph(rng, 8, 3, 2)).collect();
    let parameters = Parameters {
        alpha: [0.03, 0.1, 0.3, 1.0][rng.usize(..4)],
        beta: rng.usize(1..4),
        max_edges: rng.usize(1..7),
        ignore_edge_labels: rng.u8(..4) == 0,
    };
    Collection::in_segments(letters(), &graphs, &parameters, (0, rng.u32(20..200))).unwrap()
}

/// Every `step`th of the sample drugs.
pub fn drugs(step: usize) -> Collection {
    let rows = csv::Reader::from_reader(gblender_samples::SAMPLES[0].bytes).into_deserialize();
    let rows: Vec<std::collections::HashMap<String, String>> =
        rows.step_by(step).map(Result::unwrap).collect();
    molecules(&rows.iter().map(|row| row["SMILES"].as_str()).collect::<Vec<_>>())
}

pub fn molecules(smiles: &[&str]) -> Collection {
    let graph = |text: &&str| chem::perceive(&chem::parse_smiles(text).unwrap()).graph;
    let graphs: Vec<_> = smiles.iter().map(graph).collect();
    Collection::from_graphs(Kind::Molecules, <_>::default(), &graphs, &<_>::default()).unwrap()
}

pub fn smiles(text: &str) -> Query {
    Query::Drawing(chem::parse_smiles(text).unwrap())
}

/// Up to `most` atoms that hang together in some record, now and then with one of them changed.
pub fn random_subgraph(rng: &mut Rng, collection: &Collection, most: usize) -> Drawing {
    let mut drawing = collection.drawing(RecordId(rng.u32(..collection.graphs().slots())));
    let mut kept = vec![rng.u16(..drawing.atoms.len() as NodeId)];
    for _ in 1..rng.usize(1..=most) {
        let both_ways = drawing.ends().flat_map(|(from, to)| [(from, to), (to, from)]);
        let outward = both_ways.filter(|(from, to)| kept.contains(from) && !kept.contains(to));
        let next = rng.choice(outward.map(|(_, to)| to).collect::<Vec<_>>());
        kept.extend(next);
    }
    for atom in (0..drawing.atoms.len() as NodeId).rev().filter(|atom| !kept.contains(atom)) {
        drawing.remove_atom(atom);
    }
    drawing.atoms.iter_mut().for_each(|atom| atom.hydrogens = None);
    let (atom, other) = (rng.usize(..kept.len()), rng.usize(..kept.len()));
    match rng.u8(..10) {
        0 => drawing.atoms[atom].symbol = Symbol::Any,
        1 => drawing.atoms[atom].symbol = drawing.atoms[other].symbol.clone(),
        2 => drawing.atoms[atom].no_further_substituents = true,
        3 if !drawing.bonds.is_empty() => drop(drawing.bonds.remove(atom % drawing.bonds.len())),
        _ => {}
    }
    drawing
}

pub fn scan(collection: &Collection, query: &Query, options: &SearchOptions) -> Answer {
    let options = SearchOptions { method: Method::Scan, ..options.clone() };
    Searcher::new(collection.clone()).run(query, &options, &Progress::default()).unwrap()
}

pub fn assert_all_agree(search: &mut Searcher, query: &Query, options: &SearchOptions) {
    let wanted = scan(search.collection(), query, options);
    for &method in Method::ALL.iter().filter(|&&method| options.mode.is_served_by(method)) {
        let options = SearchOptions { method, ..options.clone() };
        let found = search.run(query, &options, &Progress::default()).unwrap();
        assert_eq!(found.hits, wanted.hits, "{options:?} on {query:?}");
        assert_eq!(found.ranks, wanted.ranks, "{options:?} on {query:?}");
        assert!(found.undecided.is_empty() && found.candidates >= found.hits.len());
    }
}

#[test]
fn every_method_agrees_with_the_scan_on_graphs() {
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let collection = random_collection(&mut rng);
        let mut search = Searcher::new(collection.clone());
        let some: RoaringBitmap = collection.live().iter().filter(|_| rng.bool()).collect();
        for turn in 0..30 {
            let query = Query::Drawing(random_subgraph(&mut rng, &collection, 8));
            let scope = (10..15).contains(&turn).then(|| RecordSet(Arc::new(some.clone())));
            for mode in MODES {
                assert_all_agree(
                    &mut search,
                    &query,
                    &SearchOptions { mode, scope: scope.clone(), ..<_>::default() },
                );
            }
        }
    }
}

#[test]
fn every_method_agrees_with_the_scan_on_drugs() {
    let (collection, mut rng) = (drugs(8), Rng::with_seed(1));
    let mut search = Searcher::new(collection.clone());
    for turn in 0..200 {
        let mode = MODES[[0, 0, 0, 1, 2, 3][turn % 6]];
        let most = if matches!(mode, Mode::Exact | Mode::ContainedIn) { 100 } else { 22 };
        let query = Query::Drawing(random_subgraph(&mut rng, &collection, most));
        assert_all_agree(
            &mut search,
            &query,
            &SearchOptions { mode, stereo: rng.bool(), ..<_>::default() },
        );
    }
    for text in [
        "c1ccccc1[OH]",
        "[$(C=O)]N",
        "[N;H2]C(=O)",
        "[F,Cl]c",
        "C~O.N#C",
        "[!#6]@[#6]",
        "[C;$(C(=O)[OH])]C",
        "c1ccncc1-c",
        "[S;X4](=O)(=O)N",
        "[#7;!$(NC=O)]CC[OH]",
    ] {
        assert_all_agree(&mut search, &Query::Smarts(text.to_owned()), &SearchOptions::default());
    }
}

#[test]
fn every_method_narrows_patterns_with_any_tests_safely() {
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let collection = random_collection(&mut rng);
        let mut search = Searcher::new(collection.clone());
        for _ in 0..30 {
            let graph = random_graph(&mut rng, 5, 3, 2);
            let mut pattern = random_pattern(&mut rng, &graph, 2);
            if collection.parameters().ignore_edge_labels {
                pattern.ignore_edge_labels();
            }
            let wanted = such_that(&collection, |record| contains(record, &pattern));
            let compiled =
                Contains(Union::new(&collection, chem::Alternative::from(pattern).into()));
            for &method in Method::ALL.iter().filter(|&&method| Mode::Contains.is_served_by(method))
            {
                let progress = Progress::default();
                search
                    .choose(&SearchOptions { method, ..<_>::default() })
                    .unwrap()
                    .prepare(&progress)
                    .unwrap();
                let candidates = search.filter(&compiled).unwrap();
                assert_eq!(
                    search.verify(&compiled, candidates, &progress).unwrap().hits,
                    wanted,
                    "{method} {seed}"
                );
            }
        }
    }
}

fn contains(graph: &Graph, pattern: &Pattern) -> bool {
    !brute_force(pattern, &PackedGraph::new(graph).unwrap().view()).is_empty()
}

fn such_that(collection: &Collection, holds: impl Fn(&Graph) -> bool) -> RoaringBitmap {
    collection
        .live()
        .iter()
        .filter(|&it| holds(&collection.graphs().get(RecordId(it)).to_graph()))
        .collect()
}

#[test]
fn the_scan_agrees_with_brute_force_in_every_mode() {
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let collection = random_collection(&mut rng);
        let pattern_of = |graph: &Graph| {
            let mut pattern = Pattern::from_labels(graph);
            if collection.parameters().ignore_edge_labels {
                pattern.ignore_edge_labels();
            }
            pattern
        };
        for _ in 0..4 {
            let graph = random_graph(&mut rng, 6, 3, 2);
            let query = Query::Drawing(chem::plain_drawing(&graph, collection.labels()));
            let answer =
                |mode| scan(&collection, &query, &SearchOptions { mode, ..<_>::default() });
            let holding = such_that(&collection, |record| contains(record, &pattern_of(&graph)));
            let inside = such_that(&collection, |record| contains(&graph, &pattern_of(record)));
            assert_eq!(answer(Mode::Contains).hits, holding);
            assert_eq!(answer(Mode::ContainedIn).hits, inside);
            assert_eq!(answer(Mode::Exact).hits, &holding & &inside);

            let mut ranks = vec![RoaringBitmap::new(); 4];
            ranks[0] = holding;
            for lacking in (0_u32..(1 << graph.edges.len()) - 1).filter(|it| it.count_ones() <= 3) {
                let keeps = |edge: usize| lacking >> edge & 1 == 0;
                let ends = (0..).zip(graph.ends()).filter(|&(edge, _)| keeps(edge)).map(|it| it.1);
                let mut parts = components(graph.nodes.len(), ends);
                parts.retain(|nodes| nodes.len() > 1);
                if let [nodes] = &parts[..] {
                    let part = pattern_of(&graph).part(nodes, keeps);
                    ranks[lacking.count_ones() as usize] |=
                        such_that(&collection, |it| contains(it, &part));
                }
            }
            let mut closer = RoaringBitmap::new();
            for (found, wanted) in by_missing(&answer(Mode::Near { missing: 3 })).iter().zip(ranks)
            {
                assert_eq!(*found, &wanted - &closer, "seed {seed}");
                closer |= wanted;
            }
        }
    }
}

#[test]
fn an_exact_hit_has_the_same_charges_isotopes_and_hydrogens() {
    let collection =
        molecules(&["CC(=O)O", "CC(=O)[O-]", "[13CH3]C(=O)O", "[CH2]C(=O)O", "CC(=O)O.O"]);
    let exact = SearchOptions { mode: Mode::Exact, ..<_>::default() };
    for (text, record) in
        [("OC(C)=O", 0), ("[O-]C(C)=O", 1), ("OC([13CH3])=O", 2), ("O.[H]OC(C)=O", 4)]
    {
        assert_eq!(
            Vec::from_iter(scan(&collection, &smiles(text), &exact).hits),
            [record],
            "{text}"
        );
    }
}

#[test]
fn an_indexed_fragment_needs_no_verification() {
    let mut search = Searcher::new(drugs(8));
    for method in [Method::Blend, Method::Gblender] {
        let options = SearchOptions { method, ..<_>::default() };
        let answer = search.run(&smiles("C1=CC=CC=C1O"), &options, &Progress::default()).unwrap();
        assert!(answer.hits.len() > 30 && answer.verified == 0, "{method}");
    }
}

#[test]
fn a_near_hit_shows_the_bonds_that_it_lacks() {
    let options = SearchOptions { mode: Mode::Near { missing: 2 }, ..<_>::default() };
    let collection = molecules(&["c1ccccc1O", "Oc1ccccc1Cl", "c1ccccc1c1ccccc1"]);
    let highlighter = compile(&collection, &smiles("Clc1ccccc1O"), &options).unwrap();
    let lacking = |record| {
        highlighter
            .matches(RecordId(record), 9.into())
            .into_iter()
            .map(|it| (it.nodes.len(), it.missing_bonds))
            .collect::<Vec<_>>()
    };
    assert_eq!(lacking(0), [(7, vec![0])]);
    assert_eq!(lacking(1), [(8, vec![])]);
    assert_eq!(lacking(2), [(6, vec![0, 7]), (6, vec![0, 7])]);
}

#[test]
fn what_cannot_be_searched_is_refused_with_its_cause() {
    let mut search = Searcher::new(molecules(&["CCO"]));
    let mut refusal = |query: Query, mode, method| {
        let options = SearchOptions { mode, method, ..<_>::default() };
        search.run(&query, &options, &Progress::default()).unwrap_err().to_string()
    };
    let mut dangling = chem::parse_smiles("CC").unwrap();
    dangling.bonds[0].to = 9;
    assert_eq!(refusal(Query::default(), Mode::Contains, Method::Blend), "the query is empty");
    assert_eq!(
        refusal(Query::Drawing(dangling), Mode::Contains, Method::Scan),
        "bond 1 ends at no atom"
    );
    assert!(refusal(smiles("C"), Mode::ContainedIn, Method::Gblender).contains("use blend, scan"));
    assert!(refusal(smiles("C"), Mode::Near { missing: 4 }, Method::Blend).contains("not 4"));
    assert!(
        refusal(smiles(&"C".repeat(2001)), Mode::Contains, Method::Blend).contains("2001 atoms")
    );
}

#[test]
fn a_highly_symmetric_query_is_answered() {
    let clique: Vec<_> = (0..13).flat_map(|to| (0..to).map(move |from| (from, to, 0))).collect();
    let star: Vec<_> = (1..13).map(|leaf| (0, leaf, 0)).collect();
    let mut labels = Labels::default();
    labels.nodes.intern("a");
    labels.edges.intern("x");
    let graphs = [&clique[..], &star, &star[..3]].map(|edges| Graph::from_labels(&[0; 13], edges));
    let parameters = Parameters { max_edges: 12, ..Parameters::default() };
    let collection = Collection::from_graphs(Kind::Graphs, labels, &graphs, &parameters).unwrap();
    let near = SearchOptions { mode: Mode::Near { missing: 1 }, ..<_>::default() };
    for (graph, hits) in [(&graphs[0], vec![0]), (&graphs[1], vec![0, 1])] {
        let query = Query::Drawing(chem::plain_drawing(graph, collection.labels()));
        let answer = Searcher::new(collection.clone()).run(&query, &near, &Progress::default());
        assert_eq!(Vec::from_iter(answer.unwrap().hits), hits);
    }
}

#[test]
fn a_trace_ends_in_a_match_for_the_hits_and_for_no_other_record() {
    let collection = drugs(16);
    let mut mismatches = Vec::new();
    for (mode, text) in [
        (Mode::Contains, "[H]OC1CCCC1"),
        (Mode::Contains, "CC(C)C=O"),
        (Mode::Near { missing: 1 }, "c1ccccc1CCN(C)C"),
        (Mode::ContainedIn, "OCC(O)C(O)C(O)C(O)C(=O)OCCN(CC)CCc1ccc(O)c(O)c1C(=O)NCCCCCCS"),
    ] {
        let (query, options) = (smiles(text), SearchOptions { mode, ..<_>::default() });
        let answer = Searcher::new(collection.clone()).run(&query, &options, &<_>::default());
        let hits = answer.unwrap().hits;
        assert!(!hits.is_empty(), "{text}");
        let compiled = compile(&collection, &query, &options).unwrap();
        for record in collection.live() {
            let trace = compiled.trace(RecordId(record)).unwrap();
            let matches = trace.moves.last().is_some_and(|it| it.0 == Move::Match);
            assert_eq!(matches, hits.contains(record), "{text} in {record}");
            mismatches.extend(trace.moves.iter().filter_map(|it| it.1));
        }
    }
    for mismatch in [Mismatch::Node, Mismatch::Edge, Mismatch::Ring, Mismatch::Neighbours] {
        assert!(mismatches.contains(&mismatch), "{mismatch:?}");
    }
}

/// The hits of a near search that lack no bond, one bond, and so on.
pub fn by_missing(answer: &Answer) -> Vec<RoaringBitmap> {
    assert!((0..).zip(&answer.ranks).all(|(bonds, rank)| rank.score == Score::MissingBonds(bonds)));
    answer.ranks.iter().map(|rank| rank.hits.clone()).collect()
}
