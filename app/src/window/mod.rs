//! The window. `shell` holds the parts together and is the place to start reading.
//!
//! | Part | Modules |
//! |---|---|
//! | What the user asks for | `command`, `controls`, `perform` |
//! | Panels | `bars`, `query_panel`, `editor`, `guidance`, `results`, `explain`, `dialogs`, `notice` |
//! | Work on other threads | `search_client` and `step_log` (the engine), `jobs` (collections), `errand` (files), `task` |
//! | Look | `theme`, `widgets`, `phrases` |
//! | Start and restart | `launch`, `settings` |

mod bars;
mod command;
mod controls;
mod dialogs;
mod editor;
mod errand;
mod explain;
mod guidance;
mod jobs;
mod launch;
mod notice;
mod paint;
mod perform;
mod phrases;
mod query_panel;
mod results;
mod search_client;
mod settings;
mod shell;
mod step_log;
mod task;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;

pub use launch::{WindowError, run};
pub use shell::{Start, Window};
