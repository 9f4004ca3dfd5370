//! Seeded graphs and patterns, and the brute force that every cleverer search is held to.

use fastrand::Rng;

use super::{EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, Property, Test};
use crate::graph::{Edge, FlatGraph, Graph, Label, Node, NodeId, Stereo, StereoGroup, is_odd};

/// A graph of 1 to `most_nodes` nodes that is mostly, but not always, connected.
pub fn random_graph(rng: &mut Rng, most_nodes: NodeId, labels: Label, edge_labels: Label) -> Graph {
    let nodes = rng.u16(1..=most_nodes);
    // The lower of two draws makes some labels common and others rare.
    let skewed = |rng: &mut Rng, count: Label| rng.u16(..count).min(rng.u16(..count));
    let mut graph = Graph::default();
    for node in 0..nodes {
        graph.nodes.push(Node::labelled(skewed(rng, labels)));
        let links = if node == 0 { 0 } else { [0, 1, 1, 1, 1, 1, 2, 2][rng.usize(..8)] };
        for _ in 0..links {
            let from = rng.u16(..node);
            if !graph.ends().any(|ends| ends == (from, node)) {
                graph.edges.push(Edge { from, to: node, label: skewed(rng, edge_labels) });
            }
        }
    }
    graph
}

/// The labels of `graph` as a pattern, with some tests loosened, tightened or made recursive.
pub fn random_pattern(rng: &mut Rng, graph: &Graph, depth: u32) -> Pattern {
    let mut pattern = Pattern::from_labels(graph);
    for test in &mut pattern.nodes {
        *test = match rng.u8(..10) {
            0 => Test::Any,
            1 => Test::All(vec![test.clone(), random_node_test(rng, depth)]),
            2 => Test::OneOf(vec![test.clone(), random_node_test(rng, depth)]),
            _ => continue,
        };
    }
    for edge in &mut pattern.edges {
        edge.test = match rng.u8(..14) {
            0 => Test::Any,
            1 => Test::All(vec![edge.test.clone(), Test::Is(EdgeFact::InRing)]),
            2 => Test::Not(Box::new(edge.test.clone())),
            3 => Test::OneOf(vec![edge.test.clone(), EdgeTest::label(rng.u16(..3))]),
            _ => continue,
        };
    }
    pattern
}

fn random_node_test(rng: &mut Rng, depth: u32) -> NodeTest {
    use Property::*;
    match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0..=2 => {
            let properties = [Label, Aromatic, Charge, Hydrogens, Degree, InRing, RingBonds];
            let low = rng.i32(-1..4);
            let high = low + [0, 0, 0, 1, 9][rng.usize(..5)];
            Test::Is(NodeFact::Within(properties[rng.usize(..7)], low, high))
        }
        3 | 4 => Test::Not(Box::new(random_node_test(rng, depth - 1))),
        5 => Test::All(vec![random_node_test(rng, depth - 1), random_node_test(rng, depth - 1)]),
        _ => {
            let graph = random_graph(rng, 3, 2, 2);
            Test::Is(NodeFact::Anchors(Box::new(random_pattern(rng, &graph, depth - 1))))
        }
    }
}

/// Marks on most nodes of three or four edges, many of them in one of a few groups.
pub fn random_centres(rng: &mut Rng, graph: &Graph) -> Vec<Stereo> {
    use StereoGroup::{And, Or};
    let mut marks = Vec::new();
    for node in 0..graph.nodes.len() as NodeId {
        let degree = graph.ends().filter(|&(from, to)| from == node || to == node).count();
        if (3..=4).contains(&degree) && rng.u8(..8) > 0 {
            let group = [None, None, Some(And(1)), Some(And(1)), Some(And(2)), Some(Or(1))];
            marks.push(Stereo::Centre {
                node,
                clockwise: rng.bool(),
                group: group[rng.usize(..6)],
            });
        }
    }
    marks
}

/// The centres of each stereoisomer that marks stand for: every choice of groups turned over.
fn stereoisomers(marks: &[Stereo]) -> Vec<Vec<(NodeId, bool)>> {
    let mut groups: Vec<_> = marks.iter().filter_map(Stereo::group).collect();
    groups.sort_unstable();
    groups.dedup();
    let isomer = |choice: usize| {
        let centres = marks.iter().filter_map(|mark| {
            let Stereo::Centre { node, clockwise, group } = *mark else { return None };
            let place = groups.iter().position(|&it| Some(it) == group);
            Some((node, clockwise ^ place.is_some_and(|place| choice >> place & 1 == 1)))
        });
        centres.collect()
    };
    (0..1 << groups.len()).map(isomer).collect()
}

/// Whether some stereoisomer of the record has the centres of some stereoisomer of the pattern.
fn centres_agree(pattern: &Pattern, graph: &FlatGraph, image: &[NodeId]) -> bool {
    let as_in_record = |&(node, clockwise): &(NodeId, bool)| {
        let on = image[usize::from(node)];
        let around = (0..).zip(image).filter(|&(it, _)| pattern.edge_between(node, it).is_some());
        let mut order: Vec<_> = around.map(|(_, &on)| on).collect();
        order.extend(graph.links(on).map(|link| link.to).find(|to| !order.contains(to)));
        (on, clockwise ^ is_odd(&order))
    };
    let theirs = stereoisomers(&graph.stereo().collect::<Vec<_>>());
    stereoisomers(&pattern.stereo).iter().any(|ours| {
        theirs.iter().any(|theirs| ours.iter().all(|centre| theirs.contains(&as_in_record(centre))))
    })
}

/// Every match of a pattern without marked double bonds, found by trying each node everywhere.
pub fn brute_force(pattern: &Pattern, graph: &FlatGraph) -> Vec<Vec<NodeId>> {
    let mut matches = vec![Vec::new()];
    for (node, test) in (0..).zip(&pattern.nodes) {
        let passes = |&on: &NodeId| {
            let holds = |fact: &NodeFact| match fact {
                NodeFact::Within(property, low, high) => {
                    (*low..=*high).contains(&property.of(graph, on))
                }
                NodeFact::Anchors(inner) => brute_force(inner, graph).iter().any(|m| m[0] == on),
            };
            test.evaluate(&|fact| Some(holds(fact))) == Some(true)
        };
        let places: Vec<_> = graph.node_ids().filter(passes).collect();
        let grown = matches.iter().flat_map(|image: &Vec<NodeId>| {
            let free = places.iter().filter(|on| !image.contains(on));
            free.map(|&on| [image.as_slice(), &[on]].concat())
        });
        let has_its_edges = |image: &Vec<NodeId>| {
            pattern.edges.iter().filter(|edge| edge.from.max(edge.to) == node).all(|edge| {
                let link = graph.link(image[usize::from(edge.from)], image[usize::from(edge.to)]);
                link.is_some_and(|link| edge.test.accepts(link.label, link.on_cycle))
            })
        };
        matches = grown.filter(has_its_edges).collect();
    }
    matches.retain(|image| pattern.stereo.is_empty() || centres_agree(pattern, graph, image));
    matches
}
