//! `gblender completions` and `gblender man`: help for shells, made from the arguments themselves.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

use super::{CliError, Output, Status};

#[derive(Args)]
pub struct CompletionsCommand {
    shell: Shell,
}

impl CompletionsCommand {
    pub fn run(self, mut program: Command, out: &mut Output) -> Result<Status, CliError> {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "gblender", &mut script);
        out.write_all(&script)?;
        Ok(Status::Success)
    }
}

#[derive(Args)]
pub struct ManCommand {
    /// Gets gblender.1, and a page for each command
    folder: PathBuf,
}

impl ManCommand {
    pub fn run(self, program: Command) -> Result<Status, CliError> {
        std::fs::create_dir_all(&self.folder)?;
        clap_mangen::generate_to(program, &self.folder)?;
        Ok(Status::Success)
    }
}
