//! The square buttons of the palettes, and the names of the tools.

use egui::{Response, Sense, Ui, Vec2, WidgetInfo, WidgetType};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Symbol, Wedge};
use gblender_engine::internal::depict::symbol_text;

use super::icons::ToolIcon;
use super::message::EditorMessage;
use super::state::Editor;
use crate::sketch::{Stamp, Tool, key_of};
use crate::window::theme::{self, Theme};

pub(super) const BUTTON_SIZE: f32 = 32.0;
pub(super) const BUTTON_GAP: f32 = 2.0;
/// The width that the palettes need, for three buttons in a row.
pub const PALETTE_WIDTH: f32 = 3.0 * BUTTON_SIZE + 2.0 * BUTTON_GAP;

/// A button that shows only an icon. `name` is what a screen reader says.
pub(super) fn icon_button(
    ui: &mut Ui,
    icon: ToolIcon,
    name: &str,
    chosen: bool,
    sense: Sense,
) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(BUTTON_SIZE), sense);
    response
        .widget_info(|| WidgetInfo::selected(WidgetType::Button, ui.is_enabled(), chosen, name));
    let theme = Theme::of(ui.ctx());
    if chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(
            rect,
            theme::RADIUS,
            if chosen { theme.selection } else { theme.hover },
        );
    }
    icon.paint(&ui.painter_at(rect), rect, if chosen { theme.accent } else { theme.text });
    response
}

/// The button of a tool. A label can also be dragged onto the canvas.
fn tool_button(ui: &mut Ui, tool: &Tool, editor: &Editor, out: &mut Vec<EditorMessage>) {
    let (sketch, kind) = (editor.sketch(), editor.kind());
    let name = tool_name(tool, kind);
    let is_label = matches!(tool, Tool::Atom(_) | Tool::Bond(BondKind::Label(_)));
    let sense = if is_label { Sense::click_and_drag() } else { Sense::click() };
    let icon = match (tool, kind) {
        (Tool::Atom(Symbol::Any), Kind::Graphs) => ToolIcon::AnyNode,
        _ => ToolIcon::Tool(tool),
    };
    let response = icon_button(ui, icon, &name, sketch.tool() == tool, sense);
    let is_in_pen = match tool {
        Tool::Atom(symbol) => *symbol == sketch.pen.symbol,
        Tool::Bond(bond) => *bond == sketch.pen.bond,
        _ => false,
    };
    if kind == Kind::Graphs && is_in_pen {
        let stroke = (1.0, Theme::of(ui.ctx()).accent);
        ui.painter().rect_stroke(response.rect, theme::RADIUS, stroke, egui::StrokeKind::Inside);
    }
    let key = key_of(tool)
        .filter(|_| kind == Kind::Molecules || matches!(tool, Tool::Select | Tool::Erase));
    let tooltip = key.map_or(name.clone(), |key| format!("{name} ({})", key.to_ascii_uppercase()));
    bind_tool(&response.on_hover_text(tooltip), tool, out);
}

/// Lets a widget stand for a tool, which is chosen by a click or dragged from it.
pub(super) fn bind_tool(response: &Response, tool: &Tool, out: &mut Vec<EditorMessage>) {
    if response.sense.senses_drag() {
        response.dnd_set_drag_payload(tool.clone());
    }
    if response.clicked() {
        out.push(EditorMessage::ChooseTool(tool.clone()));
    }
}

/// Buttons in rows as wide as the palette.
pub(super) fn tool_rows(
    ui: &mut Ui,
    tools: &[Tool],
    editor: &Editor,
    out: &mut Vec<EditorMessage>,
) {
    for row in tools.chunks(3) {
        ui.horizontal(|ui| row.iter().for_each(|tool| tool_button(ui, tool, editor, out)));
    }
}

pub(super) fn tool_name(tool: &Tool, kind: Kind) -> String {
    let name = match tool {
        Tool::Select => "Select and move",
        Tool::Erase => "Erase",
        Tool::Chain => "Chain",
        Tool::Charge(1..) => "Raise the charge",
        Tool::Charge(_) => "Lower the charge",
        Tool::Wedge(Wedge::Up) => "Wedge bond",
        Tool::Wedge(_) => "Hashed bond",
        Tool::Atom(Symbol::Any) if kind == Kind::Graphs => "Any node",
        Tool::Bond(BondKind::Any) if kind == Kind::Graphs => "Any edge",
        Tool::Atom(Symbol::Any) => "Any atom",
        Tool::Atom(Symbol::Hetero) => "Any hetero atom",
        Tool::Atom(Symbol::Halogen) => "Any halogen",
        Tool::Atom(Symbol::Metal) => "Any metal",
        Tool::Atom(Symbol::Label(label)) => return format!("Node {label}"),
        Tool::Atom(symbol) => return format!("Element {}", symbol_text(symbol)),
        Tool::Bond(BondKind::Label(label)) => return format!("Edge {label}"),
        Tool::Bond(bond) => return format!("{} bond", bond_name(bond)),
        Tool::Stamp(ring) if *ring == Stamp::benzene() => "Benzene",
        Tool::Stamp(ring) => return format!("Ring of {}", ring.drawing().atoms.len()),
    };
    name.to_owned()
}

pub fn bond_name(kind: &BondKind) -> &str {
    match kind {
        BondKind::Single => "Single",
        BondKind::Double => "Double",
        BondKind::Triple => "Triple",
        BondKind::Quadruple => "Quadruple",
        BondKind::Aromatic => "Aromatic",
        BondKind::Dative => "Dative",
        BondKind::Zero => "Zero-order",
        BondKind::Any => "Any",
        BondKind::SingleOrDouble => "Single or double",
        BondKind::SingleOrAromatic => "Single or aromatic",
        BondKind::DoubleOrAromatic => "Double or aromatic",
        BondKind::Label(label) => label,
    }
}
