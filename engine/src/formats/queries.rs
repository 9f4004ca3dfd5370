//! Queries from text and files: SMILES, InChI, molfiles and plain graphs, one or many.

use std::io;
use std::ops::ControlFlow;
use std::path::Path;

use super::container::{Content, for_each_file};
use super::detect::text_format;
use super::foreign::xml_root;
use super::input::FileName;
use super::table::{self, QueryCell};
use super::text::LineReader;
use super::{Input, QueryFault, ReadError, ReadOptions, ReadQuery};
use crate::chem::{
    INCHI_KEY_IS_NO_STRUCTURE, LineStructure, SyntaxError, is_inchi, is_inchi_key, opens_block,
    parse_cxsmiles, parse_inchi, split_smiles,
};
use crate::support::Progress;

/// Reads a SMILES, an InChI, a molfile, CDXML or a graph in gSpan text. Of several, it reads the
/// first.
pub fn parse_query(text: &str) -> ReadQuery {
    if !text.trim().contains(['\n', '\r']) && xml_root(text).is_none() {
        return match split_smiles(text) {
            // A space in a typed query is a slip. Taking the rest for a name would hide it.
            (_, None, name) if !name.is_empty() => line_query(text),
            _ => named_query(text),
        };
    }
    let queries = match queries_in(LineReader::of(text), &FileName::default()) {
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
    let (input, mut queries) = (Input::Path(path.to_owned()), Vec::new());
    let passed_over = for_each_file(&input, &Progress::default(), &mut |name, content| {
        queries.extend(match content {
            Content::Text(text) => queries_in(text, name)?,
            Content::Workbook(bytes) => cell_queries(table::workbook_query_cells(bytes)?),
        });
        Ok(ControlFlow::Continue(()))
    })?;
    if let Some(first) = queries.first_mut() {
        first.unsupported.extend(passed_over);
    }
    Ok(queries)
}

/// Each SMARTS of a file, with the number of its line: the first word, or the cell under the
/// heading `SMARTS`. A header and comments are passed.
pub fn read_lines(path: &Path) -> Result<Vec<(u64, String)>, ReadError> {
    let (input, mut patterns) = (Input::Path(path.to_owned()), Vec::new());
    for_each_file(&input, &Progress::default(), &mut |_, content| {
        patterns.extend(table::pattern_cells(&content.into_text()?.into_filled_lines()?));
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(patterns)
}

fn queries_in(mut text: LineReader, name: &FileName) -> io::Result<Vec<ReadQuery>> {
    match text_format(&mut text, name, &ReadOptions::default())? {
        Some(format) => format.queries(text),
        None => Ok(cell_queries(table::query_cells(text)?)),
    }
}

fn cell_queries(cells: Vec<QueryCell>) -> Vec<ReadQuery> {
    let query = |QueryCell { place, text, mut remarks }| {
        let mut read = match text.trim() {
            "" => ReadQuery::unreadable("there is no structure"),
            trimmed if trimmed.contains('\n') => parse_query(&text),
            line => named_query(line),
        };
        if let Err(QueryFault::Syntax(SyntaxError { cause, .. }) | QueryFault::Other(cause)) =
            &mut read.query
        {
            *cause = format!("{place}: {cause}");
        }
        read.unsupported.append(&mut remarks);
        read
    };
    cells.into_iter().map(query).collect()
}

/// A SMILES with its block, or an InChI, which a name may follow.
fn named_query(line: &str) -> ReadQuery {
    match split_smiles(line) {
        (smiles, Some(block), _) => line_query(&format!("{smiles} {block}")),
        (_, None, rest) if opens_block(rest) => line_query(line.trim()),
        (word, None, _) => line_query(word),
    }
}

fn line_query(text: &str) -> ReadQuery {
    let read = match is_inchi(text.trim()) {
        true => parse_inchi(text.trim()).map_err(QueryFault::Other),
        false if is_inchi_key(text.trim()) => {
            Err(QueryFault::Other(INCHI_KEY_IS_NO_STRUCTURE.into()))
        }
        false => parse_cxsmiles(text).map_err(QueryFault::Syntax),
    };
    match read.map(LineStructure::with_remarks) {
        Ok((drawing, unsupported)) => {
            ReadQuery { text: text.to_owned(), query: Ok(drawing), unsupported }
        }
        Err(fault) => ReadQuery::refused(text, fault),
    }
}
