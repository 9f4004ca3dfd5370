//! The window's end of the channel to the engine: gestures go out as actions, and updates come
//! back as the live count and as answers. Nothing here waits.

use std::mem;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::ResultSet;
use gblender_engine::internal::search::{Answer, Query, SearchError};
use gblender_engine::internal::session::{
    Action, Event, QueryGraph, QueryRevision, Session, Update,
};
use gblender_engine::{Collection, Hits, Progress, SearchOptions};

use super::step_log::StepLog;

/// Longer than a double click, whose second half must not cancel what the first has run.
const NOTICEABLE_WAIT: Duration = Duration::from_millis(400);

/// All that an answer depends on.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SearchRequest {
    pub query: Query,
    pub options: SearchOptions,
}

impl SearchRequest {
    /// Whether nothing is drawn or typed.
    pub fn is_empty(&self) -> bool {
        match &self.query {
            Query::Drawing(drawing) => drawing.atoms.is_empty(),
            Query::Smarts(text) => text.trim().is_empty(),
            _ => false,
        }
    }

    /// Whether the two differ at most in moves that leave the stereo as it is.
    pub fn means(&self, other: &Self) -> bool {
        let (own, others) = (&self.query, &other.query);
        self.options == other.options
            && (own == others || QueryRevision::of(own) == QueryRevision::of(others))
    }
}

/// What is known of the answer to the present request.
#[derive(Debug, Clone)]
pub enum Count {
    /// Nothing is asked, or the engine has said nothing yet.
    Unknown,
    AtMost(u64),
    /// The hits so far, of a search that goes on or was cancelled.
    Partial(Arc<Answer>),
    Exact(Arc<Answer>),
    Refused(SearchError),
}

/// The reply to Run, or the part of it that is known.
pub struct Reply {
    pub request: Arc<SearchRequest>,
    pub hits: Hits,
    /// `None` while the hits are partial.
    pub timing: Option<Timing>,
}

#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// From sending Run to receiving the complete answer.
    pub wait: Duration,
    pub ready_before_run: bool,
}

/// An update from the engine, and when it was posted.
pub struct TimedUpdate(Instant, Update);

struct PendingRun {
    number: u64,
    sent: Instant,
    request: Arc<SearchRequest>,
}

pub struct SearchClient {
    session: Session,
    collection: Collection,
    updates: Receiver<TimedUpdate>,
    request: Arc<SearchRequest>,
    revision: QueryRevision,
    /// The actions that left the revision as it was. They would restart the search for nothing, so
    /// they wait for one that changes it.
    deferred: Vec<Action>,
    /// The number of the last action that changed the request.
    requested: u64,
    /// The number of the action that the latest update followed from.
    received: u64,
    /// The number of the last action sent, until the engine has done all it will for it.
    awaited: Option<u64>,
    count: Count,
    run: Option<PendingRun>,
    /// The last action whose search the user cancelled.
    cancelled: Option<u64>,
    building: Option<Progress>,
    step_log: StepLog,
}

impl SearchClient {
    pub fn start(ctx: &Context, collection: Collection, options: SearchOptions) -> Self {
        // Each update is stamped as it is posted. Read only once a frame, the response time would be
        // that of the screen and not of the search. The lock keeps the updates in order.
        let (stamped, updates) = crossbeam_channel::unbounded();
        let posted = Arc::new(Mutex::new(crossbeam_channel::never()));
        let (arriving, ctx) = (posted.clone(), ctx.clone());
        let session = Session::start(collection.inner().clone(), options.clone(), move || {
            let arriving = arriving.lock().unwrap_or_else(PoisonError::into_inner);
            for update in arriving.try_iter() {
                stamped.send(TimedUpdate(Instant::now(), update)).ok();
            }
            ctx.request_repaint();
        });
        *posted.lock().unwrap_or_else(PoisonError::into_inner) = session.updates().clone();
        Self {
            session,
            collection,
            updates,
            request: Arc::new(SearchRequest { query: Query::default(), options }),
            revision: QueryRevision::default(),
            deferred: Vec::new(),
            requested: 0,
            received: 0,
            awaited: None,
            count: Count::Unknown,
            run: None,
            cancelled: None,
            building: None,
            step_log: StepLog::default(),
        }
    }

    pub fn request(&self) -> &Arc<SearchRequest> {
        &self.request
    }

    /// The count, or `None` in the moment before the engine has taken up the last gesture.
    pub fn count(&self) -> Option<&Count> {
        (self.received >= self.requested).then_some(&self.count)
    }

    /// The last count received, which may be that of an earlier request.
    pub fn last_count(&self) -> &Count {
        &self.count
    }

    /// The exact answer to the present request, once it is known.
    pub fn answer(&self) -> Option<&Arc<Answer>> {
        match self.count()? {
            Count::Exact(answer) => Some(answer),
            _ => None,
        }
    }

    /// The same, as a result of the request that can be listed.
    pub fn hits(&self) -> Option<Hits> {
        Some(self.hits_of(&self.request, self.answer()?))
    }

    fn hits_of(&self, request: &SearchRequest, answer: &Arc<Answer>) -> Hits {
        let (collection, query) =
            (self.collection.inner().clone(), Arc::new(request.query.clone()));
        Hits::wrap(Arc::new(ResultSet::new(
            collection,
            query,
            request.options.clone(),
            answer.clone(),
        )))
    }

    /// What the engine did at each gesture.
    pub fn step_log(&self) -> &StepLog {
        &self.step_log
    }

    /// The progress of a method's index that is being built.
    pub fn building(&self) -> Option<&Progress> {
        self.building.as_ref()
    }

    /// Whether Run still waits for its reply.
    pub fn is_running(&self) -> bool {
        self.run.is_some()
    }

    /// Whether it has waited so long that the user may want to cancel it.
    pub fn is_keeping_waiting(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.sent.elapsed() > NOTICEABLE_WAIT)
    }

    /// Whether the search for the present request was ended before it had an answer.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled == Some(self.requested) && self.answer().is_none()
    }

    /// Whether the engine has nothing more to say.
    pub fn is_idle(&self) -> bool {
        self.awaited.is_none() && self.run.is_none()
    }

    /// Passes on the actions that have led to `graph`, and the options if they are new.
    pub fn send_request(
        &mut self,
        mut actions: Vec<Action>,
        graph: &QueryGraph,
        options: SearchOptions,
    ) {
        let (revision, mut earlier) = (QueryRevision::of(graph.query()), Vec::new());
        if mem::replace(&mut self.revision, revision) == revision {
            actions.drain(..).for_each(|action| action.append_to(&mut self.deferred));
        } else {
            earlier = mem::take(&mut self.deferred);
        }
        if options != self.request.options {
            actions.insert(0, Action::SetOptions(options.clone()));
        }
        self.request = Arc::new(SearchRequest { query: Query::clone(graph.query()), options });
        if !actions.is_empty() || !earlier.is_empty() {
            self.requested = self.session.send_all([earlier, actions.clone()].concat());
            self.awaited = Some(self.requested);
        }
        if self.request.is_empty() {
            self.step_log.clear();
        } else if !actions.is_empty() {
            self.step_log.begin(self.requested, &actions, graph);
        }
    }

    /// Empties the engine's graph, and has it forget the answers that it has seen.
    pub fn reset(&mut self) {
        self.send_request(
            vec![Action::clear()],
            &QueryGraph::default(),
            self.request.options.clone(),
        );
        self.requested = self.session.reset();
        self.awaited = Some(self.requested);
    }

    /// Returns the hits so far, if the engine is still at work and has some.
    pub fn run(&mut self) -> Option<Reply> {
        let sent = Instant::now();
        let number = self.session.send(Action::Run);
        self.run = Some(PendingRun { number, sent, request: self.request.clone() });
        self.partial_reply()
    }

    /// Ends the search. The hits so far stay.
    pub fn cancel(&mut self) {
        self.session.stop();
        (self.run, self.awaited, self.cancelled) = (None, None, Some(self.requested));
    }

    fn partial_reply(&self) -> Option<Reply> {
        let (Count::Partial(answer), run) = (self.count()?, self.run.as_ref()?) else {
            return None;
        };
        let is_present = run.number > self.requested && !answer.hits.is_empty();
        let (request, timing) = (run.request.clone(), None);
        is_present.then(|| Reply { hits: self.hits_of(&request, answer), request, timing })
    }

    /// The next update that has arrived, for [`Self::receive`].
    pub fn poll(&self) -> Option<TimedUpdate> {
        self.updates.try_recv().ok()
    }

    /// Returns the reply to Run, if the update is that or a part of it.
    pub fn receive(&mut self, update: TimedUpdate) -> Option<Reply> {
        let TimedUpdate(arrived, Update { number, event }) = update;
        // A later gesture overtakes a Run that is still at work.
        self.run.take_if(|run| run.number < number);
        self.building = None;
        self.step_log.note(number, &event);
        let mut reply = None;
        let count = match event {
            Event::Step(step) => Count::AtMost(step.candidates),
            Event::Partial(answer) => Count::Partial(answer),
            Event::Ready(answer) => Count::Exact(answer),
            Event::Answered { answer, ready_before_run } => {
                reply = self.run.take_if(|run| run.number == number).map(|run| Reply {
                    timing: Some(Timing { wait: arrived - run.sent, ready_before_run }),
                    hits: self.hits_of(&run.request, &answer),
                    request: run.request,
                });
                if let Some(timing) = reply.as_ref().and_then(|reply| reply.timing) {
                    self.step_log.note_run(number, &answer, timing.wait);
                }
                Count::Exact(answer)
            }
            Event::Refused(error) => {
                self.run.take_if(|run| run.number == number);
                Count::Refused(error)
            }
            Event::Building(progress) => {
                self.building = Some(progress);
                return None;
            }
            Event::Worked(_) => return None,
            Event::Idle => {
                self.awaited.take_if(|awaited| *awaited <= number);
                return None;
            }
        };
        if number >= self.requested {
            self.received = number;
            self.count = if self.request.is_empty() { Count::Unknown } else { count };
        }
        reply.or_else(|| self.partial_reply())
    }
}
