//! Makes room in a finished layout, by flipping and swinging the branches that lie on something.

use emath::{Pos2, Rot2};

use super::component::Component;
use crate::chem::{BondKind, Symbol, implicit_hydrogens};
use crate::depict::atom_label::{overhang, side_opposite};
use crate::graph::{NodeId, cycle_edges};

// The time grows with the square of the atoms, and larger molecules are too small to read anyway.
const MOST_ATOMS: usize = 120;
const LARGEST_BRANCH: usize = 24;
const ROUNDS: usize = 3;
/// The angles that a branch may swing by, in degrees.
const SWINGS: [f32; 12] =
    [0.0, 15.0, -15.0, 30.0, -30.0, 45.0, -45.0, 60.0, -60.0, 120.0, -120.0, 180.0];
/// A move must clear this much overlap, in bond lengths, to be worth an uneven angle.
const LEAST_GAIN: f32 = 0.08;
/// A swing must clear this much more for each degree.
const COST_OF_DEGREE: f32 = 0.004;
const SHORTEST_BOND: f32 = 0.8;
// The radii of what is printed.
const CORNER: f32 = 0.24;
const LETTER: f32 = 0.32;
const MIDDLE_OF_BOND: f32 = 0.16;
/// From a symbol to the hydrogens beside it.
const TO_HYDROGENS: f32 = 0.45;
/// No room is sought for more of a label than this, such as the rest of a long list.
const LONGEST_REACH: f32 = 3.0;

/// A disc that something printed covers, and the atoms that it moves with.
struct Footprint {
    atoms: [usize; 2],
    centre: Pos2,
    radius: f32,
}

/// What hangs on a bond that is in no ring.
struct Branch {
    root: usize,
    /// The first is bonded to the root.
    atoms: Vec<usize>,
    can_flip: bool,
}

/// Moves no pinned atom.
pub(super) fn make_room(component: &Component, points: &mut Vec<Pos2>) {
    if points.len() > MOST_ATOMS {
        return;
    }
    let (reaches, branches) = (reaches(component), branches(component));
    // The rules get out of a crowd by shortening bonds, until a label may touch its own root.
    branches.iter().for_each(|branch| branch.lengthen(points));
    for _ in 0..ROUNDS {
        let mut crowded = crowded_atoms(&footprints(component, &reaches, points));
        let before = points.clone();
        for branch in &branches {
            if !branch.atoms.iter().any(|atom| crowded.contains(atom)) {
                continue;
            }
            let left =
                |points: &[Pos2]| overlap(&footprints(component, &reaches, points), &branch.atoms);
            let (allowed, flaws) = (left(points) - LEAST_GAIN, component.flaws(points));
            let mut moves: Vec<_> = (branch.moves(points))
                .map(|(swing, moved)| (left(&moved) + COST_OF_DEGREE * swing.abs(), moved))
                .collect();
            moves.retain(|(cost, _)| *cost <= allowed);
            moves.sort_by(|one, other| one.0.total_cmp(&other.0));
            let wrong_isomers = component.wrong_isomers(points);
            let does_no_harm = |(_, moved): &(f32, Vec<Pos2>)| {
                component.flaws(moved) <= flaws && component.wrong_isomers(moved) <= wrong_isomers
            };
            if let Some((_, moved)) = moves.into_iter().find(does_no_harm) {
                *points = moved;
                crowded = crowded_atoms(&footprints(component, &reaches, points));
            }
        }
        if *points == before {
            break;
        }
    }
}

impl Branch {
    fn lengthen(&self, points: &mut [Pos2]) {
        let bond = points[self.atoms[0]] - points[self.root];
        let shift = bond.normalized() * (SHORTEST_BOND - bond.length()).max(0.0);
        self.atoms.iter().for_each(|&atom| points[atom] += shift);
    }

    /// Each swing, and the whole layout with this branch swung so and perhaps mirrored in its bond.
    fn moves(&self, points: &[Pos2]) -> impl Iterator<Item = (f32, Vec<Pos2>)> {
        let root = points[self.root];
        let axis = (points[self.atoms[0]] - root).normalized();
        let flips: &[bool] = if self.can_flip { &[false, true] } else { &[false] };
        let moves =
            SWINGS.into_iter().flat_map(move |swing| flips.iter().map(move |&flip| (swing, flip)));
        moves.map(move |(swing, flip)| {
            let (mut moved, turn) = (points.to_vec(), Rot2::from_angle(swing.to_radians()));
            for &atom in &self.atoms {
                let arm = points[atom] - root;
                moved[atom] =
                    root + turn * if flip { 2.0 * arm.dot(axis) * axis - arm } else { arm };
            }
            (swing, moved)
        })
    }
}

/// The branches that may move, largest first: moving a whole sugar beats bending each of its
/// hydroxyls.
fn branches(component: &Component) -> Vec<Branch> {
    let on_cycle = cycle_edges(&component.adjacency);
    let largest = LARGEST_BRANCH.min(component.atoms.len() / 2);
    let mut branches = Vec::new();
    for (bond, _) in component.drawing.bonds.iter().zip(on_cycle).filter(|(_, cyclic)| !cyclic) {
        for (root, first) in [(bond.from, bond.to), (bond.to, bond.from)] {
            let (mut atoms, mut next) = (vec![first], 0);
            while next < atoms.len() && atoms.len() <= largest {
                for &(neighbour, _) in component.adjacency.of(atoms[next]) {
                    if neighbour != root && !atoms.contains(&neighbour) {
                        atoms.push(neighbour);
                    }
                }
                next += 1;
            }
            let atoms: Vec<_> = atoms.into_iter().map(usize::from).collect();
            if atoms.len() <= largest
                && !component.pins.iter().any(|(atom, _)| atoms.contains(atom))
            {
                let can_flip = atoms.len() > 1 && bond.kind != BondKind::Double;
                branches.push(Branch { root: root.into(), atoms, can_flip });
            }
        }
    }
    branches.sort_by_key(|branch| std::cmp::Reverse(branch.atoms.len()));
    branches
}

/// For each atom, how far its label reaches beyond its first letter if it ends a chain.
fn reaches(component: &Component) -> Vec<f32> {
    let atoms = component.drawing.atoms.iter().zip(implicit_hydrogens(&component.drawing));
    let reaches = atoms.map(|(atom, hydrogens)| match atom.symbol {
        Symbol::Element(6) => 0.0,
        Symbol::Element(_) if hydrogens > 0 => TO_HYDROGENS,
        _ => overhang(atom).min(LONGEST_REACH),
    });
    reaches.collect()
}

fn footprints(component: &Component, reaches: &[f32], points: &[Pos2]) -> Vec<Footprint> {
    let mut footprints = Vec::new();
    for (atom, &centre) in points.iter().enumerate() {
        let is_corner = component.drawing.atoms[atom].symbol == Symbol::Element(6);
        let (atoms, radius) = ([atom; 2], if is_corner { CORNER } else { LETTER });
        footprints.push(Footprint { atoms, centre, radius });
        if let [(next, _)] = *component.adjacency.of(atom as NodeId)
            && reaches[atom] > 0.0
        {
            let side = side_opposite((points[usize::from(next)] - centre).normalized());
            let steps = (reaches[atom] / TO_HYDROGENS).ceil();
            footprints.extend((1..=steps as u8).map(|step| {
                let centre = centre + side * reaches[atom] * f32::from(step) / steps;
                Footprint { atoms, centre, radius }
            }));
        }
    }
    footprints.extend(component.drawing.ends().map(|(from, to)| {
        let atoms = [from, to].map(usize::from);
        Footprint {
            atoms,
            centre: points[atoms[0]].lerp(points[atoms[1]], 0.5),
            radius: MIDDLE_OF_BOND,
        }
    }));
    footprints
}

impl Footprint {
    /// How deep it reaches into the footprint of something else.
    fn depth_in(&self, other: &Self) -> f32 {
        let (apart, reach) = (self.centre - other.centre, self.radius + other.radius);
        let touch = apart.length_sq() < reach * reach && self.atoms != other.atoms;
        if touch { reach - apart.length() } else { 0.0 }
    }
}

fn crowded_atoms(footprints: &[Footprint]) -> Vec<usize> {
    let is_crowded =
        |one: &&Footprint| footprints.iter().any(|other| one.depth_in(other) > LEAST_GAIN);
    footprints.iter().filter(is_crowded).flat_map(|footprint| footprint.atoms).collect()
}

/// How deep the footprints of `atoms` reach into other footprints, in all.
fn overlap(footprints: &[Footprint], atoms: &[usize]) -> f32 {
    let theirs = footprints
        .iter()
        .filter(|footprint| footprint.atoms.iter().any(|atom| atoms.contains(atom)));
    theirs.map(|one| footprints.iter().map(|other| one.depth_in(other)).sum::<f32>()).sum()
}
