//! Finds room on the canvas for a mark that belongs to an atom or a bond.

use std::f32::consts::TAU;

use egui::{Pos2, Rect, Vec2, vec2};
use gblender_engine::internal::analysis::guidance::EditTarget;
use gblender_engine::internal::depict::point_of;

use crate::window::editor::Canvas;
use crate::window::theme::GAP;

/// Of the circles around atoms and bonds, in bond lengths.
pub(super) const RADIUS: f32 = 0.38;
/// Left free at the top and the foot of the canvas, for its buttons and its hint.
const EDGE: f32 = 42.0;

/// Where an atom, or the middle of a bond, is on the screen.
pub(super) fn spot(canvas: Canvas, target: EditTarget) -> Pos2 {
    let drawing = canvas.editor.drawing();
    canvas.view.to_screen(match target {
        EditTarget::Atom(atom) => point_of(drawing, atom),
        EditTarget::Bond(bond) => {
            let bond = &drawing.bonds[bond];
            point_of(drawing, bond.from).lerp(point_of(drawing, bond.to), 0.5)
        }
    })
}

/// A place near `centre` that covers no other mark, and is clear of the drawing by as much as can
/// be. A mark that lay where the next bond goes would take the click that was meant to draw it.
pub(super) fn free_place(canvas: Canvas, centre: Pos2, size: Vec2, taken: &[Rect]) -> Option<Rect> {
    let (scale, drawing) = (canvas.view.scale, canvas.editor.drawing());
    let atoms = (0..).take(drawing.atoms.len()).map(EditTarget::Atom);
    let sites = atoms.chain((0..drawing.bonds.len()).map(EditTarget::Bond));
    let spots: Vec<_> = sites.map(|target| spot(canvas, target)).collect();
    let around = |reach: f32| {
        (0..16_u8).map(move |turn| {
            let way = Vec2::angled(f32::from(turn) * TAU / 16.0);
            (reach, Rect::from_center_size(centre + way * (size / 2.0 + Vec2::splat(reach)), size))
        })
    };
    let places = [0.9, 1.5, 2.3].into_iter().flat_map(|bonds| around(bonds * scale.max(24.0)));
    let places = places.filter(|(_, rect)| {
        canvas.rect.shrink2(vec2(GAP, EDGE)).contains_rect(*rect)
            && taken.iter().all(|other| !other.expand(GAP / 2.0).intersects(*rect))
    });
    let cost = |&(reach, rect): &(f32, Rect)| {
        let clearance = spots.iter().map(|&it| rect.distance_to_pos(it)).fold(scale, f32::min);
        reach - 3.0 * clearance
    };
    let best = places.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    best.map(|(_, rect)| rect).filter(|_| canvas.rect.contains(centre))
}
