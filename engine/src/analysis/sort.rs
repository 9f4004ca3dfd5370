//! The orders in which records are listed.

use rayon::prelude::*;
use roaring::RoaringBitmap;

use super::Column;
use super::batches::for_each_record;
use super::values::Values;
use crate::graph::RecordId;
use crate::search::{Answer, Score, SearchError};
use crate::store::Collection;
use crate::support::Progress;

/// An order by one column. In either direction numbers come first, then dates, then words, and
/// last the cells with no value, such as blanks and `n.d.`
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Sort {
    /// What is compared.
    pub column: Column,
    /// Whether the greatest comes first.
    pub descending: bool,
}

impl Sort {
    /// The least first.
    pub fn ascending(column: Column) -> Self {
        Self { column, descending: false }
    }

    /// The greatest first.
    pub fn descending(column: Column) -> Self {
        Self { column, descending: true }
    }
}

/// The hits as sets of one rank and one size: the best rank first, and within it the smallest size.
pub(super) fn best_first(
    collection: &Collection,
    hits: &RoaringBitmap,
    answer: &Answer,
    progress: &Progress,
) -> Result<Vec<RoaringBitmap>, SearchError> {
    progress.begin("Sorting", 0);
    let mut runs = Vec::new();
    for (score, rank) in answer.groups().map(|(score, rank)| (score, rank & hits)) {
        if matches!(score, Some(Score::Similarity(_))) {
            runs.extend(Some(rank).filter(|run| !run.is_empty()));
            continue;
        }
        let mut by_size: Vec<RoaringBitmap> = Vec::new();
        for record in rank.iter().map(RecordId) {
            progress.check()?;
            let size = match collection.graphs().size(record) {
                u8::MAX => collection.graphs().get(record).view().node_count(),
                size => size.into(),
            };
            by_size.resize_with(by_size.len().max(size + 1), RoaringBitmap::new);
            by_size[size].try_push(record.0).ok();
        }
        runs.extend(by_size.into_iter().filter(|run| !run.is_empty()));
    }
    Ok(runs)
}

pub(super) fn sorted(
    collection: &Collection,
    hits: &RoaringBitmap,
    sort: Sort,
    notices: &mut Vec<String>,
    progress: &Progress,
) -> Result<Vec<RecordId>, SearchError> {
    let mut keyed = Values::with(collection, &[sort.column], progress, notices, |values| {
        progress.begin("Sorting", hits.len());
        let mut keyed = Vec::with_capacity(hits.len() as usize);
        let value = |record| values[0].get(record);
        for_each_record(hits.iter(), progress, value, |record, value| keyed.push((value, record)))?;
        Ok(keyed)
    })?;
    keyed.par_sort_unstable_by(|a, b| a.0.order(&b.0, sort.descending).then(a.1.cmp(&b.1)));
    Ok(keyed.into_iter().map(|(_, record)| record).collect())
}
