//! The search methods, one to a module, behind one trait.
//!
//! A [`Strategy`] narrows the records of a collection down to the [`Candidates`] of a pattern.
//! Compiling the pattern and verifying the candidates is the job of `search`.

mod blend;
mod cross_filter;
mod eindex;
mod error;
mod fg_star;
mod gblender;
mod method;
mod own_index;
mod path_index;
mod prefetched;
mod registry;
mod scan;
mod similar;
mod strategy;
mod subquery;
mod verifier;

pub use error::SearchError;
pub use method::{Direction, Method, Schedule};
pub use prefetched::Prefetched;
pub use registry::strategy;
pub use similar::{Nearest, SimilarityQuery};
pub use strategy::{Candidates, Reads, Status, Strategy};
pub use subquery::{Subquery, SubqueryBatch, SubqueryFilter};
pub use verifier::Verifier;
