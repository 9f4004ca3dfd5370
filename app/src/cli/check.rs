//! `gblender check`: verifies a whole database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::internal::store;
use serde_json::json;

use super::report::ReportFlags;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct CheckCommand {
    /// The folder of the database
    #[arg(value_name = "DB")]
    database: PathBuf,
    #[command(flatten)]
    report: ReportFlags,
}

impl CheckCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let checked = terminal::with_progress(|progress| store::check(&self.database, progress))?;
        checked.damage.iter().for_each(|damage| terminal::error(damage));
        if checked.records_are_sound && !checked.damage.is_empty() {
            let database = self.database.display();
            terminal::hint(&format_args!(
                "the records are sound, so `gblender index {database} --out {database}` mends it"
            ));
        }
        let damaged: Vec<_> = checked.damage.iter().map(|damage| &damage.file).collect();
        let mut facts = vec![
            ("sound", json!(damaged.is_empty())),
            ("files", json!(checked.files)),
            ("bytes", json!(checked.bytes)),
        ];
        facts.extend((!damaged.is_empty()).then(|| ("damaged", json!(damaged))));
        self.report.format.print_facts(out, &facts)?;
        Ok(if damaged.is_empty() { Status::Success } else { Status::Failure })
    }
}
