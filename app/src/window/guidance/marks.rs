//! What guidance paints on the canvas: the atom in focus, the ghost of a suggestion, and the edits
//! beside the atoms and bonds that they change.

use std::f32::consts::TAU;

use egui::{Painter, Pos2, Sense, Shape, Stroke, Ui, UiBuilder, Vec2};
use gblender_engine::internal::analysis::guidance::EditTarget;

use super::chip::Chip;
use super::hydride_note;
use super::placement::{RADIUS, free_place, spot};
use super::state::{Guidance, GuidanceMessage, Suggestions};
use super::strip::GuidanceViewState;
use super::suggestion::{Effect, Suggestion};
use crate::window::editor::Canvas;
use crate::window::theme::Theme;

/// More would hide the drawing. The strip has them all.
const MOST_MARKS: usize = 3;

/// Comes after the canvas, so that the marks lie on top of it and take their own clicks.
pub fn marks(
    ui: &mut Ui,
    guidance: &Guidance,
    canvas: Canvas,
    view: &GuidanceViewState,
) -> Option<GuidanceMessage> {
    let Suggestions { next_bonds, remedies, .. } =
        guidance.suggestions(canvas.editor).filter(|_| !canvas.editor.is_typing_a_label())?;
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

    let Some(remedies) = remedies else {
        let effect = hydride_note::show(&ui, canvas, guidance.open_hydride(canvas.editor)?)?;
        return Some(GuidanceMessage::Accept(Box::new(effect)));
    };
    let (mut taken, mut clicked) = (Vec::new(), None);
    for (target, suggestion) in best_edits(canvas, remedies) {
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

fn paint_dotted_circle(painter: &Painter, centre: Pos2, radius: f32, theme: &Theme) {
    let dot = |turn: u8| centre + radius * Vec2::angled(f32::from(turn) * TAU / 18.0);
    painter.extend((0..18).map(|turn| Shape::circle_filled(dot(turn), 1.1, theme.accent)));
}
