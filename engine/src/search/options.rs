//! The mode, the method and the switches of a search, which travel together.

use super::Mode;
use crate::graph::RecordSet;
use crate::methods::Method;

/// How to search. Start from the default, which is a plain substructure search, and set fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// When a record is a hit.
    pub mode: Mode,
    /// How the hits are found.
    pub method: Method,
    /// Whether the stereo marks of the query must match.
    pub stereo: bool,
    /// Whether a tautomer of a drawn query is as good as the query. SMARTS has none.
    pub tautomers: bool,
    /// The only records to search. `None` is all of them.
    pub scope: Option<RecordSet>,
}
