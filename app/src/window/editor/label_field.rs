//! The field in which a label is typed, on top of its atom.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align2, FontId, Key, Pos2, Rect, Sense, StrokeKind, TextEdit, Ui, UiBuilder, Vec2, WidgetInfo,
    WidgetType, vec2,
};

use super::label_entry::{LabelEntry, LabelMessage};
use super::view::Canvas;
use crate::window::phrases::sentence;
use crate::window::theme::{self, Theme};

const SIZE: Vec2 = vec2(104.0, 30.0);
/// The click that opens the field is this near the atom, in bond lengths.
const ON_THE_ATOM: f32 = 0.35;
/// How far the pointer must be from the atom to have moved on, in bond lengths.
const LEFT_BEHIND: f32 = 0.8;

pub fn show(ui: &mut Ui, canvas: Canvas) -> Vec<LabelMessage> {
    let Some(entry) = canvas.editor.label_entry() else { return Vec::new() };
    let at = canvas.view.to_screen(entry.point);
    let corner = at - vec2(14.0, SIZE.y / 2.0);
    let corner = corner.min(canvas.rect.max - SIZE).max(canvas.rect.min);
    let rect = Rect::from_min_size(corner, SIZE);
    let mut ui = ui.new_child(UiBuilder::new().id_salt("label field").max_rect(rect));

    let (mut text, mut out) = (entry.text.clone(), Vec::new());
    let field = TextEdit::singleline(&mut text).font(FontId::proportional(theme::HEADING_TEXT));
    let mut shown =
        field.margin(vec2(8.0, 4.0)).desired_width(SIZE.x).return_key(None).show(&mut ui);
    let response = shown.response.response;
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Atom label"));
    if response.changed() {
        out.push(LabelMessage::Typed(text.clone()));
    }
    if !response.has_focus() {
        response.request_focus();
        shown.state.cursor.set_char_range(Some(match entry.is_untouched {
            true => CCursorRange::select_all(&shown.galley),
            false => CCursorRange::one(CCursor::new(text.chars().count())),
        }));
        shown.state.store(ui.ctx(), response.id);
    }
    paint_note(&ui, canvas.rect, response.rect, entry);

    out.extend(ui.input(|input| {
        let is_outside = |&it: &Pos2| {
            !response.rect.contains(it) && it.distance(at) > ON_THE_ATOM * canvas.view.scale
        };
        let pointer = input.pointer.latest_pos().filter(is_outside);
        let has_moved_on = |it: Pos2| it.distance(at) > LEFT_BEHIND * canvas.view.scale;
        if input.key_pressed(Key::Escape) {
            Some(LabelMessage::Cancel)
        } else if input.key_pressed(Key::Enter) || input.key_pressed(Key::Tab) {
            Some(LabelMessage::Accept)
        } else {
            let is_left =
                |it| input.pointer.any_pressed() || (entry.follows_pointer && has_moved_on(it));
            pointer.is_some_and(is_left).then_some(LabelMessage::Leave)
        }
    }));
    out
}

/// Under the field: how the text would be taken, or why it was not.
fn paint_note(ui: &Ui, canvas: Rect, field: Rect, entry: &LabelEntry) {
    let theme = Theme::of(ui);
    let (note, colour) = match entry.label().map(|(label, _)| label.warning) {
        Ok(Some(warning)) => (sentence(&warning), theme.warning),
        Err(fault) if entry.shows_fault => (sentence(&fault), theme.error),
        _ => ("Cl, NH2, OMe, Boc, R1 or N,O, then Enter".to_owned(), theme.faint_text),
    };
    let font = FontId::proportional(theme::SMALL_TEXT);
    let galley = ui.painter().layout(note, font, colour, canvas.width() - 4.0 * theme::GAP);
    let size = galley.size() + vec2(12.0, 6.0);
    let corner = (field.left_bottom() + vec2(0.0, 3.0)).min(canvas.max - size).max(canvas.min);
    let rect = Rect::from_min_size(corner, size);
    let response = ui.interact(rect, ui.id().with("note"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, galley.text()));
    let painter = ui.painter().with_clip_rect(canvas);
    painter.rect(rect, theme::RADIUS, theme.card, theme.outline(), StrokeKind::Inside);
    painter.galley(
        Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min,
        galley,
        colour,
    );
}
