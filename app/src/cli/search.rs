//! `gblender search`: answers finished queries.

use std::sync::Arc;
use std::time::Instant;

use clap::Args;
use gblender_engine::internal::methods::{Method, Search};
use gblender_engine::internal::support::Progress;

use super::answers::{AnswerFlags, Answered};
use super::flags::{MatchFlags, SourceArgs, method_names};
use super::queries::QueryArgs;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct SearchCommand {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    queries: QueryArgs,
    /// Let a query profit from the answers before it, as in the window
    #[arg(long)]
    reuse: bool,
    /// How the hits are found. Every method finds the same ones
    #[arg(long, default_value_t, value_parser = method_names())]
    method: Method,
    #[command(flatten)]
    printing: AnswerFlags,
    #[command(flatten)]
    matching: MatchFlags,
}

impl SearchCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let options = self.matching.options(self.method)?;
        let asked = self.queries.read()?;
        let collection = self.source.open()?;
        let printer =
            self.printing.printer(&collection, &options, self.queries.is_batch(&asked))?;
        let (mut search, unwatched) = (Search::new(collection.clone()), Progress::default());
        // Done here, the building of a method's own index is not timed as part of the first query.
        terminal::with_progress(|progress| search.choose(&options)?.prepare(progress))?;
        // Inside the pool, a query that forks does not first have to wake a worker and then sleep.
        rayon::scope(|_| {
            printer.print_all(out, &asked, |query| {
                if !self.reuse {
                    search.forget();
                }
                let start = Instant::now();
                let answer = Arc::new(search.run(query, &options, &unwatched)?);
                Ok(Answered { answer, time: start.elapsed(), replay: None })
            })
        })
    }
}
