//! The index held to the paper's definitions, on the sample drugs.

use super::closed::FrequentLattice;
use super::nested::{Builder, Level};
use super::*;
use crate::methods::own_index::mined_fragments;
use crate::search::tests::{drugs, smiles};
use crate::search::{SearchOptions, Searcher};

fn open() -> (FgStar, FrequentLattice, Vec<FgId>) {
    let (collection, progress) = (drugs(16), Progress::default());
    let fragments = mined_fragments(collection.index(), 0, &progress).unwrap();
    let all = (0..fragments.len() as u32).map(FgId).collect();
    (FgStar::open(&collection, &progress).unwrap(), FrequentLattice::new(&fragments), all)
}

#[test]
fn the_clusters_are_those_of_definitions_3_1_and_3_8() {
    let (index, lattice, all) = open();
    let support = |it: FgId| index.records(it).unwrap().len() as f64;
    let mut containment = Containment::default();
    let mut lies_in =
        |a: FgId, b: FgId| containment.holds(&index.graphs[a.place()], &index.graphs[b.place()]);
    let larger = all
        .iter()
        .map(|&a| Vec::from_iter(all.iter().copied().filter(|&b| a < b && lies_in(a, b))));
    let supergraphs: Vec<_> = larger.collect();
    for tolerance in [0.0, 0.1, 1.0] {
        let is_tolerated = |a: FgId, b: FgId| support(b) >= (1.0 - tolerance) * support(a);
        let is_closed: Vec<_> = all
            .iter()
            .map(|&a| !supergraphs[a.place()].iter().any(|&b| is_tolerated(a, b)))
            .collect();
        let mut wanted = BTreeMap::<_, Vec<_>>::new();
        for &graph in &all {
            let closest = supergraphs[graph.place()].iter().find(|it| is_closed[it.place()]);
            match closest.filter(|_| !is_closed[graph.place()]) {
                Some(&closed) => wanted.entry(closed).or_default().push(graph),
                None => drop(wanted.entry(graph).or_default()),
            }
        }
        assert_eq!(lattice.clusters(&all, tolerance), wanted);
        assert!(wanted.len() < all.len());
    }
}

#[test]
fn every_frequent_subgraph_is_answered_without_verification() {
    let (index, ..) = open();
    assert!(index.graphs.iter().any(|graph| graph.size() > features::LARGEST));
    for (graph, member) in index.graphs.iter().zip(&index.stored.members) {
        let candidates = index.filter_graph(graph).unwrap();
        assert_eq!(
            candidates.certain,
            index.collection.index().records(FragmentId(member.fragment)).unwrap()
        );
        assert!(candidates.unverified.is_empty());
    }
}

#[test]
fn nested_levels_lead_to_every_graph_by_edges_and_by_features() {
    fn depth(level: &Level) -> usize {
        1 + level.below.values().map(depth).max().unwrap_or(0)
    }
    let (FgStar { graphs, features, .. }, lattice, all) = &open();
    let builder =
        Builder { lattice, graphs, features, nesting_size: 3, progress: &Progress::default() };
    let root = builder.level(&lattice.clusters(all, 0.4), 0.4, 0).unwrap();
    assert!(depth(&root) > 2);
    for (query, &wanted) in graphs.iter().zip(all) {
        for features in [Vec::new(), features.representing(query, graphs)] {
            let containment = &mut Containment::default();
            assert_eq!(
                root.find(&mut LevelSearch { graphs, query, features, containment }),
                Some(wanted)
            );
        }
    }
}

#[test]
fn earlier_queries_answer_and_bound_later_ones_until_they_are_forgotten() {
    let (mut search, options) =
        (Searcher::new(drugs(4)), SearchOptions { method: Method::FgStar, ..<_>::default() });
    let run =
        |search: &mut Searcher, text| search.run(&smiles(text), &options, &<_>::default()).unwrap();
    let (smaller, larger) = (run(&mut search, "cS"), run(&mut search, "c1ccccc1SN"));
    assert!(larger.verified > 0 && larger.hits.len() > 3);
    assert_eq!(run(&mut search, "NSC1=CC=CC=C1").verified, 0);
    // Lemmas 5.6 and 5.7.
    let between = run(&mut search, "cSN");
    assert_eq!(between.verified, between.candidates - larger.hits.len());
    assert!(between.candidates <= smaller.hits.len());
    search.forget();
    assert!(run(&mut search, "cSN").verified >= between.hits.len());
}
