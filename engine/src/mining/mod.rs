//! gSpan: finds the frequent fragments of a collection and the discriminative infrequent ones
//! (GBLENDER, section 2.2), and finds them again in any graph.

mod candidates;
mod miner;
mod projection;
#[cfg(test)]
mod tests;
mod tree;
mod trie;
mod walk;

pub use miner::{Mined, Thresholds, even_sample, mine};
pub use projection::{BATCH, Projection, Projector};
pub use tree::{FragmentId, FragmentKind, FragmentTree, TreeNode};
pub use trie::Trie;
pub use walk::walk;
