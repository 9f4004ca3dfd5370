//! The palette of tools.

use egui::{ScrollArea, Ui, Vec2};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Wedge};

use super::buttons::{BUTTON_GAP, PALETTE_WIDTH, tool_rows};
use super::label_palette;
use super::message::EditorMessage;
use super::state::Editor;
use crate::sketch::{Stamp, Tool};

/// The tools, with the labels of the collection below them. It is [`PALETTE_WIDTH`] wide.
///
/// `templates` comes last, and returns the stamp that was chosen.
pub fn palette(
    ui: &mut Ui,
    editor: &Editor,
    templates: impl FnOnce(&mut Ui) -> Option<Stamp>,
) -> Vec<EditorMessage> {
    let mut out = Vec::new();
    ScrollArea::vertical().id_salt("palette").auto_shrink([true, false]).show(ui, |ui| {
        ui.set_width(PALETTE_WIDTH);
        ui.spacing_mut().item_spacing = Vec2::splat(BUTTON_GAP);
        for group in tool_groups(editor.kind()) {
            tool_rows(ui, &group, editor, &mut out);
            ui.separator();
        }
        label_palette::show(ui, editor, &mut out);
        out.extend(templates(ui).map(Tool::Stamp).map(EditorMessage::ChooseTool));
    });
    out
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
