//! How the state asks a view state, which it cannot reach, to do something once.

/// The state fires it. The view state keeps one too, and acts when it finds its own behind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Trigger(u64);

impl Trigger {
    pub fn fire(&mut self) {
        self.0 += 1;
    }

    /// Returns whether `source` has fired since the last call.
    pub fn catch_up(&mut self, source: Self) -> bool {
        std::mem::replace(self, source) != source
    }
}
