//! Gives a drawing positions: each component is laid out alone, and the components are set side by
//! side.

mod choice;
mod component;
mod crowding;
mod isomers;
mod macrocycle;
mod opened;
mod rules;
mod stress;
mod templates;
#[cfg(test)]
mod tests;
mod transform;

pub use component::is_strained;

use emath::{Pos2, Rect, Vec2, pos2, vec2};

use self::choice::{aligned, best_layout, conformed};
use self::component::Component;
use self::crowding::make_room;
use self::isomers::show_isomers;
use self::transform::levelled;
use crate::chem::{Drawing, Position, Symbol, set_wedges, stereo_marks};
use crate::depict::atom_label::overhang;
use crate::depict::{is_plain_graph, position_at};
use crate::graph::{NodeId, components};

/// The space between two components, in bond lengths.
const GAP: f32 = 1.0;
/// A row of components may be this wide, however small they are.
const SHORTEST_ROW: f32 = 14.0;

/// The same atoms and bonds at fresh positions, with bonds of length 1 and the stereo as wedges.
pub fn lay_out(drawing: &Drawing) -> Drawing {
    lay_out_aligned(drawing, &[])
}

/// Like [`lay_out`], with some atoms as near given positions as a tidy picture allows. Of several
/// components, the one with the most pins is aligned.
pub fn lay_out_aligned(drawing: &Drawing, pins: &[(NodeId, Position)]) -> Drawing {
    lay_out_pinned(drawing, pins, aligned)
}

/// Like [`lay_out`], the same way up as the drawing and with its chains bent as they are there.
pub fn lay_out_like(drawing: &Drawing) -> Drawing {
    let pins = Vec::from_iter((0..).zip(drawing.atoms.iter().map(|atom| atom.position)));
    lay_out_pinned(drawing, &pins, conformed)
}

/// `align` takes a component's free layout to its pins, and is told whether it is a plain graph.
fn lay_out_pinned(
    drawing: &Drawing,
    pins: &[(NodeId, Position)],
    align: fn(&Component, Vec<Pos2>, bool) -> Vec<Pos2>,
) -> Drawing {
    let plain = is_plain_graph(drawing);
    let marks = if plain { Vec::new() } else { stereo_marks(drawing) };
    let mut components: Vec<_> = components(drawing.atoms.len(), drawing.ends())
        .into_iter()
        .map(|atoms| Component::new(drawing, atoms, &marks, pins))
        .collect();
    components
        .sort_by_key(|component| std::cmp::Reverse((component.pins.len(), component.atoms.len())));
    let mut layouts: Vec<_> = (components.iter().enumerate())
        .map(|(place, component)| {
            let free =
                if plain { levelled(stress::lay_out(component)) } else { best_layout(component) };
            let mut points = if place == 0 && component.pins.len() > 1 {
                align(component, free, plain)
            } else {
                free
            };
            if !plain {
                show_isomers(component, &mut points);
                make_room(component, &mut points);
            }
            points
        })
        .collect();
    let boxes: Vec<_> = components
        .iter()
        .zip(&layouts)
        .map(|(component, points)| bounds(component, points))
        .collect();
    for (points, shift) in layouts.iter_mut().zip(side_by_side(&boxes)) {
        points.iter_mut().for_each(|point| *point += shift);
    }
    let mut result = Drawing { written_stereo: None, ..drawing.clone() };
    for (component, points) in components.iter().zip(layouts) {
        for (&atom, point) in component.atoms.iter().zip(points) {
            result.atoms[usize::from(atom)].position = position_at(point);
        }
    }
    if !plain {
        set_wedges(&mut result, &marks);
    }
    result
}

/// The room that a component takes, with its labels.
fn bounds(component: &Component, points: &[Pos2]) -> Rect {
    let boxes = component.drawing.atoms.iter().zip(points).map(|(atom, &point)| {
        let bare = atom.symbol == Symbol::Element(6) && points.len() > 1;
        Rect::from_center_size(
            point,
            if bare { Vec2::ZERO } else { vec2(1.2 + 2.0 * overhang(atom), 0.5) },
        )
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
