//! What can happen to the open dialog.

use std::path::PathBuf;

use gblender_engine::Problem;
use gblender_engine::internal::formats::Synthetic;
use gblender_engine::internal::search::Query;

use crate::window::library::Section;
use crate::window::random_molecules::RandomMolecules;
use crate::window::task::TaskError;

pub enum DialogMessage {
    Confirm,
    Dismiss,
    SetPath(String),
    /// Asks for the path here, since the system's dialog is not wanted or not there.
    TypePath,
    /// The system's dialog has closed. It gives no paths if it was cancelled.
    PathsPicked(Vec<PathBuf>),
    SetStructureColumn(usize),
    SetNameColumn(usize),
    SetSynthetic(Synthetic),
    SetMolecules(RandomMolecules),
    ProblemsLoaded(Result<Vec<Problem>, TaskError>),
    Library(LibraryMessage),
}

pub enum LibraryMessage {
    Show(Section),
    SetFilter(String),
    SetName(String),
    /// Adds the drawing to the section on show.
    Save,
    Remove(String),
    /// Makes a template the tool, or runs a query.
    Take(Query),
}
