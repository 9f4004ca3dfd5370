//! A query and its options, and one module for each mode.
//!
//! [`compile`] turns a [`Query`] into a [`CompiledQuery`] of the [`Mode`] that is asked for. A
//! [`Searcher`] runs that with one of the methods, which gives an [`Answer`].

mod answer;
mod compiled;
mod context;
mod envelope;
mod highlight;
mod mode;
mod modes;
mod options;
mod pattern;
mod query;
mod scope;
mod searcher;
#[cfg(test)]
mod segment_tests;
#[cfg(test)]
mod similar_tests;
mod smarts_bonds;
#[cfg(test)]
pub(crate) mod tests;
mod trace;
mod union;
#[cfg(test)]
mod union_tests;
mod verify;
mod waves;

pub use answer::{Answer, Rank, Score};
pub use compiled::CompiledQuery;
pub use highlight::{Match, MatchLimit};
pub use mode::Mode;
pub use modes::compile;
pub use options::SearchOptions;
pub use pattern::alternatives;
pub use query::{MAX_QUERY_ATOMS, Query};
pub use searcher::{Search, Searcher};
pub use trace::{Mismatch, Trace};
pub use waves::{FIRST_PAGE, HitOrder};

pub use crate::methods::SearchError;
