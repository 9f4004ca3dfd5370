//! What a user should know about a whole file or collection.

use std::fmt;

use crate::formats;

/// How a file was read, or what may be missing from a collection. It prints as its file and text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice(pub(super) formats::Notice);

impl Notice {
    /// The data file that it is about. `None` if it is about the whole collection.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Whether hits may be missed or unexpected, as when a sheet was passed over. If not, it only
    /// says what was done, such as which columns were taken.
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// What it says, without the file.
    pub fn text(&self) -> &str {
        &self.0.text
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file() {
            Some(file) => write!(f, "{file}: {}", self.text()),
            None => f.write_str(self.text()),
        }
    }
}
