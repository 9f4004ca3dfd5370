//! Draws a query through a session as a user would, presses Run, and times the wait.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Action, Event, Session, Step, Update, Work, drawing_actions, gestures};
use crate::search::{Answer, FIRST_PAGE, Query, SearchError};

/// How a query is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ReplayOptions {
    /// The longest pause after a gesture. It ends as soon as the engine is idle.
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
    /// From sending Run to having the first page of hits, or the complete answer.
    pub first_page: Duration,
    pub ready_before_run: bool,
    /// Each with the tests that were run after it, before the next action.
    pub steps: Vec<(Step, u64)>,
    /// How long the engine worked in each pause before Run, by its own clock.
    pub pauses: Vec<Duration>,
    /// The tests of all steps and of Run together.
    pub verified_in_all: u64,
}

impl Replayed {
    /// All the work that the pauses hid.
    pub fn hidden(&self) -> Duration {
        self.pauses.iter().sum()
    }
}

/// What the engine has said so far.
#[derive(Default)]
struct Log {
    steps: Vec<Step>,
    work: BTreeMap<u64, Work>,
    /// The last action for which it had a page of hits, and when that first came.
    first_page: Option<(u64, Instant)>,
}

impl Log {
    /// Gives back what it does not keep.
    fn note(&mut self, Update { number, event }: Update) -> Option<Update> {
        match event {
            Event::Step(step) => self.steps.push(Step { unverified: None, ..step }),
            Event::Worked(work) => drop(self.work.insert(number, work)),
            Event::Partial(answer) if answer.hits.len() >= FIRST_PAGE => {
                self.first_page.take_if(|(earlier, _)| *earlier != number);
                self.first_page.get_or_insert((number, Instant::now()));
            }
            event => return Some(Update { number, event }),
        }
        None
    }
}

/// Clears the canvas, draws `query` and presses Run. Nothing is kept from earlier queries.
pub fn replay(
    session: &mut Session,
    query: &Query,
    options: &ReplayOptions,
) -> Result<Replayed, SearchError> {
    let mut sent = session.reset();
    // An index that has yet to be built is no part of the drawing, however long it takes.
    while !matches!(next(session)?, Update { number, event: Event::Idle } if number == sent) {}
    let mut log = Log::default();
    for gesture in gestures(drawing_actions(query, options.detours)) {
        sent = session.send_all(gesture);
        let deadline = Instant::now() + options.think;
        while let Ok(update) = session.updates().recv_deadline(deadline) {
            if matches!(log.note(update), Some(Update { number, event: Event::Idle }) if number == sent)
            {
                break;
            }
        }
    }
    let (pressed, run) = (Instant::now(), session.send(Action::Run));
    let (answer, ready_before_run) = loop {
        match log.note(next(session)?).filter(|update| update.number == run).map(|it| it.event) {
            Some(Event::Answered { answer, ready_before_run }) => break (answer, ready_before_run),
            Some(Event::Refused(error)) => return Err(error),
            _ => {}
        }
    };
    let srt = pressed.elapsed();
    let Log { steps, work, first_page } = log;
    // A page that came before Run is there at once.
    let first_page = first_page.filter(|&(number, _)| number >= sent);
    let before_run = |it: &Work| it.time.end.min(pressed).saturating_duration_since(it.time.start);
    let verified = |step: &Step| work.get(&step.number).map_or(0, |it| it.verified);
    Ok(Replayed {
        answer,
        srt,
        first_page: first_page.map_or(srt, |(_, came)| came.saturating_duration_since(pressed)),
        ready_before_run,
        steps: steps
            .into_iter()
            .map(|step| (verified(&step), step))
            .map(|(n, it)| (it, n))
            .collect(),
        pauses: work.range(..run).map(|(_, work)| before_run(work)).collect(),
        verified_in_all: work.values().map(|work| work.verified).sum(),
    })
}

fn next(session: &Session) -> Result<Update, SearchError> {
    session.updates().recv().map_err(|_| SearchError::Cancelled)
}
