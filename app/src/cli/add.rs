//! `gblender add`: adds the records of data files to a database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::store;
use serde_json::json;

use super::flags::ReadFlags;
use super::report::ReportFlags;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct AddCommand {
    /// The folder of the database
    #[arg(value_name = "DB")]
    database: PathBuf,
    /// Data files. Their records get the next free numbers
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    flags: ReadFlags,
}

impl AddCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let updated = terminal::with_progress(|progress| {
            store::add(&self.database, &self.files, &self.flags.options(), progress)
        })?;
        terminal::warn_of_problems(updated.problems);
        let facts = [
            ("added", json!(updated.records)),
            ("skipped", json!(updated.places.len() as u64 - updated.records)),
            ("first_number", json!(RecordId(updated.places.start).number())),
            ("records", json!(updated.collection.live().len())),
            ("rebuilt", json!(updated.rebuilt)),
        ];
        self.report.format.print_facts(out, &facts)?;
        Ok(Status::Success)
    }
}
