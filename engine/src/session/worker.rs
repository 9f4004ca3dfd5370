//! The thread that searches while the user draws (GBLENDER, Algorithm 3).

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender};

use super::{Action, Event, Step, Update};
use crate::graph::RecordId;
use crate::methods::{
    Answer, Goal, Narrowed, Options, Pace, Query, Question, Search, SearchError, Status,
};
use crate::store::Collection;
use crate::support::Progress;

/// An action on its way to the worker, with the handles that tell when its work has gone stale.
pub(super) struct Job {
    pub number: u64,
    pub action: Action,
    /// Whether earlier answers are dropped first.
    pub forget: bool,
    pub work: Progress,
    pub building: Progress,
}

/// Where updates are posted, and where the last finished answer waits for Run.
pub(super) struct Outbox {
    updates: Sender<Update>,
    wake: Box<dyn Fn() + Send + Sync>,
    ready: Mutex<Option<(u64, Arc<Answer>)>>,
}

impl Outbox {
    pub fn new(updates: Sender<Update>, wake: Box<dyn Fn() + Send + Sync>) -> Self {
        Self { updates, wake, ready: Mutex::default() }
    }

    pub fn post(&self, number: u64, event: Event) {
        if let Event::Ready(answer) = &event {
            *self.ready.lock().unwrap_or_else(PoisonError::into_inner) =
                Some((number, answer.clone()));
        }
        // With nobody left to listen, the worker is about to end.
        let _ = self.updates.send(Update { number, event });
        (self.wake)();
    }

    /// The answer to the query as it was after action `number`, if it is known.
    pub fn ready_for(&self, number: u64) -> Option<Arc<Answer>> {
        let ready = self.ready.lock().unwrap_or_else(PoisonError::into_inner);
        ready.as_ref().filter(|(after, _)| *after == number).map(|(_, answer)| answer.clone())
    }
}

pub(super) struct Worker {
    search: Search,
    outbox: Arc<Outbox>,
    query: Query,
    options: Options,
    /// The number of the last action that was not Run.
    changed: u64,
    /// What is left to verify at Run, for a method that narrows early.
    narrowed: Option<(Question, Narrowed)>,
}

impl Worker {
    pub fn new(collection: Collection, options: Options, outbox: Arc<Outbox>) -> Self {
        let (search, query) = (Search::new(collection), Query::default());
        Self { search, outbox, query, options, changed: 0, narrowed: None }
    }

    pub fn serve(mut self, jobs: &Receiver<Job>) {
        for job in jobs {
            let (number, is_run) = (job.number, job.action == Action::Run);
            let work = AssertUnwindSafe(|| if is_run { self.run(&job) } else { self.change(job) });
            // Should a fault of ours end the thread, whoever waits for it would wait for ever.
            let fault =
                |_| Err(SearchError::refused("the search failed through a fault in GBlender"));
            match catch_unwind(work).unwrap_or_else(fault) {
                Ok(()) => {}
                Err(SearchError::Cancelled) => continue,
                Err(error) => self.outbox.post(number, Event::Refused(error)),
            }
            if !is_run {
                self.outbox.post(number, Event::Idle);
            }
        }
    }

    fn change(&mut self, job: Job) -> Result<(), SearchError> {
        let Job { number, action, forget, work, building } = job;
        if forget {
            self.search.forget();
        }
        (self.changed, self.narrowed) = (number, None);
        let name = action.name();
        action.apply(&mut self.query, &mut self.options)?;
        let mut step = Step {
            number,
            action: name,
            query: Arc::new(self.query.clone()),
            status: Status::Superseded,
            candidates: self.search.records(),
            prefetched: 0,
            doubtful: None,
            fragments: Vec::new(),
            funnel: Vec::new(),
            micros: 0,
        };
        if work.check().is_err() {
            self.outbox.post(number, Event::Step(step));
            return Err(SearchError::Cancelled);
        }
        self.prepare(number, &building)?;
        let started = Instant::now();
        let question = Question::new(self.search.collection(), &self.query, &self.options)?;
        let pace = self.search.pace();
        if pace == Pace::AtRun {
            let candidates = self.search.records();
            self.outbox
                .post(number, Event::Step(Step { status: Status::Waiting, candidates, ..step }));
            return Ok(());
        }
        let mut narrowed = self.search.narrow(&question)?;
        let is_near = matches!(question.goal, Goal::Near { .. });
        step.status = narrowed.status;
        step.candidates = narrowed.at_most();
        step.doubtful = Some(narrowed.candidates.clone());
        step.prefetched = if is_near { 0 } else { narrowed.candidates.len() };
        step.fragments = std::mem::take(&mut narrowed.fragments);
        step.funnel = std::mem::take(&mut narrowed.funnel);
        step.micros = started.elapsed().as_micros() as u64;
        self.outbox.post(number, Event::Step(step));
        if pace == Pace::AnswersEarly || narrowed.candidates.is_empty() {
            let answer = self.search.finish(&question, narrowed, &work)?;
            self.outbox.post(number, Event::Ready(Arc::new(answer)));
            return Ok(());
        }
        let (_, narrowed) = self.narrowed.insert((question, narrowed));
        // Reading a record brings its pages from the disk and has their checksums verified.
        let graphs = self.search.collection().graphs();
        for record in narrowed.candidates.iter().filter(|_| !is_near) {
            work.check()?;
            std::hint::black_box(graphs.get(RecordId(record)));
        }
        Ok(())
    }

    fn run(&mut self, job: &Job) -> Result<(), SearchError> {
        job.work.check()?;
        let answer = match (self.outbox.ready_for(self.changed), &self.narrowed) {
            (Some(answer), _) => answer,
            (None, Some((question, narrowed))) => {
                Arc::new(self.search.finish(question, narrowed.clone(), &job.work)?)
            }
            (None, None) => {
                self.prepare(job.number, &job.building)?;
                Arc::new(self.search.run(&self.query, &self.options, &job.work)?)
            }
        };
        self.outbox.post(job.number, Event::Answered { answer, ready_before_run: false });
        Ok(())
    }

    fn prepare(&mut self, number: u64, building: &Progress) -> Result<(), SearchError> {
        let strategy = self.search.choose(&self.options)?;
        if strategy.needs_preparing() {
            // The caller hears of a cancelled build, or it would wait for ever.
            let cancelled =
                || SearchError::refused("the building of this method's index was cancelled");
            self.outbox.post(number, Event::Building(building.clone()));
            let built = strategy.prepare(building);
            built.map_err(
                |error| if error == SearchError::Cancelled { cancelled() } else { error },
            )?;
        }
        Ok(())
    }
}
