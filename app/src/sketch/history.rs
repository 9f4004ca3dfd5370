//! Undo and redo, as the actions that lead back and forth.

use std::collections::VecDeque;

use gblender_engine::internal::session::Action;

/// The oldest steps are forgotten beyond this many.
const MOST_STEPS: usize = 500;

/// A step is kept as the actions that reverse it. Carrying them out gives their own inverse, which
/// goes on the other stack.
#[derive(Debug, Default)]
pub(super) struct History {
    pub undo: VecDeque<Vec<Action>>,
    pub redo: Vec<Vec<Action>>,
}

impl History {
    /// Adds a step that `inverse` undoes.
    pub fn push(&mut self, inverse: Vec<Action>) {
        if self.undo.len() == MOST_STEPS {
            self.undo.pop_front();
        }
        self.undo.push_back(inverse);
        self.redo.clear();
    }

    /// Makes a change that `inverse` undoes part of the last step.
    pub fn amend(&mut self, mut inverse: Vec<Action>) {
        for action in self.undo.pop_back().into_iter().flatten() {
            action.append_to(&mut inverse);
        }
        self.undo.push_back(inverse);
    }
}
