//! Mode `similar`: the index is held to the scan, and the scan to sets of bits.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::tests::{assert_all_agree, drugs, random_subgraph, scan};
use super::*;
use crate::chem::{Fingerprint, perceive};
use crate::formats::Schema;
use crate::graph::{Kind, PackedGraph, RecordId, RecordSet};
use crate::store::Collection;

#[test]
fn the_index_and_the_scan_give_the_best_records_by_brute_force() {
    let (mut rng, drugs) = (Rng::with_seed(21), drugs(3));
    // Repeats make ties, which go to the first record.
    let places = Vec::from_iter((0..1_500).map(|_| rng.u32(..drugs.graphs().slots())));
    let graphs =
        Vec::from_iter(places.iter().map(|&it| drugs.graphs().get(RecordId(it)).to_graph()));
    let schema = Schema { kind: Some(Kind::Molecules), ..Schema::default() };
    let parameters = crate::index::Parameters { max_edges: 1, ..<_>::default() };
    let collection = Collection::in_segments(schema, &graphs, &parameters, (0, 1_200)).unwrap();
    let bits = |graph| {
        BTreeSet::from_iter(Fingerprint::of(&PackedGraph::new(graph).unwrap().view()).bits())
    };
    let (all, mut searcher) =
        (Vec::from_iter(graphs.iter().map(bits)), Searcher::new(collection.clone()));
    for turn in 0..30 {
        let drawing = random_subgraph(&mut rng, &collection, 60);
        let (threshold, top) =
            ([0.0, 0.1, 0.25, 0.5, 1.0][turn % 5], [None, Some(1), Some(40)][turn % 3]);
        let scope = (turn % 4 == 0).then(|| RecordSet::from_iter((1..=1_500).step_by(3)));
        let own = Fingerprint::of(&PackedGraph::new(&perceive(&drawing).graph).unwrap().view());
        let own = BTreeSet::from_iter(own.bits());
        let score = |it: &BTreeSet<_>| (&own & it).len() as f64 / (&own | it).len() as f64;
        let scored = (0..).zip(all.iter().map(score)).step_by(if scope.is_some() { 3 } else { 1 });
        let mut wanted = Vec::from_iter(scored.filter(|&(_, score)| score >= threshold));
        wanted.sort_by(|a, b| b.1.total_cmp(&a.1));
        wanted.truncate(top.unwrap_or(u32::MAX) as usize);

        let options =
            SearchOptions { mode: Mode::Similar { threshold, top }, scope, ..<_>::default() };
        let query = Query::Drawing(drawing);
        let wanted =
            wanted.into_iter().map(|(place, it)| (RecordId(place), Some(Score::Similarity(it))));
        assert!(scan(&collection, &query, &options).ranked().eq(wanted), "{options:?}");
        assert_all_agree(&mut searcher, &query, &options);
    }
}
