//! `gblender search`: answers finished queries.

use std::io::Write;
use std::time::Instant;

use clap::Args;
use gblender_engine::{Mode, Progress, Searcher};

use super::advice::{hint_at_remedy, hint_at_tautomers};
use super::answer_line::Answered;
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
        let mut last = None;
        // Inside the pool, a query that forks does not first have to wake a worker and then sleep.
        let status = rayon::scope(|_| {
            printer.print_all(out, |query, so_far| {
                if !self.reuse {
                    searcher.forget();
                }
                let start = Instant::now();
                let hits = match so_far {
                    Some(so_far) => searcher.stream(query, &unwatched, so_far)?,
                    None => searcher.search(query, &unwatched)?,
                };
                let time = start.elapsed();
                last = (!printer.batch).then(|| (query.clone(), hits.clone()));
                Ok(Answered::new(hits, time))
            })
        })?;
        if let Some((query, hits)) = last {
            out.flush()?;
            if hits.count() == 0 {
                hint_at_remedy(&hits, &options);
            } else if printer.is_for_reading()
                && !options.tautomers
                && printer.listing.filters.is_empty()
                && !matches!(options.mode, Mode::Similar { .. })
            {
                hint_at_tautomers(&collection, &query, &options, &hits);
            }
        }
        Ok(status)
    }
}
