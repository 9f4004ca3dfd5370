//! `gblender replay`: draws queries through the channel that the window uses, and presses Run.

use std::time::Duration;

use clap::Args;
use gblender_engine::internal::blend::{ReplayOptions, Session, replay};
use gblender_engine::internal::methods::Method;

use super::answers::{AnswerFlags, Answered, Replay, ReplayStep};
use super::flags::{MatchFlags, SourceArgs, method_names};
use super::queries::QueryArgs;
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
    source: SourceArgs,
    #[command(flatten)]
    queries: QueryArgs,
    #[command(flatten)]
    drawing: DrawingFlags,
    /// How the hits are found. Every method finds the same ones
    #[arg(long, default_value_t, value_parser = method_names())]
    method: Method,
    #[command(flatten)]
    printing: AnswerFlags,
    #[command(flatten)]
    matching: MatchFlags,
}

impl ReplayCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let options = self.matching.options(self.method)?;
        let asked = self.queries.read()?;
        let collection = self.source.open()?;
        let printer =
            self.printing.printer(&collection, &options, self.queries.is_batch(&asked))?;
        let manner = self.drawing.options();
        let mut session = Session::start(collection.clone(), options, || {});
        printer.print_all(out, &asked, |query| {
            let replayed = replay(&mut session, query, &manner)?;
            let steps = replayed.steps.iter().map(|step| ReplayStep {
                action: step.action,
                status: step.status.name(),
                candidates: step.candidates,
                micros: step.micros,
            });
            let drawing = Duration::from_micros(replayed.steps.iter().map(|it| it.micros).sum());
            let replay = Replay {
                srt_micros: replayed.srt.as_micros() as u64,
                ready_before_run: replayed.ready_before_run,
                steps: steps.collect(),
            };
            let time = drawing + replayed.srt;
            Ok(Answered { answer: replayed.answer, time, replay: Some(replay) })
        })
    }
}
