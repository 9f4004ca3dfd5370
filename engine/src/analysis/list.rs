//! Which records are listed, and in what order. This reads every hit, so it has progress.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::sort::{best_first, sorted};
use super::{Column, Filter, Sort};
use crate::graph::RecordId;
use crate::search::{Answer, SearchError};
use crate::store::Collection;
use crate::support::Progress;

/// How to list records. Start from the default, which lists all of them, and set fields.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ListOptions {
    /// `None` is the list's own order: hits with the best score and then the fewest atoms first,
    /// and a whole collection as in its file.
    pub sort: Option<Sort>,
    /// The conditions, all of which a record must meet.
    pub filters: Vec<Filter>,
}

impl ListOptions {
    /// The columns that are sorted or filtered by.
    pub(crate) fn columns(&self) -> impl Iterator<Item = Column> {
        self.filters.iter().filter_map(Filter::column).chain(self.sort.map(|sort| sort.column))
    }
}

/// The records of a list, in order.
#[derive(Debug, Default)]
pub struct Rows {
    /// The hits that pass the filters, and after them the undecided records that do.
    pub records: Vec<RecordId>,
    /// The hits that pass the filters.
    pub hits: Arc<RoaringBitmap>,
}

impl Rows {
    /// Lists `hits`. They are those of `answer`, or without one, records that are being browsed.
    pub fn new(
        collection: &Collection,
        hits: &RoaringBitmap,
        answer: Option<&Answer>,
        options: &ListOptions,
        progress: &Progress,
    ) -> Result<Self, SearchError> {
        let hits = filtered(collection, hits, &options.filters, progress)?;
        let mut records = match (options.sort, answer) {
            (Some(sort), _) => sorted(collection, &hits, sort, progress)?,
            (None, Some(answer)) => best_first(collection, &hits, answer, progress)?,
            (None, None) => hits.iter().map(RecordId).collect(),
        };
        if let Some(answer) = answer {
            let undecided = filtered(collection, &answer.undecided, &options.filters, progress)?;
            records.extend(undecided.iter().map(RecordId));
        }
        collection.graphs().check_integrity()?;
        Ok(Self { records, hits: Arc::new(hits) })
    }

    /// The listed records without the undecided ones.
    pub fn decided(&self) -> &[RecordId] {
        &self.records[..self.hits.len() as usize]
    }
}

fn filtered(
    collection: &Collection,
    records: &RoaringBitmap,
    filters: &[Filter],
    progress: &Progress,
) -> Result<RoaringBitmap, SearchError> {
    let mut passed = records.clone();
    for filter in filters {
        progress.begin("Filtering", passed.len());
        for place in std::mem::take(&mut passed) {
            progress.advance(1)?;
            if filter.passes(collection, RecordId(place))? {
                passed.insert(place);
            }
        }
    }
    Ok(passed)
}
