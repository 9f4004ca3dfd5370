//! The labels of the open collection: the common ones at hand, and all of them behind a filter.

use egui::{
    Button, Popup, PopupCloseBehavior, RectAlign, RichText, ScrollArea, Sense, TextEdit, Ui, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Symbol};

use super::buttons::{PALETTE_WIDTH, bind_tool, tool_name, tool_rows};
use super::inventory::{Inventory, LabelList};
use super::message::EditorMessage;
use super::state::Editor;
use crate::sketch::Tool;
use crate::window::theme;

/// C, N, O, S, F, Cl, Br, P and H: what is at hand until the collection has been counted.
const USUAL_ELEMENTS: [u8; 9] = [6, 7, 8, 16, 9, 17, 35, 15, 1];
/// Another element displaces one of those unless it is this many times rarer than the commonest.
/// So the sodium of a few salts leaves bromine in its place.
const RARER_AT_HAND: u32 = 10;
const LIST_WIDTH: f32 = 220.0;

pub fn show(ui: &mut Ui, editor: &Editor, out: &mut Vec<EditorMessage>) {
    let Inventory { nodes, edges } = editor.inventory();
    if editor.kind() == Kind::Molecules {
        tool_rows(ui, &elements_at_hand(nodes), editor, out);
        tool_rows(ui, &[Symbol::Any, Symbol::Hetero, Symbol::Halogen].map(Tool::Atom), editor, out);
    } else {
        for (heading, list, wildcard) in
            [("Nodes", nodes, Tool::Atom(Symbol::Any)), ("Edges", edges, Tool::Bond(BondKind::Any))]
        {
            ui.label(RichText::new(heading).small().weak());
            tool_rows(ui, &[&list.common[..], &[wildcard]].concat(), editor, out);
            ui.add_space(theme::GAP / 2.0);
        }
    }
    ui.add_space(theme::GAP / 2.0);
    let name = if editor.kind() == Kind::Molecules { "Elements…" } else { "Labels…" };
    let button = ui.add_sized([PALETTE_WIDTH, theme::CONTROL_HEIGHT], Button::new(name));
    let button = button.on_hover_text("All that occur in this collection, in alphabetical order");
    Popup::from_toggle_button_response(&button)
        .align(RectAlign::RIGHT_END)
        .gap(theme::GAP)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| full_list(ui, editor, out));
}

/// The common elements, filled up with the usual ones. Those keep their order, so that a hand
/// that has learnt the palette finds them in any collection.
fn elements_at_hand(nodes: &LabelList) -> Vec<Tool> {
    let usual = USUAL_ELEMENTS.map(|number| Tool::Atom(Symbol::Element(number)));
    let records = |tool: &Tool| {
        nodes.alphabetical.iter().find(|entry| entry.tool == *tool).map_or(0, |entry| entry.records)
    };
    let least = nodes.common.first().map_or(0, records) / RARER_AT_HAND;
    let earns_place = |tool: &&Tool| usual.contains(tool) || records(tool) >= least;
    let mut tools: Vec<_> = nodes.common.iter().filter(earns_place).cloned().collect();
    let missing = usual.iter().rev().filter(|tool| !nodes.common.contains(tool));
    tools.extend(missing.take(usual.len() - tools.len()).cloned());
    tools.sort_by_key(|tool| usual.iter().position(|other| other == tool).unwrap_or(usual.len()));
    tools
}

fn full_list(ui: &mut Ui, editor: &Editor, out: &mut Vec<EditorMessage>) {
    let (Inventory { nodes, edges }, mut filter) =
        (editor.inventory(), editor.label_filter().to_owned());
    ui.set_width(LIST_WIDTH);
    let field = TextEdit::singleline(&mut filter).hint_text("Filter").desired_width(LIST_WIDTH);
    let field = ui.add(field.margin(theme::GAP / 2.0));
    ui.ctx().accesskit_node_builder(field.id, |node| node.set_label("Filter the labels"));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let wanted = filter.trim().to_lowercase();
    if field.changed() {
        out.push(EditorMessage::FilterLabels(filter));
    }
    let entries = nodes.alphabetical.iter().chain(&edges.alphabetical);
    let shown: Vec<_> = entries.filter(|it| it.text.to_lowercase().contains(&wanted)).collect();
    let heading =
        if shown.is_empty() { "No record has such a label" } else { "Label and number of records" };
    ui.label(RichText::new(heading).small().weak());
    ui.spacing_mut().item_spacing.y = 0.0;
    let list =
        ScrollArea::vertical().min_scrolled_height(320.0).max_height(320.0).auto_shrink(false);
    list.show_rows(ui, theme::CONTROL_HEIGHT, shown.len(), |ui, rows| {
        for entry in &shown[rows] {
            let name = match editor.kind() {
                Kind::Molecules => entry.text.clone(),
                Kind::Graphs => tool_name(&entry.tool, Kind::Graphs),
            };
            let row = Button::selectable(*editor.sketch().tool() == entry.tool, name)
                .right_text(RichText::new(entry.records.to_string()).weak())
                .truncate()
                .min_size(vec2(ui.available_width(), theme::CONTROL_HEIGHT))
                .sense(Sense::click_and_drag());
            let response = ui.add(row);
            if response.clicked() {
                ui.close();
            }
            bind_tool(&response, &entry.tool, out);
        }
    });
}
