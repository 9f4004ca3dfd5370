//! A query as a format hands it on: its drawing or its fault, and what was lost in reading it.

use std::io;

use super::Problem;
use super::text::{LineReader, RawRecord};
use crate::chem::{Drawing, SyntaxError};

/// A query as it was read.
#[derive(Debug, Clone, PartialEq)]
pub struct ReadQuery {
    /// What results call it: its SMILES, its title, or its number in the file.
    pub text: String,
    /// The drawing, or why there is none.
    pub query: Result<Drawing, QueryFault>,
    /// Each feature that the drawing cannot hold, and that a search therefore does not honour.
    pub unsupported: Vec<String>,
}

/// Why a text is no query.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum QueryFault {
    /// The fault lies in [`ReadQuery::text`], at a column.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("{0}")]
    Other(String),
}

impl ReadQuery {
    pub(super) fn refused(text: &str, fault: QueryFault) -> Self {
        Self { text: text.to_owned(), query: Err(fault), unsupported: Vec::new() }
    }

    pub(super) fn unreadable(cause: impl ToString) -> Self {
        Self::refused("", QueryFault::Other(cause.to_string()))
    }
}

/// Reads queries of several lines each. One with no title is called by its number.
pub(super) fn numbered_queries(
    mut text: LineReader,
    next_record: fn(&mut LineReader) -> io::Result<Option<RawRecord>>,
    parse: fn(&RawRecord) -> Option<Result<ReadQuery, Problem>>,
) -> io::Result<Vec<ReadQuery>> {
    let mut queries = Vec::new();
    while let Some(raw) = next_record(&mut text)? {
        let Some(read) = raw.within_limit().map_or_else(|it| Some(Err(it)), |it| parse(&it)) else {
            continue;
        };
        let mut query = read.unwrap_or_else(ReadQuery::unreadable);
        if query.text.is_empty() {
            query.text = format!("query {}", queries.len() + 1);
        }
        queries.push(query);
    }
    Ok(queries)
}
