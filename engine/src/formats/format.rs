//! The trait that every input format of text implements.

use std::io;

use super::loader::Loader;
use super::text::LineReader;
use super::{ReadOptions, ReadQuery};

/// A format that records and queries are read from. `detect` lists them.
pub(super) trait TextFormat {
    /// Whether a file that starts with these whole lines is in this format.
    fn recognises(&self, head: &str) -> bool;

    /// The extensions, in lower case, that select it if no format recognises the content.
    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Hands every record to `loader`.
    fn load(&self, text: LineReader, options: &ReadOptions, loader: &mut Loader) -> io::Result<()>;

    /// Reads every record as a query. One that cannot be read keeps its place.
    fn queries(&self, text: LineReader) -> io::Result<Vec<ReadQuery>>;
}
