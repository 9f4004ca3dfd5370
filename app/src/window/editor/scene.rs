//! Paints the canvas: the drawing or its preview, what is hovered and selected, and the warnings.

use egui::{
    Align2, Color32, CursorIcon, FontId, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, Ui,
    Vec2, WidgetInfo, WidgetType, vec2,
};
use gblender_engine::internal::depict::{Picture, View, point_of};
use gblender_engine::internal::search::Query;

use super::help;
use super::view::{Canvas, Scene};
use crate::sketch::{RotationHandle, Selection, Target, Tool, ToolOutcome};
use crate::window::paint::Paint;
use crate::window::theme::{self, Theme};

/// The radius of the ring around an atom with a warning, in bond lengths.
const WARNING_RADIUS: f32 = 0.36;
const HOTSPOT_RADIUS: f32 = 0.3;

pub fn paint(ui: &Ui, response: &Response, canvas: Canvas, scene: &Scene) {
    let painter = ui.painter_at(canvas.rect);
    painter.rect_filled(canvas.rect, 0.0, Theme::of(ui).canvas);
    match canvas.editor.sketch().preview() {
        Some(outcome) => paint_preview(&painter, canvas, &outcome),
        None => paint_at_rest(&painter, response, canvas, scene),
    }
    status_line(ui, canvas, scene);
}

fn paint_preview(painter: &Painter, Canvas { editor, view, .. }: Canvas, outcome: &ToolOutcome) {
    let theme = Theme::of(painter.ctx());
    let picture = Picture::of_kind(outcome.edit.drawing(), editor.kind());
    let selected = outcome.selection.highlight(outcome.edit.drawing());
    picture.paint_band(painter, view, theme.ink.band, &selected);
    picture.paint(painter, view, &theme.ink);
    if outcome.lasso.len() > 2 {
        let closed = outcome.lasso.iter().chain(outcome.lasso.first());
        let outline: Vec<Pos2> = closed.map(|&point| view.to_screen(point)).collect();
        painter.extend(Shape::dashed_line(&outline, Stroke::new(1.0, theme.accent), 5.0, 3.0));
    }
    if let (Some(caption), Some(gesture)) = (&outcome.caption, editor.sketch().gesture()) {
        let at = view.to_screen(gesture.end()) + vec2(22.0, -22.0);
        let font = theme::strong(theme::SMALL_TEXT);
        let text = painter.layout_no_wrap(caption.clone(), font, theme.on_accent);
        let badge = Rect::from_min_size(
            at - vec2(12.0, 12.0),
            vec2((text.size().x + 12.0).max(24.0), 24.0),
        );
        painter.rect_filled(badge, 12, theme.accent);
        painter.galley(badge.center() - text.size() / 2.0, text, theme.on_accent);
    }
}

fn paint_at_rest(painter: &Painter, response: &Response, canvas: Canvas, scene: &Scene) {
    let Canvas { editor, view, rect } = canvas;
    let (theme, sketch, drawing) = (Theme::of(painter.ctx()), editor.sketch(), editor.drawing());
    let band = |parts: &Selection, colour| {
        scene.picture.paint_band(painter, view, colour, &parts.highlight(drawing))
    };
    band(sketch.selection(), theme.ink.band);
    let inspected = editor.properties().and_then(|properties| properties.target);
    if let Some(target) = inspected.or(editor.hovered()) {
        let tint = if *sketch.tool() == Tool::Erase { theme.error } else { theme.accent };
        band(&target.into(), theme.canvas.lerp_to_gamma(tint, 0.25));
    }
    for warning in &scene.warnings {
        paint_warning(painter, view, point_of(drawing, warning.atom), theme.warning);
    }
    scene.picture.paint(painter, view, &theme.ink);
    if let Some(handle) = sketch.rotation_handle() {
        paint_rotation_handle(painter, view, handle);
    }

    let dragged = response.dnd_hover_payload::<Tool>().zip(painter.ctx().pointer_hover_pos());
    if let Some((label, at)) = dragged {
        canvas.paint_ghost(
            painter,
            sketch.preview_click(&label, view.to_page(at), false).edit.drawing(),
        );
    } else if let Some(point) = editor.hotspot() {
        painter.circle_stroke(
            view.to_screen(point),
            HOTSPOT_RADIUS * view.scale,
            (2.0, theme.accent),
        );
    } else if let Some(point) = editor.pointer() {
        paint_what_a_click_adds(painter, canvas, point);
    }
    if let Query::Smarts(pattern) = editor.query() {
        paint_pattern(painter, rect, pattern);
    }
}

/// A circular arrow, and a cross on the point that the selection turns about.
fn paint_rotation_handle(painter: &Painter, view: View, handle: RotationHandle) {
    let theme = Theme::of(painter.ctx());
    let (at, pivot) = (view.to_screen(handle.at), view.to_screen(handle.pivot));
    painter.circle_filled(at, 11.0, theme.accent);
    let arc = (0..=15_u8).map(|step| at + 5.5 * Vec2::angled(0.3 * f32::from(step) + 0.4));
    painter.line(arc.collect(), Stroke::new(1.5, theme.on_accent));
    let head = [vec2(0.0, -9.0), vec2(5.5, -5.0), vec2(0.0, -1.5)].map(|corner| at + corner);
    painter.add(Shape::convex_polygon(head.into(), theme.on_accent, Stroke::NONE));
    for arm in [vec2(4.0, 0.0), vec2(0.0, 4.0)] {
        painter.line_segment([pivot - arm, pivot + arm], (1.0, theme.accent));
    }
}

fn paint_what_a_click_adds(painter: &Painter, canvas: Canvas, point: Pos2) {
    let (ctx, sketch) = (painter.ctx(), canvas.editor.sketch());
    match (sketch.tool(), canvas.editor.hovered()) {
        (Tool::Select, Some(_)) => ctx.set_cursor_icon(CursorIcon::Move),
        (tool @ (Tool::Stamp(_) | Tool::Atom(_)), _)
        | (tool @ (Tool::Bond(_) | Tool::Wedge(_)), Some(_)) => {
            let shift = ctx.input(|input| input.modifiers.shift);
            canvas.paint_ghost(painter, sketch.preview_click(tool, point, shift).edit.drawing());
        }
        _ => {}
    }
}

/// One line under the drawing: a warning about a text or an atom, or how to use the tool.
fn status_line(ui: &Ui, Canvas { editor, rect, .. }: Canvas, scene: &Scene) {
    let (theme, hovered) = (Theme::of(ui), editor.hovered());
    let pointed_at = scene.warnings.iter().find(|it| hovered == Some(Target::Atom(it.atom)));
    let (text, colour) = match (editor.warning(), pointed_at.or(scene.warnings.first())) {
        (Some(text), _) => (text.to_owned(), theme.warning),
        (None, Some(warning)) => (
            format!("Check the atom in orange: {}. It is searched as drawn.", warning.cause),
            theme.warning,
        ),
        (None, None) if editor.hotspot().is_some() => (help::HOTSPOT.to_owned(), theme.faint_text),
        (None, None) if hovered.is_none() && editor.sketch().rotation_handle().is_some() => {
            (help::SELECTION.to_owned(), theme.faint_text)
        }
        (None, None) => (
            help::hint(editor.sketch().tool(), hovered, editor.kind()).to_owned(),
            theme.faint_text,
        ),
    };
    let room = rect.shrink2(vec2(theme::PADDING, theme::GAP));
    let font = FontId::proportional(theme::SMALL_TEXT);
    let galley = ui.painter().layout(text, font, colour, room.width());
    let rect = Align2::LEFT_BOTTOM.align_size_within_rect(galley.size(), room);
    let response = ui.interact(rect, ui.id().with("status line"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, galley.text()));
    ui.painter_at(room).galley(rect.min, galley, colour);
}

fn paint_warning(painter: &Painter, view: View, atom: Pos2, colour: Color32) {
    let radius = WARNING_RADIUS * view.scale;
    painter.circle(view.to_screen(atom), radius, colour.gamma_multiply(0.15), (1.5, colour));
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
