//! Repairs a layout that shows a double bond as the wrong isomer, or as neither.
//!
//! The rules draw a ring as a polygon, in which every double bond is cis. Here each wrong one
//! is pulled into its right shape while springs keep the rest near theirs, as in shape matching
//! (Müller, Heidelberger, Teschner and Gross, "Meshless deformations based on shape matching").

use emath::{Pos2, Vec2, pos2};
use fastrand::Rng;

use super::component::{Component, DoubleBond};
use super::transform::fitted;
use crate::graph::NodeId;

const ROUNDS: usize = 120;
/// A ring with many double bonds may end in a twist, and is then shaken and pulled again.
const MOST_TRIES: usize = 6;
/// Atoms that are not bonded push each other away to this distance.
const ELBOW_ROOM: f32 = 0.9;
/// That takes quadratic time, and a larger molecule is too small to read anyway.
const MOST_ATOMS_THAT_PUSH: usize = 200;

/// Two atoms, and how far apart they should be.
struct Spring([usize; 2], f32);

pub(super) fn show_isomers(component: &Component, points: &mut [Pos2]) {
    for double in &component.doubles {
        if !component.shows(double, points) {
            mirror_one_half(component, [double.0[1], double.0[2]], points);
        }
    }
    if component.wrong_isomers(points) == 0 {
        return;
    }
    let (springs, mut random) = (springs(component, points), Rng::with_seed(0));
    for _ in 0..MOST_TRIES {
        relax(component, &springs, points);
        if component.wrong_isomers(points) == 0 {
            return;
        }
        for point in points.iter_mut() {
            *point += Vec2::angled(random.f32() * std::f32::consts::TAU) / 2.0;
        }
    }
    relax(component, &springs, points);
}

/// Mirrors all that lies beyond a bond in its axis, unless the bond is in a ring.
pub(super) fn mirror_one_half(component: &Component, [b, c]: [usize; 2], points: &mut [Pos2]) {
    let half = component.beyond(b, c);
    if component.neighbours(b).any(|next| next != c && half.contains(&next)) {
        return;
    }
    let (origin, axis) = (points[c], (points[c] - points[b]).normalized());
    for atom in half {
        let arm = points[atom] - origin;
        points[atom] = origin + 2.0 * arm.dot(axis) * axis - arm;
    }
}

/// Springs that keep the bonds and angles as they are, but for the angles that have to change.
fn springs(component: &Component, points: &[Pos2]) -> Vec<Spring> {
    let mut keeps_angles: Vec<_> =
        (0..points.len() as NodeId).map(|atom| component.adjacency.of(atom).len() <= 4).collect();
    for double in component.doubles.iter().filter(|double| !component.shows(double, points)) {
        double.0[1..3].iter().for_each(|&end| keeps_angles[end] = false);
    }
    let spring = |a: usize, b: usize| Spring([a, b], points[a].distance(points[b]));
    let mut springs = Vec::new();
    for atom in (0..points.len()).filter(|&atom| keeps_angles[atom]) {
        for one in component.neighbours(atom) {
            let others = component.neighbours(atom).filter(|&other| other < one);
            springs.extend(others.map(|other| spring(one, other)));
        }
    }
    springs.extend(component.drawing.ends().map(|(from, to)| spring(from.into(), to.into())));
    springs
}

fn relax(component: &Component, springs: &[Spring], points: &mut [Pos2]) {
    let mut is_held = vec![false; component.doubles.len()];
    for round in 0..ROUNDS {
        // The springs fade, so that the double bonds have the last word.
        let stiffness = (2.0 - 2.0 * round as f32 / ROUNDS as f32).min(1.0);
        if points.len() <= MOST_ATOMS_THAT_PUSH {
            push_apart(points, stiffness / 2.0);
        }
        springs.iter().for_each(|spring| spring.pull(points, stiffness));
        for (double, is_held) in component.doubles.iter().zip(&mut is_held) {
            *is_held |= !component.shows(double, points);
            if *is_held {
                match_shape(component, double, points);
            }
        }
    }
}

fn push_apart(points: &mut [Pos2], stiffness: f32) {
    for one in 0..points.len() {
        for other in 0..one {
            if points[one].distance_sq(points[other]) < ELBOW_ROOM * ELBOW_ROOM {
                Spring([one, other], ELBOW_ROOM).pull(points, stiffness);
            }
        }
    }
}

/// Moves a double bond and its substituents onto the nearest perfect picture of them.
fn match_shape(component: &Component, double: &DoubleBond, points: &mut [Pos2]) {
    let [_, b, c, _] = double.0;
    let (mut atoms, mut shape) = (vec![b, c], vec![pos2(-0.5, 0.0), pos2(0.5, 0.0)]);
    for (end, atom, side) in component.substituents(double) {
        atoms.push(atom);
        shape.push(pos2(if end == b { -1.0 } else { 1.0 }, side * 0.75_f32.sqrt()));
    }
    let pins: Vec<_> = atoms.iter().map(|&atom| points[atom]).enumerate().collect();
    for (atom, point) in atoms.into_iter().zip(fitted(shape, &pins)) {
        points[atom] = point;
    }
}

impl Spring {
    fn pull(&self, points: &mut [Pos2], stiffness: f32) {
        let &Self([a, b], length) = self;
        let apart = points[a] - points[b];
        let shift = apart.normalized() * ((apart.length() - length) / 2.0 * stiffness);
        points[a] -= shift;
        points[b] += shift;
    }
}
