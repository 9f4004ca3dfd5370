//! Files as people save them, read into records and queries, and drawings written as text.
//!
//! `input` and `text` turn any file into lines. `read` tells the format from those lines. Each
//! format cuts them into one piece per record, and `loader` parses the pieces on all cores.

mod encoding;
pub mod export;
mod gspan;
mod input;
mod loader;
mod molfile;
mod queries;
mod read;
mod record;
mod sdf;
mod synthetic;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tudataset;

pub use gspan::write_gspan;
pub use input::Input;
pub use molfile::write_molfile;
pub use queries::{QueryFault, ReadQuery, parse_query, read_lines, read_queries};
pub use read::{preview, read};
pub use record::{Entry, Problem, ReadError, ReadOptions, Record, Schema};
pub use synthetic::Synthetic;
pub use table::{Preview, distinct_titles};
