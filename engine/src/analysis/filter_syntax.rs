//! Reads a filter that is written as `IC50 (nM) < 10`.

use super::{Column, Filter, Operator};
use crate::store::Collection;

/// Longer signs come before the shorter ones that they start with. `~` is "contains the text".
const SIGNS: &[(&str, Option<Operator>)] = &[
    ("<=", Some(Operator::AtMost)),
    (">=", Some(Operator::AtLeast)),
    ("!=", Some(Operator::NotEqual)),
    ("<>", Some(Operator::NotEqual)),
    ("==", Some(Operator::Equal)),
    ("≤", Some(Operator::AtMost)),
    ("≥", Some(Operator::AtLeast)),
    ("≠", Some(Operator::NotEqual)),
    ("<", Some(Operator::Less)),
    (">", Some(Operator::Greater)),
    ("=", Some(Operator::Equal)),
    ("~", None),
];

#[derive(Debug, thiserror::Error)]
pub enum FilterError {
    #[error("{0}")]
    UnknownColumn(String),
    #[error("in the condition {0:?}, {1}")]
    Syntax(String, String),
}

/// A heading may itself hold a sign, as in `% at >1 µM`, so the longest heading that fits is taken.
pub fn parse_filter(collection: &Collection, text: &str) -> Result<Filter, FilterError> {
    let syntax = |cause: &str| FilterError::Syntax(text.to_owned(), cause.to_owned());
    let mut splits = text.char_indices().filter_map(|(at, _)| {
        let &(sign, operator) = SIGNS.iter().find(|(sign, _)| text[at..].starts_with(sign))?;
        Some((unquoted(&text[..at]), operator, unquoted(&text[at + sign.len()..])))
    });
    let mut known = splits.clone().filter_map(|(title, operator, limit)| {
        Some((Column::titled(collection, title)?, operator, limit))
    });
    let Some((column, operator, limit)) = known.next_back() else {
        let no_sign = || syntax("there is none of <, <=, >, >=, =, != and ~");
        let (title, ..) = splits.next().ok_or_else(no_sign)?;
        return Err(FilterError::UnknownColumn(Column::unknown(collection, title)));
    };
    let filter = match operator {
        Some(operator) => Filter::compare(column, operator, limit),
        None => Filter::text(Some(column), limit),
    };
    filter.fault().map_or(Ok(filter), |fault| Err(syntax(&fault)))
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}
