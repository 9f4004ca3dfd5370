//! Lays some atoms out afresh, where they are and the way up that they were drawn.

use std::collections::BTreeSet;

use egui::emath::Rot2;
use egui::{Pos2, Vec2};
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::depict::{lay_out_like, point_of, position_at};
use gblender_engine::internal::graph::{NodeId, components};

use super::arrange::{OtherIsomer, with_stereo_of};
use super::edit::extract;
use super::placing::{bonds_at, centred_on, points};
use super::selection::Selection;

/// Pieces with atoms this near to each other, in bond lengths, overlap.
const OVERLAP: f32 = 0.7;

/// Each piece stays where it is, unless they would then overlap.
pub(super) fn all_cleaned_up(drawing: &Drawing) -> Drawing {
    let pieces = components(drawing.atoms.len(), drawing.ends());
    let overlaps = |fresh: &Drawing, piece: &Vec<NodeId>| {
        let others = points(fresh).zip(0..).filter(|(_, atom)| !piece.contains(atom));
        let is_near = |at: Pos2| piece.iter().any(|&it| point_of(fresh, it).distance(at) < OVERLAP);
        others.map(|(at, _)| at).any(is_near)
    };
    let in_place = cleaned_up(drawing, &Selection::all(drawing).atoms).ok();
    in_place
        .filter(|fresh| !pieces.iter().any(|piece| overlaps(fresh, piece)))
        .unwrap_or_else(|| centred_on(drawing, lay_out_like(drawing)))
}

/// The other atoms do not move.
pub(super) fn cleaned_up(
    drawing: &Drawing,
    atoms: &BTreeSet<NodeId>,
) -> Result<Drawing, OtherIsomer> {
    let (mut layout, mut result) = (drawing.clone(), drawing.clone());
    let pieces = components(drawing.atoms.len(), drawing.ends());
    for piece in pieces.into_iter().filter(|piece| piece.iter().any(|it| atoms.contains(it))) {
        let piece = Selection::of_atoms(drawing, piece.into_iter().collect());
        let fresh = lay_out_like(&extract(drawing, &piece));
        for (&atom, new) in piece.atoms.iter().zip(fresh.atoms) {
            layout.atoms[usize::from(atom)].position = new.position;
        }
    }
    let inner = drawing.ends().filter(|(from, to)| atoms.contains(from) && atoms.contains(to));
    for part in components(drawing.atoms.len(), inner) {
        if atoms.contains(&part[0]) {
            let place = placement(&layout, drawing, &part.iter().copied().collect());
            for atom in part {
                result.atoms[usize::from(atom)].position =
                    position_at(place(point_of(&layout, atom)));
            }
        }
    }
    with_stereo_of(drawing, result)
}

/// The rigid motion that takes a connected part of `layout` to its place in `drawing`. A part that
/// hangs on other atoms is fitted to those, and a free one to itself.
fn placement(
    layout: &Drawing,
    drawing: &Drawing,
    part: &BTreeSet<NodeId>,
) -> impl Fn(Pos2) -> Pos2 + use<> {
    let around = |atoms: &BTreeSet<NodeId>| {
        let neighbours = atoms.iter().flat_map(|&atom| bonds_at(drawing, atom).map(|it| it.0));
        &BTreeSet::from_iter(neighbours) - part
    };
    let anchors = around(part);
    let (fixed, guides) = match (anchors.is_empty(), &around(&anchors) | &anchors) {
        (true, _) => (part, part.clone()),
        (false, guides) if guides.len() == 1 => (&anchors, part.clone()),
        (false, guides) => (&anchors, guides),
    };
    let [from, to] = [layout, drawing].map(|it| {
        let sum = fixed.iter().fold(Vec2::ZERO, |sum, &atom| sum + point_of(it, atom).to_vec2());
        (sum / fixed.len() as f32).to_pos2()
    });
    // The least-squares rotation, as a sum of complex products.
    let products = guides.iter().map(|&atom| {
        let (new, old) = (point_of(layout, atom) - from, point_of(drawing, atom) - to);
        Vec2::new(new.dot(old), new.x * old.y - new.y * old.x)
    });
    let angle = products.fold(Vec2::ZERO, |sum, it| sum + it).angle();
    let tilt = if anchors.is_empty() { tilt(layout, part, angle) } else { 0.0 };
    let turn = Rot2::from_angle(angle - tilt);
    move |point| to + turn * (point - from)
}

/// The least turn that would put most bonds of a part at multiples of 30°, once it is turned by
/// `angle`.
fn tilt(layout: &Drawing, part: &BTreeSet<NodeId>, angle: f32) -> f32 {
    let own = layout.ends().filter(|(from, _)| part.contains(from));
    let angles = own.map(|(from, to)| (point_of(layout, to) - point_of(layout, from)).angle());
    // Times twelve, the angles that are 30° apart are one direction.
    let directions = Vec::from_iter(angles.map(|it| Vec2::angled(12.0 * (it + angle))));
    let alike = |it: &&Vec2| directions.iter().filter(|other| other.dot(**it) > 0.99).count();
    directions.iter().max_by_key(alike).map_or(0.0, |it| it.angle() / 12.0)
}
