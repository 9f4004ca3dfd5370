//! `gblender replay`: draws queries through the channel that the window uses, and presses Run.

use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use gblender_engine::Hits;
use gblender_engine::internal::analysis::ResultSet;
use gblender_engine::internal::session::{ReplayOptions, Session, replay};
use gblender_engine::internal::{IntoError, Wrapper};

use super::answer_line::{Answered, Replay, ReplayStep};
use super::search_args::SearchArgs;
use super::{CliError, Output, Status};

/// How a query is drawn.
#[derive(Args)]
#[command(next_help_heading = None::<&str>)]
pub struct DrawingFlags {
    /// The longest pause after each action. It ends as soon as the engine is idle
    #[arg(long, value_name = "MS", default_value_t = 1000)]
    think_ms: u32,
    /// Draw in a random order, with mistakes that are then undone
    #[arg(long, value_name = "SEED")]
    detours: Option<u64>,
}

impl DrawingFlags {
    pub fn options(&self) -> ReplayOptions {
        ReplayOptions { think: Duration::from_millis(self.think_ms.into()), detours: self.detours }
    }
}

#[derive(Args)]
pub struct ReplayCommand {
    #[command(flatten)]
    drawing: DrawingFlags,
    #[command(flatten)]
    arguments: SearchArgs,
}

impl ReplayCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (collection, options, printer) = self.arguments.open()?;
        let manner = self.drawing.options();
        let mut session = Session::start(collection.inner().clone(), options.clone(), || {});
        printer.print_all(out, |query, _| {
            let replayed =
                replay(&mut session, query.inner(), &manner).map_err(IntoError::into_error)?;
            let steps = replayed.steps.iter().map(|(step, verified)| ReplayStep {
                action: step.action,
                status: step.status.name(),
                candidates: step.candidates,
                micros: step.micros,
                verified: *verified,
                fetched: step.fetched,
                clusters_read: step.clusters_read,
            });
            let replay = Replay {
                srt_micros: replayed.srt.as_micros() as u64,
                first_page_micros: replayed.first_page.as_micros() as u64,
                ready_before_run: replayed.ready_before_run,
                steps: steps.collect(),
            };
            let time = replayed.hidden() + replayed.srt;
            let (collection, query) = (collection.inner().clone(), query.inner().clone());
            let found = ResultSet::new(collection, query, options.clone(), replayed.answer);
            Ok(Answered {
                replay: Some(replay),
                ..Answered::new(Hits::wrap(Arc::new(found)), time)
            })
        })
    }
}
