//! A value that is worked out on another thread, and again whenever what it depends on changes.

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use egui::Context;
use gblender_engine::Progress;

use crate::window::phrases::sentence;
use crate::window::task::{Task, TaskError};

/// Work gets a progress bar once it has lasted this long.
pub const PROGRESS_DELAY: Duration = Duration::from_millis(300);

/// A key that stands for one shared value, without comparing it or keeping it alive.
pub struct Same<T>(Weak<T>);

impl<T> Same<T> {
    pub fn of(value: &Arc<T>) -> Self {
        Self(Arc::downgrade(value))
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

pub struct Derived<Key, Value> {
    key: Option<Key>,
    /// With the time at which it began.
    task: Option<(Task<Value>, Instant)>,
    /// The last value stays until the next is there, so that nothing flickers.
    latest: Option<Result<Value, String>>,
}

impl<Key, Value> Default for Derived<Key, Value> {
    fn default() -> Self {
        Self { key: None, task: None, latest: None }
    }
}

impl<Key: PartialEq, Value: Send + 'static> Derived<Key, Value> {
    /// Starts the work that `plan` gives if `key` is new.
    pub fn follow<Work>(&mut self, ctx: &Context, key: Key, plan: impl FnOnce() -> Work)
    where
        Work: FnOnce(&Progress) -> Result<Value, TaskError> + Send + 'static,
    {
        if self.key.as_ref() != Some(&key) {
            (self.key, self.task) = (Some(key), Some((Task::spawn(ctx, plan()), Instant::now())));
            ctx.request_repaint_after(PROGRESS_DELAY + PROGRESS_DELAY / 4);
        }
    }

    /// The result of the work once it has ended, for [`Self::set`].
    pub fn poll(&self) -> Option<Result<Value, TaskError>> {
        self.task.as_ref()?.0.poll()
    }

    pub fn set(&mut self, result: Result<Value, TaskError>) {
        self.task = None;
        // To give back the memory of a million results takes more than a frame.
        if let Some(Ok(earlier)) = self.latest.replace(result.map_err(|error| sentence(&error))) {
            std::thread::spawn(move || drop(earlier));
        }
    }

    /// Stops work that nobody waits for. If it has failed or not ended, it starts again when it is
    /// next followed.
    pub fn pause(&mut self) {
        if self.task.take().is_some() || self.latest.take_if(|it| it.is_err()).is_some() {
            self.key = None;
        }
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// The progress of work that has lasted long enough to show it.
    pub fn slow_progress(&self) -> Option<&Progress> {
        let (task, began) = self.task.as_ref()?;
        (began.elapsed() > PROGRESS_DELAY).then(|| task.progress())
    }

    /// The latest value, or why there is none. It is `None` until the first work has ended.
    pub fn latest(&self) -> Option<Result<&Value, &String>> {
        self.latest.as_ref().map(Result::as_ref)
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}
