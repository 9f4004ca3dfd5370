use std::collections::{HashMap, HashSet};

use roaring::RoaringBitmap;

use super::*;
use crate::graph::{Code, Graph, Graphs, LabelGraph};
use crate::matching::testing::random_graph;
use crate::support::Progress;

fn mined(graphs: &[Graph], alpha: f64, max_edges: usize) -> Mined {
    let live = RoaringBitmap::from_iter(0..graphs.len() as u32);
    let thresholds = Thresholds { alpha, max_edges, ignore_edge_labels: false };
    mine(&Graphs::from_graphs(graphs), &live, &thresholds, &Progress::default()).unwrap()
}

/// The code of every connected set of edges.
fn all_fragments(graph: &Graph) -> HashSet<Code> {
    let subset = |set: u32| {
        let dropped = (0..graph.edges.len()).rev().filter(|edge| set >> edge & 1 == 0);
        let mut part = dropped.fold(graph.clone(), |part, edge| part.without_edge(edge));
        // A last edge that is added and taken away again clears out the lone nodes.
        part.edges.push(part.edges[0]);
        part.without_edge(0)
    };
    (1..1 << graph.edges.len()).filter_map(|set| Code::of(&subset(set))).collect()
}

#[test]
fn mining_finds_the_frequent_and_discriminative_fragments_of_the_definitions() {
    for seed in 0..12 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let graphs: Vec<_> =
            (0..20).map(|_| random_graph(&mut rng, 7, 2, 1 + seed as u16 % 2)).collect();
        let held: Vec<_> = graphs.iter().map(all_fragments).collect();
        let mut supports = HashMap::<&Code, u32>::new();
        held.iter().flatten().for_each(|code| *supports.entry(code).or_default() += 1);
        let expected = supports.iter().filter_map(|(&code, &support)| {
            let rest_is_frequent =
                all_fragments(&code.graph()).iter().all(|part| part == code || supports[part] >= 3);
            let kind =
                if support >= 3 { FragmentKind::Frequent } else { FragmentKind::Discriminative };
            rest_is_frequent.then(|| (code.clone(), (kind, support)))
        });
        let Mined { tree, .. } = mined(&graphs, 0.15, 99);
        let fragments = tree.ids().filter(|&id| tree[id].size() > 0);
        let found: Vec<_> =
            fragments.map(|id| (tree.code(id), (tree[id].kind(), tree[id].support))).collect();
        let expected: HashMap<_, _> = expected.collect();
        assert_eq!(found.len(), expected.len());
        assert_eq!(HashMap::from_iter(found), expected);

        let trie = Trie::new(&tree, |_| true);
        for (graph, held) in graphs.iter().zip(&held) {
            let mut walked = HashSet::new();
            let mut visitor = |id: FragmentId, edges: u64| {
                assert_eq!(edges.count_ones() as usize, tree[id].size());
                walked.extend((edges != 0).then_some(id));
            };
            assert!(walk(&trie, &LabelGraph::of(graph), u32::MAX, &mut visitor));
            assert_eq!(walked, held.iter().filter_map(|code| tree.find(code)).collect());
        }
        let parents =
            tree.ids().map(|id| tree.frequent_parents(&tree.code(id).graph()).unwrap_or_default());
        let parents = Vec::from_iter(parents);
        let trie = trie.with_parents(|id| &parents[id.place()]);
        let mut projector = Projector::new(&trie, false);
        for (graphs, held) in graphs.chunks(BATCH).zip(held.chunks(BATCH)) {
            let packed =
                Vec::from_iter(graphs.iter().map(|it| crate::graph::PackedGraph::new(it).unwrap()));
            let found =
                projector.project(&packed).fragments.iter().filter(|(id, _)| tree[*id].size() > 0);
            for (record, held) in held.iter().enumerate() {
                let own = found.clone().filter(|(_, records)| records >> record & 1 == 1);
                let own: HashSet<_> = own.map(|&(id, _)| id).collect();
                assert_eq!(own, held.iter().filter_map(|code| tree.find(code)).collect());
            }
        }
    }
}

#[test]
fn mining_dense_graphs_stops_at_a_complete_size() {
    let pairs = (0..14).flat_map(|a| (0..a).map(move |b| (a, b, 0)));
    let clique = Graph::from_labels(&[0; 14], &pairs.collect::<Vec<_>>());
    let mined = mined(&vec![clique; 3], 0.5, 10);
    assert!((2..10).contains(&mined.complete_to), "complete to {}", mined.complete_to);
    assert_eq!(mined.tree.nodes.last().unwrap().size(), mined.complete_to);
}
