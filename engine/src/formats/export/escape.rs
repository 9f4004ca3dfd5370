//! Puts a user's text into each format so that it stays text, and cannot pass for anything else.

use std::borrow::Cow;

/// A cell as it is safe to write to CSV: one that a spreadsheet would run as a formula gets an
/// apostrophe in front. So does one that looks as if it had been given one, so that a reader can
/// take off just those that were added.
pub fn spreadsheet_text(cell: &str) -> Cow<'_, str> {
    if needs_apostrophe(cell) { format!("'{cell}").into() } else { cell.into() }
}

/// Undoes [`spreadsheet_text`].
pub(in crate::formats) fn unescaped(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|_| needs_apostrophe(cell)).unwrap_or(cell)
}

fn needs_apostrophe(cell: &str) -> bool {
    // ChEMBL's way to write a relation, which is harmless and should leave as it came.
    const EQUALS: &str = "'='";
    let bare = cell.trim_start_matches('\'').trim_start();
    let is_number = || bare.replacen(',', ".", 1).parse().is_ok_and(f64::is_finite);
    bare.starts_with(['=', '+', '-', '@']) && !is_number() && cell != EQUALS
}

pub(super) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
