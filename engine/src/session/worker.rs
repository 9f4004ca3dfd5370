//! The thread that searches while the user draws.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::{Action, Event, QueryGraph, Step, Update, Work};
use crate::methods::{Candidates, Schedule, Status};
use crate::search::{
    Answer, CompiledQuery, HitOrder, Mode, SearchError, SearchOptions, Searcher, compile,
};
use crate::store::Collection;
use crate::support::Progress;

/// How long a new node waits for the edge that joins it, before it is searched by itself.
const WAIT_FOR_EDGE: Duration = Duration::from_millis(400);

/// A query that leaves more tests than this, and than half of the records, is nearly always the
/// start of a drawing. It is verified only if Run asks for it.
const MANY_TESTS: u64 = 200_000;

/// An action on its way to the worker, with the handles that tell when its work has gone stale.
pub(super) struct Job {
    pub number: u64,
    pub action: Action,
    /// Whether it is one piece of work with the next action.
    pub is_continued: bool,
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
    /// The most hits that the query can have, if that is known.
    at_most: Option<u64>,
}

impl Worker {
    pub fn new(collection: Collection, options: SearchOptions, sender: Arc<UpdateSender>) -> Self {
        let (search, graph) = (Searcher::new(collection), QueryGraph::default());
        Self { search, sender, graph, options, changed: 0, candidates: None, at_most: None }
    }

    pub fn serve(mut self, jobs: &Receiver<Job>) {
        let mut next = None;
        while let Some(job) = next.take().or_else(|| jobs.recv().ok()) {
            let is_lone_node = matches!(job.action, Action::AddNode(..)) && !job.is_continued;
            if is_lone_node && self.graph.atom_count() > 0 {
                next = jobs.recv_timeout(WAIT_FOR_EDGE).ok();
            }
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
        let Job { number, action, is_continued, forget, work, building } = job;
        if forget {
            self.search.forget();
        }
        (self.changed, self.candidates) = (number, None);
        let (name, is_node) = (action.name(), matches!(action, Action::AddNode(..)));
        // One more node can only cost hits, where a hit is what contains the query.
        self.at_most.take_if(|_| !is_node || self.options.mode != Mode::Contains);
        match action {
            Action::SetOptions(options) => self.options = options,
            edit => drop(edit.apply(&mut self.graph)?),
        }
        let mut step = Step::new(number, name, self.graph.query().clone(), self.search.records());
        if is_continued || work.is_cancelled() {
            step.status = if is_node { Status::Deferred } else { Status::Superseded };
            step.candidates = self.at_most.unwrap_or(step.candidates);
            self.sender.post(number, Event::Step(step));
            return Err(SearchError::Cancelled);
        }
        self.prepare(number, &building)?;
        if self.options.method.schedule() == Schedule::AtRun {
            compile(self.search.collection(), self.graph.query(), &self.options)?;
            let candidates = self.search.records();
            self.sender.post(number, Event::Step(Step { candidates, ..step }));
            return Ok(());
        }
        if let Some(answer) = self.counted(number, |worker| worker.search_early(step, &work))? {
            self.sender.post(number, Event::Ready(answer));
        }
        Ok(())
    }

    /// Does what the method does in a pause. Returns the answer if it gets that far.
    fn search_early(
        &mut self,
        step: Step,
        work: &Progress,
    ) -> Result<Option<Arc<Answer>>, SearchError> {
        let (started, before) = (Instant::now(), self.search.reads());
        let compiled = compile(self.search.collection(), self.graph.query(), &self.options)?;
        let candidates = self.search.filter(&*compiled)?;
        let prefetched = self.search.prefetch(&*compiled, &candidates, work)?;
        let (number, reads) = (step.number, self.search.reads());
        let step = Step {
            status: candidates.status,
            candidates: *self.at_most.insert(candidates.at_most()),
            prefetched,
            fetched: reads.graphs - before.graphs,
            clusters_read: reads.clusters - before.clusters,
            unverified: Some(candidates.unverified.clone()),
            fragments: candidates.fragments.clone(),
            paths: candidates.paths.clone(),
            looked_up: candidates.looked_up,
            funnel: candidates.funnel.clone(),
            micros: started.elapsed().as_micros() as u64,
            ..step
        };
        let tests = step.candidates - candidates.certain.len();
        let is_too_open =
            compiled.has_candidates() && tests > MANY_TESTS.max(self.search.records() / 2);
        self.sender.post(number, Event::Step(step));
        if self.options.method.schedule() == Schedule::AnswersEarly && !is_too_open || tests == 0 {
            return self.verify(number, &*compiled, candidates, work).map(Some);
        }
        self.candidates = Some((compiled, candidates));
        Ok(None)
    }

    fn run(&mut self, job: &Job) -> Result<(), SearchError> {
        let &Job { number, ref work, ref building, .. } = job;
        work.check()?;
        let answer = match self.sender.ready_for(self.changed) {
            Some(answer) => answer,
            None => {
                self.prepare(number, building)?;
                self.counted(number, |worker| worker.search_at_run(number, work))?
            }
        };
        self.sender.post(number, Event::Answered { answer, ready_before_run: false });
        Ok(())
    }

    fn search_at_run(&mut self, number: u64, work: &Progress) -> Result<Arc<Answer>, SearchError> {
        let Some((compiled, candidates)) = self.candidates.take() else {
            let compiled = compile(self.search.collection(), self.graph.query(), &self.options)?;
            let candidates = self.search.filter(&*compiled)?;
            return self.verify(number, &*compiled, candidates, work);
        };
        let answer = self.verify(number, &*compiled, candidates.clone(), work);
        self.candidates = Some((compiled, candidates));
        answer
    }

    /// Posts the hits so far after each wave but the last.
    fn verify(
        &mut self,
        number: u64,
        query: &dyn CompiledQuery,
        candidates: Candidates,
        work: &Progress,
    ) -> Result<Arc<Answer>, SearchError> {
        let mut search = self.search.begin(query, candidates, HitOrder::SmallestFirst);
        loop {
            self.search.advance(query, &mut search, work)?;
            match search.answer() {
                so_far if so_far.is_partial => {
                    self.sender.post(number, Event::Partial(so_far.clone().into()))
                }
                _ => return Ok(search.into_answer().into()),
            }
        }
    }

    /// Does some work and says what it took, however it ends.
    fn counted<T>(&mut self, number: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let (started, before) = (Instant::now(), self.search.tests());
        let outcome = work(self);
        let (time, verified) = (started..Instant::now(), self.search.tests() - before);
        self.sender.post(number, Event::Worked(Work { time, verified }));
        outcome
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
