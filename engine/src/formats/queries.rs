//! Queries from text and files: SMILES, molfiles and plain graphs, one or many.

use std::io;
use std::path::Path;

use super::read::{Format, is_comment};
use super::table::{self, split_smiles};
use super::text::{Piece, Text};
use super::{Input, Problem, ReadError, gspan, sdf};
use crate::chem::{Drawing, SyntaxError, parse_smiles};
use crate::support::Progress;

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
    fn refused(text: &str, fault: QueryFault) -> Self {
        Self { text: text.to_owned(), query: Err(fault), unsupported: Vec::new() }
    }

    fn unreadable(cause: impl ToString) -> Self {
        Self::refused("", QueryFault::Other(cause.to_string()))
    }

    /// A SMILES, which a name may follow.
    fn smiles(line: &str) -> Self {
        let (smiles, extension, _) = split_smiles(line);
        let remark = |block| format!("the CXSMILES extension {block} is ignored");
        Self {
            text: smiles.to_owned(),
            query: parse_smiles(smiles).map_err(QueryFault::Syntax),
            unsupported: extension.map(remark).into_iter().collect(),
        }
    }
}

/// Reads a SMILES, a molfile or a graph in gSpan text. Of several, it reads the first.
pub fn parse_query(text: &str) -> ReadQuery {
    if !text.trim().contains(['\n', '\r']) {
        return match split_smiles(text) {
            // A space in a typed query is a slip. Taking the rest for a name would hide it.
            (_, None, name) if !name.is_empty() => match parse_smiles(text) {
                Err(fault) => ReadQuery::refused(text, fault.into()),
                Ok(_) => ReadQuery::smiles(text),
            },
            _ => ReadQuery::smiles(text),
        };
    }
    let queries = match queries_in(Text::of(text), "") {
        Ok(queries) => queries,
        Err(cause) => return ReadQuery::unreadable(cause),
    };
    let others = queries.len().saturating_sub(1);
    let mut first =
        queries.into_iter().next().unwrap_or_else(|| ReadQuery::unreadable("there is no query"));
    if others > 0 {
        first.unsupported.push(format!("only the first of the {} structures is read", others + 1));
    }
    first
}

/// Reads every query of a file. One that cannot be read keeps its place.
pub fn read_queries(path: &Path) -> Result<Vec<ReadQuery>, ReadError> {
    let input = Input::Path(path.to_owned());
    let text = input.open_text(&Progress::default());
    text.and_then(|text| queries_in(text, &input.extension())).map_err(|cause| input.error(&cause))
}

/// The first word of each line, in a file of SMARTS and names. A header and comments are passed.
pub fn read_lines(path: &Path) -> Result<Vec<String>, ReadError> {
    let input = Input::Path(path.to_owned());
    let lines = input.open_text(&Progress::default()).and_then(Text::into_filled_lines);
    let lines = lines.map_err(|cause| input.error(&cause))?;
    let words = lines.iter().filter_map(|(_, line)| line.split_whitespace().next());
    let is_header = |word: &str| word.eq_ignore_ascii_case("smarts");
    Ok(words.filter(|word| !is_comment(word) && !is_header(word)).map(str::to_owned).collect())
}

pub(super) fn queries_in(mut text: Text, extension: &str) -> io::Result<Vec<ReadQuery>> {
    match Format::of(&mut text, extension)? {
        Format::Table => {
            let query = |cell: &String| match cell.trim() {
                "" => ReadQuery::unreadable("there is no structure"),
                trimmed if trimmed.contains('\n') => parse_query(cell),
                smiles => ReadQuery::smiles(smiles),
            };
            Ok(table::structure_cells(text)?.iter().map(query).collect())
        }
        Format::Sdf => numbered(text, sdf::cut, |piece| {
            Some(sdf::parse_molfile(piece)?.map(|molfile| {
                let text = molfile.title.clone();
                let (drawing, unsupported) = molfile.into_query();
                ReadQuery { text, query: Ok(drawing), unsupported }
            }))
        }),
        Format::Gspan => numbered(text, gspan::cut, |piece| {
            Some(gspan::parse(piece)?.map(|graph| ReadQuery {
                text: if graph.name.is_empty() {
                    String::new()
                } else {
                    format!("graph {}", graph.name)
                },
                query: Ok(graph.to_query()),
                unsupported: graph.left_out,
            }))
        }),
    }
}

/// Reads queries of several lines each. One with no title is called by its number.
fn numbered(
    mut text: Text,
    cut: fn(&mut Text) -> io::Result<Option<Piece>>,
    parse: fn(&Piece) -> Option<Result<ReadQuery, Problem>>,
) -> io::Result<Vec<ReadQuery>> {
    let mut queries = Vec::new();
    while let Some(piece) = cut(&mut text)? {
        let Some(read) = piece.within_limit().map_or_else(|it| Some(Err(it)), |it| parse(&it))
        else {
            continue;
        };
        let mut query = read.unwrap_or_else(|problem| ReadQuery::unreadable(problem));
        if query.text.is_empty() {
            query.text = format!("query {}", queries.len() + 1);
        }
        queries.push(query);
    }
    Ok(queries)
}
