//! The window, in the Elm architecture. Start reading at `app`.
//!
//! There is one `State`. Panels borrow it and return a `Message` for each thing that the user does,
//! and work on other threads ends in a message too. `update` applies them, and nothing else changes
//! the state. What only egui needs, such as a scroll position, is kept apart in the `ViewState`.
//!
//! | Job | Modules |
//! |---|---|
//! | The loop | `app`, `input`, `message`, `state`, `panels`, `trigger` |
//! | Parts, each with its own state, messages and panel | `editor`, `guidance`, `results`, `explain`, `dialogs`, `names` |
//! | The rest of the state | `open_collection`, `examples`, `library`, `settings`, `notice` |
//! | Menus, keys and buttons | `command`, `switch`, `controls` |
//! | Work on other threads | `search_client` and `step_log` (the engine), `jobs`, `task`, `derived` |
//! | Files and the clipboard | `file_action`, `file_io`, `clipboard` |
//! | Look | `theme`, `widgets`, `paint`, `phrases` |
//! | The system's window | `launch` |

mod app;
mod clipboard;
mod command;
mod controls;
mod derived;
mod dialogs;
mod editor;
mod examples;
mod explain;
mod file_action;
mod file_io;
mod guidance;
mod input;
mod jobs;
mod launch;
mod library;
mod message;
mod names;
mod notice;
mod open_collection;
mod paint;
mod panels;
mod phrases;
mod random_molecules;
mod reading;
mod results;
mod search_client;
mod settings;
mod state;
mod step_log;
mod switch;
mod task;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod theme;
mod trigger;
mod widgets;

pub use app::Window;
pub use launch::{WindowError, run};
pub use state::Start;
