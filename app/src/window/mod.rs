//! The window. `shell` holds the parts together and is the place to start reading.
//!
//! | Part | Modules |
//! |---|---|
//! | What the user asks for | `command`, `controls`, `perform` |
//! | Panels | `bars`, `query_panel`, `editor`, `guidance`, `results`, `explain`, `dialogs`, `notice` |
//! | Work on other threads | `search_client` and `step_log` (the engine), `jobs` (collections), `errand` (files), `task` |
//! | Look | `theme`, `widgets`, `phrases` |
//! | Start and restart | `launch`, `settings` |

#[path = "panels/bars.rs"]
mod bars;
mod command;
mod controls;
#[path = "dialogs/dialog.rs"]
mod dialogs;
#[path = "editor/state.rs"]
mod editor;
#[path = "file_action.rs"]
mod errand;
#[path = "explain/panel.rs"]
mod explain;
#[path = "guidance/state.rs"]
mod guidance;
mod jobs;
mod launch;
#[path = "panels/notices.rs"]
mod notice;
mod paint;
#[path = "state/commands.rs"]
mod perform;
mod phrases;
#[path = "panels/query.rs"]
mod query_panel;
#[path = "results/state.rs"]
mod results;
mod search_client;
mod settings;
#[path = "app.rs"]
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
