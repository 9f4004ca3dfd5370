//! Gives a drawing positions: each piece is laid out alone, and the pieces are set side by side.

mod component;
mod crowding;
mod rules;
mod shapes;
mod stress;
#[cfg(test)]
mod tests;

pub use component::is_strained;

use emath::{Pos2, Rect, Rot2, Vec2, pos2, vec2};

use self::component::{Component, Pin};
use self::crowding::make_room;
use crate::chem::{Drawing, Position, Symbol, set_wedges, stereo_marks};
use crate::depict::{is_plain_graph, position_at};
use crate::graph::{NodeId, components};

/// The space between two pieces, in bond lengths.
const GAP: f32 = 1.0;
/// A row of pieces may be this wide, however small they are.
const SHORTEST_ROW: f32 = 14.0;
/// Atoms that are this near their pins on average look aligned.
const NEAR_ENOUGH: f32 = 0.2;

/// The same atoms and bonds at fresh positions, with bonds of length 1 and the stereo as wedges.
pub fn lay_out(drawing: &Drawing) -> Drawing {
    lay_out_aligned(drawing, &[])
}

/// Like [`lay_out`], with some atoms as near given positions as a tidy picture allows. Of several
/// pieces, the one with the most pins is aligned.
pub fn lay_out_aligned(drawing: &Drawing, pins: &[(NodeId, Position)]) -> Drawing {
    let plain = is_plain_graph(drawing);
    let marks = if plain { Vec::new() } else { stereo_marks(drawing) };
    let mut parts: Vec<_> = components(drawing.atoms.len(), drawing.ends())
        .into_iter()
        .map(|atoms| Component::new(drawing, atoms, &marks, pins))
        .collect();
    parts.sort_by_key(|component| std::cmp::Reverse((component.pins.len(), component.atoms.len())));
    let mut layouts: Vec<_> = (parts.iter().enumerate())
        .map(|(place, component)| {
            let free =
                if plain { levelled(stress::lay_out(component)) } else { component.tidiest() };
            let mut points = if place == 0 && component.pins.len() > 1 {
                aligned(component, free, plain)
            } else {
                free
            };
            if !plain {
                make_room(component, &mut points);
            }
            points
        })
        .collect();
    let boxes: Vec<_> =
        parts.iter().zip(&layouts).map(|(component, points)| bounds(component, points)).collect();
    for (points, shift) in layouts.iter_mut().zip(side_by_side(&boxes)) {
        points.iter_mut().for_each(|point| *point += shift);
    }
    let mut result = Drawing { written_stereo: None, ..drawing.clone() };
    for (component, points) in parts.iter().zip(layouts) {
        for (&atom, point) in component.atoms.iter().zip(points) {
            result.atoms[usize::from(atom)].position = position_at(point);
        }
    }
    if !plain {
        set_wedges(&mut result, &marks);
    }
    result
}

/// Turns the free layout onto the pins. If it has another shape there, builds one from the pins.
fn aligned(component: &Component, free: Vec<Pos2>, plain: bool) -> Vec<Pos2> {
    let turned = fitted(free, &component.pins);
    if plain || miss(&turned, &component.pins) < NEAR_ENOUGH {
        return turned;
    }
    component
        .pinned()
        .filter(|pinned| component.flaws(pinned) <= component.flaws(&turned))
        .unwrap_or(turned)
}

/// The mean distance of the pinned atoms from their pins.
fn miss(points: &[Pos2], pins: &[Pin]) -> f32 {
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

/// The room that a piece takes, with its labels.
fn bounds(component: &Component, points: &[Pos2]) -> Rect {
    let boxes = component.drawing.atoms.iter().zip(points).map(|(atom, &point)| {
        let bare = atom.symbol == Symbol::Element(6) && points.len() > 1;
        Rect::from_center_size(point, if bare { Vec2::ZERO } else { vec2(1.2, 0.5) })
    });
    boxes.fold(Rect::NOTHING, Rect::union)
}

/// How far to move each box so that they stand in rows. The first stays where it is.
fn side_by_side(boxes: &[Rect]) -> Vec<Vec2> {
    let Some(&first) = boxes.first() else { return Vec::new() };
    let area: f32 = boxes.iter().map(|it| it.expand(GAP / 2.0).area()).sum();
    let width = (1.5 * area.sqrt()).max(first.width() + 4.0).max(SHORTEST_ROW);
    let mut rows: Vec<Vec<Rect>> = Vec::new();
    let mut used = f32::INFINITY;
    for &rect in boxes {
        used += GAP + rect.width();
        match rows.last_mut() {
            Some(row) if used <= width => row.push(rect),
            _ => {
                rows.push(vec![rect]);
                used = rect.width();
            }
        }
    }
    let (mut shifts, mut top) = (Vec::new(), 0.0);
    for row in rows {
        let height = row.iter().map(Rect::height).fold(0.0, f32::max);
        let mut left = -row.iter().map(|rect| rect.width() + GAP).sum::<f32>() / 2.0;
        for rect in row {
            shifts.push(pos2(left, top + height / 2.0) - rect.left_center());
            left += rect.width() + GAP;
        }
        top += height + GAP;
    }
    shifts.iter().map(|&shift| shift - shifts[0]).collect()
}
