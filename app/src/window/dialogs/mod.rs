//! The dialogs, of which one at a time lies over the window.
//!
//! `dialog` holds the open one, updates it and shows it. Each dialog has a file, and `modal` is the
//! frame that they share.

mod dialog;
mod help;
mod import;
mod library;
mod message;
mod modal;
mod molecules;
mod path;
mod problems;
mod remove;
mod synthetic;

pub use dialog::{Confirmed, Dialog, show, update};
pub use import::{Destination, Import};
pub use library::LibraryView;
pub use message::{DialogMessage, LibraryMessage};
pub use path::PathPrompt;
pub use problems::Problems;
pub use synthetic::usual_synthetic;
