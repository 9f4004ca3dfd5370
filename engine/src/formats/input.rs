//! What records are read from: a file or bytes in memory, and the name that messages give it.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::PathBuf;

use super::ReadError;

/// The endings that compressing a file adds to its name.
const COMPRESSED: [&str; 6] = [".gz", ".gzip", ".bgz", ".bz2", ".xz", ".zst"];
/// The extensions of files that hold nothing but structures.
const STRUCTURES: [&str; 9] =
    ["smi", "smiles", "cxsmiles", "ism", "inchi", "sdf", "sd", "mol", "cdxml"];

/// Something to read records from.
#[derive(Debug, Clone)]
pub enum Input {
    /// A file, or the folder of a TUDataset.
    Path(PathBuf),
    /// The content of a file.
    Bytes { name: String, bytes: Cow<'static, [u8]> },
}

/// An open file. On a pipe, seeking fails.
pub(super) trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

impl Input {
    /// What messages call it.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Bytes { name, .. } => name.clone(),
        }
    }

    pub(super) fn error(&self, cause: &io::Error) -> ReadError {
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => cause.to_string(),
        };
        ReadError { file: self.name(), cause }
    }

    /// Its bytes, and how many they are.
    pub(super) fn open(&self) -> io::Result<(Box<dyn Seekable + '_>, u64)> {
        Ok(match self {
            Self::Path(path) => {
                let file = File::open(path)?;
                let size = file.metadata()?.len();
                (Box::new(file), size)
            }
            Self::Bytes { bytes, .. } => (Box::new(Cursor::new(&bytes[..])), bytes.len() as u64),
        })
    }
}

/// What messages call a file: its path, or `archive/member`. Empty for text from no file.
#[derive(Debug, Clone, Default)]
pub(super) struct FileName {
    pub path: String,
    /// Where in `path` the name of a member begins.
    inner_start: Option<usize>,
}

impl FileName {
    pub fn new(path: String) -> Self {
        Self { path, inner_start: None }
    }

    pub fn member(&self, name: &str) -> Self {
        let inner_start = self.inner_start.or(Some(self.path.len() + 1));
        Self { path: format!("{}/{name}", self.path), inner_start }
    }

    /// Whether it lies in an archive, where nobody has said that it is data.
    pub fn is_member(&self) -> bool {
        self.inner_start.is_some()
    }

    /// The path within the outermost archive.
    pub fn inner_path(&self) -> &str {
        &self.path[self.inner_start.unwrap_or(0)..]
    }

    /// The path in lower case, without the endings of compression.
    pub fn plain_path(&self) -> String {
        let mut path = self.path.to_lowercase();
        while let Some(rest) = COMPRESSED.iter().find_map(|ending| path.strip_suffix(ending)) {
            path.truncate(rest.len());
        }
        path
    }

    /// The last part of [`Self::plain_path`].
    pub fn plain_name(&self) -> String {
        self.plain_path().rsplit(['/', '\\']).next().unwrap_or_default().to_owned()
    }

    /// The extension of [`Self::plain_name`].
    pub fn extension(&self) -> String {
        self.plain_name().rsplit_once('.').unwrap_or_default().1.to_owned()
    }

    /// Whether its extension says that it holds structures. It is then read, or is an error.
    pub fn promises_structures(&self) -> bool {
        STRUCTURES.contains(&self.extension().as_str())
    }
}
