//! The small things in a graph that the screen remembers: paths, rings and branch points, and how
//! often the smallest of them occur. A graph has every feature of each of its subgraphs.
//!
//! The hashes are part of the stored format.

use super::subquery_candidates::{SubqueryMasks, SubquerySet};
use crate::graph::{Adjacency, FlatGraph, Graph, Label, Link, NodeId, cycle_edges, edge_bit};
use crate::support::{extend_where, push_range, with_wide_vectors};

/// The hash of a feature. Those that share one are one feature to the screen.
pub(super) type Feature = u16;

const LONGEST_PATH: usize = 6;
/// Longer paths are noted only as present.
const LONGEST_COUNTED: usize = 2;
/// Each of these counts that is reached is a feature of its own.
const COUNTS: [u8; 9] = [2, 3, 4, 6, 8, 12, 16, 24, 32];
/// Features are counted in this many classes, by their low bits.
const CLASSES: usize = 4096;
/// The most paths, branch points and steps round rings in one graph. A drug has about a thousand.
const MOST_STEPS: usize = 300_000;

const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
const RING: u64 = 1 << 40;
const BRANCH: u64 = 2 << 40;
/// The lowest bit of each of the five nodes in [`Path::earlier`].
const LANES: u64 = 0x0001_0010_0100_1001;
const LANE_BITS: u32 = 12;

/// One occurrence of a feature.
#[derive(Debug, Clone, Copy)]
struct Occurrence {
    feature: Feature,
    /// The edges that it lies on (see `graph::edge_bit`).
    edges: u64,
    /// The node that it is, if it lies on no edge.
    node: NodeId,
}

impl Occurrence {
    fn on(edges: u64, hash: u64) -> Self {
        Self { feature: feature_of(hash), edges, node: 0 }
    }

    fn masks(&self, masks: &SubqueryMasks) -> SubquerySet {
        match self.edges {
            0 => masks.all & masks.of_node[usize::from(self.node)],
            edges => masks.of_edges(edges),
        }
    }

    fn class(&self) -> usize {
        usize::from(self.feature) % CLASSES
    }
}

/// One direction of an edge, with the hash of its three labels read each way.
#[derive(Debug, Clone, Copy)]
struct HashedArc {
    to: NodeId,
    on_cycle: bool,
    /// The place of the other direction.
    reverse: u32,
    edge: u64,
    there: u64,
    back: u64,
}

/// A path in one direction, hashed as it runs and the other way round.
#[derive(Debug, Clone, Copy)]
struct Path {
    first: NodeId,
    last: NodeId,
    /// The arc that would lead straight back.
    reverse: u32,
    /// The five nodes before the last, with the first in place of any that it lacks.
    earlier: u64,
    edges: u64,
    forward: u64,
    backward: u64,
}

impl Path {
    #[inline(always)]
    fn occurrence(&self) -> Occurrence {
        Occurrence::on(self.edges, self.forward.min(self.backward))
    }

    /// Tests all lanes at once for one that is zero.
    #[inline(always)]
    fn has_passed(&self, node: NodeId) -> bool {
        let differences = self.earlier ^ (LANES * u64::from(node));
        differences.wrapping_sub(LANES) & !differences & LANES << (LANE_BITS - 1) != 0
    }
}

/// The occurrences in one graph. Finding those of the next reuses the memory.
#[derive(Debug, Clone, Default)]
pub(super) struct Features {
    present: Vec<Occurrence>,
    counted: Vec<Occurrence>,
    labels: Vec<Label>,
    first_arc: Vec<u32>,
    arcs: Vec<HashedArc>,
    /// The paths of one length, and of the next.
    paths: [Vec<Path>; 2],
    /// Paths, each with an arc at its end, counted as if the one back were not there.
    path_arcs: Vec<[u32; 2]>,
    is_on_ring: Vec<bool>,
    steps: usize,
}

#[inline]
fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * u128::from(BASE);
    (product >> 64) as u64 ^ product as u64
}

#[inline(always)]
fn feature_of(hash: u64) -> Feature {
    (hash.wrapping_mul(BASE) >> 48) as Feature
}

/// The feature that a lone node is.
pub(super) fn of_label(label: Label) -> Feature {
    feature_of(mix(label.into()))
}

/// The feature of having so many of a class.
#[inline(always)]
fn of_count(class: usize, count: u8) -> Feature {
    feature_of(mix(class as u64 | u64::from(count) << 32))
}

impl Features {
    /// Finds the occurrences in a record, with rings of up to `longest_ring` edges. False if there
    /// were too many to find them all.
    pub fn find_in_record(
        &mut self,
        graph: &FlatGraph,
        ignore_edge_labels: bool,
        longest_ring: usize,
    ) -> bool {
        let link = |link: Link| {
            (Link { label: if ignore_edge_labels { 0 } else { link.label }, ..link }, 0)
        };
        self.load(graph.node_ids().map(|node| graph.label(node)), |node| {
            graph.links(node).map(link)
        });
        self.find(longest_ring)
    }

    /// The same in a query, whose occurrences know their edges.
    pub fn find_in_query(&mut self, graph: &Graph, longest_ring: usize) -> bool {
        let adjacency = Adjacency::new(graph.nodes.len(), graph.ends());
        let on_cycle = cycle_edges(&adjacency);
        let link = |&(to, edge): &(NodeId, usize)| {
            (Link { to, label: graph.edges[edge].label, on_cycle: on_cycle[edge] }, edge_bit(edge))
        };
        self.load(graph.nodes.iter().map(|node| node.label), |node| {
            adjacency.of(node).iter().map(link)
        });
        let room = 16 * graph.edges.len();
        self.paths.iter_mut().for_each(|paths| paths.reserve(room));
        self.path_arcs.reserve(room);
        self.present.reserve(2 * room);
        self.counted.reserve(room / 2);
        self.find(longest_ring)
    }

    /// Visits the features, some more than once.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Feature)) {
        // The greatest of `COUNTS` that each count has reached, or 0.
        const REACHED: [u8; 256] = {
            let (mut reached, mut count, mut next) = ([0; 256], 1, 0);
            while count < reached.len() {
                let is_next = next < COUNTS.len() && COUNTS[next] as usize == count;
                reached[count] = if is_next { count as u8 } else { reached[count - 1] };
                (count, next) = (count + 1, next + is_next as usize);
            }
            reached
        };
        self.present.iter().for_each(|occurrence| visit(occurrence.feature));
        let mut counts = [0_u8; CLASSES];
        for occurrence in &self.counted {
            let count = &mut counts[occurrence.class()];
            *count = count.saturating_add(1);
            let reached = REACHED[usize::from(*count)];
            let of_count = of_count(occurrence.class(), reached);
            visit(occurrence.feature);
            visit(std::hint::select_unpredictable(reached == 0, occurrence.feature, of_count));
        }
    }

    /// As [`Features::for_each`], for several subqueries of the graph: each feature comes with some
    /// subqueries that have it.
    pub fn for_each_kept(
        &self,
        masks: &SubqueryMasks,
        mut visit: impl FnMut(Feature, SubquerySet),
    ) {
        self.present.iter().for_each(|it| visit(it.feature, it.masks(masks)));
        let mut counted = self.counted.clone();
        counted.sort_unstable_by_key(Occurrence::class);
        for same in counted.chunk_by(|a, b| a.class() == b.class()) {
            // The subqueries that keep at least none of the occurrences, at least one, and so on.
            let mut at_least = [0; COUNTS[COUNTS.len() - 1] as usize + 1];
            at_least[0] = SubquerySet::MAX;
            for (seen, occurrence) in (1..).zip(same) {
                let subqueries = occurrence.masks(masks);
                visit(occurrence.feature, subqueries);
                for count in (1..at_least.len().min(seen + 1)).rev() {
                    at_least[count] |= at_least[count - 1] & subqueries;
                }
            }
            for count in COUNTS.into_iter().take_while(|&count| usize::from(count) <= same.len()) {
                visit(of_count(same[0].class(), count), at_least[usize::from(count)]);
            }
        }
    }

    fn load<Links: Iterator<Item = (Link, u64)>>(
        &mut self,
        labels: impl Iterator<Item = Label>,
        links_of: impl Fn(NodeId) -> Links,
    ) {
        self.labels.clear();
        self.labels.extend(labels);
        self.arcs.clear();
        self.arcs.reserve(3 * self.labels.len());
        self.first_arc.clear();
        self.first_arc.reserve(self.labels.len() + 1);
        self.first_arc.push(0);
        for node in 0..self.labels.len() as NodeId {
            let own = self.labels[usize::from(node)];
            self.arcs.extend(links_of(node).map(|(Link { to, label, on_cycle }, edge)| {
                let hash = |from: Label, to: Label| {
                    mix(u64::from(from) << 32 | u64::from(label) << 16 | u64::from(to) | 1 << 48)
                };
                let other = self.labels[usize::from(to)];
                let (there, back) = (hash(own, other), hash(other, own));
                HashedArc { to, on_cycle, reverse: 0, edge, there, back }
            }));
            self.first_arc.push(self.arcs.len() as u32);
            for arc in self.arcs_of(node) {
                let to = self.arcs[arc].to;
                let mut arcs_back = if to < node { self.arcs_of(to) } else { 0..0 };
                if let Some(back) = arcs_back.find(|&back| self.arcs[back].to == node) {
                    (self.arcs[arc].reverse, self.arcs[back].reverse) = (back as u32, arc as u32);
                }
            }
        }
    }

    fn find(&mut self, longest_ring: usize) -> bool {
        self.present.clear();
        self.counted.clear();
        self.steps = 0;
        self.is_on_ring.clear();
        self.is_on_ring.resize(self.labels.len(), false);
        for node in 0..self.labels.len() as NodeId {
            let (label, arcs) = (self.labels[usize::from(node)], self.arcs_of(node));
            self.counted.push(Occurrence { feature: of_label(label), edges: 0, node });
            if arcs.len() >= 3 {
                self.branch(arcs.clone(), 0, BRANCH, 0);
            }
            // Each ring is found once: from its lowest node, towards the lower neighbour.
            let upward = |arc: &HashedArc| arc.on_cycle & (arc.to > node);
            let last = self.arcs[arcs.clone()].iter().filter(|it| upward(it)).map(|it| it.to).max();
            for arc in arcs {
                if upward(&self.arcs[arc]) & (Some(self.arcs[arc].to) != last) {
                    self.go_round([node, self.arcs[arc].to], arc, (0, 0), longest_ring - 1);
                }
            }
        }
        with_wide_vectors(
            #[inline(always)]
            || self.find_paths(),
        );
        self.steps <= MOST_STEPS
    }

    #[inline(always)]
    fn arcs_of(&self, node: NodeId) -> std::ops::Range<usize> {
        self.first_arc[usize::from(node)] as usize..self.first_arc[usize::from(node) + 1] as usize
    }

    /// Makes all the paths of each length from those of the last, with no test that takes a branch.
    #[inline(always)]
    fn find_paths(&mut self) {
        let [mut paths, mut longer] = std::mem::take(&mut self.paths);
        let lone = |node: NodeId| Path {
            first: node,
            last: node,
            reverse: u32::MAX,
            earlier: LANES * u64::from(node),
            edges: 0,
            forward: 0,
            backward: 0,
        };
        paths.clear();
        paths.extend((0..self.labels.len() as NodeId).map(lone));
        let (mut power, mut path_arcs) = (1_u64, std::mem::take(&mut self.path_arcs));
        for length in 1..=LONGEST_PATH {
            path_arcs.clear();
            for (place, path) in (0..).zip(&paths) {
                let arcs = self.arcs_of(path.last);
                push_range(
                    &mut path_arcs,
                    place,
                    arcs.start as u32,
                    (arcs.len() - usize::from(length > 1)) as u32,
                );
                if path_arcs.len() > 2 * MOST_STEPS {
                    self.steps += MOST_STEPS;
                    break;
                }
            }
            let (shorter, arcs) = (&paths[..], &self.arcs[..]);
            let extended = move |&[path, arc]: &[u32; 2]| {
                let path = &shorter[path as usize];
                let arc = &arcs[arc as usize + usize::from(arc >= path.reverse)];
                let earlier = path.earlier << LANE_BITS | u64::from(path.last);
                let forward = path.forward.wrapping_mul(BASE).wrapping_add(arc.there);
                let backward = path.backward.wrapping_add(power.wrapping_mul(arc.back));
                let (first, last, edges) = (path.first, arc.to, path.edges | arc.edge);
                (
                    Path { first, last, reverse: arc.reverse, earlier, edges, forward, backward },
                    !path.has_passed(arc.to),
                )
            };
            let found =
                if length <= LONGEST_COUNTED { &mut self.counted } else { &mut self.present };
            let before = found.len();
            if length == LONGEST_PATH {
                extend_where(found, &path_arcs, move |pair| {
                    let (path, is_new) = extended(pair);
                    (path.occurrence(), is_new & (path.first < path.last))
                });
            } else {
                longer.clear();
                extend_where(&mut longer, &path_arcs, extended);
                extend_where(found, &longer, |path| (path.occurrence(), path.first < path.last));
            }
            self.steps += 2 * (found.len() - before);
            power = power.wrapping_mul(BASE);
            std::mem::swap(&mut paths, &mut longer);
        }
        (self.paths, self.path_arcs) = ([paths, longer], path_arcs);
    }

    /// Follows an arc of a ring that began with the nodes `start`, and has this hash and these edges
    /// so far. At most `room` more edges may close it.
    fn go_round(&mut self, start: [NodeId; 2], arc: usize, (hash, edges): (u64, u64), room: usize) {
        let add = |(hash, edges): (u64, u64), arc: &HashedArc| {
            (hash.wrapping_add(arc.there.wrapping_mul(arc.back)), edges | arc.edge)
        };
        let (node, so_far) = (self.arcs[arc].to, add((hash, edges), &self.arcs[arc]));
        self.is_on_ring[usize::from(node)] = true;
        for place in self.arcs_of(node) {
            let next = self.arcs[place];
            self.steps += 1;
            if next.to == start[0] && node > start[1] {
                let (hash, edges) = add(so_far, &next);
                self.counted.push(Occurrence::on(edges, hash ^ RING));
            }
            let is_open =
                next.on_cycle & (next.to > start[0]) & !self.is_on_ring[usize::from(next.to)];
            if is_open & (room > 1) & (self.steps <= MOST_STEPS) {
                self.go_round(start, place, so_far, room - 1);
            }
        }
        self.is_on_ring[usize::from(node)] = false;
    }

    /// Adds every choice of three or four of the arcs of a node to the `chosen` so far.
    fn branch(&mut self, arcs: std::ops::Range<usize>, chosen: usize, hash: u64, edges: u64) {
        for at in arcs.clone() {
            self.steps += 1;
            if chosen + arcs.end - at < 3 || self.steps > MOST_STEPS {
                return;
            }
            let (hash, edges) =
                (hash.wrapping_add(self.arcs[at].there), edges | self.arcs[at].edge);
            if chosen >= 2 {
                self.counted.push(Occurrence::on(edges, hash));
            }
            if chosen < 3 {
                self.branch(at + 1..arcs.end, chosen + 1, hash, edges);
            }
        }
    }
}
