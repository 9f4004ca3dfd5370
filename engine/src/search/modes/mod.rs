//! One module for each [`Mode`]. It compiles, filters, verifies and highlights.

mod contained_in;
pub(super) mod contains;
mod exact;
mod near;
mod similar;

use super::{CompiledQuery, Mode, Query, SearchError, SearchOptions};
use crate::store::Collection;

/// Makes a query ready for a collection, or says why it cannot be searched for.
pub fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<Box<dyn CompiledQuery>, SearchError> {
    Ok(match options.mode {
        Mode::Contains => Box::new(contains::compile(collection, query, options)?),
        Mode::ContainedIn => Box::new(contained_in::compile(collection, query, options)?),
        Mode::Near { missing } => Box::new(near::compile(collection, query, options, missing)?),
        Mode::Exact => Box::new(exact::compile(collection, query, options)?),
        Mode::Similar { threshold, top } => {
            Box::new(similar::compile(collection, query, threshold, top)?)
        }
    })
}
