//! Collections: where records and their index are kept, and how they change.
//!
//! A database is a folder of immutable, checksummed files and one manifest that names them. A
//! change writes new files and then replaces the manifest, so a reader sees all of it or none.
//! Samples and data files are indexed into the same files, in a cache or in memory.

mod build;
mod cache;
mod check;
mod checkpoint;
mod collection;
mod digest;
mod error;
mod folder;
mod manifest;
mod open;
mod problem;
mod record_reader;
mod review;
mod secondary;
mod segment;
mod source;
mod stamp;
#[cfg(test)]
mod tests;
mod text;
mod transaction;
mod update;
mod upgrade;
mod writer;

pub use build::create;
pub use check::{Checked, check};
pub use collection::{Collection, Sizes};
pub use error::StoreError;
pub use gblender_samples::{SAMPLES, Sample};
pub use manifest::FORMAT_VERSION;
pub use problem::RecordProblem;
pub use source::{OpenOptions, Source, sample};
pub use text::RecordText;
pub use update::{Updated, add, remove};
