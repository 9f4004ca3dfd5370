//! Why a command stopped.

use std::io;

use gblender_engine::ErrorKind;

use crate::window::WindowError;

/// An error that ends a command with status 2.
#[derive(Debug, thiserror::Error)]
pub enum CliError {
    /// The arguments make no sense together, or for this collection.
    #[error("{0}")]
    Usage(String),
    #[error("cannot write the results: {0}")]
    Output(#[from] io::Error),
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error(transparent)]
    Engine(#[from] gblender_engine::Error),
    #[error(transparent)]
    Window(#[from] WindowError),
}

impl CliError {
    /// Whether whoever read the output, such as `head`, has had enough. That is no fault.
    pub fn is_closed_pipe(&self) -> bool {
        match self {
            Self::Output(error) => error.kind() == io::ErrorKind::BrokenPipe,
            Self::Engine(error) => error.kind() == ErrorKind::Write(io::ErrorKind::BrokenPipe),
            _ => false,
        }
    }
}
