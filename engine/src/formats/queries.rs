//! Queries from text and files: SMILES, molfiles and plain graphs, one or many.

use std::io;
use std::path::Path;

use super::detect::text_format;
use super::table::{self, split_smiles};
use super::text::{LineReader, is_comment};
use super::{Input, QueryFault, ReadError, ReadQuery};
use crate::chem::parse_smiles;
use crate::support::Progress;

/// Reads a SMILES, a molfile or a graph in gSpan text. Of several, it reads the first.
pub fn parse_query(text: &str) -> ReadQuery {
    if !text.trim().contains(['\n', '\r']) {
        return match split_smiles(text) {
            // A space in a typed query is a slip. Taking the rest for a name would hide it.
            (_, None, name) if !name.is_empty() => match parse_smiles(text) {
                Err(fault) => ReadQuery::refused(text, fault.into()),
                Ok(_) => smiles_query(text),
            },
            _ => smiles_query(text),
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
    let query = |cell: &String| match cell.trim() {
        "" => ReadQuery::unreadable("there is no structure"),
        trimmed if trimmed.contains('\n') => parse_query(cell),
        smiles => smiles_query(smiles),
    };
    Ok(table::structure_cells(text)?.iter().map(query).collect())
}

/// A SMILES, which a name may follow.
fn smiles_query(line: &str) -> ReadQuery {
    let (smiles, extension, _) = split_smiles(line);
    let remark = |block| format!("the CXSMILES extension {block} is ignored");
    ReadQuery {
        text: smiles.to_owned(),
        query: parse_smiles(smiles).map_err(QueryFault::Syntax),
        unsupported: extension.map(remark).into_iter().collect(),
    }
}
