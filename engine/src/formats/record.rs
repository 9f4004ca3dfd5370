//! What the readers are told, and what they hand on: records, and what was wrong with them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::chem::{Drawing, perceive};
use crate::graph::{Kind, Labels, PackedGraph};

/// The choices that decide what a file leaves open.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The column that holds the structures: its heading, or its number from 1.
    pub smiles_column: Option<String>,
    /// The column or SD field that holds the names.
    pub name_column: Option<String>,
}

/// What all the records of a collection share. Each file that is read adds to it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Schema {
    /// `None` until a file has been read.
    pub kind: Option<Kind>,
    pub labels: Labels,
    /// The titles of the table columns and SD fields.
    pub columns: Vec<String>,
    /// What the readers had to say about whole files.
    pub notices: Vec<Notice>,
}

/// One molecule or graph, ready to be stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    pub graph: PackedGraph,
    pub name: String,
    /// The SMILES or molfile as written. Empty for a plain graph.
    pub source: String,
    /// The values that are not empty, each with its place in [`Schema::columns`].
    pub fields: Vec<(u32, String)>,
    /// What is odd about it. It is searched all the same.
    pub warning: Option<Problem>,
}

/// A record, or why it is skipped. Either way it takes a record number.
pub type Entry = Result<Record, Problem>;

impl Record {
    /// A molecule with no text yet. `remarks` join the warnings of perception in its own.
    pub(super) fn molecule(drawing: &Drawing, line: u64, mut remarks: Vec<String>) -> Entry {
        if drawing.atoms.is_empty() {
            return Err(Problem::at(line, "there is no structure"));
        }
        let perceived = perceive(drawing);
        let graph = PackedGraph::new(&perceived.graph).map_err(|it| Problem::at(line, it))?;
        let warnings = perceived.warnings.iter();
        remarks.extend(
            warnings.map(|warning| format!("atom {}: {}", warning.atom + 1, warning.cause)),
        );
        Ok(Self::new(graph, line, &remarks))
    }

    /// Adds to what is odd about it.
    pub(super) fn add_warning(&mut self, line: u64, cause: String) {
        match &mut self.warning {
            Some(warning) => warning.cause.extend(["; ", &cause]),
            None => self.warning = Some(Problem::at(line, cause)),
        }
    }

    pub(super) fn new(graph: PackedGraph, line: u64, remarks: &[String]) -> Self {
        const LISTED: usize = 3;
        let warning = match remarks.len() {
            0 => None,
            1..=LISTED => Some(remarks.join("; ")),
            count => Some(format!("{}; and {} more", remarks[..LISTED].join("; "), count - LISTED)),
        };
        let warning = warning.map(|cause| Problem::at(line, cause));
        Self { graph, name: String::new(), source: String::new(), fields: Vec::new(), warning }
    }
}

/// What is wrong with one record, and where.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    /// Empty for text that came from no file.
    pub file: String,
    /// The line, or the row of a sheet, from 1.
    pub line: u64,
    pub cause: String,
}

impl Problem {
    /// The parsers know only lines. The loader fills in the file.
    pub(super) fn at(line: u64, cause: impl ToString) -> Self {
        Self { file: String::new(), line, cause: cause.to_string() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.file.is_empty() {
            write!(f, "{}, ", self.file)?;
        }
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

/// What a user should know about a whole file or collection.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    /// `None` if it is about the collection.
    pub file: Option<String>,
    pub text: String,
    /// Whether hits may be missed or unexpected. If not, it only says what was done.
    #[serde(rename = "warning")]
    pub is_warning: bool,
}

/// Why a whole file cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("cannot read {file}: {cause}")]
pub struct ReadError {
    pub file: String,
    pub cause: String,
}

/// A user's text in quotes for a message: short, and on one line.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut letters = text.trim().chars().map(|it| if it.is_control() { ' ' } else { it });
    let shown: String = letters.by_ref().take(LONGEST).collect();
    format!("\"{shown}{}\"", if letters.next().is_some() { "..." } else { "" })
}
