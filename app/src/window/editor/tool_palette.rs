//! The palette of tools, and the few buttons that float over the canvas.

use egui::{
    Align, Key, KeyboardShortcut, Layout, Modifiers, Rect, ScrollArea, Sense, Ui, UiBuilder, Vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Wedge};
use gblender_engine::internal::search::Query;

use super::Editor;
use super::buttons::{BUTTON_GAP, PALETTE_WIDTH, icon_button, tool_rows};
use super::icons::Icon;
use crate::sketch::{Stamp, Tool};
use crate::window::theme;

impl Editor {
    /// The tools, with the labels of the collection below them. It is [`PALETTE_WIDTH`] wide.
    ///
    /// `templates` comes last. It is given the stamp in hand, and returns one to take in hand.
    pub fn palette_ui(
        &mut self,
        ui: &mut Ui,
        templates: impl FnOnce(&mut Ui, Option<&Stamp>) -> Option<Stamp>,
    ) {
        ScrollArea::vertical().id_salt("palette").auto_shrink([true, false]).show(ui, |ui| {
            ui.set_width(PALETTE_WIDTH);
            ui.spacing_mut().item_spacing = Vec2::splat(BUTTON_GAP);
            for group in tool_groups(self.kind) {
                tool_rows(ui, &group, &mut self.sketch, self.kind);
                ui.separator();
            }
            self.labels.ui(ui, &mut self.sketch, self.kind);
            let in_hand =
                if let Tool::Stamp(stamp) = self.sketch.tool() { Some(stamp) } else { None };
            if let Some(stamp) = templates(ui, in_hand) {
                self.sketch.choose(Tool::Stamp(stamp));
            }
        });
    }

    pub(super) fn canvas_buttons_ui(&mut self, ui: &mut Ui, canvas: Rect) {
        let (has_atoms, has_query) =
            (!self.drawing().atoms.is_empty(), *self.query() != Query::default());
        let with_key = |name: &str, modifiers| {
            format!(
                "{name} ({})",
                ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, Key::Z))
            )
        };
        let (undo, redo) = (
            with_key("Undo", Modifiers::COMMAND),
            with_key("Redo", Modifiers::COMMAND | Modifiers::SHIFT),
        );
        let place = UiBuilder::new()
            .max_rect(canvas.shrink(theme::GAP))
            .layout(Layout::left_to_right(Align::Min));
        let mut ui = ui.new_child(place.id_salt("canvas buttons"));
        ui.spacing_mut().item_spacing.x = BUTTON_GAP;
        let mut button = |icon, name: &str, tooltip: &str, enabled| {
            let shown = ui.add_enabled(enabled, |ui: &mut Ui| {
                // A button that left drags to the canvas below would leave it the press as well.
                icon_button(ui, icon, name, false, Sense::click_and_drag())
            });
            shown.on_hover_text(tooltip).clicked()
        };
        if button(Icon::Undo, "Undo the last step", &undo, self.can_undo()) {
            self.undo();
        }
        if button(Icon::Redo, "Redo the step", &redo, self.can_redo()) {
            self.redo();
        }
        if button(
            Icon::CleanUp,
            "Clean up the drawing",
            "Clean up: lay the drawing out afresh",
            has_atoms,
        ) {
            self.clean_up();
        }
        if button(Icon::Fit, "Fit the drawing", "Bring the whole drawing into view", has_atoms) {
            self.viewport.refit();
        }
        if button(Icon::Clear, "Clear the canvas", "Clear the canvas", has_query) {
            self.clear();
        }
    }
}

fn tool_groups(kind: Kind) -> Vec<Vec<Tool>> {
    let general = vec![Tool::Select, Tool::Erase, Tool::Chain];
    if kind == Kind::Graphs {
        return vec![general];
    }
    let orders = [BondKind::Single, BondKind::Double, BondKind::Triple].map(Tool::Bond);
    let others = [Tool::Wedge(Wedge::Up), Tool::Wedge(Wedge::Down), Tool::Bond(BondKind::Any)];
    let rings = Stamp::rings().map(Tool::Stamp);
    vec![general, [orders, others].concat(), rings.chain([1, -1].map(Tool::Charge)).collect()]
}
