//! `gblender search`: answers finished queries.

use std::time::Instant;

use clap::Args;
use gblender_engine::{Progress, Searcher};

use super::answers::Answered;
use super::search_args::SearchArgs;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct SearchCommand {
    /// Let a query profit from the answers before it, as in the window
    #[arg(long)]
    reuse: bool,
    #[command(flatten)]
    arguments: SearchArgs,
}

impl SearchCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (collection, options, printer) = self.arguments.open()?;
        // Done here, the building of a method's own index is not timed as part of the first query.
        let mut searcher =
            terminal::with_progress(|progress| Searcher::new(&collection, &options, progress))?;
        let unwatched = Progress::default();
        // Inside the pool, a query that forks does not first have to wake a worker and then sleep.
        rayon::scope(|_| {
            printer.print_all(out, |query| {
                if !self.reuse {
                    searcher.forget();
                }
                let start = Instant::now();
                let hits = searcher.search(query, &unwatched)?;
                Ok(Answered { hits, time: start.elapsed(), replay: None })
            })
        })
    }
}
