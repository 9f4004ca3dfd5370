//! The small things in a graph that the screen remembers: paths, rings and branch points, and how
//! often the smallest of them occur. A graph has every feature of each of its subgraphs.
//!
//! The hashes are part of the stored format.

use super::subquery_candidates::{SubqueryMasks, SubquerySet};
use crate::graph::{Arc, Label, LabelGraph, NodeId};

const LONGEST_PATH: usize = 6;
/// Longer paths are noted only as present.
const LONGEST_COUNTED: usize = 2;
/// Each of these counts that is reached is a feature of its own.
const COUNTS: [usize; 9] = [2, 3, 4, 6, 8, 12, 16, 24, 32];
/// The most paths and branch points that are visited in one graph. A drug has about a thousand.
const MOST_STEPS: usize = 300_000;

const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
const RING: u64 = 1 << 40;
const BRANCH: u64 = 2 << 40;

/// One occurrence of a feature.
#[derive(Debug, Clone, Copy)]
struct Occurrence {
    feature: u32,
    /// The edges that it lies on (see `graph::edge_bit`).
    edges: u64,
    /// The node that it is, if it lies on no edge.
    node: NodeId,
}

impl Occurrence {
    fn on(edges: u64, feature: u32) -> Self {
        Self { feature, edges, node: 0 }
    }

    fn masks(&self, masks: &SubqueryMasks) -> SubquerySet {
        match self.edges {
            0 => masks.all & masks.of_node[usize::from(self.node)],
            edges => masks.of_edges(edges),
        }
    }
}

/// The occurrences in one graph. Finding those of the next reuses the memory.
#[derive(Debug, Clone, Default)]
pub(super) struct Features {
    present: Vec<Occurrence>,
    /// Sorted by feature.
    counted: Vec<Occurrence>,
    steps: usize,
}

/// A path, hashed in both directions and as an arc of a ring.
#[derive(Clone, Copy)]
struct Path {
    nodes: [NodeId; LONGEST_PATH + 1],
    length: usize,
    edges: u64,
    forward: u64,
    backward: u64,
    power: u64,
    unordered: u64,
}

#[inline]
fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * u128::from(BASE);
    (product >> 64) as u64 ^ product as u64
}

/// The feature that a lone node is.
pub(super) fn of_label(label: Label) -> u32 {
    mix(mix(label.into())) as u32
}

/// The counts that the occurrences of one feature reach, each as a feature of its own.
fn counts(same: &[Occurrence]) -> impl Iterator<Item = (u32, usize)> {
    let reached = COUNTS.into_iter().take_while(|&count| count <= same.len());
    reached.map(|count| (mix(u64::from(same[0].feature) | (count as u64) << 32) as u32, count))
}

impl Features {
    /// Finds the occurrences in `graph`. False if there were too many to find them all.
    pub fn find(&mut self, graph: &LabelGraph) -> bool {
        self.present.clear();
        self.counted.clear();
        self.steps = 0;
        for (node, &label) in (0..).zip(graph.labels()) {
            self.counted.push(Occurrence { feature: of_label(label), edges: 0, node });
            let hash = mix(label.into());
            let (nodes, power) = ([node; _], BASE);
            let path = Path {
                nodes,
                length: 0,
                edges: 0,
                forward: hash,
                backward: hash,
                power,
                unordered: 0,
            };
            self.follow(graph, &path);
            self.branch(graph.arcs(node), 0, hash ^ BRANCH, 0);
        }
        self.counted.sort_unstable_by_key(|occurrence| occurrence.feature);
        self.steps <= MOST_STEPS
    }

    /// Visits the features, some more than once.
    pub fn for_each(&self, mut visit: impl FnMut(u32)) {
        self.present.iter().for_each(|occurrence| visit(occurrence.feature));
        for same in self.counted.chunk_by(|a, b| a.feature == b.feature) {
            visit(same[0].feature);
            counts(same).for_each(|(feature, _)| visit(feature));
        }
    }

    /// As [`Features::for_each`], for several subqueries of the graph: each feature comes with some
    /// subqueries that have it.
    pub fn for_each_kept(&self, masks: &SubqueryMasks, mut visit: impl FnMut(u32, SubquerySet)) {
        self.present.iter().for_each(|it| visit(it.feature, it.masks(masks)));
        for same in self.counted.chunk_by(|a, b| a.feature == b.feature) {
            // The subqueries that keep at least none of the occurrences, at least one, and so on.
            let mut at_least = [0; COUNTS[COUNTS.len() - 1] + 1];
            at_least[0] = SubquerySet::MAX;
            for (seen, subqueries) in (1..).zip(same.iter().map(|it| it.masks(masks))) {
                for count in (1..at_least.len().min(seen + 1)).rev() {
                    at_least[count] |= at_least[count - 1] & subqueries;
                }
            }
            visit(same[0].feature, at_least[1]);
            counts(same).for_each(|(feature, count)| visit(feature, at_least[count]));
        }
    }

    fn follow(&mut self, graph: &LabelGraph, path: &Path) {
        let (first, last) = (path.nodes[0], path.nodes[path.length]);
        let last_label = graph.labels()[usize::from(last)];
        for arc in graph.arcs(last) {
            self.steps += 1;
            let closes_ring = arc.to == first && path.length >= 2;
            // `contains` is a call to a loop that is made for long slices.
            let is_on_path = path.nodes.iter().fold(false, |found, &node| found | (node == arc.to));
            let is_new = path.length < LONGEST_PATH && !is_on_path;
            if !(closes_ring || is_new) || self.steps > MOST_STEPS {
                continue;
            }
            let (there, back) =
                (mix(arc.key.into()), mix(Arc::key(arc.edge_label(), last_label).into()));
            let mut longer = Path {
                length: path.length + 1,
                edges: path.edges | arc.edge_bit(),
                unordered: path.unordered.wrapping_add(there.wrapping_mul(back)),
                ..*path
            };
            if closes_ring {
                // Once for each ring: from its lowest node, towards the lower neighbour.
                if path.nodes.iter().all(|&node| node >= first) && path.nodes[1] < last {
                    let feature = mix(longer.unordered ^ RING) as u32;
                    self.counted.push(Occurrence::on(longer.edges, feature));
                }
                continue;
            }
            longer.nodes[longer.length] = arc.to;
            // Both hashes run over the same list of node and edge labels, one from each end.
            let (edge, node) =
                (mix(u64::from(arc.edge_label()) | 1 << 16), mix(u64::from(arc.key as Label)));
            longer.forward = (path.forward.wrapping_mul(BASE).wrapping_add(edge))
                .wrapping_mul(BASE)
                .wrapping_add(node);
            longer.backward = path
                .backward
                .wrapping_add(path.power.wrapping_mul(edge.wrapping_add(node.wrapping_mul(BASE))));
            longer.power = path.power.wrapping_mul(BASE.wrapping_mul(BASE));
            if first < arc.to {
                let feature = mix(longer.forward.min(longer.backward)) as u32;
                let list = if longer.length <= LONGEST_COUNTED {
                    &mut self.counted
                } else {
                    &mut self.present
                };
                list.push(Occurrence::on(longer.edges, feature));
            }
            self.follow(graph, &longer);
        }
    }

    /// Adds every choice of three or four of the arcs of a node to the `chosen` so far.
    fn branch(&mut self, arcs: &[Arc], chosen: usize, hash: u64, edges: u64) {
        for (at, arc) in arcs.iter().enumerate() {
            self.steps += 1;
            if chosen + arcs.len() - at < 3 || self.steps > MOST_STEPS {
                return;
            }
            let (hash, edges) = (hash.wrapping_add(mix(arc.key.into())), edges | arc.edge_bit());
            if chosen >= 2 {
                self.counted.push(Occurrence::on(edges, mix(hash) as u32));
            }
            if chosen < 3 {
                self.branch(&arcs[at + 1..], chosen + 1, hash, edges);
            }
        }
    }
}
