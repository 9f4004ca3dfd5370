//! Queries from text and files: SMILES, InChI, molfiles and plain graphs, one or many.

use std::io;
use std::path::Path;

use super::detect::text_format;
use super::table::{self, holds_smiles};
use super::text::{LineReader, is_comment};
use super::{Input, QueryFault, ReadError, ReadQuery};
use crate::chem::{
    LineStructure, is_inchi, opens_block, parse_cxsmiles, parse_inchi, split_smiles,
};
use crate::support::Progress;

const SAMPLED_BYTES: usize = 64 << 10;

/// Reads a SMILES, an InChI, a molfile or a graph in gSpan text. Of several, it reads the first.
pub fn parse_query(text: &str) -> ReadQuery {
    if !text.trim().contains(['\n', '\r']) {
        return match split_smiles(text) {
            // A space in a typed query is a slip. Taking the rest for a name would hide it.
            (_, None, name) if !name.is_empty() => line_query(text),
            _ => named_query(text),
        };
    }
    let queries = match queries_in(LineReader::of(text), "") {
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
    let lines = input.open_text(&Progress::default()).and_then(LineReader::into_filled_lines);
    let lines = lines.map_err(|cause| input.error(&cause))?;
    let words = lines.iter().filter_map(|(_, line)| line.split_whitespace().next());
    let is_header = |word: &str| word.eq_ignore_ascii_case("smarts");
    Ok(words.filter(|word| !is_comment(word) && !is_header(word)).map(str::to_owned).collect())
}

fn queries_in(mut text: LineReader, extension: &str) -> io::Result<Vec<ReadQuery>> {
    if let Some(format) = text_format(&mut text, extension)? {
        return format.queries(text);
    }
    if lists_inchi(text.ahead(SAMPLED_BYTES)?) {
        let lines = text.into_filled_lines()?;
        let lines = lines.iter().map(|(_, line)| line).filter(|line| !is_comment(line));
        let is_header = |line: &&String| {
            !is_inchi(first_cell(line)) && line.to_ascii_lowercase().contains("inchi")
        };
        return Ok(lines.skip_while(is_header).map(|line| named_query(first_cell(line))).collect());
    }
    let query = |cell: &String| match cell.trim() {
        "" => ReadQuery::unreadable("there is no structure"),
        trimmed if trimmed.contains('\n') => parse_query(cell),
        line => named_query(line),
    };
    Ok(table::structure_cells(text)?.iter().map(query).collect())
}

/// Whether lines start with an InChI, and have no SMILES beside it. The commas in an InChI would
/// make a table of them.
fn lists_inchi(head: &str) -> bool {
    let mut lines = head.lines().filter(|line| is_inchi(first_cell(line))).peekable();
    let has_smiles = |line: &str| line.split(['\t', ',', ';', ' ', '"']).any(holds_smiles);
    lines.peek().is_some() && !lines.any(has_smiles)
}

/// The line, or what is in quotes at its start.
fn first_cell(line: &str) -> &str {
    let line = line.trim();
    line.strip_prefix('"').and_then(|rest| rest.split('"').next()).unwrap_or(line)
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
        false => parse_cxsmiles(text).map_err(QueryFault::Syntax),
    };
    match read.map(LineStructure::with_remarks) {
        Ok((drawing, unsupported)) => {
            ReadQuery { text: text.to_owned(), query: Ok(drawing), unsupported }
        }
        Err(fault) => ReadQuery::refused(text, fault),
    }
}
