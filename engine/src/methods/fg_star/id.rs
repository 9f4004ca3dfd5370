//! The id by which every part of the index knows a frequent subgraph.

use serde::{Deserialize, Serialize};

/// A frequent subgraph, by its place in the graph set order (Definition 3.5).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct FgId(pub u32);

impl FgId {
    pub fn place(self) -> usize {
        self.0 as usize
    }
}
