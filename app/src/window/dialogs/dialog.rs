//! The open dialog, whichever it is, and what it ends in.

use std::path::PathBuf;

use egui::Context;
use gblender_engine::OpenOptions;
use gblender_engine::internal::formats::Synthetic;

use super::import::{self, Destination, Import};
use super::library::{self, LibraryView};
use super::message::DialogMessage;
use super::path::{self, PathPrompt};
use super::problems::{self, Problems};
use super::{help, molecules, remove, synthetic};
use crate::window::file_action::FileAction;
use crate::window::random_molecules::RandomMolecules;

pub enum Dialog {
    Path(PathPrompt),
    Import(Box<Import>),
    Problems(Problems),
    /// Asks before the records of these numbers are removed from the database.
    Remove(Vec<u32>),
    Synthetic(Synthetic),
    Molecules(RandomMolecules),
    Library(Box<LibraryView>),
    Help,
    About,
}

/// What the user has agreed to.
pub enum Confirmed {
    Paths(FileAction, Vec<PathBuf>),
    Import { paths: Vec<PathBuf>, options: OpenOptions, destination: Destination },
    Remove(Vec<u32>),
    Synthetic(Synthetic),
    Molecules(RandomMolecules),
}

impl Dialog {
    /// Whether what it shows is still being read.
    pub fn is_busy(&self) -> bool {
        matches!(self, Self::Problems(problems) if problems.is_busy())
    }

    pub fn poll(&self) -> Option<DialogMessage> {
        match self {
            Self::Path(prompt) => prompt.poll(),
            Self::Problems(problems) => problems.poll(),
            _ => None,
        }
    }
}

/// Empties `slot` when the dialog ends, and returns what was confirmed in it.
pub fn update(slot: &mut Option<Dialog>, message: DialogMessage) -> Option<Confirmed> {
    use DialogMessage::*;
    match (slot.as_mut()?, message) {
        (Dialog::Path(prompt), SetPath(text)) => prompt.set_text(text),
        (Dialog::Path(prompt), TypePath) => prompt.close_system_dialog(),
        // The dialog stays, so that a slip costs one letter and not the whole path.
        (Dialog::Path(prompt), Confirm) if prompt.fault().is_some() => prompt.refuse(),
        (Dialog::Import(import), SetStructureColumn(column)) => import.set_structure_column(column),
        (Dialog::Import(import), SetNameColumn(column)) => import.set_name_column(column),
        (Dialog::Synthetic(settings), SetSynthetic(changed)) => *settings = changed,
        (Dialog::Molecules(settings), SetMolecules(changed)) => *settings = changed,
        (Dialog::Problems(problems), ProblemsLoaded(loaded)) => problems.set(loaded),
        (_, ending @ (Confirm | Dismiss | PathsPicked(_))) => return end(slot.take()?, ending),
        _ => {}
    }
    None
}

fn end(dialog: Dialog, ending: DialogMessage) -> Option<Confirmed> {
    use DialogMessage::{Confirm, PathsPicked};
    Some(match (dialog, ending) {
        (Dialog::Path(prompt), PathsPicked(paths)) => Confirmed::Paths(prompt.action, paths),
        (Dialog::Path(prompt), Confirm) => {
            let paths = vec![prompt.path()];
            Confirmed::Paths(prompt.action, paths)
        }
        (Dialog::Import(import), Confirm) => Confirmed::Import {
            options: import.chosen_options(),
            paths: import.paths,
            destination: import.destination,
        },
        (Dialog::Remove(records), Confirm) => Confirmed::Remove(records),
        (Dialog::Synthetic(settings), Confirm) => Confirmed::Synthetic(settings),
        (Dialog::Molecules(settings), Confirm) => Confirmed::Molecules(settings),
        _ => return None,
    })
}

pub fn show(ctx: &Context, dialog: &Dialog) -> Vec<DialogMessage> {
    match dialog {
        Dialog::Path(prompt) => path::show(ctx, prompt),
        Dialog::Import(import) => import::show(ctx, import),
        Dialog::Problems(problems) => problems::show(ctx, problems),
        Dialog::Remove(records) => remove::show(ctx, records),
        Dialog::Synthetic(settings) => synthetic::show(ctx, settings),
        Dialog::Molecules(settings) => molecules::show(ctx, *settings),
        Dialog::Library(view) => library::show(ctx, view),
        Dialog::Help => help::keys(ctx),
        Dialog::About => help::about(ctx),
    }
}
