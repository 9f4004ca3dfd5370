//! How common each kind of node is in a collection, so that a plan can start from a rare one.

use rustc_hash::FxHashMap;

use crate::graph::FlatGraph;

/// Beyond the commonest few hundred kinds every node is rare, and which is rarest matters little.
const KINDS: usize = 256;

/// The commonest node words of some records. The default knows nothing, and suits any pattern.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct AtomStatistics {
    words: Vec<u32>,
    counts: Vec<u32>,
}

impl AtomStatistics {
    pub fn of<'a>(graphs: impl Iterator<Item = FlatGraph<'a>>) -> Self {
        let mut counts = FxHashMap::<u32, u32>::default();
        for &word in graphs.flat_map(|graph| graph.words) {
            *counts.entry(word).or_default() += 1;
        }
        let mut kinds: Vec<_> = counts.into_iter().collect();
        kinds.sort_unstable_by_key(|&(word, count)| (std::cmp::Reverse(count), word));
        let (words, counts) = kinds.into_iter().take(KINDS).unzip();
        Self { words, counts }
    }

    /// How many of the counted nodes have `value` under `mask`.
    pub(super) fn count(&self, mask: u32, value: u32) -> u32 {
        let kinds = self.words.iter().zip(&self.counts);
        kinds.fold(0, |sum, (word, &count)| {
            sum.wrapping_add(count * u32::from(word & mask == value))
        })
    }
}
