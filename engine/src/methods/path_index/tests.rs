//! What each filter adds, and the records that do not fit the index.

use super::*;
use crate::graph::{Graph, Kind, Label, NodeId, RecordId};
use crate::index::Parameters;
use crate::matching::{Scratch, Verdict};

fn chain(labels: &[Label]) -> Graph {
    Graph::from_labels(
        labels,
        &Vec::from_iter((1..labels.len() as NodeId).map(|to| (to - 1, to, 0))),
    )
}

fn clique(nodes: NodeId) -> Graph {
    let edges = (0..nodes).flat_map(|to| (0..to).map(move |from| (from, to, 0)));
    Graph::from_labels(&vec![1; nodes.into()], &Vec::from_iter(edges))
}

fn index_of(graphs: &[Graph]) -> PathIndex {
    let parameters = Parameters { max_edges: 1, ..<_>::default() };
    let collection = Collection::from_graphs(Kind::Graphs, <_>::default(), graphs, &parameters);
    PathIndex::open(&collection.unwrap(), &Progress::default()).unwrap()
}

/// What the two filters leave, and the hits of the path verifier.
fn search(index: &mut PathIndex, query: &Graph) -> (Vec<u64>, Vec<u32>) {
    let pattern = Pattern::from_labels(query);
    let candidates = index.filter(&pattern).unwrap();
    let (verifier, graphs) = (index.verifier(&pattern).unwrap(), index.collection.graphs());
    let hits = candidates.unverified.iter().filter(|&record| {
        let record = RecordId(record);
        let mut graph = crate::graph::RecordGraph::default();
        graph.load(graphs.stored(record));
        verifier.verdict(record, &mut graph, &mut Scratch::default()) == Verdict::Hit
    });
    (candidates.funnel.iter().map(|&(_, left)| left).collect(), hits.collect())
}

#[test]
fn each_stage_rejects_what_the_one_before_lets_through() {
    let star = Graph::from_labels(&[1, 2, 2, 2], &[(0, 1, 0), (0, 2, 0), (0, 3, 0)]);
    let mut index = index_of(&[chain(&[2, 1, 2]), chain(&[2, 1, 2, 1, 2, 1, 2]), star.clone()]);
    assert_eq!(search(&mut index, &star), (vec![2, 1], vec![2]));

    let ring = |nodes: NodeId| {
        let edges = (0..nodes).map(|from| (from, (from + 1) % nodes, 0));
        Graph::from_labels(&vec![1; nodes.into()], &Vec::from_iter(edges))
    };
    assert_eq!(search(&mut index_of(&[ring(6), ring(5)]), &ring(5)), (vec![2, 2], vec![1]));
}

#[test]
fn a_symmetric_path_is_tried_in_both_directions() {
    let labels = [2, 1, 1, 1, 1, 1, 1, 1, 3];
    let backwards: Vec<_> = labels.into_iter().rev().collect();
    let mut index = index_of(&[chain(&labels), chain(&backwards)]);
    assert_eq!(search(&mut index, &chain(&labels)).1, [0, 1]);
}

#[test]
fn records_too_large_for_an_entry_are_still_found() {
    let mut graphs = vec![chain(&[1; 3]); 40];
    graphs.extend([chain(&[1; 256]), chain(&[1; 257]), clique(40)]);
    let mut index = index_of(&graphs);
    assert_eq!(index.dictionaries.longest, 3);
    assert_eq!(
        [40, 41, 42].map(|it| index.entries().unwrap().get(it).is_some()),
        [true, false, false]
    );
    assert_eq!(search(&mut index, &chain(&[1; 9])).1, [40, 41, 42]);
    for query in [chain(&[1; 257]), clique(30)] {
        let candidates = index.filter(&Pattern::from_labels(&query)).unwrap();
        assert_eq!(Vec::from_iter(candidates.unverified), [41, 42]);
    }
}

#[test]
fn dense_records_get_shorter_paths() {
    let longest = |nodes| index_of(&[clique(nodes)]).dictionaries.longest;
    assert_eq!([longest(6), longest(12), longest(40)], [3, 2, 1]);
}

#[test]
fn full_dictionaries_lose_no_hit() {
    // With few labels only the neighbourhoods fill up, and with many the paths do.
    let mut rng = fastrand::Rng::with_seed(1);
    for labels in [200, 2_000] {
        let mut random_chain = || chain(&Vec::from_iter((0..250).map(|_| rng.u16(..labels))));
        let mut graphs: Vec<_> = (0..320).map(|_| random_chain()).collect();
        graphs.iter_mut().flat_map(|it| &mut it.edges).for_each(|edge| edge.label = rng.u16(..4));
        let mut index = index_of(&graphs);
        let Dictionaries { paths, neighbourhoods, .. } = &index.dictionaries;
        assert_eq!(paths.len().max(neighbourhoods.len()), usize::from(u16::MAX));
        for record in [0, 319] {
            let candidates = index.filter(&Pattern::from_labels(&graphs[record])).unwrap();
            assert!(candidates.unverified.contains(record as u32) && candidates.at_most() < 80);
        }
    }
}
