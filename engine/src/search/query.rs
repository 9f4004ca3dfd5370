//! What is searched for.

use serde::{Deserialize, Serialize};

use crate::chem::Drawing;

/// The most atoms that a query may have.
pub const MAX_QUERY_ATOMS: usize = 2_000;

/// What to look for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Query {
    /// A sketch, or a SMILES, molfile or graph that was read into one.
    Drawing(Drawing),
    /// A SMARTS pattern, which is taken literally.
    Smarts(String),
}

impl Default for Query {
    fn default() -> Self {
        Self::Drawing(Drawing::default())
    }
}
