//! The hits, as cards or as a table.
//!
//! The interface thread touches only the rows in sight. Sorting, filtering, matching and layout
//! run on other threads, and start as soon as the engine has an answer: by the time Run is
//! pressed, the first page is usually waiting too.
//!
//! | Job | Modules |
//! |---|---|
//! | State and messages | `state`, `list`, `filter_input`, `tile`, `tile_cache`, `record_action`, `display` |
//! | Panel | `panel`, `header`, `cards`, `table`, `detail`, `record`, `scroller` |

mod cards;
mod detail;
mod display;
mod filter_input;
mod header;
mod list;
mod panel;
mod record;
mod record_action;
mod scroller;
mod state;
mod table;
mod tile;
mod tile_cache;

pub use display::{DisplayOptions, ListView};
pub use panel::{ResultsViewState, show};
pub use record_action::{RecordAction, RecordTarget};
pub use state::{Results, ResultsMessage};
