//! The public interface, but for the plain options and enums that `lib.rs` takes from their modules.
//!
//! What is here is promised for good, so it wraps the engine's own types, which stay free to change.
//! Records go by their numbers, and come out as iterators, so that nothing tells how they are stored.

mod collection;
mod database;
mod error;
mod export;
mod hits;
mod info;
mod list;
mod notice;
mod plot;
mod problem;
mod query;
mod record;
mod remedy;
mod rgroups;
mod searcher;
mod session;
mod source;
#[cfg(test)]
mod tests;
mod wrapper;

pub use collection::Collection;
pub use database::{Change, Check, Database};
pub use error::{Error, ErrorKind, IntoError};
pub use export::{Exported, Exporter};
pub use hits::{Hit, Hits};
pub use info::Info;
pub use list::RecordList;
pub use notice::Notice;
pub use plot::Plot;
pub use problem::Problem;
pub use query::{Query, QueryEntry};
pub use record::Record;
pub use remedy::Remedy;
pub use rgroups::{GroupTallies, GroupTally, RGroups};
pub use searcher::Searcher;
pub use session::{Action, Session, Update};
pub use wrapper::Wrapper;
