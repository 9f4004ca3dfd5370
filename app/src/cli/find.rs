//! `gblender find`: looks records up by name.

use clap::Args;
use serde_json::json;

use super::flags::SourceArgs;
use super::report::ReportFlags;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct FindCommand {
    #[command(flatten)]
    report: ReportFlags,
    /// Print at most this many records, those that fit best first
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
    #[command(flatten)]
    source: SourceArgs,
    /// A name or a part of one, or the whole of an id in any column
    #[arg(help_heading = None::<&str>)]
    name: String,
}

impl FindCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (collection, one_more) = (self.source.open()?, self.limit.saturating_add(1));
        let found = terminal::with_progress(|it| collection.find(&self.name, one_more, it))?;
        if found.is_empty() {
            terminal::hint(&format_args!("no record goes by {}", terminal::mention(&self.name)));
            return Ok(Status::NoHit);
        }
        let rows = found.iter().take(self.limit).map(|&number| {
            let record = collection.record(number)?;
            Ok(vec![json!(number), json!(record.name()), json!(record.smiles())])
        });
        self.report.format.print_rows(out, &["record", "name", "smiles"], rows)?;
        if found.len() > self.limit {
            terminal::hint(&"there are more, which a higher --limit shows");
        }
        Ok(Status::Success)
    }
}
