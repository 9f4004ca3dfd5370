//! Records, and those of them that answer a query.

use std::sync::Arc;

use super::Error;
use crate::graph::RecordId;
use crate::methods::Answer;
use crate::store::{self, OpenOptions, Source};
use crate::support::Progress;

/// Molecules or labelled graphs, indexed for searching. Clones share them.
///
/// Records are numbered from 1 in the order of the input, counting those that could not be read.
#[derive(Debug, Clone)]
pub struct Collection(pub(super) store::Collection);

impl Collection {
    /// Opens the path of a database or of a data file, or a sample such as `sample:drugs`.
    ///
    /// A data file is indexed the first time, and the index is kept in the user's cache folder.
    pub fn open(source: &str) -> Result<Self, Error> {
        let source = Source::parse(source).map_err(Error::new)?;
        let opened =
            store::Collection::open(&source, &OpenOptions::default(), &Progress::default());
        opened.map(Self).map_err(Error::new)
    }

    /// How many records can be found.
    pub fn records(&self) -> u64 {
        self.0.live().len()
    }

    /// A line for each record that was skipped or loaded with a warning, with its place and cause.
    pub fn problems(&self) -> Result<Vec<String>, Error> {
        let problems = self.0.problems().map_err(Error::new)?;
        Ok(problems.iter().map(|it| it.problem.to_string()).collect())
    }

    /// The name of a record, which may be empty.
    pub fn name(&self, record: u32) -> Result<String, Error> {
        let place = record.checked_sub(1).filter(|&place| self.0.live().contains(place));
        let place = place.ok_or_else(|| Error(format!("there is no record {record}")))?;
        self.0.text(RecordId(place)).map(|text| text.name).map_err(Error::new)
    }
}

/// The records that contain a query.
#[derive(Debug, Clone)]
pub struct Hits(pub(super) Arc<Answer>);

impl Hits {
    /// How many there are.
    pub fn count(&self) -> u64 {
        self.0.hits.len()
    }

    /// Their numbers, ascending.
    pub fn records(&self) -> impl Iterator<Item = u32> {
        self.0.hits.iter().map(|place| RecordId(place).number())
    }

    /// The records on which the matcher gave up, ascending. They may or may not contain the query.
    pub fn undecided(&self) -> impl Iterator<Item = u32> {
        self.0.undecided.iter().map(|place| RecordId(place).number())
    }
}
