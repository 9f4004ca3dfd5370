//! The public interface. It wraps the engine's own types, so that those stay free to change.

mod collection;
mod session;
#[cfg(test)]
mod tests;

pub use collection::{Collection, Hits};
pub use session::{Action, Session, Update};

/// Why something could not be done, in a sentence for the user that names the place and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}
