//! The labels of the open collection: the common ones at hand, and all of them behind a filter.

use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use egui::{
    Button, Popup, PopupCloseBehavior, RectAlign, RichText, ScrollArea, Sense, TextEdit, Ui, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Symbol};
use gblender_engine::internal::store::Collection;

use super::buttons::{PALETTE_WIDTH, offer, tool_name, tool_rows};
use super::inventory::{Entry, Inventory, LabelList};
use crate::sketch::{Sketch, Target, Tool};
use crate::window::theme;

/// More records than this are counted on a thread of their own.
const COUNTED_AT_ONCE: u64 = 1000;
/// C, N, O, S, F, Cl, Br, P and H: what is at hand until the collection has been counted.
const USUAL_ELEMENTS: [u8; 9] = [6, 7, 8, 16, 9, 17, 35, 15, 1];
/// Another element displaces one of those unless it is this many times rarer than the commonest.
/// So the sodium of a few salts leaves bromine in its place.
const RARER_AT_HAND: u32 = 10;
const LIST_WIDTH: f32 = 220.0;

pub(super) struct LabelPalette {
    /// Empty while the collection is being counted.
    inventory: Arc<OnceLock<Inventory>>,
    filter: String,
}

impl Default for LabelPalette {
    fn default() -> Self {
        Self { inventory: Arc::new(Inventory::default().into()), filter: String::new() }
    }
}

impl LabelPalette {
    pub fn of(collection: &Collection) -> Self {
        let (inventory, counted) = (Arc::new(OnceLock::new()), collection.clone());
        // The count stops early if this palette has been dropped for another.
        let weak = Arc::downgrade(&inventory);
        let count = move || {
            let found = Inventory::count(&counted, || weak.strong_count() > 0);
            if let Some(inventory) = weak.upgrade() {
                inventory.get_or_init(|| found);
            }
        };
        if collection.live().len() > COUNTED_AT_ONCE {
            thread::spawn(count);
        } else {
            count();
        }
        Self { inventory, filter: String::new() }
    }

    pub fn ui(&mut self, ui: &mut Ui, sketch: &mut Sketch, kind: Kind) {
        let uncounted = Inventory::default();
        let inventory = self.inventory.get().unwrap_or_else(|| {
            ui.ctx().request_repaint_after(Duration::from_millis(100));
            &uncounted
        });
        if kind == Kind::Molecules {
            tool_rows(ui, &elements_at_hand(&inventory.nodes), sketch, kind);
            tool_rows(
                ui,
                &[Symbol::Any, Symbol::Hetero, Symbol::Halogen].map(Tool::Atom),
                sketch,
                kind,
            );
        } else {
            for (heading, list, wildcard) in [
                ("Nodes", &inventory.nodes, Tool::Atom(Symbol::Any)),
                ("Edges", &inventory.edges, Tool::Bond(BondKind::Any)),
            ] {
                ui.label(RichText::new(heading).small().weak());
                tool_rows(ui, &[&list.common[..], &[wildcard]].concat(), sketch, kind);
                ui.add_space(theme::GAP / 2.0);
            }
        }
        ui.add_space(theme::GAP / 2.0);
        let name = if kind == Kind::Molecules { "Elements…" } else { "Labels…" };
        let button = ui.add_sized([PALETTE_WIDTH, theme::CONTROL_HEIGHT], Button::new(name));
        let button =
            button.on_hover_text("All that occur in this collection, in alphabetical order");
        Popup::from_toggle_button_response(&button)
            .align(RectAlign::RIGHT_END)
            .gap(theme::GAP)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| list_ui(ui, inventory, &mut self.filter, sketch, kind));
    }

    /// The tool that a key stands for in a plain graph: a label of one character, or a wildcard.
    /// Labels go before the keys of the other tools.
    pub fn graph_tool(&self, key: char, hovered: Option<Target>) -> Option<Tool> {
        let inventory = self.inventory.get()?;
        let (list, wildcard) = match hovered {
            Some(Target::Bond(_)) => (&inventory.edges, Tool::Bond(BondKind::Any)),
            _ => (&inventory.nodes, Tool::Atom(Symbol::Any)),
        };
        let labelled =
            |key: char| list.alphabetical.iter().find(|entry| entry.text.chars().eq([key]));
        match (labelled(key).or_else(|| labelled(key.to_ascii_uppercase())), key) {
            (Some(entry), _) => Some(entry.tool.clone()),
            (None, '?' | '*') => Some(wildcard),
            (None, 'v') => Some(Tool::Select),
            (None, 'e') => Some(Tool::Erase),
            (None, _) => None,
        }
    }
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

fn list_ui(
    ui: &mut Ui,
    inventory: &Inventory,
    filter: &mut String,
    sketch: &mut Sketch,
    kind: Kind,
) {
    ui.set_width(LIST_WIDTH);
    let field = ui.add(
        TextEdit::singleline(filter)
            .hint_text("Filter")
            .desired_width(LIST_WIDTH)
            .margin(theme::GAP / 2.0),
    );
    ui.ctx().accesskit_node_builder(field.id, |node| node.set_label("Filter the labels"));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    let wanted = filter.trim().to_lowercase();
    let entries = inventory.nodes.alphabetical.iter().chain(&inventory.edges.alphabetical);
    let shown: Vec<&Entry> =
        entries.filter(|entry| entry.text.to_lowercase().contains(&wanted)).collect();
    ui.label(
        RichText::new(if shown.is_empty() {
            "No record has such a label"
        } else {
            "Label and number of records"
        })
        .small()
        .weak(),
    );
    ui.spacing_mut().item_spacing.y = 0.0;
    let list =
        ScrollArea::vertical().min_scrolled_height(320.0).max_height(320.0).auto_shrink(false);
    list.show_rows(ui, theme::CONTROL_HEIGHT, shown.len(), |ui, rows| {
        for entry in &shown[rows] {
            let name = if kind == Kind::Graphs {
                tool_name(&entry.tool, kind)
            } else {
                entry.text.clone()
            };
            let row = Button::selectable(*sketch.tool() == entry.tool, name)
                .right_text(RichText::new(entry.records.to_string()).weak())
                .truncate()
                .min_size(vec2(ui.available_width(), theme::CONTROL_HEIGHT))
                .sense(Sense::click_and_drag());
            let response = ui.add(row);
            if response.clicked() {
                ui.close();
            }
            offer(response, &entry.tool, sketch);
        }
    });
}
