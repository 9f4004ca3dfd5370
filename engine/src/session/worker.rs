//! The thread that searches while the user draws (GBLENDER, Algorithm 3).

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender};

use super::{Action, Event, QueryGraph, Step, Update};
use crate::graph::RecordId;
use crate::methods::{Candidates, Schedule, Status};
use crate::search::{Answer, CompiledQuery, SearchError, SearchOptions, Searcher, compile};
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
pub(super) struct UpdateSender {
    updates: Sender<Update>,
    wake: Box<dyn Fn() + Send + Sync>,
    ready: Mutex<Option<(u64, Arc<Answer>)>>,
}

impl UpdateSender {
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
    search: Searcher,
    sender: Arc<UpdateSender>,
    graph: QueryGraph,
    options: SearchOptions,
    /// The number of the last action that was not Run.
    changed: u64,
    /// What is left to verify at Run, for a method that narrows early.
    candidates: Option<(Box<dyn CompiledQuery>, Candidates)>,
}

impl Worker {
    pub fn new(collection: Collection, options: SearchOptions, sender: Arc<UpdateSender>) -> Self {
        let (search, graph) = (Searcher::new(collection), QueryGraph::default());
        Self { search, sender, graph, options, changed: 0, candidates: None }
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
                Err(error) => self.sender.post(number, Event::Refused(error)),
            }
            if !is_run {
                self.sender.post(number, Event::Idle);
            }
        }
    }

    fn change(&mut self, job: Job) -> Result<(), SearchError> {
        let Job { number, action, forget, work, building } = job;
        if forget {
            self.search.forget();
        }
        (self.changed, self.candidates) = (number, None);
        let name = action.name();
        match action {
            Action::SetOptions(options) => self.options = options,
            edit => drop(edit.apply(&mut self.graph)?),
        }
        let mut step = Step {
            number,
            action: name,
            query: self.graph.query().clone(),
            status: Status::Superseded,
            candidates: self.search.records(),
            prefetched: 0,
            unverified: None,
            fragments: Vec::new(),
            funnel: Vec::new(),
            micros: 0,
        };
        if work.check().is_err() {
            self.sender.post(number, Event::Step(step));
            return Err(SearchError::Cancelled);
        }
        self.prepare(number, &building)?;
        let started = Instant::now();
        let compiled = compile(self.search.collection(), self.graph.query(), &self.options)?;
        let schedule = self.search.schedule();
        if schedule == Schedule::AtRun {
            let candidates = self.search.records();
            self.sender
                .post(number, Event::Step(Step { status: Status::Waiting, candidates, ..step }));
            return Ok(());
        }
        let mut candidates = self.search.filter(&*compiled)?;
        let can_prefetch = compiled.can_prefetch();
        step.status = candidates.status;
        step.candidates = candidates.at_most();
        step.unverified = Some(candidates.unverified.clone());
        step.prefetched = if can_prefetch { candidates.unverified.len() } else { 0 };
        step.fragments = std::mem::take(&mut candidates.fragments);
        step.funnel = std::mem::take(&mut candidates.funnel);
        step.micros = started.elapsed().as_micros() as u64;
        self.sender.post(number, Event::Step(step));
        if schedule == Schedule::AnswersEarly || candidates.unverified.is_empty() {
            let answer = self.search.verify(&*compiled, candidates, &work)?;
            self.sender.post(number, Event::Ready(Arc::new(answer)));
            return Ok(());
        }
        let (_, candidates) = self.candidates.insert((compiled, candidates));
        // Reading a record brings its pages from the disk and has their checksums verified.
        let graphs = self.search.collection().graphs();
        for record in candidates.unverified.iter().filter(|_| can_prefetch) {
            work.check()?;
            std::hint::black_box(graphs.get(RecordId(record)));
        }
        Ok(())
    }

    fn run(&mut self, job: &Job) -> Result<(), SearchError> {
        job.work.check()?;
        let answer = match (self.sender.ready_for(self.changed), &self.candidates) {
            (Some(answer), _) => answer,
            (None, Some((compiled, candidates))) => {
                Arc::new(self.search.verify(&**compiled, candidates.clone(), &job.work)?)
            }
            (None, None) => {
                self.prepare(job.number, &job.building)?;
                Arc::new(self.search.run(self.graph.query(), &self.options, &job.work)?)
            }
        };
        self.sender.post(job.number, Event::Answered { answer, ready_before_run: false });
        Ok(())
    }

    fn prepare(&mut self, number: u64, building: &Progress) -> Result<(), SearchError> {
        let strategy = self.search.choose(&self.options)?;
        if strategy.needs_preparing() {
            // The caller hears of a cancelled build, or it would wait for ever.
            let cancelled =
                || SearchError::refused("the building of this method's index was cancelled");
            self.sender.post(number, Event::Building(building.clone()));
            let built = strategy.prepare(building);
            built.map_err(
                |error| if error == SearchError::Cancelled { cancelled() } else { error },
            )?;
        }
        Ok(())
    }
}
