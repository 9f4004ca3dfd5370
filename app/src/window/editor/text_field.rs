//! The text field, which mirrors the canvas as SMILES or SMARTS and can be typed in.

use egui::text::CCursor;
use egui::text_edit::TextEditOutput;
use egui::{
    Align, Align2, Area, Button, Color32, Event, Frame, Id, Label, Layout, Margin, Order, Rect,
    RichText, Shape, Stroke, TextEdit, TextStyle, Ui, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::SyntaxError;

use super::message::EditorMessage;
use super::query_text::QueryTextMessage;
use super::state::Editor;
use super::view::EditorViewState;
use crate::sketch::Notation;
use crate::window::phrases::sentence;
use crate::window::theme::{self, Theme};

/// Fills the width that is left with the choice of notation and the field. Text that `is_name`
/// is shown without its fault.
pub fn text_field(
    ui: &mut Ui,
    editor: &Editor,
    is_name: bool,
    view: &mut EditorViewState,
) -> Vec<EditorMessage> {
    let (size, mut out) = (vec2(ui.available_width(), theme::CONTROL_HEIGHT), Vec::new());
    let document = take_pasted_document(ui).map(EditorMessage::Paste);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        match editor.kind() {
            Kind::Molecules => field(ui, editor, is_name, view, &mut out),
            Kind::Graphs => {
                let (nodes, edges) = (editor.drawing().atoms.len(), editor.drawing().bonds.len());
                let plural = |count| if count == 1 { "" } else { "s" };
                ui.weak(format!("{nodes} node{}, {edges} edge{}", plural(nodes), plural(edges)));
            }
        }
    });
    out.into_iter().map(EditorMessage::Text).chain(document).collect()
}

fn field_id() -> Id {
    Id::new("query text")
}

/// A molfile or CDXML that is pasted into the field, which would make one line of it.
fn take_pasted_document(ui: &Ui) -> Option<String> {
    if !ui.memory(|memory| memory.has_focus(field_id())) {
        return None;
    }
    let is_document = |text: &str| text.trim().contains('\n') || text.trim().starts_with('<');
    ui.input_mut(|input| {
        let place = input
            .events
            .iter()
            .position(|it| matches!(it, Event::Paste(text) if is_document(text)))?;
        let Event::Paste(text) = input.events.remove(place) else { return None };
        Some(text)
    })
}

fn field(
    ui: &mut Ui,
    editor: &Editor,
    is_name: bool,
    view: &mut EditorViewState,
    out: &mut Vec<QueryTextMessage>,
) {
    let (notation, mut text, loss) = match editor.text().typed(editor.sketch()) {
        Some(typed) => (typed.notation, typed.text.clone(), None),
        None => view.written_query(editor).clone(),
    };
    ui.scope(|ui| notation_choices(ui, notation, out));
    let shown = TextEdit::singleline(&mut text)
        .id(field_id())
        .font(TextStyle::Monospace)
        .hint_text("Type or paste a structure, or a name")
        .margin(Margin::symmetric(8, 6))
        .desired_width(f32::INFINITY)
        .show(ui);
    let response = &shown.response.response;
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Query text"));
    if let Some(fault) = editor.text_fault().filter(|_| !is_name) {
        show_fault(ui, &shown, fault, sentence(&notation.describe(&text, fault)));
    } else if let Some(loss) = loss.filter(|_| response.has_focus() || response.hovered()) {
        let message =
            format!("{}\nIf you edit this text, it replaces the drawing.", sentence(&loss));
        show_above(ui, response.rect, message, Theme::of(ui).warning);
    }
    if response.gained_focus() {
        out.push(QueryTextMessage::Focused);
    }
    if response.changed() {
        out.push(QueryTextMessage::Typed(text));
    }
}

fn notation_choices(ui: &mut Ui, shown: Notation, out: &mut Vec<QueryTextMessage>) {
    ui.spacing_mut().item_spacing.x = 0.0;
    ui.spacing_mut().button_padding.x = 6.0;
    for (notation, tooltip) in [
        (
            Notation::Smiles,
            "The text is a structure: C matches any carbon, and a Kekulé ring is aromatic",
        ),
        (
            Notation::Smarts,
            "The text is a pattern, taken literally: C is aliphatic and c is aromatic",
        ),
    ] {
        let button = Button::selectable(shown == notation, RichText::new(notation.name()).small());
        if ui.add(button).on_hover_text(tooltip).clicked() {
            out.push(QueryTextMessage::SetNotation(notation));
        }
    }
}

/// A caret under the fault, and its cause above the field.
fn show_fault(ui: &Ui, field: &TextEditOutput, fault: &SyntaxError, message: String) {
    let (theme, rect) = (Theme::of(ui.ctx()), field.response.response.rect);
    ui.painter().rect_stroke(rect, theme::RADIUS, (1.0, theme.error), egui::StrokeKind::Inside);
    let edge = |column: usize| field.galley.pos_from_cursor(CCursor::new(column)).center_bottom();
    let tip = edge(fault.column.saturating_sub(1)).lerp(edge(fault.column), 0.5)
        + field.galley_pos.to_vec2();
    let tip = rect.shrink(4.0).clamp(tip);
    let caret = vec![tip, tip + vec2(5.0, 6.0), tip + vec2(-5.0, 6.0)];
    ui.painter().add(Shape::convex_polygon(caret, theme.error, Stroke::NONE));
    show_above(ui, rect, message, theme.error);
}

fn show_above(ui: &Ui, field: Rect, message: String, colour: Color32) {
    let above = Area::new(ui.id().with("above the text")).order(Order::Middle).interactable(false);
    above.pivot(Align2::LEFT_BOTTOM).fixed_pos(field.left_top() - vec2(0.0, 4.0)).show(
        ui.ctx(),
        |ui| {
            let message = RichText::new(message).color(colour);
            Frame::popup(ui.style()).show(ui, |ui| ui.add(Label::new(message).extend()));
        },
    );
}
