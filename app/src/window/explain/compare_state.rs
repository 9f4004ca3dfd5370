//! The state of the Compare tab: has the query drawn for every method, on another thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::session::{Comparison, Outcome, ReplayOptions};
use gblender_engine::{Progress, SearchOptions};

use crate::window::open_collection::OpenCollection;
use crate::window::phrases::sentence;
use crate::window::search_client::SearchRequest;
use crate::window::task::{Task, TaskError};

/// A person takes up to this long over an edge (GBLENDER, section 5).
const DRAWING: ReplayOptions = ReplayOptions { think: Duration::from_secs(2), detours: None };
/// One timing can be off, so there are several rounds, but none starts after the time limit.
const MOST_ROUNDS: usize = 5;
const TIME_LIMIT: Duration = Duration::from_secs(2);

pub enum CompareMessage {
    Start,
    Cancel,
    Finished(Result<Box<(Report, Comparison)>, TaskError>),
}

#[derive(Default)]
pub struct CompareState {
    task: Option<Task<Box<(Report, Comparison)>>>,
    report: Option<Result<Report, String>>,
    /// The methods with their indexes open, and the options that they were opened for.
    prepared: Option<(SearchOptions, Comparison)>,
}

pub struct Report {
    pub request: Arc<SearchRequest>,
    /// Of each method, the round with the median wait.
    pub outcomes: Vec<Outcome>,
    pub rounds: usize,
}

impl CompareState {
    /// That of the comparison under way.
    pub fn progress(&self) -> Option<&Progress> {
        self.task.as_ref().map(Task::progress)
    }

    pub fn report(&self) -> Option<&Result<Report, String>> {
        self.report.as_ref()
    }

    pub fn poll(&self) -> Option<CompareMessage> {
        self.task.as_ref()?.poll().map(CompareMessage::Finished)
    }

    pub fn update(&mut self, ctx: &Context, message: CompareMessage, open: &OpenCollection) {
        self.task = None;
        match message {
            CompareMessage::Start => self.start(ctx, open),
            CompareMessage::Cancel => {}
            CompareMessage::Finished(Ok(finished)) => {
                let (report, comparison) = *finished;
                self.prepared = Some((report.request.options.clone(), comparison));
                self.report = Some(Ok(report));
            }
            CompareMessage::Finished(Err(error)) => self.report = Some(Err(sentence(&error))),
        }
    }

    fn start(&mut self, ctx: &Context, open: &OpenCollection) {
        let (collection, request) = (open.collection.clone(), open.client.request().clone());
        let prepared = self.prepared.take().filter(|(options, _)| *options == request.options);
        self.task = Some(Task::spawn(ctx, move |progress| {
            let mut comparison = match prepared {
                Some((_, comparison)) => comparison,
                None => Comparison::prepare(collection.inner(), &request.options, progress)?,
            };
            Ok(Box::new((Report::measure(&mut comparison, request, progress)?, comparison)))
        }));
    }
}

impl Report {
    fn measure(
        comparison: &mut Comparison,
        request: Arc<SearchRequest>,
        progress: &Progress,
    ) -> Result<Self, TaskError> {
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.is_empty() || (rounds.len() < MOST_ROUNDS && start.elapsed() < TIME_LIMIT) {
            rounds.push(comparison.run(&request.query, &DRAWING, progress)?);
        }
        let median = |method: usize| {
            let mut all: Vec<&Outcome> = rounds.iter().map(|round| &round[method]).collect();
            all.sort_by_key(|outcome| outcome.replayed.srt);
            Outcome { agrees: all.iter().all(|it| it.agrees), ..all[all.len() / 2].clone() }
        };
        let outcomes = (0..rounds[0].len()).map(median).collect();
        Ok(Self { request, outcomes, rounds: rounds.len() })
    }
}
