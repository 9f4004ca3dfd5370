//! What was wrong with a record, as it is stored beside its segment.

use serde::{Deserialize, Serialize};

use crate::formats::Problem;

/// Something that was wrong with a record when it was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordProblem {
    /// The number of the record, from 1.
    pub record: u32,
    /// Whether it was left out. If not, this is a warning, and it is searched as written.
    pub skipped: bool,
    /// The place in the input, and the cause.
    #[serde(flatten)]
    pub problem: Problem,
}
