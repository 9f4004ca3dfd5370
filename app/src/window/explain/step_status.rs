//! What the table and the chart of the Steps tab both make of an entry of the step log.

use egui::Color32;
use gblender_engine::internal::methods::Status;
use gblender_engine::internal::session::Step;

use crate::window::step_log::Entry;
use crate::window::theme::Theme;

/// Whether the engine looked at the query after this step.
pub fn has_worked(step: &Step) -> bool {
    !matches!(step.status, Status::Waiting | Status::Superseded | Status::Deferred)
}

/// How many records the indexes left, if they were asked.
pub fn candidates(entry: &Entry) -> Option<u64> {
    let step = entry.step.as_ref().filter(|step| has_worked(step));
    step.map(|step| step.candidates).or(entry.counts.map(|counts| counts.candidates))
}

pub fn status_name(entry: &Entry) -> &'static str {
    match &entry.step {
        _ if entry.refusal.is_some() => "refused",
        _ if entry.wait.is_some() => "answered",
        Some(step) => step.status.name(),
        None => "…",
    }
}

/// The colour of an entry's status, and what the status means.
pub fn status_style(entry: &Entry, theme: &Theme) -> (Color32, &'static str) {
    let (plain, faint) = (theme.ink.note, theme.faint_text);
    match entry.step.as_ref().map(|step| step.status) {
        _ if entry.refusal.is_some() => (theme.error, ""),
        _ if entry.wait.is_some() => (faint, "The time is from Run to the complete answer."),
        Some(Status::Frequent) => {
            (theme.accent, "It is a frequent fragment, so A²F lists its records.")
        }
        Some(Status::Discriminative) => (
            theme.warning,
            "It is infrequent but all its parts are frequent, so A²I lists its records.",
        ),
        Some(Status::Infrequent) => {
            (plain, "Neither index holds it. Its parts give candidates, which must be verified.")
        }
        Some(Status::Impossible) => (theme.error, "The index proves that no record holds it."),
        Some(Status::Cached) => (faint, "It was answered at an earlier step."),
        Some(Status::Waiting) => (faint, "This method does nothing until Run."),
        Some(Status::Deferred) => {
            (faint, "A node is one piece of work with the edge that joins it.")
        }
        Some(Status::Superseded) => (faint, "The next gesture came before this one was taken up."),
        Some(_) => (plain, "No index could hold it as a whole, so its parts give the candidates."),
        None => (faint, "The engine has yet to take it up."),
    }
}
