//! The exit status.

/// How a command ended. Its number is the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    NoHit = 1,
    /// Something was wrong, and the command has said what.
    Failure = 2,
}

/// The exit status of a batch: the worst if any query was refused, and otherwise the best.
#[derive(Default)]
pub struct Tally {
    any_hit: bool,
    any_refused: bool,
}

impl Tally {
    /// Takes the number of hits of a query, or `None` if it was refused.
    pub fn include(&mut self, hits: Option<u64>) {
        self.any_hit |= hits > Some(0);
        self.any_refused |= hits.is_none();
    }

    pub fn status(&self) -> Status {
        match self {
            Self { any_refused: true, .. } => Status::Failure,
            Self { any_hit: true, .. } => Status::Success,
            _ => Status::NoHit,
        }
    }
}
