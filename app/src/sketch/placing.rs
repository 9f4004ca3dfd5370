//! Where things go on the page: the natural angle of a new bond, and a drawing that was read in.

use std::f32::consts::{FRAC_PI_3, FRAC_PI_6};

use egui::{Pos2, Rect, Vec2};
use gblender_engine::internal::chem::{Bond, BondKind, Drawing, kekulized};
use gblender_engine::internal::depict::{gaps, lay_out, lay_out_aligned, point_of, position_at};
use gblender_engine::internal::graph::NodeId;

/// Where each atom lies.
pub(super) fn points(drawing: &Drawing) -> impl Iterator<Item = Pos2> + Clone {
    (0..).take(drawing.atoms.len()).map(|atom| point_of(drawing, atom))
}

pub(super) fn centre(drawing: &Drawing) -> Pos2 {
    points(drawing).map(Rect::from_pos).reduce(Rect::union).map_or(Pos2::ZERO, |rect| rect.center())
}

pub(super) fn move_atoms(drawing: &mut Drawing, to: impl Fn(Pos2) -> Pos2) {
    for atom in (0..).take(drawing.atoms.len()) {
        drawing.atoms[usize::from(atom)].position = position_at(to(point_of(drawing, atom)));
    }
}

pub fn bond_ends(drawing: &Drawing, bond: usize) -> [Pos2; 2] {
    [drawing.bonds[bond].from, drawing.bonds[bond].to].map(|atom| point_of(drawing, atom))
}

/// The bonds of an atom, each with the atom at its other end.
pub(super) fn bonds_at(drawing: &Drawing, atom: NodeId) -> impl Iterator<Item = (NodeId, &Bond)> {
    let own = drawing.bonds.iter().filter(move |bond| bond.from == atom || bond.to == atom);
    own.map(move |bond| (if bond.from == atom { bond.to } else { bond.from }, bond))
}

/// The nearest atom within `reach` of a point.
pub(super) fn atom_near(drawing: &Drawing, point: Pos2, reach: f32) -> Option<NodeId> {
    let distances = points(drawing).map(|atom| atom.distance(point)).zip(0..);
    let nearest = distances.min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.filter(|&(distance, _)| distance < reach).map(|(_, atom)| atom)
}

/// The unit vectors along the bonds of an atom.
pub(super) fn bond_directions(drawing: &Drawing, atom: NodeId) -> Vec<Vec2> {
    let along = |(next, _)| (point_of(drawing, next) - point_of(drawing, atom)).normalized();
    bonds_at(drawing, atom).map(along).collect()
}

/// The middle of the widest gap between the bonds of an atom, if it has any.
pub(super) fn outwards(drawing: &Drawing, atom: NodeId) -> Option<Vec2> {
    let gaps = gaps(bond_directions(drawing, atom).into_iter());
    gaps.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(middle, _)| middle)
}

/// The direction in which a chemist would draw a further bond of this kind: a zig-zag along a
/// chain, straight on at an sp atom, and else into the gap with most room.
pub(super) fn natural_direction(drawing: &Drawing, atom: NodeId, kind: &BondKind) -> Vec2 {
    let directions = bond_directions(drawing, atom);
    let is_straight = bonds_at(drawing, atom).any(|(_, bond)| {
        matches!(
            (&bond.kind, kind),
            (BondKind::Triple, _) | (_, BondKind::Triple) | (BondKind::Double, BondKind::Double)
        )
    });
    let choices: Vec<Vec2> = match directions[..] {
        [] => vec![Vec2::angled(-FRAC_PI_6)],
        [back] if is_straight => vec![-back],
        [back] => [-2.0, 2.0].map(|turn| Vec2::angled(back.angle() + turn * FRAC_PI_3)).into(),
        _ => gaps(directions.into_iter()).into_iter().map(|(middle, _)| middle).collect(),
    };
    let cost = |direction: &Vec2| {
        let end = point_of(drawing, atom) + *direction;
        let crowding: f32 =
            points(drawing).map(|other| (end.distance_sq(other) + 0.01).powi(-2)).sum();
        // Of two equal choices, the one that keeps a chain level, and then the upper one.
        crowding + 0.002 * direction.y.abs() + 0.0005 * direction.y
    };
    choices.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(Vec2::RIGHT)
}

/// A drawing laid out afresh, turned and moved to lie as nearly as it can where it was.
pub fn laid_out_in_place(drawing: &Drawing) -> Drawing {
    let pins: Vec<_> = (0..).zip(drawing.atoms.iter().map(|atom| atom.position)).collect();
    centred_on(drawing, lay_out_aligned(drawing, &pins))
}

/// `fresh` with its centre where that of `old` is.
pub(super) fn centred_on(old: &Drawing, mut fresh: Drawing) -> Drawing {
    let shift = centre(old) - centre(&fresh);
    move_atoms(&mut fresh, |point| point + shift);
    fresh
}

/// A drawing made fit for the canvas: in Kekulé form, with bonds of length 1. It keeps its own
/// positions if it has any.
pub(super) fn placed(drawing: &Drawing) -> Drawing {
    let mut drawing = kekulized(drawing);
    let length = |bond| bond_ends(&drawing, bond)[0].distance(bond_ends(&drawing, bond)[1]);
    let mut lengths: Vec<f32> = (0..drawing.bonds.len()).map(length).collect();
    lengths.sort_by(f32::total_cmp);
    let usual = lengths.get(lengths.len() / 2).copied().unwrap_or(1.0);
    let is_unplaced =
        drawing.atoms.len() > 1 && points(&drawing).all(|at| at == point_of(&drawing, 0));
    let is_finite = points(&drawing).all(|point| point.is_finite()) && usual.is_finite();
    if drawing.written_stereo.is_some() || is_unplaced || !is_finite || usual < 1e-3 {
        return Drawing { written_stereo: None, ..lay_out(&drawing) };
    }
    if (usual - 1.0).abs() > 0.01 {
        move_atoms(&mut drawing, |point| point / usual);
    }
    drawing
}
