//! A value that is worked out on another thread, and again whenever what it depends on changes.

use egui::Context;
use gblender_engine::Progress;

use crate::window::phrases::sentence;
use crate::window::task::{Task, TaskError};

pub struct Derived<Key, Value> {
    key: Option<Key>,
    task: Option<Task<Value>>,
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
            (self.key, self.task) = (Some(key), Some(Task::spawn(ctx, plan())));
        }
    }

    /// The result of the work once it has ended, for [`Self::set`].
    pub fn poll(&self) -> Option<Result<Value, TaskError>> {
        self.task.as_ref()?.poll()
    }

    pub fn set(&mut self, result: Result<Value, TaskError>) {
        (self.task, self.latest) = (None, Some(result.map_err(|error| sentence(&error))));
    }

    /// The latest value, or why there is none. It is `None` until the first work has ended.
    pub fn latest(&self) -> Option<Result<&Value, &String>> {
        self.latest.as_ref().map(Result::as_ref)
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}
