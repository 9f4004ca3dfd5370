//! The text field, which mirrors the canvas as SMILES or SMARTS and can be typed in.

use egui::text::CCursor;
use egui::text_edit::TextEditOutput;
use egui::{
    Align, Align2, Area, Button, Frame, Label, Margin, Order, RichText, Shape, Stroke, TextEdit,
    TextStyle, Ui, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::SyntaxError;
use gblender_engine::internal::search::Query;

use super::Editor;
use crate::sketch::{NAMES_ARE_FILTERED, Notation, OpenStep, Sketch, is_like_a_name};
use crate::window::theme::{self, Theme};

#[derive(Default)]
pub(super) struct TextField {
    text: String,
    /// The notation that the user has asked for.
    chosen: Notation,
    /// The notation of the text: SMARTS also where SMILES was asked for but cannot say it.
    actual: Notation,
    /// The revision of the sketch that the text belongs to.
    revision: Option<u64>,
    /// Whether the text is the user's, rather than written from the canvas.
    is_typed: bool,
    fault: Option<SyntaxError>,
    step: OpenStep,
}

impl TextField {
    pub fn notation(&self) -> Notation {
        self.chosen
    }

    pub fn fault(&self, sketch: &Sketch) -> Option<&SyntaxError> {
        self.fault.as_ref().filter(|_| self.revision == Some(sketch.revision()))
    }

    /// Has the text written from the canvas again, even if that has not changed.
    pub fn forget_typing(&mut self) {
        self.revision = None;
    }

    fn mirror(&mut self, sketch: &Sketch) {
        if self.revision != Some(sketch.revision()) {
            (self.actual, self.text) = match sketch.query() {
                Query::Smarts(pattern) => (Notation::Smarts, pattern.clone()),
                _ => self.chosen.write(sketch.drawing()),
            };
            (self.revision, self.is_typed, self.fault) = (Some(sketch.revision()), false, None);
        }
    }

    /// Makes the text the query. Text with a fault leaves the query as it was.
    fn read(&mut self, sketch: &mut Sketch) {
        let (actual, query) = self.chosen.read(&self.text);
        self.fault = query.map(|query| sketch.load(query, &mut self.step)).err();
        (self.actual, self.revision, self.is_typed) = (actual, Some(sketch.revision()), true);
    }

    /// Text that was typed is read again in the new notation. Text from the canvas is written again.
    fn switch_ui(&mut self, ui: &mut Ui, sketch: &mut Sketch) {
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
            let name = RichText::new(notation.name()).small();
            if ui
                .add(Button::selectable(self.actual == notation, name))
                .on_hover_text(tooltip)
                .clicked()
            {
                self.chosen = notation;
                if self.is_typed { self.read(sketch) } else { self.forget_typing() }
            }
        }
    }
}

impl Editor {
    /// Fills the width that is left with the choice of notation and the field.
    pub fn text_field_ui(&mut self, ui: &mut Ui) {
        let size = vec2(ui.available_width(), theme::CONTROL_HEIGHT);
        ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            match self.kind {
                Kind::Molecules => self.notation_ui(ui),
                Kind::Graphs => {
                    let (nodes, edges) = (self.drawing().atoms.len(), self.drawing().bonds.len());
                    let plural = |count| if count == 1 { "" } else { "s" };
                    ui.weak(format!(
                        "{nodes} node{}, {edges} edge{}",
                        plural(nodes),
                        plural(edges)
                    ));
                }
            }
        });
    }

    fn notation_ui(&mut self, ui: &mut Ui) {
        let (field, before) = (&mut self.text_field, self.sketch.revision());
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = 6.0;
            field.switch_ui(ui, &mut self.sketch);
        });
        field.mirror(&self.sketch);
        let shown = TextEdit::singleline(&mut field.text)
            .id_salt("query text")
            .font(TextStyle::Monospace)
            .hint_text("Type or paste")
            .margin(Margin::symmetric(8, 6))
            .desired_width(f32::INFINITY)
            .show(ui);
        let response = &shown.response.response;
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Query text"));
        if response.gained_focus() {
            field.step = OpenStep::default();
        }
        if response.changed() {
            field.read(&mut self.sketch);
        }
        if let Some(fault) = &field.fault {
            let message = match is_like_a_name(&field.text) {
                true => NAMES_ARE_FILTERED.to_owned(),
                false => format!("Not valid {}: {fault}", field.actual.name()),
            };
            fault_ui(ui, &shown, fault, message);
        }
        if self.sketch.revision() != before {
            self.viewport.refit();
            ui.ctx().request_repaint();
        }
    }
}

/// A caret under the fault, and its cause above the field.
fn fault_ui(ui: &Ui, field: &TextEditOutput, fault: &SyntaxError, message: String) {
    let (theme, rect) = (Theme::of(ui.ctx()), field.response.response.rect);
    ui.painter().rect_stroke(rect, theme::RADIUS, (1.0, theme.error), egui::StrokeKind::Inside);
    let edge = |column: usize| field.galley.pos_from_cursor(CCursor::new(column)).center_bottom();
    let tip = edge(fault.column.saturating_sub(1)).lerp(edge(fault.column), 0.5)
        + field.galley_pos.to_vec2();
    let tip = rect.shrink(4.0).clamp(tip);
    let caret = vec![tip, tip + vec2(5.0, 6.0), tip + vec2(-5.0, 6.0)];
    ui.painter().add(Shape::convex_polygon(caret, theme.error, Stroke::NONE));

    let above = Area::new(ui.id().with("syntax fault")).order(Order::Middle).interactable(false);
    above.pivot(Align2::LEFT_BOTTOM).fixed_pos(rect.left_top() - vec2(0.0, 4.0)).show(
        ui.ctx(),
        |ui| {
            let message = RichText::new(message).color(theme.error);
            Frame::popup(ui.style()).show(ui, |ui| ui.add(Label::new(message).extend()));
        },
    );
}
