//! The hits, as cards, as a table, by their R-groups or as a plot.
//!
//! The interface thread touches only the rows in sight. Sorting, filtering, matching and layout
//! run on other threads, and start as soon as the engine has an answer: by the time Run is
//! pressed, the first page is usually waiting too.
//!
//! | Job | Modules |
//! |---|---|
//! | State and messages | `state`, `list`, `filter_input`, `tile`, `cache`, `record_action`, `display`, `export` |
//! | Panel | `panel`, `header`, `cards`, `table`, `detail`, `record`, `scroller`, `columns`, `remarks` |
//! | Views with a state of their own | `rgroups`, `plot` |

mod cache;
mod cards;
mod columns;
mod detail;
mod display;
mod export;
mod filter_input;
mod header;
mod list;
mod panel;
mod plot;
mod record;
mod record_action;
mod remarks;
mod rgroups;
mod scroller;
mod state;
mod table;
mod tile;

pub use display::{DisplayOptions, ListView};
pub use export::Export;
pub use panel::{ResultsViewState, show};
pub use record_action::{RecordAction, RecordTarget};
pub use state::{Results, ResultsMessage};
