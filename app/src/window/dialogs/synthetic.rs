//! The settings of a set of synthetic graphs.

use egui::{Context, DragValue, Grid};
use gblender_engine::internal::formats::Synthetic;

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::phrases::sentence;
use crate::window::theme::Theme;

/// The largest set of the GBLENDER paper.
pub fn usual_synthetic() -> Synthetic {
    Synthetic { count: 100_000, ..Synthetic::default() }
}

pub fn show(ctx: &Context, settings: &Synthetic) -> Vec<DialogMessage> {
    frame(ctx, "Make synthetic graphs", 460.0, |ui, out| {
        ui.label("Random connected graphs, as in the papers' experiments. They are saved as a file, which is then opened.");
        let mut edited = *settings;
        let Synthetic { count, edges, density, labels, edge_labels, seed } = &mut edited;
        let fields = [
            ("Graphs", DragValue::new(count).speed(100), "How many to make"),
            ("Edges", DragValue::new(edges).speed(0.2), "In a graph, on average"),
            (
                "Density",
                DragValue::new(density).speed(0.002),
                "The share of node pairs that are joined",
            ),
            (
                "Node labels",
                DragValue::new(labels).speed(0.1),
                "Fewer make more fragments frequent",
            ),
            (
                "Edge labels",
                DragValue::new(edge_labels).speed(0.1),
                "With one, all edges are alike",
            ),
            ("Seed", DragValue::new(seed).speed(0.1), "The same seed gives the same graphs"),
        ];
        ui.spacing_mut().interact_size.x = 80.0;
        Grid::new("synthetic").show(ui, |ui| {
            for (name, field, hint) in fields {
                let label = ui.label(name);
                ui.add(field).labelled_by(label.id).on_hover_text(hint);
                ui.weak(hint);
                ui.end_row();
            }
        });
        if edited != *settings {
            out.push(DialogMessage::SetSynthetic(edited));
        }
        let fault = edited.validate().err();
        if let Some(fault) = &fault {
            ui.colored_label(Theme::of(ui).error, sentence(fault));
        }
        buttons(ui, Some(("Make…", fault.is_none())))
    })
}
