//! The canvas as a panel: the picture of the drawing, the buttons that float over it, and its pop-up.

use egui::{
    Align, Id, Key, KeyboardShortcut, Layout, Modifiers, Rect, Sense, Ui, UiBuilder, WidgetInfo,
    WidgetType,
};
use gblender_engine::internal::search::Query;

use super::buttons::{BUTTON_GAP, icon_button};
use super::icons::ToolIcon;
use super::message::EditorMessage;
use super::state::Editor;
use super::view::EditorViewState;
use super::{label_field, properties_popup, scene};
use crate::sketch::Reshape;
use crate::window::theme;

pub(super) fn canvas_id() -> Id {
    Id::new("canvas")
}

/// Fills the space that is left.
pub fn canvas(ui: &mut Ui, editor: &Editor, view: &mut EditorViewState) -> Vec<EditorMessage> {
    let (_, rect) = ui.allocate_space(ui.available_size());
    // Not focusable, or Space and Enter would count as clicks on it.
    let response = ui.interact(rect, canvas_id(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Canvas"));
    if view.fit_requested.catch_up(editor.fit_requested()) {
        view.viewport.refit();
    }
    view.viewport.set_rect(rect);
    if !editor.is_drawing() {
        let bounds = view.scene(editor).picture.bounds();
        view.viewport.frame(bounds);
    }
    scene::paint(ui, &response, view.canvas(editor), view.scene(editor));

    let mut out = buttons(ui, rect, editor);
    out.extend(label_field::show(ui, view.canvas(editor)).into_iter().map(EditorMessage::Label));
    let changes = properties_popup::show(ui, editor, &mut view.properties_opened);
    out.extend(changes.into_iter().map(EditorMessage::Properties));
    out
}

fn buttons(ui: &mut Ui, canvas: Rect, editor: &Editor) -> Vec<EditorMessage> {
    use EditorMessage::{Clear, Fit, Redo, Undo};
    let with_key = |name: &str, modifiers| {
        let key = ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, Key::Z));
        format!("{name} ({key})")
    };
    let undo = with_key("Undo", Modifiers::COMMAND);
    let redo = with_key("Redo", Modifiers::COMMAND | Modifiers::SHIFT);
    let (has_atoms, has_query) =
        (!editor.drawing().atoms.is_empty(), *editor.query() != Query::default());
    #[rustfmt::skip] // A table reads best with a row to a line.
    let buttons = [
        (Undo, ToolIcon::Undo, "Undo the last step", &*undo, editor.sketch().can_undo()),
        (Redo, ToolIcon::Redo, "Redo the step", &*redo, editor.sketch().can_redo()),
        (EditorMessage::Reshape(Reshape::CleanUp), ToolIcon::CleanUp, "Clean up the drawing", "Clean up: lay the selection or the drawing out afresh", has_atoms),
        (Fit, ToolIcon::Fit, "Fit the drawing", "Bring the whole drawing into view", has_atoms),
        (Clear, ToolIcon::Clear, "Clear the canvas", "Clear the canvas", has_query),
    ];

    let place = UiBuilder::new().id_salt("canvas buttons").max_rect(canvas.shrink(theme::GAP));
    let mut ui = ui.new_child(place.layout(Layout::left_to_right(Align::Min)));
    ui.spacing_mut().item_spacing.x = BUTTON_GAP;
    let mut out = Vec::new();
    for (message, icon, name, tooltip, enabled) in buttons {
        // A button that left drags to the canvas below would leave it the press as well.
        let button = |ui: &mut Ui| icon_button(ui, icon, name, false, Sense::click_and_drag());
        if ui.add_enabled(enabled, button).on_hover_text(tooltip).clicked() {
            out.push(message);
        }
    }
    out
}
