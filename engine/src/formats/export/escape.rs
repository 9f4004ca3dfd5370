//! Puts a user's text into each format so that it stays text, and cannot pass for anything else.

use std::borrow::Cow;

/// A cell as it is safe to write to CSV: one that a spreadsheet would run as a formula gets an
/// apostrophe in front.
pub fn spreadsheet_text(cell: &str) -> Cow<'_, str> {
    let trimmed = cell.trim_start();
    let is_number = || trimmed.replacen(',', ".", 1).parse().is_ok_and(f64::is_finite);
    if trimmed.starts_with(['=', '+', '-', '@']) && !is_number() {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}

pub(super) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
