//! The search methods, one to a module, behind one trait.
//!
//! A [`Query`] is compiled to a [`Question`]. A [`Strategy`] narrows the records down to those that
//! are certain and those that are candidates, and [`Search`] verifies the candidates.

mod answer;
mod blend;
mod cross_filter;
mod eindex;
mod fg_star;
mod gblender;
mod highlight;
mod lookup;
mod memory;
mod near;
mod options;
mod own_index;
mod path_index;
mod question;
mod scan;
mod scope;
mod search;
mod sharpen;
mod strategy;
#[cfg(test)]
pub(crate) mod tests;
mod trace;
mod verify;

pub use answer::{Answer, SearchError};
pub use highlight::{Highlighter, Match};
pub use options::{Method, Mode, Options, Query};
pub use question::{Goal, MAX_QUERY_ATOMS, Question};
pub use search::Search;
pub use strategy::{Narrowed, Pace, Status, Strategy};
pub use trace::{Misfit, Trace};
pub use verify::Judge;
