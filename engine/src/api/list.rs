//! Records that have been filtered and put in order.

use std::ops::Range;
use std::sync::Arc;

use roaring::RoaringBitmap;

use super::error::IntoError;
use super::{Error, ErrorKind};
use crate::analysis::{Column, ListOptions, Rows};
use crate::graph::RecordSet;
use crate::search::Answer;
use crate::store::Collection;
use crate::support::Progress;

/// The records that passed the filters of [`ListOptions`], in its order. Clones
/// share them.
#[derive(Debug, Clone, Default)]
pub struct RecordList(pub(super) Arc<Rows>);

impl RecordList {
    pub(super) fn new(
        collection: &Collection,
        hits: &RoaringBitmap,
        answer: Option<&Answer>,
        options: &ListOptions,
        progress: &Progress,
    ) -> Result<Self, Error> {
        check_columns(collection, options.columns())?;
        let rows = Rows::new(collection, hits, answer, options, progress);
        Ok(Self(Arc::new(rows.map_err(IntoError::into_error)?)))
    }

    /// How many there are.
    pub fn count(&self) -> u64 {
        self.0.hits.len()
    }

    /// Whether they are taken from hits that are [partial](super::Hits::is_partial).
    pub fn is_partial(&self) -> bool {
        self.0.is_partial
    }

    /// A sentence on the records that a filter could not decide, and on each guess at how a column is
    /// written. The user should be told of them.
    pub fn notices(&self) -> &[String] {
        &self.0.notices
    }

    /// Their numbers, in order.
    pub fn records(&self) -> impl ExactSizeIterator<Item = u32> {
        self.page(0..usize::MAX)
    }

    /// Those in some of the rows, which are counted from 0. Rows past the end are left out.
    pub fn page(&self, rows: Range<usize>) -> impl ExactSizeIterator<Item = u32> {
        self.0.page(rows).map(|id| id.number())
    }

    /// The undecided records that passed the filters, ascending. They are not among the others.
    pub fn undecided(&self) -> impl ExactSizeIterator<Item = u32> {
        self.0.undecided.iter().map(|id| id.number())
    }

    /// The records without their order, for the [`scope`](crate::SearchOptions::scope) of a search.
    pub fn to_set(&self) -> RecordSet {
        RecordSet(self.0.hits.clone())
    }
}

pub(super) fn check_columns(
    collection: &Collection,
    columns: impl IntoIterator<Item = Column>,
) -> Result<(), Error> {
    let all = Column::all(collection);
    columns.into_iter().find(|column| !all.contains(column)).map_or(Ok(()), |column| {
        Err(Error::new(ErrorKind::NotFound, format!("this collection has no column {column:?}")))
    })
}
