use roaring::RoaringBitmap;

use super::*;
use crate::graph::{Graph, Graphs, RecordId};
use crate::matching::testing::{brute_force, random_graph, random_pattern};
use crate::matching::{Matcher, Pattern, Scratch, Verdict};
use crate::support::{Blob, Progress};

fn indexed(graphs: &Graphs, parameters: &Parameters) -> Index {
    let (live, progress) = ((0..graphs.slots()).collect(), Progress::default());
    let (mut terms, mut postings) = (Vec::new(), Vec::new());
    Terms::write(graphs, &live, parameters, &progress, &mut terms).unwrap();
    let terms = Terms::open(Blob::from_bytes(&terms)).unwrap();
    let indexer = SegmentIndexer::new(&terms, graphs, &live, &progress).unwrap();
    indexer.write(0..graphs.slots(), &mut postings).unwrap();
    Index::open(terms.into(), [Blob::from_bytes(&postings)]).unwrap()
}

fn screened(index: &Index, query: &Graph) -> RoaringBitmap {
    let passed = index.screened(&[index.fingerprint(query)]).unwrap();
    passed.unwrap_or_else(|| (0..index.covered()).collect())
}

fn scan(graphs: &Graphs, query: &Graph) -> RoaringBitmap {
    let (matcher, mut scratch) =
        (Matcher::new(&Pattern::from_labels(query), &Default::default()), Scratch::default());
    (0..graphs.slots())
        .filter(|&id| matcher.test(&graphs.get(RecordId(id)).view(), &mut scratch) == Verdict::Hit)
        .collect()
}

#[test]
fn every_fragment_has_the_records_that_a_scan_finds() {
    let mut rng = fastrand::Rng::with_seed(6);
    let graphs: Vec<_> = (0..700).map(|_| random_graph(&mut rng, 12, 2, 2)).collect();
    let graphs = Graphs::from_graphs(&graphs);
    for beta in [1, 3, 9] {
        let index = indexed(&graphs, &Parameters { beta, max_edges: 5, ..Parameters::default() });
        for id in index.tree().ids() {
            let (fragment, records) = (index.fragment(id), index.records(id).unwrap());
            assert_eq!(records, scan(&graphs, &fragment.graph));
            assert_eq!(records.len(), u64::from(fragment.support));
            let on_disk =
                fragment.kind == FragmentKind::Frequent && fragment.graph.edges.len() > beta;
            assert_eq!(matches!(index.location(id), FragmentLocation::Disk), on_disk);
        }
        assert_eq!(index.summary().clusters > 0, beta < 5);
    }
}

#[test]
fn a_collection_of_several_stripes_is_sampled_and_its_sets_stay_exact() {
    let mut rng = fastrand::Rng::with_seed(7);
    let graphs: Vec<_> = (0..140_000).map(|_| random_graph(&mut rng, 3, 2, 1)).collect();
    let graphs = Graphs::from_graphs(&graphs);
    let index = indexed(&graphs, &Parameters::default());
    assert!(index.summary().sampled && index.summary().frequent > 1);
    for id in index.tree().ids() {
        let records = scan(&graphs, &index.fragment(id).graph);
        assert_eq!(index.records(id).unwrap(), records);
        for step in [3, 400] {
            let candidates: RoaringBitmap = (0..140_000).step_by(step).collect();
            let left = index.narrowed(&candidates, &[index.filter(id)]).unwrap();
            assert!(left.is_subset(&candidates) && (&candidates & &records).is_subset(&left));
            assert!(step > 3 || records.len() > 70_000 || left.len() < candidates.len());
        }
    }
}

#[test]
fn the_screen_loses_no_hit_and_rules_out_most_misses() {
    let mut rng = fastrand::Rng::with_seed(8);
    let graphs: Vec<_> = (0..500).map(|_| random_graph(&mut rng, 14, 4, 3)).collect();
    let graphs = Graphs::from_graphs(&graphs);
    let index = indexed(&graphs, &Parameters { max_edges: 2, ..Parameters::default() });
    let (mut misses, mut passed) = (0, 0);
    for _ in 0..400 {
        let query = random_graph(&mut rng, 8, 4, 3);
        let (candidates, hits) = (screened(&index, &query), scan(&graphs, &query));
        assert!(hits.is_subset(&candidates), "{query:?}");
        (misses, passed) = (misses + 500 - hits.len(), passed + candidates.len() - hits.len());
    }
    assert!(passed < misses / 5, "{passed} of {misses} misses passed");
}

#[test]
fn subqueries_that_are_screened_together_get_the_candidates_that_each_gets_alone() {
    let mut rng = fastrand::Rng::with_seed(10);
    let graphs: Vec<_> = (0..3_000).map(|_| random_graph(&mut rng, 14, 3, 2)).collect();
    let graphs = Graphs::from_graphs(&graphs);
    let index = indexed(&graphs, &Parameters { max_edges: 1, ..Parameters::default() });
    let open: RoaringBitmap = (0..3_000).filter(|_| rng.u8(..9) > 0).collect();
    for _ in 0..100 {
        // Each part lacks one edge.
        let query = random_graph(&mut rng, 9, 3, 2);
        let all: SubquerySet = (1 << query.edges.len()) - 1;
        let of_edge = |edge: usize| all & !(1 << edge);
        let mut of_node = vec![0; query.nodes.len()];
        for (edge, (from, to)) in query.ends().enumerate() {
            [from, to].into_iter().for_each(|end| of_node[usize::from(end)] |= of_edge(edge));
        }
        let masks = SubqueryMasks::new(all, of_node, (0..query.edges.len()).map(of_edge));
        let list = index.subquery_candidates(&index.fingerprint(&query), &masks, &open).unwrap();
        for edge in 0..query.edges.len() {
            let together =
                open.iter().filter(|&record| list.subqueries_of(record) >> edge & 1 == 1);
            assert_eq!(
                together.collect::<RoaringBitmap>(),
                screened(&index, &query.without_edge(edge)) & &open
            );
        }
    }
}

#[test]
fn the_atom_index_loses_no_hit_and_is_sure_of_no_miss() {
    let mut rng = fastrand::Rng::with_seed(9);
    // More kinds of node than have a set, with values that do and do not fit their words.
    let mut graphs: Vec<_> = (0..1500).map(|_| random_graph(&mut rng, 9, 3, 2)).collect();
    for node in graphs.iter_mut().step_by(2).flat_map(|graph| &mut graph.nodes) {
        let most = if rng.u8(..9) == 0 { 6 } else { 2 };
        (node.charge, node.hydrogens, node.valence) =
            (rng.i8(-1..most), rng.u8(..most as u8), rng.u8(..8));
        (node.aromatic, node.smallest_ring) = (rng.bool(), rng.u16(..8));
    }
    let graphs = Graphs::from_graphs(&graphs);
    let index = indexed(&graphs, &Parameters { max_edges: 1, ..Parameters::default() });
    let mut sure = 0;
    for _ in 0..150 {
        let graph = random_graph(&mut rng, 2, 3, 2);
        let pattern = random_pattern(&mut rng, &graph, 2);
        let is_hit =
            |&id: &u32| !brute_force(&pattern, &graphs.get(RecordId(id)).view()).is_empty();
        let hits: RoaringBitmap = (0..graphs.slots()).filter(is_hit).collect();
        for (place, predicate) in
            Matcher::new(&pattern, index.statistics()).predicates().iter().enumerate()
        {
            let atom_filters = index.atom_filters(predicate, u64::MAX).unwrap().unwrap();
            if pattern.nodes.len() == 1 && place == 0 {
                let certain = index.passing(&atom_filters.certain).unwrap();
                assert!(certain.is_subset(&hits), "{pattern:?}");
                sure += certain.len();
            }
            assert!(hits.is_subset(&index.passing(&atom_filters.either()).unwrap()), "{pattern:?}");
        }
    }
    assert!(sure > 1_000);
}
