//! A word on how some work went, for the corner of the window.

use std::time::{Duration, Instant};

use super::phrases::{sentence, shortened};

/// How long good news stays. Anything else stays until it is dismissed or replaced.
const TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Level {
    Done,
    Warning,
    Error,
}

#[derive(Debug)]
pub struct Notice {
    pub level: Level,
    pub text: String,
    since: Instant,
}

impl Notice {
    pub fn done(text: String) -> Self {
        Self::new(Level::Done, &text)
    }

    pub fn warning(text: String) -> Self {
        Self::new(Level::Warning, &text)
    }

    /// `attempt` is what failed, such as "Opening drugs.csv".
    pub fn error(attempt: &str, cause: &dyn std::fmt::Display) -> Self {
        Self::new(Level::Error, &format!("{attempt} failed: {cause}"))
    }

    fn new(level: Level, text: &str) -> Self {
        Self { level, text: sentence(&shortened(text, 1_000)), since: Instant::now() }
    }

    /// How long it stays, if it goes by itself.
    pub fn time_left(&self) -> Option<Duration> {
        (self.level == Level::Done).then(|| TIMEOUT.saturating_sub(self.since.elapsed()))
    }
}
