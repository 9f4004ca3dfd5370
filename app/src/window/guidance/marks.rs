//! What guidance paints on the canvas: the atom in focus, the ghost of a suggestion, and the edits
//! beside the atoms and bonds that they change.

use std::f32::consts::TAU;

use egui::{Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, UiBuilder, Vec2, vec2};
use gblender_engine::internal::analysis::guidance::EditTarget;
use gblender_engine::internal::depict::point_of;

use super::chip::Chip;
use super::state::{Guidance, GuidanceMessage, Suggestions};
use super::strip::GuidanceViewState;
use super::suggestion::{Effect, Suggestion};
use crate::window::editor::Canvas;
use crate::window::theme::{GAP, Theme};

/// More would hide the drawing. The strip has them all.
const MOST_MARKS: usize = 3;
/// Of the circles around atoms and bonds, in bond lengths.
const RADIUS: f32 = 0.38;
/// Left free at the top and the foot of the canvas, for its buttons and its hint.
const EDGE: f32 = 42.0;

/// Comes after the canvas, so that the marks lie on top of it and take their own clicks.
pub fn marks(
    ui: &mut Ui,
    guidance: &Guidance,
    canvas: Canvas,
    view: &GuidanceViewState,
) -> Option<GuidanceMessage> {
    let Suggestions { next_bonds, remedies, .. } = guidance.suggestions(canvas.editor)?;
    let ui = ui.new_child(UiBuilder::new().id_salt("marks").max_rect(canvas.rect));
    let (painter, theme) = (ui.painter_at(canvas.rect), Theme::of(&ui));
    let (radius, warning) = (RADIUS * canvas.view.scale, Stroke::new(1.5, theme.warning));
    let has_next = |atom: &_| next_bonds.get(atom).is_some_and(|it| !it.is_empty());
    if let Some(atom) =
        guidance.focus(canvas.editor).filter(|it| remedies.is_none() || has_next(it))
    {
        paint_dotted_circle(&painter, spot(canvas, EditTarget::Atom(atom)), radius, theme);
    }
    match &view.hovered {
        Some(Effect::AddBond { edit, .. }) => {
            canvas.paint_ghost(&painter, edit.drawing());
            return None;
        }
        Some(Effect::Edit { target, .. }) => {
            painter.circle(
                spot(canvas, *target),
                radius,
                theme.warning.gamma_multiply(0.2),
                warning,
            );
        }
        _ => {}
    }

    let (mut taken, mut clicked) = (Vec::new(), None);
    for (target, suggestion) in best_edits(canvas, remedies.as_ref()?) {
        let (chip, centre) = (Chip::new(&ui, suggestion), spot(canvas, target));
        let Some(rect) = free_place(canvas, centre, chip.size(), &taken) else { continue };
        let way = (rect.clamp(centre) - centre).normalized();
        painter.circle_stroke(centre, radius, warning);
        painter.line_segment([centre + way * radius, rect.clamp(centre)], (1.0, theme.warning));
        let response = ui.interact(rect, ui.id().with(target), Sense::click_and_drag());
        if chip.show(&ui, response, "On the canvas: ").clicked() {
            clicked = Some(GuidanceMessage::Accept(Box::new(suggestion.effect.clone())));
        }
        taken.push(rect);
    }
    clicked
}

/// The first few edits whose circles do not overlap. One that disconnects the query is marked only
/// if they all do.
fn best_edits<'a>(canvas: Canvas, remedies: &'a [Suggestion]) -> Vec<(EditTarget, &'a Suggestion)> {
    let are_apart = |one, other| {
        spot(canvas, one).distance(spot(canvas, other)) > 2.0 * RADIUS * canvas.view.scale
    };
    let (mut best, mut first_splits) = (Vec::new(), None);
    for suggestion in remedies {
        if let Effect::Edit { target, splits, .. } = suggestion.effect
            && splits == *first_splits.get_or_insert(splits)
            && best.len() < MOST_MARKS
            && best.iter().all(|&(marked, _)| are_apart(marked, target))
        {
            best.push((target, suggestion));
        }
    }
    best
}

/// Where an atom, or the middle of a bond, is on the screen.
fn spot(canvas: Canvas, target: EditTarget) -> Pos2 {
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
fn free_place(canvas: Canvas, centre: Pos2, size: Vec2, taken: &[Rect]) -> Option<Rect> {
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

fn paint_dotted_circle(painter: &Painter, centre: Pos2, radius: f32, theme: &Theme) {
    let dot = |turn: u8| centre + radius * Vec2::angled(f32::from(turn) * TAU / 18.0);
    painter.extend((0..18).map(|turn| Shape::circle_filled(dot(turn), 1.1, theme.accent)));
}
