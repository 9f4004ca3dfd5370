//! Works out guidance in the background, one request at a time.
//!
//! It has a pool of threads to itself, so a search never queues behind it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use egui::Context;
use gblender_engine::internal::analysis::guidance::{Diagnosis, Guide, NextBond};
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::search::{Query, SearchError};
use gblender_engine::internal::store::Collection;
use gblender_engine::{Progress, SearchOptions};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use super::closure::without_repeats;
use super::templates::TemplateButton;
use crate::sketch::natural_position;
use crate::window::task::Task;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GuidanceRequest {
    NextBonds(NodeId),
    Diagnosis,
    Tautomers,
    Templates,
}

pub enum GuidanceResponse {
    NextBonds(NodeId, Vec<NextBond>),
    Diagnosis(Diagnosis),
    /// How many more hits the query has as tautomers.
    Tautomers(u64),
    Templates(Vec<TemplateButton>),
    Error(String),
}

pub struct Worker {
    /// A request that was stopped lets go of it at its next check, and then the next one starts.
    pub guide: Arc<Mutex<Guide>>,
    pub task: Option<(GuidanceRequest, Task<GuidanceResponse>)>,
}

impl Worker {
    pub fn new(collection: Collection) -> Self {
        Self { guide: Arc::new(Mutex::new(Guide::new(collection))), task: None }
    }

    /// Starts a request in place of any other, unless it is under way.
    pub fn start(
        &mut self,
        ctx: &Context,
        request: GuidanceRequest,
        query: &Query,
        options: &SearchOptions,
    ) {
        if self.task.as_ref().is_some_and(|(running, _)| *running == request) {
            return;
        }
        let (guide, query, options) = (self.guide.clone(), query.clone(), options.clone());
        let task = Task::spawn(ctx, move |progress| {
            let mut guide = guide.lock().unwrap_or_else(PoisonError::into_inner);
            let guide = &mut *guide;
            Ok(pool()?.install(|| respond(guide, request, &query, &options, progress))?)
        });
        self.task = Some((request, task));
    }

    pub fn stop(&mut self) {
        self.task = None;
    }

    /// The response, once it is there. The worker must then be stopped.
    pub fn poll(&self) -> Option<GuidanceResponse> {
        let result = self.task.as_ref()?.1.poll()?;
        Some(result.unwrap_or_else(|cause| GuidanceResponse::Error(cause.to_string())))
    }
}

fn pool() -> Result<&'static ThreadPool, &'static ThreadPoolBuildError> {
    static POOL: OnceLock<Result<ThreadPool, ThreadPoolBuildError>> = OnceLock::new();
    let build = || ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
    POOL.get_or_init(build).as_ref()
}

fn respond(
    guide: &mut Guide,
    request: GuidanceRequest,
    query: &Query,
    options: &SearchOptions,
    progress: &Progress,
) -> Result<GuidanceResponse, SearchError> {
    Ok(match (request, query) {
        (GuidanceRequest::NextBonds(atom), Query::Drawing(drawing)) => {
            match guide.next_bonds(drawing, Some(atom), options, natural_position, progress) {
                // The window says beside Run why the query is refused.
                Err(SearchError::Refused(_)) => GuidanceResponse::NextBonds(atom, Vec::new()),
                bonds => GuidanceResponse::NextBonds(
                    atom,
                    without_repeats(guide.collection(), drawing, bonds?),
                ),
            }
        }
        (GuidanceRequest::NextBonds(atom), _) => GuidanceResponse::NextBonds(atom, Vec::new()),
        (GuidanceRequest::Diagnosis, _) => GuidanceResponse::Diagnosis(
            guide.diagnose(query, options, progress)?.unwrap_or_default(),
        ),
        (GuidanceRequest::Tautomers, _) => {
            GuidanceResponse::Tautomers(guide.more_as_tautomers(query, options, progress)?)
        }
        (GuidanceRequest::Templates, _) => GuidanceResponse::Templates(
            guide.templates(progress)?.iter().filter_map(TemplateButton::new).collect(),
        ),
    })
}
