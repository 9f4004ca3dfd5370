//! Which records are listed, and in what order. This reads every hit, so it has progress.

use std::ops::Range;
use std::sync::Arc;

use roaring::RoaringBitmap;

use super::filter::filtered;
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
    /// `None` is the list's own order: hits with the best score first, and then those with the
    /// fewest atoms unless the score is a similarity; a whole collection as in its file.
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
    /// A sentence on each guess, and on the records that a filter could not decide.
    pub notices: Vec<String>,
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
        let (ListOptions { filters, .. }, mut rows) = (options, Self::default());
        let hits = Arc::new(filtered(collection, hits, filters, &mut rows.notices, progress)?);
        rows.hits = hits.clone();
        match (options.sort, answer) {
            (Some(sort), _) => {
                rows.sorted = sorted(collection, &hits, sort, &mut rows.notices, progress)?
            }
            (None, Some(answer)) => rows.runs = best_first(collection, &hits, answer, progress)?,
            (None, None) => rows.runs.push((*hits).clone()),
        }
        if let Some(answer) = answer {
            let undecided =
                filtered(collection, &answer.undecided, filters, &mut Vec::new(), progress)?;
            rows.undecided = undecided.iter().map(RecordId).collect();
            rows.is_partial = answer.is_partial;
        }
        collection.graphs().check_integrity()?;
        Ok(rows)
    }

    /// The row of a hit.
    pub fn row_of(&self, record: RecordId) -> Option<usize> {
        let Some(run) = self.runs.iter().position(|run| run.contains(record.0)) else {
            return self.sorted.iter().position(|&it| it == record);
        };
        let before: u64 = self.runs[..run].iter().map(RoaringBitmap::len).sum();
        Some((before + self.runs[run].rank(record.0)) as usize - 1)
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
