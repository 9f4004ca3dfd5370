//! The answer to a query.

use std::sync::Arc;

use super::error::IntoError;
use super::list::check_columns;
use super::record::id_of;
use super::{Error, Record, RecordList};
use crate::analysis::{Filter, ListOptions, ResultSet};
use crate::depict::Highlight;
use crate::graph::RecordId;
use crate::search::Score;
use crate::support::Progress;

/// The records that answer a query. It never changes, and clones share it.
#[derive(Debug, Clone)]
pub struct Hits(pub(super) Arc<ResultSet>);

/// One record that answers a query.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// Its number.
    pub record: u32,
    /// How good it is, in a mode that ranks its hits.
    pub score: Option<Score>,
}

impl Hits {
    /// How many there are.
    pub fn count(&self) -> u64 {
        self.0.answer.hits.len()
    }

    /// Whether these are only the hits so far, of a search that goes on or was stopped.
    pub fn is_partial(&self) -> bool {
        self.0.answer.is_partial
    }

    /// Their numbers, ascending.
    pub fn records(&self) -> impl Iterator<Item = u32> {
        self.0.answer.hits.iter().map(|place| RecordId(place).number())
    }

    /// The hits with their scores, best first and then ascending.
    pub fn ranked(&self) -> impl Iterator<Item = Hit> {
        self.0.answer.ranked().map(|(id, score)| Hit { record: id.number(), score })
    }

    /// How good a hit is, in a mode that ranks its hits.
    pub fn score(&self, record: u32) -> Option<Score> {
        self.0.score(RecordId(record.checked_sub(1)?))
    }

    /// Those that pass all of some filters. Their [notices](Self::notices) count the records that a
    /// filter could not decide.
    pub fn filter(&self, filters: &[Filter], progress: &Progress) -> Result<Self, Error> {
        check_columns(&self.0.collection, filters.iter().filter_map(Filter::column))?;
        Ok(Self(Arc::new(self.0.filtered(filters, progress).map_err(IntoError::into_error)?)))
    }

    /// The records on which the matcher gave up, ascending. They may or may not be hits.
    pub fn undecided(&self) -> impl Iterator<Item = u32> {
        self.0.answer.undecided.iter().map(|place| RecordId(place).number())
    }

    /// A sentence on each reason why there may be more hits, such as too many tautomers. The user
    /// should be told of them.
    pub fn notices(&self) -> Vec<String> {
        let partial = self.is_partial().then(|| "not every record has been tested".to_owned());
        self.0.reasons_for_more_hits().chain(partial).collect()
    }

    /// How many records the indexes could not rule out.
    pub fn candidates(&self) -> u64 {
        self.0.answer.candidates
    }

    /// How many isomorphism tests were run.
    pub fn verified(&self) -> u64 {
        self.0.answer.verified
    }

    /// Filters and sorts the hits.
    pub fn list(&self, options: &ListOptions, progress: &Progress) -> Result<RecordList, Error> {
        let ResultSet { collection, answer, .. } = &*self.0;
        RecordList::new(collection, &answer.hits, Some(answer), options, progress)
    }

    /// The picture of a record as an SVG document. In a hit, one match is lit up.
    pub fn svg(&self, record: u32) -> Result<String, Error> {
        let collection = &self.0.collection;
        let found = self.0.matches(id_of(collection, record)?, 1).pop();
        Ok(Record::read(collection, record)?.svg_with(found.map(Highlight::from).as_ref()))
    }
}
