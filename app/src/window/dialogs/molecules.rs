//! The settings of a database of random molecules.

use egui::{Context, DragValue, Grid};

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::random_molecules::RandomMolecules;

pub fn show(ctx: &Context, settings: RandomMolecules) -> Vec<DialogMessage> {
    frame(ctx, "Make random molecules", 460.0, |ui, out| {
        ui.label("Drug-like molecules, joined at random from parts of approved drugs. They are saved as a database, which is then opened.");
        let mut edited = settings;
        let millions = DragValue::new(&mut edited.millions).range(1..=4000).suffix(" million");
        let fields = [
            ("Molecules", millions, "Five million make a scan slow enough to see"),
            ("Seed", DragValue::new(&mut edited.seed), "The same seed gives the same molecules"),
        ];
        ui.spacing_mut().interact_size.x = 80.0;
        Grid::new("molecules").show(ui, |ui| {
            for (name, field, hint) in fields {
                let label = ui.label(name);
                ui.add(field.speed(0.1)).labelled_by(label.id).on_hover_text(hint);
                ui.weak(hint);
                ui.end_row();
            }
        });
        if edited != settings {
            out.push(DialogMessage::SetMolecules(edited));
        }
        ui.label(edited.cost(rayon::current_num_threads()));
        buttons(ui, Some(("Make…", true)))
    })
}
