//! Moves, turns and mirrors a layout as a whole.

use std::f32::consts::FRAC_PI_6;

use emath::{Pos2, Rect, Rot2, Vec2, pos2, vec2};

use super::component::{Component, Pin};
use crate::graph::NodeId;

/// A layout may be this many times higher than wide.
const TALLEST: f32 = 1.7;

/// The mean distance of the pinned atoms from their pins.
pub(super) fn mean_pin_distance(points: &[Pos2], pins: &[Pin]) -> f32 {
    pins.iter().map(|&(atom, pin)| points[atom].distance(pin)).sum::<f32>() / pins.len() as f32
}

fn middle(points: impl ExactSizeIterator<Item = Pos2>) -> Pos2 {
    let count = points.len() as f32;
    points.fold(Pos2::ZERO, |sum, point| sum + point.to_vec2() / count)
}

/// Moves, turns and perhaps mirrors the points, for the least squared distance from the pins.
pub(super) fn fitted(points: Vec<Pos2>, pins: &[Pin]) -> Vec<Pos2> {
    let from = middle(pins.iter().map(|&(atom, _)| points[atom]));
    let to = middle(pins.iter().map(|&(_, pin)| pin));
    let [(straight, kept), (mirrored, flipped)] = [1.0, -1.0].map(|side| {
        let mirror = vec2(1.0, side);
        let turn = pins.iter().fold(Vec2::ZERO, |sum, &(atom, pin)| {
            let (here, there) = ((points[atom] - from) * mirror, pin - to);
            sum + vec2(here.dot(there), here.x * there.y - here.y * there.x)
        });
        (turn, mirror)
    });
    let (turn, mirror) = if mirrored.length() > 1.001 * straight.length() {
        (mirrored, flipped)
    } else {
        (straight, kept)
    };
    let rotation = Rot2::from_angle(turn.angle());
    points.into_iter().map(|point| to + rotation * ((point - from) * mirror)).collect()
}

/// Turns the points so that their longest axis is level.
pub(super) fn levelled(points: Vec<Pos2>) -> Vec<Pos2> {
    let centre = middle(points.iter().copied());
    let offsets = points.iter().map(|&point| point - centre);
    let twice = offsets
        .clone()
        .fold(Vec2::ZERO, |sum, it| sum + vec2(it.x * it.x - it.y * it.y, 2.0 * it.x * it.y));
    let rotation = Rot2::from_angle(-twice.angle() / 2.0);
    offsets.map(|offset| (rotation * offset).to_pos2()).collect()
}

/// Turns a layout by a right angle if it is too tall for a card.
pub(super) fn landscape(points: Vec<Pos2>) -> Vec<Pos2> {
    let size = Rect::from_points(&points).size();
    let is_tall = size.y > TALLEST * size.x.max(3.0);
    points.into_iter().map(|point| if is_tall { pos2(-point.y, point.x) } else { point }).collect()
}

/// Turns a layout a little, so that as many bonds as possible lie at multiples of 30°.
pub(super) fn straighten(component: &Component, points: &mut [Pos2]) {
    let off_grid = |angle: f32| angle - (angle / FRAC_PI_6).round() * FRAC_PI_6;
    let angle =
        |(a, b): (NodeId, NodeId)| (points[usize::from(b)] - points[usize::from(a)]).angle();
    let tilts: Vec<_> = component.drawing.ends().map(angle).map(off_grid).collect();
    let sharing =
        |&&tilt: &&f32| tilts.iter().filter(|&&it| off_grid(it - tilt).abs() < 0.005).count();
    let rotation = Rot2::from_angle(-tilts.iter().max_by_key(sharing).unwrap_or(&0.0));
    points.iter_mut().for_each(|point| *point = (rotation * point.to_vec2()).to_pos2());
}
