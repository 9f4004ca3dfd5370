//! The `gblender` program: a window and a command line over `gblender-engine`.

mod cli;
mod sketch;
mod window;

use std::process::ExitCode;

/// Runs the program with the arguments of this process.
pub fn main() -> ExitCode {
    cli::run()
}

/// For the frame benchmark.
#[doc(hidden)]
pub use window::{Start, Window};
