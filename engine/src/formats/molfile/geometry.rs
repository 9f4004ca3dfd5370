//! What the coordinates of a molfile mean: places on the page, or stereo in space.

use std::f32::consts::TAU;

use crate::chem::{Drawing, Position, Wedge, definite_double_bonds};
use crate::graph::{Adjacency, NodeId, Stereo};

type Vector = [f32; 3];

/// The length of a bond in the molfiles that we write, in ångströms.
pub(super) const BOND_LENGTH: f32 = 1.5;
/// Three bonds of length 1 that span less than this volume lie in a plane.
const FLAT: f32 = 0.1;
/// Less depth than this, in ångströms, is a rounding error in a flat drawing.
const SHALLOW: f32 = 1e-3;
/// The same in a drawing with wedges, as a share of the length of a bond.
const SHALLOW_WITH_WEDGES: f32 = 0.05;

/// What coordinates a structure came with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Coordinates {
    None,
    Flat,
    InSpace,
}

/// Scales a flat drawing to bonds of length 1. One in space, or with no coordinates, gets its
/// stereo in writing instead, so that it is laid out afresh.
pub(super) fn normalise_coordinates(drawing: &mut Drawing, depths: &[f32]) -> Coordinates {
    let points: Vec<Vector> = drawing
        .atoms
        .iter()
        .zip(depths)
        .map(|(it, &z)| [it.position[0], it.position[1], z])
        .collect();
    let length = |(from, to): (NodeId, NodeId)| {
        norm(minus(points[usize::from(from)], points[usize::from(to)]))
    };
    let mut lengths: Vec<_> = drawing.ends().map(length).collect();
    lengths.sort_unstable_by(f32::total_cmp);
    let usual = lengths.get(lengths.len() / 2).copied().unwrap_or(BOND_LENGTH);
    let has_wedges = drawing.bonds.iter().any(|it| matches!(it.wedge, Wedge::Up | Wedge::Down));
    let shallow = if has_wedges { SHALLOW.max(SHALLOW_WITH_WEDGES * usual) } else { SHALLOW };
    let is_deep = |(from, to): (NodeId, NodeId)| {
        (depths[usize::from(from)] - depths[usize::from(to)]).abs() > shallow
    };
    let is_heap = points.len() > 1 && points.iter().all(|point| *point == points[0]);
    let (coordinates, marks) = if drawing.ends().any(is_deep) {
        (Coordinates::InSpace, marks_in_space(drawing, &points))
    } else if usual < SHALLOW || is_heap {
        (Coordinates::None, Vec::new())
    } else {
        drawing.atoms.iter_mut().for_each(|it| it.position = it.position.map(|it| it / usual));
        return Coordinates::Flat;
    };
    drawing.written_stereo = Some(marks);
    drawing.atoms.iter_mut().for_each(|atom| atom.position = [0.0; 2]);
    drawing.bonds.iter_mut().for_each(|bond| bond.wedge = Wedge::None);
    coordinates
}

/// A mark wherever there could be one. Perception keeps those that mean something.
fn marks_in_space(drawing: &Drawing, points: &[Vector]) -> Vec<Stereo> {
    let adjacency = Adjacency::new(points.len(), drawing.ends());
    let towards =
        |from: NodeId, to: NodeId| unit(minus(points[usize::from(to)], points[usize::from(from)]));
    let is_unknown = |atom: NodeId| {
        let mut bonds = adjacency.of(atom).iter().map(|&(_, bond)| &drawing.bonds[bond]);
        bonds.any(|bond| bond.from == atom && bond.wedge == Wedge::Either)
    };
    let centres = (0..points.len() as NodeId).filter(|&it| !is_unknown(it)).filter_map(|node| {
        let mut neighbours: Vec<_> = adjacency.of(node).iter().map(|&(next, _)| next).collect();
        neighbours.sort_unstable();
        let last = match neighbours[..] {
            [_, _, _] => [0.0; 3],
            [_, _, _, last] => towards(node, last),
            _ => return None,
        };
        let [a, b, c] = [0, 1, 2].map(|place| minus(towards(node, neighbours[place]), last));
        let volume = dot(a, cross(b, c));
        (volume.abs() > FLAT).then_some(Stereo::centre(node, volume < 0.0))
    });
    let doubles = definite_double_bonds(drawing, &adjacency).filter_map(|ends| {
        let axis = towards(ends[0], ends[1]);
        let side = |end: NodeId| {
            let &(next, _) = adjacency.of(end).iter().find(|(next, _)| !ends.contains(next))?;
            Some((next, cross(axis, towards(end, next))))
        };
        let ((first, one), (second, other)) = (side(ends[0])?, side(ends[1])?);
        let agreement = dot(one, other);
        (agreement.abs() > FLAT).then_some(Stereo::DoubleBond {
            ends,
            neighbours: [first, second],
            cis: agreement > 0.0,
        })
    });
    centres.chain(doubles).collect()
}

/// Places for `count` new neighbours, spread over the widest gap between the bonds of `atom`.
pub(super) fn free_places(drawing: &Drawing, atom: NodeId, count: u8) -> Vec<Position> {
    let position = |atom: NodeId| drawing.atoms[usize::from(atom)].position;
    let [x, y] = position(atom);
    let neighbours = drawing.ends().filter(|&(from, to)| from == atom || to == atom);
    let others = neighbours.map(|(from, to)| position(if from == atom { to } else { from }));
    let mut angles: Vec<_> =
        others.map(|[there_x, there_y]| (there_y - y).atan2(there_x - x)).collect();
    angles.sort_unstable_by(f32::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let gaps = angles.windows(2).map(|pair| (pair[0], pair[1] - pair[0]));
    let (start, width) = gaps.max_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or((0.0, TAU));
    let angles = (1..=count).map(|step| start + width * f32::from(step) / f32::from(count + 1));
    angles.map(|angle| [x + angle.cos(), y + angle.sin()]).collect()
}

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn norm(a: Vector) -> f32 {
    dot(a, a).sqrt()
}

fn unit(a: Vector) -> Vector {
    let length = norm(a).max(f32::EPSILON);
    a.map(|part| part / length)
}
