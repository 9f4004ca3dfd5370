//! `gblender` with no command: opens the window.

use std::path::PathBuf;

use clap::Args;
use gblender_engine::Source;

use super::flags::OpenFlags;
use super::{CliError, Status};

#[derive(Args, Default, PartialEq)]
pub struct WindowCommand {
    /// What to open in the window [default: what was open last time]
    source: Option<PathBuf>,
    /// Start with this SMILES or SMARTS on the canvas
    #[arg(long)]
    query: Option<String>,
    #[command(flatten)]
    flags: OpenFlags,
}

impl WindowCommand {
    pub fn run(self) -> Result<Status, CliError> {
        let source = self.source.map(|source| Source::from_arguments(&[source])).transpose()?;
        if let Some(Source::Files(paths)) = &source
            && let Some(missing) = paths.iter().find(|path| !path.exists())
        {
            return Err(CliError::Usage(format!(
                "there is no file or command {}; to start with a query, give it after --query",
                missing.display()
            )));
        }
        crate::window::run(source, self.flags.options(), self.query)?;
        Ok(Status::Success)
    }
}
