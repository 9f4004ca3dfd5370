//! Draws a query through a session as a user would, presses Run, and times the wait.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Action, Event, Session, Step, Update, drawing_actions};
use crate::search::{Answer, Query, SearchError};

/// How a query is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ReplayOptions {
    /// The longest pause after an action. It ends as soon as the engine is idle.
    pub think: Duration,
    /// The seed of a random order with mistakes in it.
    pub detours: Option<u64>,
}

/// What came of it.
#[derive(Debug, Clone)]
pub struct Replayed {
    pub answer: Arc<Answer>,
    /// The system response time: from sending Run to receiving the complete answer.
    pub srt: Duration,
    pub ready_before_run: bool,
    pub steps: Vec<Step>,
    /// How long the engine filtered and verified in the pauses before Run, by its own clock.
    pub hidden: Duration,
    /// The same, action by action.
    pub pauses: Vec<Duration>,
}

/// Clears the canvas, draws `query` and presses Run. Nothing is kept from earlier queries.
pub fn replay(
    session: &mut Session,
    query: &Query,
    options: &ReplayOptions,
) -> Result<Replayed, SearchError> {
    let cleared = session.reset();
    // An index that has yet to be built is no part of the drawing, however long it takes.
    while !matches!(next(session)?, Update { number, event: Event::Idle } if number == cleared) {}
    let (mut steps, mut pauses) = (Vec::new(), Vec::new());
    for action in drawing_actions(query, options.detours) {
        let mut work = Duration::ZERO;
        let (sent, deadline) = (session.send(action), Instant::now() + options.think);
        while let Ok(Update { number, event }) = session.updates().recv_deadline(deadline) {
            match event {
                Event::Step(step) => {
                    work += Duration::from_micros(step.micros);
                    steps.push(step);
                }
                Event::Ready(answer) => work += answer.verifying,
                Event::Idle if number == sent => break,
                _ => {}
            }
        }
        pauses.push(work);
    }
    let (hidden, pressed) = (pauses.iter().sum(), Instant::now());
    let run = session.send(Action::Run);
    loop {
        let Update { number, event } = next(session)?;
        match event {
            Event::Step(step) => steps.push(step),
            Event::Answered { answer, ready_before_run } if number == run => {
                return Ok(Replayed {
                    answer,
                    srt: pressed.elapsed(),
                    ready_before_run,
                    steps,
                    hidden,
                    pauses,
                });
            }
            Event::Refused(error) if number == run => return Err(error),
            _ => {}
        }
    }
}

fn next(session: &Session) -> Result<Update, SearchError> {
    session.updates().recv().map_err(|_| SearchError::Cancelled)
}
