use std::ops::ControlFlow;

use fastrand::Rng;

use super::testing::{brute_force, random_centres, random_graph, random_pattern};
use super::*;
use crate::graph::{Graph, NodeId, PackedGraph, Stereo, StereoGroup};

fn verdict(pattern: &Pattern, graph: &Graph) -> Verdict {
    let packed = PackedGraph::new(graph).unwrap();
    Matcher::new(pattern, &AtomStatistics::default()).test(&packed.view(), &mut Scratch::default())
}

/// A record with atom properties, some of which do not fit their words.
fn random_record(rng: &mut Rng) -> Graph {
    let mut graph = random_graph(rng, 9, 3, 3);
    let wide = rng.u8(..4) == 0;
    for node in &mut graph.nodes {
        node.aromatic = rng.bool();
        node.hydrogens = rng.u8(..if wide { 6 } else { 3 });
        node.charge = if wide { rng.i8(-3..4) } else { rng.i8(-1..2) };
        node.label += if wide && rng.u8(..4) == 0 { 128 } else { 0 };
    }
    for edge in graph.edges.iter_mut().filter(|_| wide) {
        edge.label += 8 * u16::from(rng.u8(..4) == 0);
    }
    graph
}

#[test]
fn the_matcher_finds_what_brute_force_finds() {
    let (mut rng, mut scratch, mut hits) = (Rng::with_seed(1), Scratch::default(), 0);
    for _ in 0..20_000 {
        let packed = PackedGraph::new(&random_record(&mut rng)).unwrap();
        let (graph, shape) = (packed.view(), random_graph(&mut rng, 5, 3, 2));
        let pattern = random_pattern(&mut rng, &shape, 2);
        let matcher = Matcher::new(&pattern, &AtomStatistics::of([graph].into_iter()));
        let mut found = Vec::new();
        matcher.for_each_match(&graph, &mut scratch, |image| {
            found.push(image.to_vec());
            ControlFlow::Continue(())
        });
        found.sort();
        assert_eq!(found, brute_force(&pattern, &graph), "{pattern:?} in {:?}", graph.to_graph());
        assert_eq!(matcher.test(&graph, &mut scratch) == Verdict::Hit, !found.is_empty());
        hits += usize::from(!found.is_empty());
    }
    assert!(hits > 2_000, "only {hits} cases were hits");
}

#[test]
fn a_stored_record_of_any_size_gets_the_verdict_of_its_flat_form() {
    let (mut rng, mut scratch, mut hits) = (Rng::with_seed(4), Scratch::default(), 0);
    let record = |turn: usize| match turn % 4 {
        0 => random_record(&mut rng),
        1 => {
            let mut graph = random_graph(&mut rng, 70, 3, 4);
            for node in &mut graph.nodes {
                (node.isotope, node.smallest_ring, node.ring_count) =
                    (rng.u16(..2), rng.u16(..14), rng.u8(..6));
            }
            graph
        }
        size => random_graph(&mut rng, [140, 270][size - 2], 6, 4),
    };
    let graphs = crate::graph::Graphs::from_graphs(&Vec::from_iter((0..200).map(record)));
    let mut stored = crate::graph::RecordGraph::default();
    for _ in 0..150 {
        let shape = random_graph(&mut rng, 6, 4, 3);
        let pattern = if rng.bool() {
            random_pattern(&mut rng, &shape, 1)
        } else {
            Pattern::from_labels(&shape)
        };
        let matcher = Matcher::new(&pattern, &AtomStatistics::default());
        for id in (0..200).map(crate::graph::RecordId) {
            stored.load(graphs.stored(id));
            let wanted = matcher.test(&graphs.get(id).view(), &mut scratch);
            assert_eq!(
                matcher.test_record(&mut stored, &mut scratch),
                wanted,
                "{pattern:?} in {id:?}"
            );
            hits += usize::from(wanted == Verdict::Hit);
        }
    }
    assert!((3_000..27_000).contains(&hits), "{hits}");
}

#[test]
fn packing_agrees_with_plain_backtracking() {
    let (mut rng, mut scratch, mut hits) = (Rng::with_seed(2), Scratch::default(), 0);
    for _ in 0..3_000 {
        let packed = PackedGraph::new(&random_graph(&mut rng, 12, 2, 1)).unwrap();
        let mut shape = random_graph(&mut rng, 9, 2, 1);
        shape.edges.retain(|_| rng.bool());
        let (graph, pattern) = (packed.view(), Pattern::from_labels(&shape));
        let matcher = Matcher::new(&pattern, &AtomStatistics::default());
        let expected = matcher.for_each_match(&graph, &mut scratch, |_| ControlFlow::Break(()));
        let plans: Vec<_> = crate::graph::components(shape.nodes.len(), shape.ends())
            .iter()
            .map(|nodes| {
                (
                    planner::compile_plan(
                        &pattern.part(nodes, |_| true),
                        &AtomStatistics::default(),
                        false,
                    ),
                    1,
                )
            })
            .collect();
        let packs = packing::pack(&plans, &graph, &mut scratch, &mut { STEP_BUDGET });
        assert_eq!(packs, Ok(expected == Verdict::Hit), "{shape:?}");
        assert_eq!(matcher.test(&graph, &mut scratch), expected);
        hits += usize::from(expected == Verdict::Hit);
    }
    assert!(hits > 300, "only {hits} cases were hits");
}

#[test]
fn many_equal_components_are_decided() {
    // A comb whose teeth come in pairs: 14 of its edges share no node, and no more.
    let spine = (1..14).map(|node| (node - 1, node, 0));
    let teeth = (14..42).map(|node| (node % 14, node, 0));
    let comb = Graph::from_labels(&[6; 42], &spine.chain(teeth).collect::<Vec<_>>());
    for (count, expected) in [(14, Verdict::Hit), (15, Verdict::Miss)] {
        let edges: Vec<_> = (0..count).map(|n| (2 * n, 2 * n + 1, 0)).collect();
        let components = Graph::from_labels(&vec![6; 2 * edges.len()], &edges);
        assert_eq!(verdict(&Pattern::from_labels(&components), &comb), expected);
    }
}

#[test]
fn a_hopeless_search_is_undecided_and_no_miss() {
    // There is no odd ring in a bipartite graph, but backtracking cannot know that.
    let across: Vec<_> = (0..144).map(|n| (n / 12, 12 + n % 12, 0)).collect();
    let ring: Vec<_> = (0..15).map(|n| (n, (n + 1) % 15, 0)).collect();
    let pattern = Pattern::from_labels(&Graph::from_labels(&[0; 15], &ring));
    assert_eq!(verdict(&pattern, &Graph::from_labels(&[0; 24], &across)), Verdict::Undecided);
}

#[test]
fn a_record_of_more_than_64_nodes_is_searched_to_its_end() {
    let chain = |nodes: NodeId| {
        let edges: Vec<_> = (1..nodes).map(|node| (node - 1, node, 0)).collect();
        Graph::from_labels(&vec![6; nodes.into()], &edges)
    };
    assert_eq!(verdict(&Pattern::from_labels(&chain(200)), &chain(200)), Verdict::Hit);
    let mut broken = chain(300);
    broken.edges.remove(150);
    assert_eq!(verdict(&Pattern::from_labels(&chain(200)), &broken), Verdict::Miss);
}

#[test]
fn the_parity_of_a_centre_follows_the_order_of_its_neighbours() {
    let centre = |labels: &[u16], clockwise| {
        let edges: Vec<_> = (1..labels.len() as NodeId).map(|node| (0, node, 0)).collect();
        Graph { stereo: vec![Stereo::centre(0, clockwise)], ..Graph::from_labels(labels, &edges) }
    };
    let query = centre(&[6, 7, 8, 9], true);
    let pattern = Pattern { stereo: query.stereo.clone(), ..Pattern::from_labels(&query) };
    assert_eq!(verdict(&pattern, &query), Verdict::Hit);
    assert_eq!(verdict(&pattern, &centre(&[6, 8, 7, 9], true)), Verdict::Miss);
    assert_eq!(verdict(&pattern, &centre(&[6, 8, 7, 9], false)), Verdict::Hit);
    assert_eq!(verdict(&pattern, &centre(&[6, 7, 8, 9, 16], true)), Verdict::Hit);
    assert_eq!(verdict(&pattern, &centre(&[6, 16, 7, 8, 9], true)), Verdict::Miss);
    assert_eq!(verdict(&pattern, &Graph { stereo: Vec::new(), ..query }), Verdict::Miss);
}

/// Separate centres, each with three different neighbours.
fn separate_centres(count: NodeId) -> Graph {
    let edges = (0..4 * count).filter(|node| node % 4 > 0).map(|node| (node - node % 4, node, 0));
    Graph::from_labels(&[6, 7, 8, 9].repeat(count.into()), &edges.collect::<Vec<_>>())
}

#[test]
fn stereo_groups_match_as_their_stereoisomers_do() {
    let (mut rng, mut scratch, mut counts) = (Rng::with_seed(4), Scratch::default(), [0; 2]);
    for round in 0..4_000 {
        let (mut record, shape) = match round % 2 {
            0 => (separate_centres(rng.u16(2..=5)), separate_centres(rng.u16(2..=4))),
            _ => {
                let graph = random_graph(&mut rng, 10, 3, 2);
                (graph.clone(), graph)
            }
        };
        record.stereo = random_centres(&mut rng, &record);
        let stereo = random_centres(&mut rng, &shape);
        let pattern = Pattern { stereo, ..Pattern::from_labels(&shape) };
        let packed = PackedGraph::new(&record).unwrap();
        let (matcher, mut found) = (Matcher::new(&pattern, &AtomStatistics::default()), Vec::new());
        matcher.for_each_match(&packed.view(), &mut scratch, |image| {
            found.push(image.to_vec());
            ControlFlow::Continue(())
        });
        found.sort();
        assert_eq!(found, brute_force(&pattern, &packed.view()), "{pattern:?} in {record:?}");
        assert_eq!(verdict(&pattern, &record) == Verdict::Hit, !found.is_empty());
        counts[usize::from(found.is_empty())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 500), "hits and misses: {counts:?}");
}

#[test]
fn a_group_turns_over_for_all_packed_components_at_once() {
    let group = Some(StereoGroup::And(1));
    let mut record = separate_centres(6);
    record.stereo =
        (0..6).map(|at| Stereo::Centre { node: 4 * at, clockwise: true, group }).collect();
    for (last, expected) in [(false, Verdict::Hit), (true, Verdict::Miss)] {
        let stereo = (0..5).map(|at| Stereo::centre(4 * at, at == 4 && last)).collect();
        let pattern = Pattern { stereo, ..Pattern::from_labels(&separate_centres(5)) };
        assert_eq!(verdict(&pattern, &record), expected);
    }
}

#[test]
fn what_a_pattern_implies_holds_for_all_its_hits() {
    let (mut rng, mut grown) = (Rng::with_seed(3), 0);
    for _ in 0..10_000 {
        let (record, shape) = (random_record(&mut rng), random_graph(&mut rng, 3, 2, 2));
        let [pattern, earlier] = [(); 2].map(|()| random_pattern(&mut rng, &shape, 1));
        let part = pattern.plain_part(false);
        let (is_hit, has_part) =
            (verdict(&pattern, &record), verdict(&Pattern::from_labels(&part.graph), &record));
        if is_hit == Verdict::Hit || part.is_whole {
            assert_eq!(has_part, is_hit, "{pattern:?}");
        }
        if is_hit == Verdict::Hit && pattern.grew_from(&earlier) {
            assert_eq!(verdict(&earlier, &record), Verdict::Hit, "{pattern:?} from {earlier:?}");
            grown += 1;
        }
    }
    assert!(grown > 500, "only {grown} patterns grew");
}
