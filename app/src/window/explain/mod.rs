//! The panel at the foot of the window that shows the engine at work.
//!
//! `state` and `panel` are the whole, and pass each tab on to its own files. Only the open tab does
//! any work. `replay` draws a query by itself.
//!
//! | Tab | State | Panel |
//! |---|---|---|
//! | Steps | The search client's step log | `steps_tab`, `step_status`, `funnel` |
//! | Index | `index_state`, `neighbourhood` (which fragments) | `index_tab`, `lattice`, `lattice_shapes` |
//! | Match | `match_state`, `playback` (the search at one move) | `match_tab`, `match_picture` |
//! | Compare | `compare_state` | `compare_tab`, `timeline` |

mod compare_state;
mod compare_tab;
mod funnel;
mod index_state;
mod index_tab;
mod lattice;
mod lattice_shapes;
mod match_picture;
mod match_state;
mod match_tab;
mod neighbourhood;
mod paint;
mod panel;
mod playback;
mod replay;
mod state;
mod step_status;
mod steps_tab;
#[cfg(test)]
mod tests;
mod timeline;

pub use panel::{ExplainViewState, show};
pub use replay::query_to_replay;
pub use state::{Explain, ExplainMessage};
