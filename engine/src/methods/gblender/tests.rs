//! The paper's figures give no labels in its text, so the examples run on chains of the same
//! build: β is 3, five edges are frequent, and the sixth and seventh each bring in a DIF.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::graph::{Graph, Kind, Labels, RecordId};
use crate::index::{FragmentKind, Parameters};
use crate::matching::testing::random_graph;
use crate::search::tests::random_collection;
use crate::search::{Query, SearchOptions};
use crate::session::{ReplayOptions, Replayed, Session, Step, replay};

/// Each chain with its number of records. The first is the query.
const CHAINS: [(&str, usize); 8] = [
    ("abcdefgh", 3),
    ("abcdefg", 5),
    ("fghabcdef", 1),
    ("abcdef", 30),
    ("abcde", 10),
    ("abcd", 10),
    ("abc", 10),
    ("ab", 10),
];

fn chains() -> Collection {
    let (mut labels, mut graphs) = (Labels::default(), Vec::new());
    labels.edges.intern("-");
    for (chain, records) in CHAINS {
        let nodes = chain.chars().map(|it| labels.nodes.intern(&it.to_string()).unwrap());
        let edges = Vec::from_iter((1..chain.len() as u16).map(|node| (node - 1, node, 0)));
        graphs.extend(vec![Graph::from_labels(&Vec::from_iter(nodes), &edges); records]);
    }
    let parameters = Parameters { alpha: 0.2, beta: 3, ..Parameters::default() };
    Collection::from_graphs(Kind::Graphs, labels, &graphs, &parameters).unwrap()
}

/// Draws the query, and gives the step of each edge.
fn drawn() -> (Replayed, Vec<Step>) {
    let (collection, method) = (chains(), Method::Gblender);
    let query = Query::Drawing(collection.drawing(RecordId(0)));
    let mut session = Session::start(collection, SearchOptions { method, ..<_>::default() }, || {});
    let options = ReplayOptions { think: Duration::from_secs(600), detours: None };
    let replayed = replay(&mut session, &query, &options).unwrap();
    let steps = replayed.steps.iter().map(|(step, _)| step.clone());
    let edges = steps.filter(|step| step.action == "add edge").collect();
    (replayed, edges)
}

fn column<T>(steps: &[Step], of: impl Fn(&Step) -> T) -> Vec<T> {
    steps.iter().map(of).collect()
}

#[test]
fn example_1_a_leaf_lists_clusters_which_hold_their_roots_and_all_above() {
    let Gblender { a2f, .. } = Gblender::open(&chains(), &Progress::default()).unwrap();
    let sizes = |table: &Nodes| Vec::from_iter(table.nodes.iter().map(|it| it.code.edges.len()));
    assert_eq!(sizes(&a2f.mf_index), [1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3]);
    // The clusters of abcde and of bcdef both hold abcdef, and the leaf bcde lists both.
    let mut lists = Vec::from_iter(a2f.mf_index.nodes[9..].iter().map(|leaf| leaf.links.len()));
    lists.sort_unstable();
    assert_eq!((lists, a2f.clusters.len()), (vec![1, 1, 2], 2));
    let mut del_ids = Vec::new();
    for cluster in &a2f.clusters {
        let cluster = Nodes::read(&a2f.file, cluster.bytes()).unwrap();
        assert_eq!((sizes(&cluster), &cluster[0].links[..]), (vec![4, 5], &[1][..]));
        del_ids.push([0, 1].map(|place| cluster.set(&cluster[place]).unwrap().len()));
    }
    del_ids.sort_unstable();
    assert_eq!(del_ids, [[0, 39], [10, 39]]);
}

#[test]
fn example_2_a_frequent_query_follows_links_and_reads_one_cluster() {
    let frequent = &drawn().1[..5];
    assert_eq!(column(frequent, |it| it.status), [Status::Frequent; 5]);
    assert_eq!(column(frequent, |it| it.candidates), [79, 69, 59, 49, 39]);
    assert_eq!(column(frequent, |it| it.clusters_read), [0, 0, 0, 1, 0]);
    assert_eq!(column(frequent, |it| (it.fetched, it.looked_up)), [(0, None); 5]);
    for [before, step] in frequent.array_windows() {
        assert_eq!(step.paths, [[before.fragments[0], step.fragments[0]]]);
    }
}

#[test]
fn example_3_each_further_edge_narrows_by_one_discriminative_fragment() {
    let infrequent = &drawn().1[5..];
    assert_eq!(
        column(infrequent, |it| (it.status, it.fragments.len())),
        [(Status::Infrequent, 1); 2]
    );
    assert_eq!(column(infrequent, |it| it.candidates), [9, 4]);
}

#[test]
fn example_4_the_candidates_are_fetched_once_and_verified_at_run() {
    let (replayed, steps) = drawn();
    assert_eq!(column(&steps[5..], |it| (it.fetched, it.prefetched)), [(9, Some(9)), (0, Some(4))]);
    assert!(replayed.steps.iter().all(|&(_, verified)| verified == 0));
    assert_eq!((replayed.verified_in_all, replayed.answer.hits.len()), (4, 3));
    let nodes = replayed.steps.iter().filter(|(step, _)| step.action == "add node").skip(1);
    assert_eq!(Vec::from_iter(nodes.map(|(step, _)| step.status)), [Status::Deferred; 7]);
}

#[test]
fn algorithm_5_finds_what_a_search_for_every_subgraph_finds() {
    let (mut rng, mut found) = (Rng::with_seed(5), 0);
    for _ in 0..30 {
        let collection = random_collection(&mut rng);
        let (index, method) =
            (collection.index(), Gblender::open(&collection, &<_>::default()).unwrap());
        let mut query = random_graph(&mut rng, 7, 3, 2);
        query.edges.truncate(8);
        let discriminative_size = |edges: u64| {
            let part = query.on_edges(crate::support::bits(edges));
            let is_connected = components(part.nodes.len(), part.ends()).len() == 1;
            let fragment = index.tree().find(&is_connected.then(|| Code::if_quick(&part))??)?;
            (index.tree()[fragment].kind() == FragmentKind::Discriminative)
                .then_some(part.edges.len())
        };
        let embeddings = method.a2i.embeddings(&query);
        for new_edge in (0..query.edges.len()).map(|edge| 1 << edge) {
            let wanted = (new_edge..2 * new_edge).filter_map(discriminative_size).min();
            let minimal = embeddings.minimal(new_edge, 2 * new_edge - 1);
            assert_eq!(
                minimal.map(|place| method.a2i.entry(place).unwrap().1),
                wanted,
                "{query:?}"
            );
            found += usize::from(wanted.is_some());
        }
    }
    assert!(found > 20, "{found}");
}
