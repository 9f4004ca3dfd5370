//! The dialogs, of which one at a time lies over the window.

mod help;
mod import;
mod path;
mod problems;
mod synthetic;

use egui::{Align, Context, Id, Layout, Modal, Ui, vec2};
use gblender_engine::Source;
use gblender_engine::internal::formats::Synthetic;
use gblender_engine::internal::graph::RecordId;

pub use self::import::Import;
pub use self::path::PathPrompt;
pub use self::problems::Problems;
pub use self::synthetic::usual_synthetic;
use super::errand::Errand;
use super::jobs::{Columns, Destination};
use super::phrases::{counted, thousands};
use super::shell::Window;
use super::theme::{CONTROL_HEIGHT, GAP};
use super::widgets;

pub enum Dialog {
    Path(PathPrompt),
    Import(Box<Import>),
    Problems(Problems),
    Remove(Removal),
    Synthetic(Synthetic),
    Help,
    About,
}

/// Records that are to be removed from the database, once the user has agreed.
pub struct Removal {
    pub records: Vec<RecordId>,
}

/// How a dialog stands at the end of a frame.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Verdict {
    Pending,
    Confirmed,
    Dismissed,
}

impl Dialog {
    /// Whether what it shows is still being read.
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Problems(problems) if problems.is_busy())
    }
}

impl Window {
    pub(super) fn show_dialog(&mut self) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let ctx = &self.ctx;
        let verdict = match &mut dialog {
            Dialog::Path(prompt) => prompt.show(ctx),
            Dialog::Import(import) => import.show(ctx),
            Dialog::Problems(problems) => problems.show(ctx),
            Dialog::Remove(removal) => removal.show(ctx),
            Dialog::Synthetic(settings) => synthetic::show(ctx, settings),
            Dialog::Help => help::keys(ctx),
            Dialog::About => help::about(ctx),
        };
        if verdict != Verdict::Pending {
            ctx.request_repaint();
        }
        match (verdict, dialog) {
            (Verdict::Pending, dialog) => self.dialog = Some(dialog),
            (Verdict::Confirmed, Dialog::Path(prompt)) => {
                self.run_errand(prompt.errand, prompt.paths)
            }
            (Verdict::Confirmed, Dialog::Import(import)) => {
                let options = import.chosen_options();
                match import.destination {
                    Destination::NewCollection => {
                        self.open_source(Source::Files(import.paths), options, Columns::Chosen)
                    }
                    Destination::Database(database) => {
                        self.add_records(database, import.paths, options, Columns::Chosen)
                    }
                }
            }
            (Verdict::Confirmed, Dialog::Synthetic(settings)) => {
                self.ask_path(Errand::MakeSynthetic(settings))
            }
            (Verdict::Confirmed, Dialog::Remove(removal)) => self.remove_records(removal.records),
            _ => {}
        }
    }
}

impl Removal {
    fn show(&self, ctx: &Context) -> Verdict {
        let records = match self.records.as_slice() {
            [record] => format!("record {}", thousands(record.number().into())),
            records => counted(records.len() as u64, "record"),
        };
        frame(ctx, &format!("Remove {records}?"), 420.0, |ui| {
            ui.label("This changes the database on disk and cannot be undone. The other records keep their numbers.");
            buttons(ui, Some(("Remove", true)))
        })
    }
}

/// A dialog with a title. Escape or a click outside dismisses it.
fn frame(
    ctx: &Context,
    title: &str,
    width: f32,
    content: impl FnOnce(&mut Ui) -> Verdict,
) -> Verdict {
    let modal =
        Modal::new(Id::new(("dialog", title))).frame(widgets::dialog_frame(ctx)).show(ctx, |ui| {
            ui.set_width(width.min(ctx.content_rect().width() - 80.0));
            ui.heading(title);
            ui.add_space(4.0);
            content(ui)
        });
    if modal.should_close() { Verdict::Dismissed } else { modal.inner }
}

/// The foot of a dialog: Cancel and an `action` with whether it is possible, or only Close.
fn buttons(ui: &mut Ui, action: Option<(&str, bool)>) -> Verdict {
    ui.add_space(GAP);
    let row = vec2(ui.available_width(), CONTROL_HEIGHT);
    let verdict = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let confirmed = action.is_some_and(|(label, possible)| {
            ui.add_enabled(possible, widgets::primary(ui, label)).clicked()
        });
        match ui.button(if action.is_some() { "Cancel" } else { "Close" }).clicked() {
            true => Verdict::Dismissed,
            false if confirmed => Verdict::Confirmed,
            false => Verdict::Pending,
        }
    });
    verdict.inner
}
