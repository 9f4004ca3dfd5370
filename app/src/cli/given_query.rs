//! One query as the user gave it, and what is said on standard error if it is refused.

use gblender_engine::{Error, ErrorKind, Query, QueryEntry};

use super::CliError;
use super::terminal::{self, harmless, mention};

pub struct GivenQuery {
    /// What the results call it.
    pub text: String,
    /// The features of a query molfile that the search does not honour.
    pub unsupported: Vec<String>,
    query: Result<Query, Error>,
    is_smarts: bool,
}

impl GivenQuery {
    pub fn new(entry: QueryEntry, is_smarts: bool) -> Self {
        Self { text: entry.title, unsupported: entry.unsupported, query: entry.query, is_smarts }
    }

    pub fn is_bad_smiles(&self) -> bool {
        !self.is_smarts && self.query.as_ref().is_err_and(|it| it.kind() == ErrorKind::Syntax)
    }

    /// Answers it with `answer`. The inner error is a refusal of this query alone, which has then
    /// been explained on standard error. The outer one ends the command.
    pub fn answer<T>(
        &self,
        answer: impl FnOnce(&Query) -> Result<T, Error>,
    ) -> Result<Result<T, String>, CliError> {
        for feature in &self.unsupported {
            terminal::warn(&format!("{}: {}", mention(&self.text), harmless(feature)));
        }
        let refusal = match self.query.as_ref().map_err(Clone::clone).and_then(answer) {
            Ok(answered) => return Ok(Ok(answered)),
            Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Refused) => error,
            Err(fatal) => return Err(fatal.into()),
        };
        terminal::error(&match refusal.column() {
            Some(column) => format!("{refusal}\n{}", caret(&self.text, column)),
            None if self.text.is_empty() => refusal.to_string(),
            None => format!("{}: {}", mention(&self.text), harmless(&refusal.to_string())),
        });
        if self.is_bad_smiles() {
            explain_bad_smiles(&self.text);
        }
        Ok(Err(refusal.to_string()))
    }
}

/// Two lines: `text`, shortened if it is long, and a caret under a column.
fn caret(text: &str, column: usize) -> String {
    const REACH: usize = 60;
    let before = column.saturating_sub(1);
    let skipped = before.saturating_sub(REACH);
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    let shown: String = text.chars().skip(skipped).take(2 * REACH).map(printable).collect();
    let lead = if skipped > 0 { "..." } else { "" };
    let trail = if text.chars().count() > skipped + 2 * REACH { "..." } else { "" };
    format!("{lead}{shown}{trail}\n{}^", " ".repeat(lead.len() + before - skipped))
}

/// Names what else the user may have meant by something that is not SMILES.
fn explain_bad_smiles(text: &str) {
    let is_foreign = |letter: char| letter.is_alphabetic() && !"BCNOPSFIbcnopslr".contains(letter);
    let before_brackets = text.split('[').next().unwrap_or_default();
    if Query::smarts(text).is_ok() {
        terminal::hint(&"this is valid as SMARTS, which needs --smarts");
    } else if before_brackets.contains(is_foreign) || text.starts_with(char::is_numeric) {
        terminal::hint(
            &"a query is SMILES, such as CC(=O)O, or a file that exists; \
              `gblender find` looks up the names and ids of a collection",
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_the_fault_however_long_the_text() {
        let shown = |text: &str| caret(text, Query::smiles(text).unwrap_err().column().unwrap());
        assert_eq!(shown("CC?C"), "CC?C\n  ^");
        let shown = shown(&format!("{0}?{0}", "C".repeat(500)));
        let (text, caret) = shown.split_once('\n').unwrap();
        assert_eq!(text.find('?'), caret.find('^'));
        assert!(text.len() < 130);
    }
}
