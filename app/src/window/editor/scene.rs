//! Paints the canvas: the drawing or its preview, what is hovered and selected, and the warnings.

use egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, Ui,
    WidgetInfo, WidgetType, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{AtomWarning, Drawing, drawn_pattern};
use gblender_engine::internal::depict::{Picture, View, point_of};
use gblender_engine::internal::search::Query;

use super::{Editor, help};
use crate::sketch::{Selection, Target, Tool, ToolOutcome};
use crate::window::paint::Paint;
use crate::window::theme::{self, Theme};

/// The radius of the ring around an atom with a warning, in bond lengths.
const WARNING_RADIUS: f32 = 0.36;

/// What is worked out once for each revision of the drawing.
pub(super) struct Scene {
    revision: u64,
    picture: Picture,
    warnings: Vec<AtomWarning>,
}

impl Scene {
    fn new(drawing: &Drawing, kind: Kind, revision: u64) -> Self {
        let warnings = match kind {
            Kind::Molecules => drawn_pattern(drawing, false).warnings,
            Kind::Graphs => Vec::new(),
        };
        Self { revision, picture: Picture::of_kind(drawing, kind), warnings }
    }
}

impl Editor {
    pub(super) fn paint_scene(&mut self, ui: &Ui, response: &Response) {
        let scene = self.scene.take().filter(|scene| scene.revision == self.revision());
        let scene = scene.unwrap_or_else(|| Scene::new(self.drawing(), self.kind, self.revision()));
        if !self.is_drawing() {
            self.viewport.frame(scene.picture.bounds());
        }
        let (painter, theme) = (ui.painter_at(response.rect), Theme::of(ui.ctx()));
        painter.rect_filled(response.rect, 0.0, theme.canvas);
        match self.sketch.preview() {
            Some(outcome) => self.paint_preview(&painter, &outcome),
            None => self.paint_at_rest(&painter, &scene, ui, response),
        }
        self.foot_ui(ui, &scene);
        self.scene = Some(scene);
    }

    fn paint_preview(&self, painter: &Painter, outcome: &ToolOutcome) {
        let (theme, view) = (Theme::of(painter.ctx()), self.view());
        let picture = Picture::of_kind(outcome.edit.drawing(), self.kind);
        picture.paint_band(
            painter,
            view,
            theme.ink.band,
            &outcome.selection.highlight(outcome.edit.drawing()),
        );
        picture.paint(painter, view, &theme.ink);
        if outcome.lasso.len() > 2 {
            let closed = outcome.lasso.iter().chain(outcome.lasso.first());
            let outline: Vec<Pos2> = closed.map(|&point| view.to_screen(point)).collect();
            painter.extend(Shape::dashed_line(&outline, Stroke::new(1.0, theme.accent), 5.0, 3.0));
        }
        if let (Some(caption), Some(gesture)) = (&outcome.caption, self.sketch.gesture()) {
            let at = view.to_screen(gesture.end()) + vec2(22.0, -22.0);
            painter.circle_filled(at, 12.0, theme.accent);
            painter.text(
                at,
                Align2::CENTER_CENTER,
                caption,
                theme::strong(theme::SMALL_TEXT),
                theme.on_accent,
            );
        }
    }

    fn paint_at_rest(&self, painter: &Painter, scene: &Scene, ui: &Ui, response: &Response) {
        let (theme, view, drawing) = (Theme::of(ui.ctx()), self.view(), self.drawing());
        let band = |parts: &Selection, colour| {
            scene.picture.paint_band(painter, view, colour, &parts.highlight(drawing))
        };
        let inspected =
            self.properties.as_ref().and_then(|properties| properties.target(&self.sketch));
        band(self.sketch.selection(), theme.ink.band);
        if let Some(target) = inspected.or(self.hovered()) {
            let tint = if *self.sketch.tool() == Tool::Erase { theme.error } else { theme.accent };
            band(&target.into(), theme.canvas.lerp_to_gamma(tint, 0.25));
        }
        for warning in &scene.warnings {
            paint_warning(painter, view, point_of(drawing, warning.atom), theme.warning);
        }
        scene.picture.paint(painter, view, &theme.ink);

        let dragged = response.dnd_hover_payload::<Tool>().zip(ui.ctx().pointer_hover_pos());
        if let Some((label, at)) = dragged {
            self.paint_ghost(
                painter,
                self.sketch.preview_click(&label, view.to_page(at), false).edit.drawing(),
            );
        } else if let Some(point) = self.pointer {
            self.paint_what_a_click_adds(painter, point, ui);
        }
        if let Query::Smarts(pattern) = self.query() {
            paint_pattern(painter, response.rect, pattern);
        }
    }

    fn paint_what_a_click_adds(&self, painter: &Painter, point: Pos2, ui: &Ui) {
        match (self.sketch.tool(), self.hovered()) {
            (Tool::Select, Some(_)) => ui.ctx().set_cursor_icon(CursorIcon::Move),
            (tool @ (Tool::Stamp(_) | Tool::Atom(_)), _)
            | (tool @ (Tool::Bond(_) | Tool::Wedge(_)), Some(_)) => {
                let shift = ui.input(|input| input.modifiers.shift);
                self.paint_ghost(
                    painter,
                    self.sketch.preview_click(tool, point, shift).edit.drawing(),
                );
            }
            _ => {}
        }
    }

    /// One line under the drawing: a notice, the cause of a warning, or how to use the tool.
    fn foot_ui(&self, ui: &Ui, scene: &Scene) {
        let theme = Theme::of(ui.ctx());
        let notice = self.notice.as_ref().filter(|(_, revision)| *revision == scene.revision);
        let hovered = scene
            .warnings
            .iter()
            .find(|warning| self.hovered() == Some(Target::Atom(warning.atom)));
        let (text, colour) = match (notice, hovered.or(scene.warnings.first())) {
            (Some((message, _)), _) => (message.clone(), theme.warning),
            (None, Some(warning)) => (
                format!("Check the atom in orange: {}. It is searched as drawn.", warning.cause),
                theme.warning,
            ),
            (None, None) => (
                help::hint(self.sketch.tool(), self.hovered(), self.kind).to_owned(),
                theme.faint_text,
            ),
        };
        let room = self.canvas_rect().shrink2(vec2(theme::PADDING, theme::GAP));
        let font = FontId::proportional(theme::SMALL_TEXT);
        let galley = ui.painter().layout(text, font, colour, room.width());
        let rect = Align2::LEFT_BOTTOM.align_size_within_rect(galley.size(), room);
        let response = ui.interact(rect, ui.id().with("canvas foot"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, galley.text()));
        ui.painter_at(room).galley(rect.min, galley, colour);
    }
}

fn paint_warning(painter: &Painter, view: View, atom: Pos2, colour: Color32) {
    painter.circle(
        view.to_screen(atom),
        WARNING_RADIUS * view.scale,
        colour.gamma_multiply(0.15),
        (1.5, colour),
    );
}

fn paint_pattern(painter: &Painter, canvas: Rect, pattern: &str) {
    let theme = Theme::of(painter.ctx());
    let width = canvas.width() - 6.0 * theme::PADDING;
    let text = painter.layout(
        pattern.to_owned(),
        FontId::monospace(theme::HEADING_TEXT),
        theme.text,
        width,
    );
    let note = painter.layout(
        help::UNDRAWABLE.to_owned(),
        FontId::proportional(theme::BODY_TEXT),
        theme.faint_text,
        width,
    );
    painter.galley(
        canvas.center() - vec2(text.size().x / 2.0, text.size().y + theme::GAP),
        text,
        theme.text,
    );
    painter.galley(
        canvas.center() - vec2(note.size().x / 2.0, -theme::GAP),
        note,
        theme.faint_text,
    );
}
