//! Files as people save them, read into records and queries, and drawings written as text.
//!
//! `container` takes off compression and archives, and `text` turns each file inside into lines.
//! `detect` tells the format from those lines, and `foreign` names those that are not read. Each
//! format splits the lines into records, and `loader` parses those on all cores.
//!
//! A new format of text is a file that implements `TextFormat`, and an entry in `detect`.

mod cdxml;
mod container;
mod detect;
mod encoding;
pub mod export;
mod foreign;
mod format;
mod gspan;
mod input;
mod loader;
mod molfile;
mod queries;
mod read;
mod read_query;
mod record;
mod repeats;
mod reread;
mod sdf;
mod smiles;
mod synthetic;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tudataset;
pub mod value;

pub use gspan::write_gspan;
pub use input::Input;
pub use molfile::write_molfile;
pub use queries::{parse_query, read_lines, read_queries};
pub use read::{preview, read};
pub use read_query::{QueryFault, ReadQuery};
pub use record::{Entry, Notice, Problem, ReadError, ReadOptions, Record, Schema};
pub use reread::reread;
pub use synthetic::Synthetic;
pub use table::{Preview, distinct_titles};
