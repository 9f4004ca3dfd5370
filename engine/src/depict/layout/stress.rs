//! Lays out any connected graph, so that distances on the page follow distances along its edges.
//!
//! This is stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, "Graph
//! drawing by stochastic gradient descent", 2018). Each node keeps its distance from its nearest
//! nodes and a sample of the others, so the descent takes linear time.

use emath::{Pos2, Vec2, pos2};
use fastrand::Rng;

use super::component::Component;
use crate::graph::{Adjacency, NodeId};

const NEAR_NODES: usize = 32;
const FAR_NODES: usize = 24;
const ROUNDS: usize = 40;
/// The share of its error that a bond makes up in the last round.
const LAST_STEP: f32 = 0.02;
/// A small graph is laid out several times, because a descent can end with a twist in it.
const MOST_TRIES: usize = 6;
const NODES_IN_ALL_TRIES: usize = 200;

/// Two nodes, and how far apart they should be.
struct Spring([usize; 2], f32);

pub(super) fn lay_out(component: &Component) -> Vec<Pos2> {
    let nodes = component.atoms.len();
    // A fixed seed gives a graph the same picture every time.
    let mut random = Rng::with_seed(0);
    let mut springs = springs(component, &mut random);
    let tries = (0..(NODES_IN_ALL_TRIES / nodes).clamp(1, MOST_TRIES)).map(|_| {
        let points = descend(nodes, &mut springs, &mut random);
        let strain = |&Spring([a, b], length): &Spring| {
            (points[a].distance(points[b]) / length - 1.0).powi(2)
        };
        (springs.iter().map(strain).sum::<f32>(), points)
    });
    tries.min_by(|one, other| one.0.total_cmp(&other.0)).map(|best| best.1).unwrap_or_default()
}

fn springs(component: &Component, random: &mut Rng) -> Vec<Spring> {
    let mut springs = Vec::new();
    for node in 0..component.atoms.len() {
        let others = by_distance(&component.adjacency, node as NodeId);
        let (near, far) = others[1..].split_at(NEAR_NODES.min(others.len() - 1));
        let sample = (0..FAR_NODES.min(far.len())).map(|_| &far[random.usize(..far.len())]);
        springs.extend(near.iter().chain(sample).map(|&(other, edges)| {
            // The span of a zigzag chain with that many bonds.
            let (along, across) = (f32::from(edges) * 0.75_f32.sqrt(), f32::from(edges % 2) / 2.0);
            Spring([node, other.into()], along.hypot(across))
        }));
    }
    for &([a, _, _, d], _) in component.doubles.iter().filter(|(_, cis)| *cis) {
        let across = springs.iter_mut().filter(|it| it.0 == [a, d] || it.0 == [d, a]);
        across.for_each(|spring| spring.1 = 1.5);
    }
    springs
}

/// Every node with its distance from `start`, nearest first.
fn by_distance(adjacency: &Adjacency, start: NodeId) -> Vec<(NodeId, u16)> {
    let mut seen = vec![false; adjacency.node_count()];
    seen[usize::from(start)] = true;
    let (mut found, mut next) = (vec![(start, 0)], 0);
    while let Some(&(node, edges)) = found.get(next) {
        next += 1;
        for &(neighbour, _) in adjacency.of(node) {
            if !std::mem::replace(&mut seen[usize::from(neighbour)], true) {
                found.push((neighbour, edges + 1));
            }
        }
    }
    found
}

fn descend(nodes: usize, springs: &mut [Spring], random: &mut Rng) -> Vec<Pos2> {
    let mut points: Vec<_> = (0..nodes).map(|_| pos2(random.f32(), random.f32())).collect();
    let first_step = springs.iter().map(|spring| spring.1).fold(1.0, f32::max).powi(2);
    for round in 0..ROUNDS {
        let step = first_step * (LAST_STEP / first_step).powf(round as f32 / (ROUNDS - 1) as f32);
        random.shuffle(springs);
        for &Spring([a, b], length) in &*springs {
            let apart = points[a] - points[b];
            let distance = apart.length_sq().sqrt();
            let direction = if distance > 1e-6 { apart / distance } else { Vec2::X };
            let shift =
                direction * ((distance - length) / 2.0 * (step / (length * length)).min(1.0));
            points[a] -= shift;
            points[b] += shift;
        }
    }
    points
}
