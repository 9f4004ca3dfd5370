//! `gblender index`: builds a database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::{Database, Source};
use serde_json::json;

use super::flags::OpenFlags;
use super::report::ReportFlags;
use super::{CliError, Output, Status, reading, terminal};

#[derive(Args)]
pub struct IndexCommand {
    /// Data files, or one sample or database
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder of the database. One that is there already is replaced
    #[arg(long, value_name = "DB")]
    out: PathBuf,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    flags: OpenFlags,
}

impl IndexCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (source, options) = (Source::from_arguments(&self.files)?, self.flags.options());
        let collection = terminal::with_progress(|progress| {
            Database::at(&self.out).create(&source, &options, progress)
        })?;
        reading::report_indexed(&collection, &source)?;
        let info = collection.info();
        let facts = [
            ("database", json!(self.out.display().to_string())),
            ("records", json!(collection.records())),
            ("skipped", json!(info.skipped)),
            ("bytes", json!(info.bytes)),
        ];
        self.report.format.print_facts(out, &facts)?;
        Ok(Status::Success)
    }
}
