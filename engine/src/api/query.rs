//! Queries from text and from files.

use std::path::Path;
use std::sync::Arc;

use super::error::IntoError;
use super::{Error, ErrorKind};
use crate::chem::{Drawing, parse_smarts, parse_smiles};
use crate::formats::{ReadQuery, parse_query, read_lines, read_queries};
use crate::search;

/// What to look for: a structure, a SMARTS pattern or a plain graph. Clones share it.
#[derive(Debug, Clone)]
pub struct Query(pub(super) Arc<search::Query>);

/// A query as it was read from a text or a file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryEntry {
    /// What results call it: its SMILES or SMARTS, its title, or its number in the file.
    pub title: String,
    /// The query, or why there is none. The column of a syntax error is one of `title`.
    pub query: Result<Query, Error>,
    /// Each feature of the text that a search does not honour. The user should be told of them.
    pub unsupported: Vec<String>,
}

impl Query {
    /// A structure, which matches as if it had been drawn. A CXSMILES block may follow it.
    ///
    /// A block with a feature that no search honours is refused. [`QueryEntry::parse`] reads the
    /// rest of such a block, and names the feature.
    pub fn smiles(text: &str) -> Result<Self, Error> {
        parse_smiles(text).map(Self::drawn).map_err(IntoError::into_error)
    }

    /// A pattern, which is taken literally.
    pub fn smarts(text: &str) -> Result<Self, Error> {
        parse_smarts(text, false).map_err(IntoError::into_error)?;
        Ok(Self(Arc::new(search::Query::Smarts(text.to_owned()))))
    }

    fn drawn(drawing: Drawing) -> Self {
        Self(Arc::new(search::Query::Drawing(drawing)))
    }
}

impl QueryEntry {
    /// Reads a SMILES, a CXSMILES, an InChI, a molfile, CDXML or a graph in gSpan text. Of
    /// several, it reads the first.
    pub fn parse(text: &str) -> Self {
        Self::drawn(parse_query(text))
    }

    /// Reads a SMARTS.
    pub fn parse_smarts(text: &str) -> Self {
        Self { title: text.to_owned(), query: Query::smarts(text), unsupported: Vec::new() }
    }

    /// Reads every query of a file: lines, a table or a workbook of SMILES or InChI, SDF records,
    /// or graphs. One that cannot be read keeps its place, and its error names its line.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let read = read_queries(path.as_ref()).map_err(IntoError::into_error)?;
        Ok(read.into_iter().map(Self::drawn).collect())
    }

    /// Reads a file with a SMARTS at the start of each line, or in a column headed `SMARTS`.
    pub fn read_smarts_file(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let lines = read_lines(path.as_ref()).map_err(IntoError::into_error)?;
        let entry = |(line, text): (u64, String)| {
            let query = match text.is_empty() {
                true => Err(Error::new(ErrorKind::Refused, "there is no pattern")),
                false => Query::smarts(&text),
            };
            let query = query.map_err(|error| error.in_line(line));
            Self { title: text, query, unsupported: Vec::new() }
        };
        Ok(lines.into_iter().map(entry).collect())
    }

    fn drawn(ReadQuery { text, query, unsupported }: ReadQuery) -> Self {
        Self {
            title: text,
            query: query.map(Query::drawn).map_err(IntoError::into_error),
            unsupported,
        }
    }
}
