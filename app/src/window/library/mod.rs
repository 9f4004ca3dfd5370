//! Ready-made structures: the built-in templates, and the user's own templates and queries.
//! Their dialog is `dialogs::library`.

mod built_in;
mod stored;

pub use built_in::built_in_templates;
pub use stored::{Entry, Library, Section, is_valid};
