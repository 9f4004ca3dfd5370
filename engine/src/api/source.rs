//! Reading the name of a source.

use std::path::PathBuf;

use super::Error;
use super::error::IntoError;
use crate::store::Source;

impl Source {
    /// Reads `sample:NAME`, or the path of a database or of a data file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_text(text).map_err(IntoError::into_error)
    }

    /// As [`Source::parse`] for one argument, and data files for more. They need not be Unicode.
    pub fn from_arguments(arguments: &[PathBuf]) -> Result<Self, Error> {
        Self::parse_paths(arguments).map_err(IntoError::into_error)
    }
}
