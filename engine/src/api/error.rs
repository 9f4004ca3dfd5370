//! The one error of the public interface, and how each of the engine's own becomes it.

use std::io;
use std::path::{Path, PathBuf};

use crate::analysis::{ExportError, FilterError};
use crate::chem::SyntaxError;
use crate::formats::{QueryFault, ReadError};
use crate::search::SearchError;
use crate::store::StoreError;
use crate::support::Corrupt;

/// Why something could not be done.
///
/// It prints as a sentence for the user that names the place and the cause. A program decides what
/// to do by its [`kind`](Self::kind).
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Place,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Place {
    Unknown,
    Column(usize),
    Path(PathBuf),
}

/// What sort of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A SMILES or SMARTS cannot be read. [`Error::column`] says where.
    Syntax,
    /// This query cannot be searched for, or not with these options. Another one may be.
    Refused,
    /// An argument or option is out of its range, or does not suit the collection.
    InvalidArgument,
    /// There is no such sample, record or column.
    NotFound,
    /// A data file or query file cannot be read, or holds nothing that can.
    Input,
    /// The path is no database where one is needed, or the other way round.
    WrongPath,
    /// Another program is changing the database.
    Locked,
    /// The database is of a newer format than this version reads.
    NewerFormat,
    /// A stored file is missing, cut short or altered.
    Corrupt,
    /// Writing failed, for this reason.
    Write(io::ErrorKind),
    /// The work was stopped through [`Progress::cancel`](crate::Progress::cancel).
    Cancelled,
}

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The character of a SMILES or SMARTS at which the fault lies, counted from 1.
    pub fn column(&self) -> Option<usize> {
        if let Place::Column(column) = self.place { Some(column) } else { None }
    }

    /// The database or stored file that it is about, if it is about one.
    pub fn path(&self) -> Option<&Path> {
        if let Place::Path(path) = &self.place { Some(path) } else { None }
    }

    pub(super) fn in_line(self, line: u64) -> Self {
        Self { message: format!("line {line}: {}", self.message), ..self }
    }

    pub(super) fn new(kind: ErrorKind, cause: impl ToString) -> Self {
        Self { kind, message: cause.to_string(), place: Place::Unknown }
    }
}

/// Makes one of the engine's own errors the public one. Not `From`, whose implementations would be public.
pub trait IntoError {
    fn into_error(self) -> Error;
}

impl IntoError for SyntaxError {
    fn into_error(self) -> Error {
        Error { place: Place::Column(self.column), ..Error::new(ErrorKind::Syntax, self) }
    }
}

impl IntoError for QueryFault {
    fn into_error(self) -> Error {
        match self {
            Self::Syntax(fault) => fault.into_error(),
            Self::Other(cause) => Error::new(ErrorKind::Refused, cause),
        }
    }
}

impl IntoError for ReadError {
    fn into_error(self) -> Error {
        Error::new(ErrorKind::Input, self)
    }
}

impl IntoError for Corrupt {
    fn into_error(self) -> Error {
        Error { place: Place::Path((&self.file).into()), ..Error::new(ErrorKind::Corrupt, self) }
    }
}

impl IntoError for SearchError {
    fn into_error(self) -> Error {
        match self {
            Self::Syntax(fault) => fault.into_error(),
            Self::Refused(cause) => Error::new(ErrorKind::Refused, cause),
            Self::Corrupt(corrupt) => corrupt.into_error(),
            Self::Cancelled => Error::new(ErrorKind::Cancelled, self),
        }
    }
}

impl IntoError for ExportError {
    fn into_error(self) -> Error {
        match self {
            Self::NotMolecules | Self::AddedValues { .. } => {
                Error::new(ErrorKind::InvalidArgument, self)
            }
            Self::Io(ref error) => Error::new(ErrorKind::Write(error.kind()), self),
            Self::Corrupt(corrupt) => corrupt.into_error(),
            Self::Reading(error) => error.into_error(),
        }
    }
}

impl IntoError for FilterError {
    fn into_error(self) -> Error {
        match self {
            Self::UnknownColumn(_) => Error::new(ErrorKind::NotFound, self),
            Self::Syntax(..) => Error::new(ErrorKind::InvalidArgument, self),
        }
    }
}

impl IntoError for StoreError {
    fn into_error(self) -> Error {
        let at = |path: &PathBuf| Place::Path(path.clone());
        let (kind, place) = match &self {
            Self::UnknownSample(_) | Self::NoSuchRecord(_) => (ErrorKind::NotFound, Place::Unknown),
            Self::Parameters(_) => (ErrorKind::InvalidArgument, Place::Unknown),
            Self::Input(_) | Self::BadRecord(_) | Self::NoRecords(..) => {
                (ErrorKind::Input, Place::Unknown)
            }
            Self::NotADatabase(path) | Self::NotADataFile(path) | Self::Occupied(path) => {
                (ErrorKind::WrongPath, at(path))
            }
            Self::Locked(path) => (ErrorKind::Locked, at(path)),
            Self::Newer(path, _) => (ErrorKind::NewerFormat, at(path)),
            Self::Write(path, _, kind) => (ErrorKind::Write(*kind), at(path)),
            Self::Corrupt(corrupt) => return corrupt.clone().into_error(),
            Self::Cancelled => (ErrorKind::Cancelled, Place::Unknown),
        };
        Error { place, ..Error::new(kind, self) }
    }
}
