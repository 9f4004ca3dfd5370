//! `gblender check`: verifies a whole database.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::{Database, Error};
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
        let checked =
            terminal::with_progress(|progress| Database::at(&self.database).check(progress))?;
        checked.faults.iter().for_each(|fault| terminal::error(fault));
        let is_sound = checked.faults.is_empty();
        if checked.records_are_sound && !is_sound {
            let database = self.database.display();
            terminal::hint(&format_args!(
                "the records are sound, so `gblender index {database} --out {database}` mends it"
            ));
        }
        let damaged = checked.faults.iter().filter_map(Error::path);
        let damaged: Vec<_> = damaged.map(|path| path.display().to_string()).collect();
        let mut facts = vec![
            ("sound", json!(is_sound)),
            ("files", json!(checked.files)),
            ("bytes", json!(checked.bytes)),
        ];
        facts.extend((!is_sound).then(|| ("damaged", json!(damaged))));
        self.report.format.print_facts(out, &facts)?;
        Ok(if is_sound { Status::Success } else { Status::Failure })
    }
}
