//! Finds the SMARTS in a list or a table of them.
//!
//! Too much text is valid SMARTS for the cells to show which column is meant, so only a heading does.

use super::cells::Splitter;
use super::headings::bare;
use crate::formats::text::is_comment;

/// The header comes within this many lines.
const LEADING_LINES: usize = 20;

/// The cell under the heading `SMARTS`, or else the first word, of each numbered line.
pub(in crate::formats) fn pattern_cells(lines: &[(u64, String)]) -> Vec<(u64, String)> {
    let is_heading = |cell: &str| bare(cell) == "smarts";
    let header = lines.iter().take(LEADING_LINES).enumerate().find_map(|(place, (_, line))| {
        ['\t', ',', ';'].map(Splitter::Delimiter).into_iter().find_map(|splitter| {
            let cells = Some(splitter.split(line)).filter(|cells| cells.len() > 1)?;
            Some((place + 1, splitter, cells.iter().position(|cell| is_heading(cell))?))
        })
    });
    let (first, splitter, column) = header.unwrap_or((0, Splitter::Words(2), 0));
    let pattern = |(number, line): &(u64, String)| {
        let cells = splitter.split(line);
        let word = cells.get(column).and_then(|cell| cell.split_whitespace().next());
        let is_empty = cells.iter().all(|cell| cell.trim().is_empty());
        let is_query = !is_empty && !is_comment(line) && !word.is_some_and(is_heading);
        is_query.then(|| (*number, word.unwrap_or_default().to_owned()))
    };
    lines[first..].iter().filter_map(pattern).collect()
}
