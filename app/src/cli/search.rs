//! `gblender search`: answers finished queries.

use std::sync::Arc;
use std::time::Instant;

use clap::Args;
use gblender_engine::internal::methods::Search;
use gblender_engine::internal::support::Progress;

use super::answers::Answered;
use super::inquiry::InquiryArgs;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct SearchCommand {
    /// Let a query profit from the answers before it, as in the window
    #[arg(long)]
    reuse: bool,
    #[command(flatten)]
    inquiry: InquiryArgs,
}

impl SearchCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (collection, options, printer) = self.inquiry.open()?;
        let (mut search, unwatched) = (Search::new(collection), Progress::default());
        // Done here, the building of a method's own index is not timed as part of the first query.
        terminal::with_progress(|progress| search.choose(&options)?.prepare(progress))?;
        // Inside the pool, a query that forks does not first have to wake a worker and then sleep.
        rayon::scope(|_| {
            printer.print_all(out, |query| {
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
