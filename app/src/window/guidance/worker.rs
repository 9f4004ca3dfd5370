//! Works out advice in the background, one errand at a time.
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
use super::palette::Tile;
use crate::sketch::natural_position;
use crate::window::task::Task;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Errand {
    NextBonds(NodeId),
    Diagnosis,
    Templates,
}

pub(super) enum Advice {
    NextBonds(NodeId, Vec<NextBond>),
    Diagnosis(Diagnosis),
    Templates(Vec<Tile>),
    Failure(String),
}

pub(super) struct Adviser {
    /// An errand that was stopped lets go of it at its next check, and then the next one starts.
    pub guide: Arc<Mutex<Guide>>,
    pub task: Option<(Errand, Task<Advice>)>,
}

impl Adviser {
    pub fn new(collection: Collection) -> Self {
        Self { guide: Arc::new(Mutex::new(Guide::new(collection))), task: None }
    }

    /// Starts an errand in place of any other, unless it is under way.
    pub fn pursue(
        &mut self,
        ctx: &Context,
        errand: Errand,
        query: &Query,
        options: &SearchOptions,
    ) {
        if self.task.as_ref().is_some_and(|(running, _)| *running == errand) {
            return;
        }
        let (guide, query, options) = (self.guide.clone(), query.clone(), options.clone());
        let task = Task::spawn(ctx, move |progress| {
            let mut guide = guide.lock().unwrap_or_else(PoisonError::into_inner);
            let guide = &mut *guide;
            Ok(pool()?.install(|| advise(guide, errand, &query, &options, progress))?)
        });
        self.task = Some((errand, task));
    }

    pub fn stop(&mut self) {
        self.task = None;
    }

    pub fn finished(&mut self) -> Option<Advice> {
        let outcome = self.task.as_ref()?.1.poll()?;
        self.task = None;
        Some(outcome.unwrap_or_else(|cause| Advice::Failure(cause.to_string())))
    }
}

fn pool() -> Result<&'static ThreadPool, &'static ThreadPoolBuildError> {
    static POOL: OnceLock<Result<ThreadPool, ThreadPoolBuildError>> = OnceLock::new();
    let build = || ThreadPoolBuilder::new().num_threads(rayon::current_num_threads()).build();
    POOL.get_or_init(build).as_ref()
}

fn advise(
    guide: &mut Guide,
    errand: Errand,
    query: &Query,
    options: &SearchOptions,
    progress: &Progress,
) -> Result<Advice, SearchError> {
    Ok(match (errand, query) {
        (Errand::NextBonds(atom), Query::Drawing(drawing)) => {
            match guide.next_bonds(drawing, Some(atom), options, natural_position, progress) {
                // The window says beside Run why the query is refused.
                Err(SearchError::Refused(_)) => Advice::NextBonds(atom, Vec::new()),
                bonds => {
                    Advice::NextBonds(atom, without_repeats(guide.collection(), drawing, bonds?))
                }
            }
        }
        (Errand::NextBonds(atom), _) => Advice::NextBonds(atom, Vec::new()),
        (Errand::Diagnosis, _) => {
            Advice::Diagnosis(guide.diagnose(query, options, progress)?.unwrap_or_default())
        }
        (Errand::Templates, _) => {
            Advice::Templates(guide.templates(progress)?.iter().filter_map(Tile::new).collect())
        }
    })
}
