//! The records that were skipped or loaded with a warning, each with its line and cause.

use egui::{Context, Label, RichText, ScrollArea, Ui};
use gblender_engine::internal::store::{Collection, RecordProblem};

use super::{Verdict, buttons, frame};
use crate::window::phrases::{counted, sentence, thousands};
use crate::window::task::{Failure, Task};
use crate::window::theme::{CONTROL_HEIGHT, Theme};

pub struct Problems {
    summary: String,
    loading: Option<Task<Vec<RecordProblem>>>,
    problems: Result<Vec<RecordProblem>, Failure>,
}

impl Problems {
    pub fn load(ctx: &Context, collection: &Collection) -> Self {
        let summary = match (collection.skipped(), collection.warnings()) {
            (0, 0) => "Every record was read without a fault.".to_owned(),
            (skipped, doubtful) => format!(
                "{} skipped, and {} searched as written despite a warning.",
                counted(skipped, "record"),
                thousands(doubtful)
            ),
        };
        let collection = collection.clone();
        let loading = Task::spawn(ctx, move |_| {
            let mut problems = collection.problems()?;
            problems.sort_by_key(|problem| !problem.skipped);
            Ok(problems)
        });
        Self { summary, loading: Some(loading), problems: Ok(Vec::new()) }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.loading.is_some()
    }

    pub(super) fn show(&mut self, ctx: &Context) -> Verdict {
        if let Some(problems) = Task::finished(&mut self.loading) {
            self.problems = problems;
        }
        frame(ctx, "Skipped and doubtful records", 820.0, |ui| {
            ui.label(&self.summary);
            match &self.problems {
                Ok(problems) if problems.is_empty() => {}
                Ok(problems) => list(ui, problems),
                Err(failure) => drop(ui.colored_label(Theme::of(ui).error, sentence(failure))),
            }
            buttons(ui, None)
        })
    }
}

fn list(ui: &mut Ui, problems: &[RecordProblem]) {
    let theme = Theme::of(ui);
    let line =
        |it: &RecordProblem| format!("Record {}, {}", thousands(it.record.into()), it.problem);
    let height = ui.content_rect().height() * 0.5;
    ui.spacing_mut().item_spacing.y = 0.0;
    let area = ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    area.show_rows(ui, CONTROL_HEIGHT, problems.len(), |ui, rows| {
        for problem in &problems[rows] {
            let (word, colour) =
                if problem.skipped { ("Skipped", theme.error) } else { ("Warning", theme.warning) };
            ui.horizontal(|ui| {
                ui.add_sized([60.0, CONTROL_HEIGHT], Label::new(RichText::new(word).color(colour)));
                ui.add(Label::new(line(problem)).truncate());
            });
        }
    });
    ui.add_space(crate::window::theme::GAP);
    if ui.link("Copy the list").clicked() {
        ui.copy_text(problems.iter().map(|problem| line(problem) + "\n").collect());
    }
}
