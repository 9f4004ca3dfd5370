//! Folds an opened molecule until its macrocycles close, with the 120° angles of a chain.
//!
//! Mirroring all that lies beyond a single bond keeps every angle and every isomer. Simulated
//! annealing seeks the flips that bring the ends of each cut together, with no atoms on top of each
//! other and the substituents outside. The gap that is left, as in a ring with an odd number of
//! atoms, is closed by bending all the ring's angles a little.

use std::collections::BTreeSet;
use std::f32::consts::{FRAC_PI_3, FRAC_PI_6, PI};

use emath::{Pos2, Rot2, Vec2};
use fastrand::Rng;

use super::opened::{Cut, Opened};
use crate::chem::BondKind;
use crate::graph::{NodeId, cycle_edges};

const TRIES: usize = 8;
const MOVES_FOR_A_HINGE: usize = 120;
const TEMPERATURES: [f32; 2] = [4.0, 0.3];
/// Atoms that are nearer than this crowd each other. In a chain, none but neighbours are.
const ELBOW_ROOM: f32 = 1.6;
// What each fault costs: the square of a depth, an atom inside a ring, and a radian.
const CROWDING: f32 = 3.0;
const INWARD: f32 = 0.7;
const BENDING: f32 = 10.0;
/// No more atoms of one branch count as inside.
const MOST_INWARD: usize = 6;
/// The annealing looks only at the atoms within this many bonds of a macrocycle.
const REACH: usize = 2;

/// A bond that is in no ring of the opened molecule.
struct Hinge {
    root: usize,
    /// What moves with it, from its other end on.
    atoms: Vec<usize>,
    can_flip: bool,
    is_on_macrocycle: bool,
}

struct Folding<'a> {
    opened: &'a Opened,
    hinges: Vec<Hinge>,
    /// The atoms of the molecule itself, which come before the stubs.
    atoms: usize,
    /// Those of them within [`REACH`].
    near: Vec<usize>,
    /// For each atom of a macrocycle, what it costs if its branches point inward.
    inward_costs: Vec<f32>,
}

/// The points of the molecule, given those of a layout of it when opened.
pub(super) fn closed(opened: &Opened, mut points: Vec<Pos2>) -> Option<Vec<Pos2>> {
    let folding = Folding::new(opened);
    even_out_angles(opened, &mut points);
    // A fixed seed gives a molecule the same picture every time.
    let mut random = Rng::with_seed(0);
    let fold = |_| {
        let mut folded = points.clone();
        folding.anneal(&points, &mut random).iter().for_each(|hinge| hinge.flip(&mut folded));
        let bending = BENDING * folding.bend(&mut folded) + 10.0 * folding.gaps(&folded);
        (bending + folding.crowding_near(&folded) + folding.inward(&folded), folded)
    };
    let tries = (0..TRIES).map(fold).filter(|(cost, _)| cost.is_finite());
    let (_, mut best) = tries.min_by(|one, other| one.0.total_cmp(&other.0))?;
    folding.flip_side_chains(&mut best);
    best.truncate(folding.atoms);
    Some(best)
}

/// Gives a macrocycle 120° at every atom that is in no small ring, with its substituents opposite.
fn even_out_angles(opened: &Opened, points: &mut [Pos2]) {
    let (component, on_cycle) = (&opened.component, cycle_edges(&opened.component.adjacency));
    for Cut { chain, .. } in &opened.cuts {
        for &[before, atom, after] in chain.array_windows() {
            let links = component.adjacency.of(atom as NodeId);
            let others = Vec::from_iter(
                component.neighbours(atom).filter(|&it| it != before && it != after),
            );
            let [back, ahead] = [before, after].map(|it| (points[it] - points[atom]).normalized());
            let is_straight = others.is_empty() && back.dot(ahead) < -0.99;
            let is_plain = others.len() + 2 == links.len() && others.len() <= 2;
            if is_straight || !is_plain || links.iter().any(|link| on_cycle[link.1]) {
                continue;
            }
            let spread = if others.len() == 2 { FRAC_PI_6 } else { 0.0 };
            let angles = [2.0 * FRAC_PI_3, 4.0 * FRAC_PI_3 - spread, 4.0 * FRAC_PI_3 + spread];
            let side = cross(back, ahead).signum();
            for (first, angle) in [after].into_iter().chain(others).zip(angles) {
                let (from, way) = (points[first], Vec2::angled(back.angle() + side * angle));
                let turn = Rot2::from_angle(way.angle() - (from - points[atom]).angle());
                for moved in component.beyond(atom, first) {
                    points[moved] = points[atom] + way + turn * (points[moved] - from);
                }
            }
        }
    }
}

fn cross(one: Vec2, other: Vec2) -> f32 {
    one.x * other.y - one.y * other.x
}

fn crowding(points: &[Pos2]) -> f32 {
    let (xs, ys): (Vec<_>, Vec<_>) = points.iter().map(|point| (point.x, point.y)).unzip();
    // With a sum for each atom, the inner loop is vector instructions.
    let mut sums = vec![0.0_f32; points.len()];
    for (atom, one) in points.iter().enumerate() {
        for ((sum, x), y) in sums[..atom].iter_mut().zip(&xs).zip(&ys) {
            let distance = ((x - one.x).powi(2) + (y - one.y).powi(2)).sqrt();
            *sum += (ELBOW_ROOM - distance).max(0.0).powi(2);
        }
    }
    CROWDING * sums.iter().sum::<f32>()
}

impl Hinge {
    fn flip(&self, points: &mut [Pos2]) {
        let origin = points[self.root];
        let across = (points[self.atoms[0]] - origin).normalized().rot90();
        for &atom in &self.atoms[1..] {
            points[atom] -= 2.0 * (points[atom] - origin).dot(across) * across;
        }
    }

    fn turn(&self, points: &mut [Pos2], angle: f32) {
        let (origin, turn) = (points[self.root], Rot2::from_angle(angle));
        self.atoms.iter().for_each(|&atom| points[atom] = origin + turn * (points[atom] - origin));
    }
}

impl Cut {
    /// The cut bond as its first end has it, and as its other end has it.
    fn halves(&self, points: &[Pos2]) -> [[Pos2; 2]; 2] {
        let ([first, last], [on_first, on_last]) = (self.ends(), self.stubs);
        [[first, on_first], [on_last, last]].map(|ends| ends.map(|atom| points[atom]))
    }
}

impl<'a> Folding<'a> {
    fn new(opened: &'a Opened) -> Self {
        let component = &opened.component;
        let on_cycle = cycle_edges(&component.adjacency);
        let bonds = component.drawing.bonds.iter().zip(&on_cycle);
        let hinges = bonds.filter(|(_, cyclic)| !**cyclic).filter_map(|(bond, _)| {
            let [from, to] = [bond.from, bond.to].map(usize::from);
            let sides =
                [(from, to), (to, from)].map(|(root, first)| (root, component.beyond(root, first)));
            let (root, atoms) = sides.into_iter().min_by_key(|(_, atoms)| atoms.len())?;
            let parts = |cut: &Cut| atoms.contains(&cut.stubs[0]) != atoms.contains(&cut.stubs[1]);
            let is_on_macrocycle = opened.cuts.iter().any(parts);
            let is_marked = component
                .doubles
                .iter()
                .any(|([_, b, c, _], _)| bond.joins(*b as NodeId, *c as NodeId));
            let is_free = bond.kind != BondKind::Double || (is_on_macrocycle && !is_marked);
            let can_flip = is_free && atoms.len() > 1;
            (can_flip || is_on_macrocycle).then_some(Hinge {
                root,
                atoms,
                can_flip,
                is_on_macrocycle,
            })
        });
        let atoms = component.atoms.len() - 2 * opened.cuts.len();
        let on_rings = BTreeSet::from_iter(opened.cuts.iter().flat_map(|cut| cut.ring.clone()));
        let mut inward_costs = vec![0.0; atoms];
        for &atom in &on_rings {
            for &(next, bond) in component.adjacency.of(atom as NodeId) {
                let next = usize::from(next);
                if next < atoms && !on_rings.contains(&next) {
                    let size = if on_cycle[bond] { 2 } else { component.beyond(atom, next).len() };
                    inward_costs[atom] += INWARD * size.min(MOST_INWARD) as f32;
                }
            }
        }
        let grow = |near: BTreeSet<usize>, _| {
            &near | &near.iter().flat_map(|&it| component.neighbours(it)).collect()
        };
        let near = (0..REACH).fold(on_rings, grow).range(..atoms).copied().collect();
        Self { opened, hinges: hinges.collect(), atoms, near, inward_costs }
    }

    /// The hinges of the macrocycles to flip.
    fn anneal(&self, points: &[Pos2], random: &mut Rng) -> Vec<&Hinge> {
        let whole =
            Vec::from_iter(self.hinges.iter().filter(|it| it.can_flip && it.is_on_macrocycle));
        let is_near = |atom: &usize| *atom >= self.atoms || self.near.binary_search(atom).is_ok();
        let near_part = |&it: &&Hinge| Hinge {
            atoms: it.atoms.iter().copied().filter(is_near).collect(),
            ..*it
        };
        let hinges = Vec::from_iter(whole.iter().map(near_part));
        let (moves, [hot, cold]) = (MOVES_FOR_A_HINGE * hinges.len(), TEMPERATURES);
        let (mut points, mut tried, mut cost) = (points.to_vec(), points.to_vec(), f32::INFINITY);
        let mut is_flipped = vec![false; hinges.len()];
        let mut best = (cost, is_flipped.clone());
        for step in 0..moves {
            tried.copy_from_slice(&points);
            // One flip swings half of a ring away, and it takes another to bring it back.
            let chosen = [(); 4].map(|()| random.usize(..hinges.len()));
            let chosen = &chosen[random.usize(..4)..];
            chosen.iter().for_each(|&hinge| hinges[hinge].flip(&mut tried));
            let temperature = hot * (cold / hot).powf(step as f32 / moves as f32);
            let allowed = cost - temperature * (1.0 - random.f32()).ln();
            let mut new = self.gaps(&tried);
            // The costs are added from the quickest to the slowest, for as long as the move may pass.
            for part in [Self::inward, Self::crowding_near] {
                new += if new < allowed { part(self, &tried) } else { 0.0 };
            }
            if new < allowed {
                std::mem::swap(&mut points, &mut tried);
                chosen.iter().for_each(|&hinge| is_flipped[hinge] ^= true);
                cost = new;
                if cost < best.0 {
                    best = (cost, is_flipped.clone());
                }
            }
        }
        whole.into_iter().zip(best.1).filter_map(|(hinge, flips)| flips.then_some(hinge)).collect()
    }

    /// Flips each of the other hinges, the largest first, if that makes room.
    fn flip_side_chains(&self, points: &mut [Pos2]) {
        let mut hinges = Vec::from_iter(self.hinges.iter().filter(|it| !it.is_on_macrocycle));
        hinges.sort_by_key(|hinge| std::cmp::Reverse(hinge.atoms.len()));
        let mut least = crowding(&points[..self.atoms]);
        for hinge in hinges.repeat(2) {
            hinge.flip(points);
            match crowding(&points[..self.atoms]) {
                cost if cost < least - 0.01 => least = cost,
                _ => hinge.flip(points),
            }
        }
    }

    /// How far the two halves of each cut bond are from being one, in place and in direction.
    fn gaps(&self, points: &[Pos2]) -> f32 {
        let gap = |cut: &Cut| {
            let [[a, b], [c, d]] = cut.halves(points);
            let apart = a.lerp(b, 0.5).distance(c.lerp(d, 0.5));
            apart * (20.0 / cut.ring.len() as f32).max(0.8) + 2.0 * (b - a - (d - c)).length()
        };
        self.opened.cuts.iter().map(gap).sum()
    }

    fn crowding_near(&self, points: &[Pos2]) -> f32 {
        // The ends of a cut are bonded, wherever they are just now.
        let bonded = self.opened.cuts.iter().map(|cut| crowding(&cut.ends().map(|it| points[it])));
        crowding(&Vec::from_iter(self.near.iter().map(|&it| points[it]))) - bonded.sum::<f32>()
    }

    /// The cost of the branches that point into a macrocycle.
    fn inward(&self, points: &[Pos2]) -> f32 {
        let inward = |cut: &Cut| {
            let corners = cut
                .chain
                .array_windows()
                .map(|atoms: &[usize; 3]| (atoms[1], atoms.map(|it| points[it])));
            let start = points[cut.ring[0]];
            let area: f32 = corners.clone().map(|(_, [_, b, c])| cross(b - start, c - start)).sum();
            let concave = corners.filter(|&(_, [a, b, c])| cross(b - a, c - b) * area < 0.0);
            concave.map(|(atom, _)| self.inward_costs[atom]).sum::<f32>()
        };
        self.opened.cuts.iter().map(inward).sum()
    }

    /// Closes the cuts by the least bends, in Newton's steps. Returns their length as a vector.
    fn bend(&self, points: &mut [Pos2]) -> f32 {
        let hinges = Vec::from_iter(self.hinges.iter().filter(|hinge| hinge.is_on_macrocycle));
        let mut bends = vec![0.0_f32; hinges.len()];
        for _ in 0..5 {
            let equations = self.opened.cuts.iter().flat_map(|cut| closure(cut, &hinges, points));
            let step = least_solution(equations.collect(), hinges.len());
            for ((hinge, bend), angle) in hinges.iter().zip(&mut bends).zip(step) {
                hinge.turn(points, angle);
                *bend += angle;
            }
        }
        bends.iter().map(|bend| bend * bend).sum::<f32>().sqrt()
    }
}

/// The coefficients of some unknowns, and what their sum is to be.
type Equation = (Vec<f32>, f32);

/// What small bends must do for the halves of a cut to agree in x, in y and in direction.
fn closure(cut: &Cut, hinges: &[&Hinge], points: &[Pos2]) -> [Equation; 3] {
    let halves = cut.halves(points);
    let middles = halves.map(|[from, to]| from.lerp(to, 0.5));
    let effect = |hinge: &&Hinge| {
        let [first, last] = cut.stubs.map(|stub| f32::from(hinge.atoms.contains(&stub)));
        let arm =
            first * (middles[0] - points[hinge.root]) - last * (middles[1] - points[hinge.root]);
        [-arm.y, arm.x, first - last]
    };
    let effects = Vec::from_iter(hinges.iter().map(effect));
    let ([one, other], gap) =
        (halves.map(|[from, to]| (to - from).angle()), middles[1] - middles[0]);
    let goals = [gap.x, gap.y, (other - one + PI).rem_euclid(2.0 * PI) - PI];
    [0, 1, 2].map(|axis| (effects.iter().map(|it| it[axis]).collect(), goals[axis]))
}

/// The shortest solution of linear equations, by Gram and Schmidt. One that the earlier ones decide
/// is passed over.
fn least_solution(mut equations: Vec<Equation>, unknowns: usize) -> Vec<f32> {
    let dot = |one: &[f32], other: &[f32]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f32>();
    let mut solution = vec![0.0; unknowns];
    while let Some((row, goal)) = equations.pop() {
        let square = dot(&row, &row);
        if square < 1e-3 {
            continue;
        }
        solution.iter_mut().zip(&row).for_each(|(value, it)| *value += it * goal / square);
        for (other, other_goal) in &mut equations {
            let share = dot(other, &row) / square;
            other.iter_mut().zip(&row).for_each(|(value, it)| *value -= share * it);
            *other_goal -= share * goal;
        }
    }
    solution
}
