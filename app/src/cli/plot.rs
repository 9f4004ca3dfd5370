//! `gblender plot`: a histogram or a scatter plot of the hits, as SVG.

use std::io::Write;

use clap::Args;
use gblender_engine::{Method, PlotOptions, Searcher};

use super::answer_line::Answered;
use super::answers::warn_of_gaps;
use super::flags::{MatchFlags, SourceArgs};
use super::listing::FilterFlags;
use super::queries::QueryArgs;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct PlotCommand {
    /// The column along the bottom
    #[arg(long, value_name = "COLUMN")]
    x: String,
    /// The column up the side. Without it the plot is a histogram
    #[arg(long, value_name = "COLUMN")]
    y: Option<String>,
    /// The column that colours the points
    #[arg(long, alias = "color", value_name = "COLUMN", requires = "y")]
    colour: Option<String>,
    /// Make the axis along the bottom logarithmic
    #[arg(long)]
    log_x: bool,
    /// Make the axis up the side logarithmic
    #[arg(long, requires = "y")]
    log_y: bool,
    /// Leave out the whole collection, which is drawn faintly behind the hits
    #[arg(long)]
    no_background: bool,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    queries: QueryArgs,
    #[command(flatten)]
    matching: MatchFlags,
    #[command(flatten)]
    filters: FilterFlags,
}

impl PlotCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (search, given) = (self.matching.options(Method::default())?, self.queries.read()?);
        let [given] = &given[..] else {
            return Err(CliError::Usage("a plot is of one query".into()));
        };
        let collection = self.source.open()?;
        let column =
            |title: &Option<String>| title.as_ref().map(|it| collection.column(it)).transpose();
        let mut options = PlotOptions::new(collection.column(&self.x)?);
        (options.y, options.colour) = (column(&self.y)?, column(&self.colour)?);
        (options.log_x, options.log_y) = (self.log_x, self.log_y);
        options.background = !self.no_background;
        let filters = self.filters.resolve(&collection)?;

        let plotted = given.answer(|query| {
            terminal::with_progress(|progress| {
                let hits =
                    Searcher::new(&collection, &search, progress)?.search(query, progress)?;
                let hits = hits.filter(&filters, progress)?;
                let list = hits.list(&<_>::default(), progress)?;
                Ok((collection.plot(&list, &options, progress)?, hits))
            })
        })?;
        let Ok((plot, hits)) = plotted else { return Ok(Status::Failure) };
        let status = if hits.count() == 0 { Status::NoHit } else { Status::Success };
        warn_of_gaps(given, &Answered::new(hits, <_>::default()));
        plot.notices().iter().for_each(|notice| terminal::warn(&terminal::harmless(notice)));
        out.write_all(plot.svg().as_bytes())?;
        Ok(status)
    }
}
