//! The hits by their R-groups: the core on top, and below it the compounds, the groups of each
//! position, or two positions crossed.

mod counts;
mod groups;
mod matrix;
mod panel;
mod pictures;
mod state;

pub use panel::{RGroupsViewState, show};
pub use pictures::GroupColumns;
pub use state::{RGroupsMessage, RGroupsState};
