//! What guidance paints on the canvas: the atom in focus, the ghost of an offer, and the remedies
//! beside the atoms and bonds that they change.

use std::f32::consts::TAU;

use egui::{Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, UiBuilder, Vec2, vec2};
use gblender_engine::internal::analysis::guidance::Site;
use gblender_engine::internal::depict::point_of;

use super::Guidance;
use super::chip::Chip;
use super::offer::{Effect, Offer};
use crate::window::editor::Editor;
use crate::window::theme::{GAP, Theme};

/// More would hide the drawing. The strip has them all.
const MOST_MARKS: usize = 3;
/// Of the circles around atoms and bonds, in bond lengths.
const RADIUS: f32 = 0.38;
/// Left free at the top and the foot of the canvas, for its buttons and its hint.
const EDGE: f32 = 42.0;

impl Guidance {
    /// Comes after the canvas, so that the marks lie on top of it and take their own clicks.
    pub fn marks_ui(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if self.known.revision != editor.revision() || editor.is_drawing() {
            return;
        }
        let ui = ui.new_child(UiBuilder::new().id_salt("marks").max_rect(editor.canvas_rect()));
        let (painter, theme) = (ui.painter_at(editor.canvas_rect()), Theme::of(&ui));
        let (radius, warning) = (RADIUS * editor.view().scale, Stroke::new(1.5, theme.warning));
        let cures = self.known.cures.as_deref();
        let has_next = |atom: &_| self.known.next_bonds.get(atom).is_some_and(|it| !it.is_empty());
        if let Some(atom) = self.focus(editor).filter(|atom| cures.is_none() || has_next(atom)) {
            paint_dotted_circle(&painter, spot(editor, Site::Atom(atom)), radius, theme);
        }
        match self.hovered.as_ref().map(|offer| &offer.effect) {
            Some(Effect::Grow { edit, .. }) => return editor.paint_ghost(&painter, edit.drawing()),
            Some(&Effect::Mend { site, .. }) => {
                painter.circle(
                    spot(editor, site),
                    radius,
                    theme.warning.gamma_multiply(0.2),
                    warning,
                );
            }
            _ => {}
        }

        let (mut taken, mut clicked) = (Vec::new(), None);
        for (site, offer) in best_remedies(editor, cures.unwrap_or_default()) {
            let (chip, centre) = (Chip::new(&ui, offer), spot(editor, site));
            let Some(rect) = free_place(editor, centre, chip.size(), &taken) else { continue };
            let way = (rect.clamp(centre) - centre).normalized();
            painter.circle_stroke(centre, radius, warning);
            painter.line_segment([centre + way * radius, rect.clamp(centre)], (1.0, theme.warning));
            let response = ui.interact(rect, ui.id().with(site), Sense::click_and_drag());
            if chip.show(&ui, response, "On the canvas: ").clicked() {
                clicked = Some(offer.clone());
            }
            taken.push(rect);
        }
        if let Some(offer) = clicked {
            self.accept(offer, editor);
            ui.request_repaint();
        }
    }
}

/// The first few remedies whose circles do not overlap. One that cuts the query in pieces is marked
/// only if they all do.
fn best_remedies<'a>(editor: &Editor, cures: &'a [Offer]) -> Vec<(Site, &'a Offer)> {
    let are_apart = |one, other| {
        spot(editor, one).distance(spot(editor, other)) > 2.0 * RADIUS * editor.view().scale
    };
    let (mut best, mut first_splits) = (Vec::new(), None);
    for offer in cures {
        if let Effect::Mend { site, splits, .. } = offer.effect
            && splits == *first_splits.get_or_insert(splits)
            && best.len() < MOST_MARKS
            && best.iter().all(|&(marked, _)| are_apart(marked, site))
        {
            best.push((site, offer));
        }
    }
    best
}

/// Where an atom, or the middle of a bond, is on the screen.
fn spot(editor: &Editor, site: Site) -> Pos2 {
    let drawing = editor.drawing();
    editor.view().to_screen(match site {
        Site::Atom(atom) => point_of(drawing, atom),
        Site::Bond(bond) => {
            let bond = &drawing.bonds[bond];
            point_of(drawing, bond.from).lerp(point_of(drawing, bond.to), 0.5)
        }
    })
}

/// A place near `centre` that covers no other mark, and is clear of the drawing by as much as can
/// be. A mark that lay where the next bond goes would take the click that was meant to draw it.
fn free_place(editor: &Editor, centre: Pos2, size: Vec2, taken: &[Rect]) -> Option<Rect> {
    let (scale, canvas) = (editor.view().scale, editor.canvas_rect());
    let atoms = (0..).take(editor.drawing().atoms.len()).map(Site::Atom);
    let sites = atoms.chain((0..editor.drawing().bonds.len()).map(Site::Bond));
    let spots: Vec<_> = sites.map(|site| spot(editor, site)).collect();
    let around = |reach: f32| {
        (0..16_u8).map(move |turn| {
            let way = Vec2::angled(f32::from(turn) * TAU / 16.0);
            (reach, Rect::from_center_size(centre + way * (size / 2.0 + Vec2::splat(reach)), size))
        })
    };
    let places = [0.9, 1.5, 2.3].into_iter().flat_map(|bonds| around(bonds * scale.max(24.0)));
    let places = places.filter(|(_, rect)| {
        canvas.shrink2(vec2(GAP, EDGE)).contains_rect(*rect)
            && taken.iter().all(|other| !other.expand(GAP / 2.0).intersects(*rect))
    });
    let cost = |&(reach, rect): &(f32, Rect)| {
        let clearance = spots.iter().map(|&it| rect.distance_to_pos(it)).fold(scale, f32::min);
        reach - 3.0 * clearance
    };
    let best = places.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    best.map(|(_, rect)| rect).filter(|_| canvas.contains(centre))
}

fn paint_dotted_circle(painter: &Painter, centre: Pos2, radius: f32, theme: &Theme) {
    let dot = |turn: u8| centre + radius * Vec2::angled(f32::from(turn) * TAU / 18.0);
    painter.extend((0..18).map(|turn| Shape::circle_filled(dot(turn), 1.1, theme.accent)));
}
