//! How the files were read, and the records that were skipped or loaded with a warning.

use egui::{Context, Label, RichText, ScrollArea, Ui};
use gblender_engine::{Collection, Info, Notice, Problem};

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::phrases::{counted, sentence, thousands};
use crate::window::task::{Task, TaskError};
use crate::window::theme::{CONTROL_HEIGHT, GAP, Theme};

pub struct Problems {
    notices: Vec<Notice>,
    summary: String,
    loading: Option<Task<Vec<Problem>>>,
    list: Result<Vec<Problem>, TaskError>,
}

impl Problems {
    pub fn load(ctx: &Context, collection: &Collection) -> Self {
        let summary = match collection.info() {
            Info { skipped: 0, warnings: 0, .. } => {
                "Every record was read without a fault.".to_owned()
            }
            Info { skipped, warnings, .. } => format!(
                "{} skipped, and {} searched as written despite a warning.",
                counted(skipped, "record"),
                thousands(warnings)
            ),
        };
        let (notices, collection) = (collection.notices(), collection.clone());
        let loading = Task::spawn(ctx, move |_| {
            let mut problems = collection.record_problems()?;
            problems.sort_by_key(|problem| !problem.is_skipped());
            Ok(problems)
        });
        Self { notices, summary, loading: Some(loading), list: Ok(Vec::new()) }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.loading.is_some()
    }

    pub(super) fn poll(&self) -> Option<DialogMessage> {
        self.loading.as_ref()?.poll().map(DialogMessage::ProblemsLoaded)
    }

    pub(super) fn set(&mut self, list: Result<Vec<Problem>, TaskError>) {
        (self.list, self.loading) = (list, None);
    }
}

pub fn show(ctx: &Context, problems: &Problems) -> Vec<DialogMessage> {
    frame(ctx, "Skipped and doubtful records", 820.0, |ui, _| {
        notices(ui, &problems.notices);
        ui.label(&problems.summary);
        match &problems.list {
            Ok(problems) if problems.is_empty() => {}
            Ok(problems) => list(ui, problems),
            Err(error) => drop(ui.colored_label(Theme::of(ui).error, sentence(error))),
        }
        buttons(ui, None)
    })
}

fn notices(ui: &mut Ui, notices: &[Notice]) {
    let (theme, height) = (Theme::of(ui), ui.content_rect().height() * 0.2);
    ScrollArea::vertical().id_salt("notices").max_height(height).show(ui, |ui| {
        for notice in notices {
            let colour = if notice.is_warning() { theme.warning } else { theme.text };
            ui.colored_label(colour, notice.to_string());
        }
    });
}

fn list(ui: &mut Ui, problems: &[Problem]) {
    let theme = Theme::of(ui);
    let line = |it: &Problem| format!("Record {}, {it}", thousands(it.record().into()));
    let height = ui.content_rect().height() * 0.5;
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    area.show_rows(ui, CONTROL_HEIGHT, problems.len(), |ui, rows| {
        for problem in &problems[rows] {
            let (word, colour) = if problem.is_skipped() {
                ("Skipped", theme.error)
            } else {
                ("Warning", theme.warning)
            };
            ui.horizontal(|ui| {
                ui.add_sized([60.0, CONTROL_HEIGHT], Label::new(RichText::new(word).color(colour)));
                ui.add(Label::new(line(problem)).truncate());
            });
        }
    });
    ui.add_space(GAP);
    if ui.link("Copy the list").clicked() {
        ui.copy_text(problems.iter().map(|problem| line(problem) + "\n").collect());
    }
}
