//! The sketcher without its window: a query, its undo steps, a selection, and the tools.
//! Each gesture yields the actions that repeat it on the engine's copy of the query.
//!
//! Points are on the page of [`gblender_engine::internal::depict`], in bond lengths.

mod abbreviation;
mod arrange;
mod clean_up;
mod edit;
mod gesture;
mod history;
mod hotspot;
mod kekule;
mod keys;
mod label;
mod notation;
mod outcome;
mod placing;
mod reshape;
#[cfg(test)]
mod reshape_tests;
mod selection;
mod state;
#[cfg(test)]
mod tests;
mod tools;

pub use arrange::{Flip, RotationHandle};
pub use edit::{adopt_layout, change_atom, change_bond, join, natural_position};
pub use gesture::{Gesture, Target};
pub use hotspot::{hotspot_after, next_hotspot};
pub use keys::{CARBONYL_KEY, key_of};
pub use label::{OpenHydride, open_hydrides, relabel, typed_label};
pub use notation::{Notation, ParsedQuery, read_pasted};
pub use outcome::ToolOutcome;
pub use placing::{bond_ends, laid_out_in_place};
pub use reshape::Reshape;
pub use selection::Selection;
pub use state::{OpenStep, Sketch};
pub use tools::{LARGEST_CHARGE, Stamp, Tool};
