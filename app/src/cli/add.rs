//! `gblender add`: adds the records of data files to a database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::{Database, Source};
use serde_json::json;

use super::flags::ReadFlags;
use super::report::ReportFlags;
use super::{CliError, Output, Status, reading, terminal};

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
        let (source, options) = (Source::from_arguments(&self.files)?, self.flags.options());
        let database = Database::at(&self.database);
        let change = terminal::with_progress(|progress| database.add(&source, &options, progress))?;
        reading::report_change(&change);
        let facts = [
            ("added", json!(change.records)),
            ("skipped", json!(change.skipped)),
            ("first_number", json!(change.first_number)),
            ("records", json!(change.collection.records())),
            ("rebuilt", json!(change.rebuilt)),
        ];
        self.report.format.print_facts(out, &facts)?;
        Ok(Status::Success)
    }
}
