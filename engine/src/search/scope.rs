//! The records that a search covers.

use std::sync::OnceLock;

use roaring::RoaringBitmap;

use crate::methods::Candidates;
use crate::store::Collection;

#[derive(Debug)]
pub(super) struct Scope {
    /// The live records that were asked for.
    pub records: RoaringBitmap,
    /// Those of them that no index knows, because they are over its budget.
    pub unindexed: RoaringBitmap,
    /// Those that spell an oxide with charges. Like an index, it is found on first use and kept.
    pub charged_oxides: OnceLock<RoaringBitmap>,
}

impl Scope {
    pub fn new(collection: &Collection, only: Option<&RoaringBitmap>) -> Self {
        let (live, index) = (collection.live(), collection.index());
        let records = only.map_or_else(|| live.clone(), |only| only & live);
        let unindexed = index.over_budget() & &records;
        Self { records, unindexed, charged_oxides: OnceLock::new() }
    }

    /// Adds the records that no index knows, and drops those that are not covered.
    pub fn complete(&self, mut candidates: Candidates) -> Candidates {
        if !self.unindexed.is_empty() {
            candidates.unverified |= &self.unindexed;
        }
        candidates.certain &= &self.records;
        candidates.unverified &= &self.records;
        candidates.unverified -= &candidates.certain;
        candidates
    }
}
