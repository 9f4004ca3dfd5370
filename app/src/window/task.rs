//! Work on a thread of its own, which the window looks in on and never waits for.

use crossbeam_channel::{Receiver, TryRecvError};
use egui::Context;
use gblender_engine::Progress;

/// Why a task failed. The window only ever shows it.
pub type TaskError = Box<dyn std::error::Error + Send + Sync>;

/// Dropping a task cancels it.
pub struct Task<T> {
    result: Receiver<Result<T, TaskError>>,
    progress: Progress,
}

impl<T: Send + 'static> Task<T> {
    /// Starts `work`. The window is woken when it ends.
    pub fn spawn(
        ctx: &Context,
        work: impl FnOnce(&Progress) -> Result<T, TaskError> + Send + 'static,
    ) -> Self {
        let (sender, result) = crossbeam_channel::bounded(1);
        let progress = Progress::default();
        let (watched, ctx) = (progress.clone(), ctx.clone());
        std::thread::spawn(move || {
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&watched)));
            if sender.send(outcome.unwrap_or_else(|_| Err(INTERNAL_ERROR.into()))).is_ok() {
                ctx.request_repaint();
            }
        });
        Self { result, progress }
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// The result, once the work has ended. After that the task is spent.
    pub fn poll(&self) -> Option<Result<T, TaskError>> {
        match self.result.try_recv() {
            Ok(result) => Some(result),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(INTERNAL_ERROR.into())),
        }
    }
}

const INTERNAL_ERROR: &str = "the work stopped on an internal error";

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
