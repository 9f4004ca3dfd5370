//! Records that can be searched.

use super::error::IntoError;
use super::record::id_of;
use super::{Error, ErrorKind, Info, Notice, Problem, Record, RecordList};
use crate::analysis::{Column, Filter, ListOptions, find_by_name, parse_filter};
use crate::graph::Kind;
use crate::store::{self, OpenOptions, Source};
use crate::support::Progress;

/// Molecules or labelled graphs, indexed for searching. It never changes, whatever happens to its
/// database, and clones share it.
///
/// Records are numbered from 1 in the order of the input, counting those that could not be read.
#[derive(Debug, Clone)]
pub struct Collection(pub(super) store::Collection);

impl Collection {
    /// Opens the path of a database or of a data file, or a sample such as `sample:drugs`.
    ///
    /// A data file is indexed the first time. Unless it is tiny, the index is kept in the user's
    /// cache folder.
    pub fn open(source: &str) -> Result<Self, Error> {
        Self::open_with(&Source::parse(source)?, &OpenOptions::default(), &Progress::default())
    }

    /// As [`Collection::open`], with a choice of columns and index parameters, and with progress.
    ///
    /// A database that was built with other parameters is indexed again, in memory.
    pub fn open_with(
        source: &Source,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<Self, Error> {
        store::Collection::open(source, options, progress).map(Self).map_err(IntoError::into_error)
    }

    /// What it was opened from.
    pub fn source(&self) -> Option<&Source> {
        self.0.source()
    }

    /// Whether it holds molecules or plain graphs.
    pub fn kind(&self) -> Kind {
        self.0.kind()
    }

    /// How many records can be found.
    pub fn records(&self) -> u64 {
        self.0.live().len()
    }

    /// Its other counts, its index parameters and its sizes.
    pub fn info(&self) -> Info {
        Info::of(&self.0)
    }

    /// How its data files were read, and what may be missing from it: the columns that were taken,
    /// sheets and files that were passed over. The user should be told of them.
    pub fn notices(&self) -> Vec<Notice> {
        self.0.notices().into_iter().map(Notice).collect()
    }

    /// A line for each of [`Collection::record_problems`], with its place and cause.
    pub fn problems(&self) -> Result<Vec<String>, Error> {
        Ok(self.record_problems()?.iter().map(Problem::to_string).collect())
    }

    /// The records that were skipped or loaded with a warning, in order.
    ///
    /// Of the files that were read together, it has the first 10,000 of each kind. [`Info`] counts
    /// them all.
    pub fn record_problems(&self) -> Result<Vec<Problem>, Error> {
        Ok(self.0.problems().map_err(IntoError::into_error)?.into_iter().map(Problem).collect())
    }

    /// Reads a record. Many are read fastest in ascending order.
    pub fn record(&self, record: u32) -> Result<Record, Error> {
        Record::read(&self.0, record)
    }

    /// The name of a record, which may be empty.
    pub fn name(&self, record: u32) -> Result<String, Error> {
        let text = self.0.text(id_of(&self.0, record)?);
        text.map(|text| text.name).map_err(IntoError::into_error)
    }

    /// The titles of the file's own columns or SD fields, but for the structure. A column that the
    /// names were taken from is among them, unless it is headed `Name`.
    pub fn fields(&self) -> &[String] {
        self.0.columns()
    }

    /// Every column that its records can be sorted and filtered by, in the order of a table.
    pub fn columns(&self) -> Vec<Column> {
        Column::all(&self.0)
    }

    /// The same without [`Column::Size`] and [`Column::Weight`] where computed columns say as much.
    pub fn table_columns(&self) -> Vec<Column> {
        Column::distinct(&self.0)
    }

    /// The heading of a column.
    pub fn column_title(&self, column: Column) -> &str {
        column.title(&self.0)
    }

    /// The column with this heading, in these letters or else in any case. One of the file's own
    /// comes before one of ours.
    pub fn column(&self, title: &str) -> Result<Column, Error> {
        let unknown = || Error::new(ErrorKind::NotFound, Column::unknown(&self.0, title));
        Column::titled(&self.0, title).ok_or_else(unknown)
    }

    /// Reads a condition such as `IC50 (nM) < 10`: the heading of a column, one of `<`, `<=`, `>`,
    /// `>=`, `=`, `!=` and `~` for "contains the text", and a value.
    pub fn parse_filter(&self, condition: &str) -> Result<Filter, Error> {
        parse_filter(&self.0, condition).map_err(IntoError::into_error)
    }

    /// Up to `limit` records that go by a name or an id, in either case. First come those with just
    /// that name, then those with just that in a field, and then those with it in their name.
    pub fn find(&self, name: &str, limit: usize, progress: &Progress) -> Result<Vec<u32>, Error> {
        let found = find_by_name(&self.0, name, limit, progress).map_err(IntoError::into_error)?;
        Ok(found.into_iter().map(|id| id.number()).collect())
    }

    /// Filters and sorts all its records.
    pub fn list(&self, options: &ListOptions, progress: &Progress) -> Result<RecordList, Error> {
        RecordList::new(&self.0, self.0.live(), None, options, progress)
    }
}
