//! Which records are listed, and in what order. This reads every hit, so it has progress.

use std::ops::Range;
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
    /// The hits that pass the filters.
    pub hits: Arc<RoaringBitmap>,
    /// The same in the order of a column, if they are sorted by one.
    sorted: Vec<RecordId>,
    /// Or else as ascending runs, which for millions take far less room.
    runs: Vec<RoaringBitmap>,
    /// The undecided records that pass the filters.
    pub undecided: Vec<RecordId>,
    /// Whether they are of a search that had not ended.
    pub is_partial: bool,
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
        let hits = Arc::new(filtered(collection, hits, &options.filters, progress)?);
        let mut rows = Self { hits: hits.clone(), ..Self::default() };
        match (options.sort, answer) {
            (Some(sort), _) => rows.sorted = sorted(collection, &hits, sort, progress)?,
            (None, Some(answer)) => rows.runs = best_first(collection, &hits, answer, progress)?,
            (None, None) => rows.runs.push((*hits).clone()),
        }
        if let Some(answer) = answer {
            let undecided = filtered(collection, &answer.undecided, &options.filters, progress)?;
            rows.undecided = undecided.iter().map(RecordId).collect();
            rows.is_partial = answer.is_partial;
        }
        collection.graphs().check_integrity()?;
        Ok(rows)
    }

    /// The hits in some of the rows. Rows past the end are left out.
    pub fn page(&self, rows: Range<usize>) -> impl ExactSizeIterator<Item = RecordId> {
        let mut skipped = rows.start as u64;
        let rest_of_runs = self.runs.iter().filter_map(move |run| {
            let first = u32::try_from(skipped).ok().and_then(|skipped| run.select(skipped));
            skipped = skipped.saturating_sub(run.len());
            Some(run.range(first?..).map(RecordId))
        });
        let mut rest = self.sorted.iter().copied().skip(rows.start).chain(rest_of_runs.flatten());
        let rows = rows.start..rows.end.min(self.hits.len() as usize);
        rows.map(move |_| rest.next().expect("each hit has a row"))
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
