//! Offers the records that go by what is typed in the query field, when that is no structure.

mod popup;
mod state;

pub use popup::show;
pub use state::{Names, Offer};
