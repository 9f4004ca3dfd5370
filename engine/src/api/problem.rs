//! What was wrong with a record of the input.

use std::fmt;

use crate::store::RecordProblem;

/// A record that was skipped, or loaded with a warning. It prints as its place and cause.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem(pub(super) RecordProblem);

impl Problem {
    /// The record's number, which a skipped one has too.
    pub fn record(&self) -> u32 {
        self.0.record
    }

    /// Whether it was skipped. If not, it is searched as it was written.
    pub fn is_skipped(&self) -> bool {
        self.0.skipped
    }

    /// The file that it came from.
    pub fn file(&self) -> &str {
        &self.0.problem.file
    }

    /// Its line, or its row in a sheet, from 1.
    pub fn line(&self) -> u64 {
        self.0.problem.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.problem.cause
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.problem.fmt(f)
    }
}
