//! The answers of earlier steps, which make undo free and narrow a query that has grown.

use std::collections::VecDeque;

use roaring::RoaringBitmap;

use crate::matching::Pattern;

/// The most answers that are kept, and the most bytes of those before the last.
const KEPT: usize = 64;
const MOST_BYTES: usize = 32 << 20;

/// Patterns with their hits, newest first.
#[derive(Debug, Default)]
pub(super) struct ResultCache(VecDeque<(Pattern, RoaringBitmap)>);

impl ResultCache {
    pub fn keep(&mut self, pattern: &Pattern, hits: &RoaringBitmap) {
        self.0.retain(|(known, _)| known != pattern);
        let mut bytes = 0;
        self.0.truncate(KEPT - 1);
        self.0.retain(|(_, hits)| {
            bytes += hits.serialized_size();
            bytes <= MOST_BYTES
        });
        self.0.push_front((pattern.clone(), hits.clone()));
    }

    pub fn hits_of(&self, pattern: &Pattern) -> Option<&RoaringBitmap> {
        self.0.iter().find(|(known, _)| known == pattern).map(|(_, hits)| hits)
    }

    /// The smallest answer that is sure to hold every hit of `pattern`. Drawing is not monotone:
    /// the bond that closes an aromatic ring changes the five before it, so the last step's
    /// answer will not always do.
    pub fn bound_of(&self, pattern: &Pattern) -> Option<&RoaringBitmap> {
        let weaker = self.0.iter().filter(|(known, _)| pattern.grew_from(known));
        weaker.map(|(_, hits)| hits).min_by_key(|hits| hits.len())
    }
}
