//! Chooses the column that names the records themselves, and not their target, assay or source.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::evidence::{CONVINCING, is_placeholder};
use super::headings::{PLAIN_NAME, is_about_something_else, name_rank};
use super::sample::{Row, TableSample};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct NameColumn {
    pub column: Option<usize>,
    /// For the rows in which that one is empty: most compounds of a database have only a number.
    pub spare: Option<usize>,
}

impl NameColumn {
    pub fn at(column: usize) -> Self {
        Self { column: Some(column), spare: None }
    }

    /// The column with the best heading for a name, or else the first whose values could be names.
    pub fn choose(
        sample: &TableSample,
        header: Option<usize>,
        structure: Option<usize>,
        width: usize,
    ) -> Self {
        let mut others = (0..width).filter(|&column| Some(column) != structure);
        let Some(headings) = header.map(|row| &sample.rows[row]) else {
            return Self { column: others.next(), spare: None };
        };
        let rows: Vec<_> = sample.rows_after(header).collect();
        let rank = |column| name_rank(headings.cell(column));
        let is_named = |row: &Row, column| !is_placeholder(row.cell(column));
        let is_suited = |&column: &usize| match rank(column) {
            0 => false,
            PLAIN_NAME => rows.iter().any(|row| !row.cell(column).is_empty()),
            _ => tells_structures_apart(&rows, column, structure),
        };
        let mut headed: Vec<_> = others.clone().filter(is_suited).collect();
        headed.sort_by_cached_key(|&column| Reverse(rank(column)));
        let Some(&best) = headed.first() else {
            let is_own = |column| !is_about_something_else(headings.cell(column));
            let column = others.find(|&column| is_own(column) && holds_names(&rows, column));
            return Self { column, spare: None };
        };
        let fills_gaps =
            |&column: &usize| rows.iter().any(|row| is_named(row, column) && !is_named(row, best));
        Self { spare: headed.into_iter().find(fills_gaps), ..Self::at(best) }
    }
}

/// A table of activities repeats a compound with its name. A value that many different structures
/// share belongs to something else, whatever its heading.
fn tells_structures_apart(rows: &[&Row], column: usize, structure: Option<usize>) -> bool {
    let named = rows.iter().filter(|row| !is_placeholder(row.cell(column)));
    let distinct = |column| named.clone().map(|row| row.cell(column)).collect::<FxHashSet<_>>();
    2 * distinct(column).len() > structure.map_or(0, |structure| distinct(structure).len())
}

fn holds_names(rows: &[&Row], column: usize) -> bool {
    let mut seen = FxHashSet::default();
    rows.iter().all(|row| {
        let cell = row.cell(column);
        cell.contains(char::is_alphabetic) && row.evidence(column) < CONVINCING && seen.insert(cell)
    })
}
