//! Blends searching with drawing: actions go in over a channel, and updates come out.

mod action;
mod comparison;
mod handle;
mod replay;
mod script;
#[cfg(test)]
mod tests;
mod update;
mod worker;

pub use action::{Action, actions_between};
pub use comparison::{Comparison, Outcome};
pub use handle::Session;
pub use replay::{ReplayOptions, Replayed, replay};
pub use script::drawing_actions;
pub use update::{Event, Step, Update};
