//! The orders in which records are listed.

use std::cmp::Ordering;

use roaring::RoaringBitmap;

use super::Column;
use super::value::Value;
use crate::graph::RecordId;
use crate::search::{Answer, SearchError};
use crate::store::Collection;
use crate::support::Progress;

/// An order by one column. In either direction numbers come before words, and blanks last.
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
    for rank in answer.groups().map(|(_, rank)| rank & hits) {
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
    progress: &Progress,
) -> Result<Vec<RecordId>, SearchError> {
    progress.begin("Sorting", hits.len());
    let mut keyed = Vec::with_capacity(hits.len() as usize);
    for record in hits.iter().map(RecordId) {
        progress.advance(1)?;
        keyed.push((Value::of(&sort.column.read(collection, record)?), record));
    }
    let turn = |order: Ordering| if sort.descending { order.reverse() } else { order };
    keyed.sort_by(|(a, _), (b, _)| match (a, b) {
        (Value::Number(a), Value::Number(b)) => turn(a.total_cmp(b)),
        (Value::Text(a), Value::Text(b)) => turn(a.cmp(b)),
        _ => a.rank().cmp(&b.rank()),
    });
    Ok(keyed.into_iter().map(|(_, record)| record).collect())
}
