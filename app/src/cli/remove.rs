//! `gblender remove`: removes records from a database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::Database;
use serde_json::json;

use super::report::ReportFlags;
use super::{CliError, Output, Status, reading, terminal};

#[derive(Args)]
pub struct RemoveCommand {
    /// The folder of the database
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// Record numbers, as `search` prints them. The other records keep theirs
    #[arg(required = true, value_name = "RECORD", value_parser = record, value_delimiter = ',')]
    records: Vec<u32>,
    #[command(flatten)]
    report: ReportFlags,
}

fn record(text: &str) -> Result<u32, &'static str> {
    text.parse().ok().filter(|&number| number > 0).ok_or("a record is named by its number, from 1")
}

impl RemoveCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let change = terminal::with_progress(|progress| {
            Database::at(&self.database).remove(&self.records, progress)
        })?;
        reading::report_change(&change);
        let facts = [
            ("removed", json!(change.records)),
            ("records", json!(change.collection.records())),
            ("rebuilt", json!(change.rebuilt)),
        ];
        self.report.format.print_facts(out, &facts)?;
        Ok(Status::Success)
    }
}
