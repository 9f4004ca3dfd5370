//! How long work tells its caller how far it is, and how the caller stops it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// The work was stopped through [`Progress::cancel`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// A handle shared by some long work and whoever watches it. Clones see the same state.
#[derive(Debug, Clone, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    name: Mutex<String>,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

/// What the work is doing at one moment.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// A phrase for the user, such as "Mining fragments". Empty before the work starts.
    pub name: String,
    /// How much of this stage is done, from 0 to 1, if its size is known.
    pub fraction: Option<f32>,
}

impl Progress {
    /// Starts a stage of `total` units of work, or of unknown size if `total` is 0.
    pub(crate) fn begin(&self, name: &str, total: u64) {
        name.clone_into(&mut self.0.name.lock().unwrap_or_else(PoisonError::into_inner));
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Counts finished units, and fails if the work should stop.
    pub(crate) fn advance(&self, units: u64) -> Result<(), Cancelled> {
        self.0.done.fetch_add(units, Relaxed);
        self.check()
    }

    /// Fails if the work should stop.
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// Asks the work to stop at its next check.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Whether [`Progress::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// The current stage.
    pub fn stage(&self) -> Stage {
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        Stage {
            name: self.0.name.lock().unwrap_or_else(PoisonError::into_inner).clone(),
            fraction: (total > 0).then(|| (done as f32 / total as f32).min(1.0)),
        }
    }
}
