//! Undo and redo, with a copy of the state for each step.

use std::collections::VecDeque;
use std::mem;

/// The oldest steps are forgotten beyond this many.
const MOST_STEPS: usize = 500;

#[derive(Debug, Default)]
pub(super) struct History<T> {
    past: VecDeque<T>,
    pub present: T,
    future: Vec<T>,
}

impl<T> History<T> {
    pub fn push(&mut self, next: T) {
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.past.push_back(mem::replace(&mut self.present, next));
        self.future.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.past.pop_back() {
            self.future.push(mem::replace(&mut self.present, earlier));
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.future.pop() {
            self.past.push_back(mem::replace(&mut self.present, later));
        }
    }

    /// Undoes a step that was never meant, so that it cannot be redone.
    pub fn take_back(&mut self) {
        self.undo();
        self.future.clear();
    }
}
