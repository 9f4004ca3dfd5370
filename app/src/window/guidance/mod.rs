//! Guidance in the window: a strip of next bonds under the canvas, remedies for a query with no
//! hits, and a palette of templates.
//!
//! `state` decides what to work out, `worker` does that in the background, and `suggestion` puts its
//! results in words. `strip`, `marks`, `hydride_note` and `templates` show them. `closure` keeps
//! closed rings tidy.

mod chip;
mod closure;
mod distance;
mod hydride_note;
mod marks;
mod placement;
mod state;
mod strip;
mod suggestion;
mod templates;
#[cfg(test)]
mod tests;
mod worker;

pub use marks::marks;
pub use state::{Guidance, GuidanceMessage};
pub use strip::{GuidanceViewState, strip};
pub use templates::templates;
