//! The left of the window: the palettes, the canvas and the text field, around one `Sketch`.
//!
//! | Job | Modules |
//! |---|---|
//! | State and messages | `state`, `message`, `query_text`, `label_entry`, `key_run`, `properties`, `inventory` |
//! | Canvas | `input` (pointer and keys), `canvas` and `scene` (its picture), `view`, `viewport` |
//! | Other panels | `tool_palette`, `label_palette`, `text_field`, `label_field`, `properties_popup` |
//! | Look | `buttons`, `icons`, `help` |

mod buttons;
mod canvas;
mod help;
mod icons;
mod input;
mod inventory;
mod key_run;
mod label_entry;
mod label_field;
mod label_palette;
mod message;
mod properties;
mod properties_popup;
mod query_text;
mod scene;
mod state;
#[cfg(test)]
mod tests;
mod text_field;
mod tool_palette;
mod view;
mod viewport;

pub use buttons::{PALETTE_WIDTH, bond_name};
pub use canvas::canvas;
pub use help::KEYS;
pub use input::canvas_input;
pub use message::EditorMessage;
pub use state::Editor;
pub use text_field::text_field;
pub use tool_palette::palette;
pub use view::{Canvas, EditorViewState};
