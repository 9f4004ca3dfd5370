//! Searches across segments, and in waves.

use fastrand::Rng;
use roaring::RoaringBitmap;

use super::tests::{letters, random_subgraph, scan};
use super::*;
use crate::analysis::Rows;
use crate::graph::{Graph, RecordId};
use crate::matching::testing::random_graph;
use crate::methods::Method;
use crate::store::Collection;
use crate::support::Progress;

fn collection(graphs: &[Graph], segments: (u32, u32)) -> Collection {
    let parameters = crate::index::Parameters { max_edges: 3, beta: 2, ..<_>::default() };
    Collection::in_segments(letters(), graphs, &parameters, segments).unwrap()
}

#[test]
fn records_past_four_billion_keep_their_numbers() {
    const FIRST: u32 = 4_000_000_000 - 100;
    let mut rng = Rng::with_seed(12);
    let graphs: Vec<_> = (0..300).map(|_| random_graph(&mut rng, 8, 3, 2)).collect();
    let (low, high) = (collection(&graphs, (0, 1000)), collection(&graphs, (FIRST, 70)));
    assert_eq!((high.graphs().segments().len(), high.live().len()), (5, 300));
    let mut search = Searcher::new(high.clone());
    for mode in
        [Mode::Contains, Mode::Exact, Mode::ContainedIn, Mode::Near { missing: 1 }].repeat(5)
    {
        let query = Query::Drawing(random_subgraph(&mut rng, &low, 6));
        let options = SearchOptions { mode, ..<_>::default() };
        let moved = scan(&low, &query, &options).hits.into_iter().map(|place| FIRST + place);
        let moved: RoaringBitmap = moved.collect();
        // The indexes of the other papers have room for every place from the first.
        for method in [Method::Blend, Method::Scan, Method::Gblender] {
            if mode.is_served_by(method) {
                let options = SearchOptions { method, ..options.clone() };
                assert_eq!(search.run(&query, &options, &Progress::default()).unwrap().hits, moved);
            }
        }
    }
}

#[test]
fn hits_that_come_in_waves_only_ever_extend_their_list() {
    let (mut rng, progress, mut waves) = (Rng::with_seed(13), Progress::default(), 0);
    let graphs: Vec<_> = (0..9_000).map(|_| random_graph(&mut rng, 14, 2, 2)).collect();
    let collection = collection(&graphs, (0, 2_500));
    let mut searcher = Searcher::new(collection.clone());
    for turn in 0..24 {
        let order = [HitOrder::SmallestFirst, HitOrder::Ascending][turn % 2];
        let listed = |answer: &Answer| -> Vec<RecordId> {
            let by_size = (order == HitOrder::SmallestFirst).then_some(answer);
            let rows =
                Rows::new(&collection, &answer.hits, by_size, &<_>::default(), &progress).unwrap();
            assert!(rows.page(7..19).eq(rows.page(0..usize::MAX).skip(7).take(12)));
            rows.page(0..usize::MAX).collect()
        };
        let method = [Method::Scan, Method::Blend, Method::Gblender][turn % 3];
        let options = SearchOptions { method, ..<_>::default() };
        let query = Query::Drawing(random_subgraph(&mut rng, &collection, 7));
        let whole = listed(&scan(&collection, &query, &options));
        let compiled = compile(&collection, &query, &options).unwrap();
        searcher.choose(&options).unwrap().prepare(&progress).unwrap();
        let (candidates, before) = (searcher.filter(&*compiled).unwrap(), searcher.tests());
        let mut search = searcher.begin(&*compiled, candidates, order);
        while search.answer().is_partial {
            searcher.advance(&*compiled, &mut search, &progress).unwrap();
            assert!(whole.starts_with(&listed(search.answer())), "{order:?} {query:?}");
            waves += usize::from(search.answer().is_partial);
        }
        assert_eq!(listed(search.answer()), whole);
        assert_eq!(search.answer().verified, searcher.tests() - before);
    }
    assert!(waves > 15, "{waves}");
}
