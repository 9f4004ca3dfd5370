//! `gblender remove`: removes records from a database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::store;
use serde_json::json;

use super::report::ReportFlags;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct RemoveCommand {
    /// The folder of the database
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// Record numbers, as `search` prints them. The other records keep theirs
    #[arg(required = true, value_name = "RECORD", value_parser = record, value_delimiter = ',')]
    records: Vec<RecordId>,
    #[command(flatten)]
    report: ReportFlags,
}

fn record(text: &str) -> Result<RecordId, &'static str> {
    let place = text.parse::<u32>().ok().and_then(|number| number.checked_sub(1));
    place.map(RecordId).ok_or("a record is named by its number, from 1")
}

impl RemoveCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let updated = terminal::with_progress(|progress| {
            store::remove(&self.database, &self.records, progress)
        })?;
        let facts = [
            ("removed", json!(updated.records)),
            ("records", json!(updated.collection.live().len())),
            ("rebuilt", json!(updated.rebuilt)),
        ];
        self.report.format.print_facts(out, &facts)?;
        Ok(Status::Success)
    }
}
