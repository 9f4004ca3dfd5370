//! Blends searching with drawing: actions go in over a channel, and updates come out.

mod action;
mod comparison;
mod edit;
mod graph;
mod handle;
mod replay;
mod revision;
mod script;
#[cfg(test)]
mod tests;
mod update;
mod worker;

pub use action::Action;
pub use comparison::{Comparison, Outcome};
pub use edit::Edit;
pub use graph::{AtomId, BondId, QueryBond, QueryGraph};
pub use handle::Session;
pub use replay::{ReplayOptions, Replayed, replay};
pub use revision::QueryRevision;
pub use script::{drawing_actions, gestures};
pub use update::{Event, Step, Update, Work};
