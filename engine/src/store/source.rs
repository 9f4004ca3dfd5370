//! Where a collection comes from, and the choices with which it is opened.

use std::fmt;
use std::path::{Path, PathBuf};

use super::{SAMPLES, Sample, StoreError, folder};
use crate::formats::{Input, ReadOptions};
use crate::index::Parameters;

const SAMPLE_PREFIX: &str = "sample:";

/// Where records come from. The default is the sample of approved drugs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A collection that is built into the program, by its name, such as `drugs`.
    Sample(String),
    /// The folder of a database.
    Database(PathBuf),
    /// Data files, whose records are numbered straight through.
    Files(Vec<PathBuf>),
}

impl Source {
    /// Reads `sample:NAME`, or the path of a database or of a data file.
    pub(crate) fn parse_text(text: &str) -> Result<Self, StoreError> {
        let Some(name) = text.strip_prefix(SAMPLE_PREFIX) else {
            return Ok(Self::from_paths(vec![text.into()]));
        };
        sample(name).map(|_| Self::Sample(name.to_owned()))
    }

    /// As [`Source::parse_text`] for one argument, and data files for more. They need not be
    /// Unicode.
    pub(crate) fn parse_paths(arguments: &[PathBuf]) -> Result<Self, StoreError> {
        match arguments {
            [only] if let Some(text) = only.to_str() => Self::parse_text(text),
            _ => Ok(Self::from_paths(arguments.to_vec())),
        }
    }

    /// A database if the one path is its folder or its manifest, and otherwise data files.
    fn from_paths(paths: Vec<PathBuf>) -> Self {
        match paths.as_slice() {
            [path] if folder::is_database(path) => Self::Database(path.clone()),
            // A file dialog cannot pick a folder, so the manifest stands for it.
            [path] if path.ends_with(folder::MANIFEST) => {
                Self::Database(path.with_file_name(".").components().collect())
            }
            _ => Self::Files(paths),
        }
    }

    /// A short name for the user.
    pub fn title(&self) -> String {
        let name = |path: &Path| path.file_name().unwrap_or(path.as_os_str()).display().to_string();
        match self {
            Self::Sample(name) => sample(name).map_or(name.as_str(), |it| it.title).to_owned(),
            Self::Database(path) => name(path),
            Self::Files(paths) => match paths.as_slice() {
                [] => "No files".to_owned(),
                [path] => name(path),
                [path, more @ ..] => format!("{} and {} more", name(path), more.len()),
            },
        }
    }

    /// What the readers must read, which a database cannot be part of.
    pub(super) fn inputs(&self) -> Result<Vec<Input>, StoreError> {
        let file = |path: &PathBuf| match folder::is_database(path) {
            true => Err(StoreError::NotADataFile(path.clone())),
            false => Ok(Input::Path(path.clone())),
        };
        match self {
            Self::Sample(name) => {
                let sample = sample(name)?;
                let name = sample.file_name.to_owned();
                Ok(vec![Input::Bytes { name, bytes: sample.bytes.into() }])
            }
            Self::Database(path) => Err(StoreError::NotADataFile(path.clone())),
            Self::Files(paths) if paths.iter().all(|path| path.as_os_str().is_empty()) => {
                Err(StoreError::Parameters("no data file was named".into()))
            }
            Self::Files(paths) => paths.iter().map(file).collect(),
        }
    }

    /// The index parameters for a source that has no index yet, unless the user chooses others.
    pub(super) fn usual_parameters(&self) -> Parameters {
        let mut usual = Parameters::default();
        if let Self::Sample(name) = self
            && let Ok(sample) = sample(name)
        {
            usual.alpha = sample.alpha.unwrap_or(usual.alpha);
            usual.beta = sample.beta.unwrap_or(usual.beta);
        }
        usual
    }
}

/// The built-in sample of this name.
pub fn sample(name: &str) -> Result<&'static Sample, StoreError> {
    let sample = SAMPLES.iter().find(|sample| sample.name == name);
    sample.ok_or_else(|| StoreError::UnknownSample(name.to_owned()))
}

impl Default for Source {
    fn default() -> Self {
        Self::Sample(SAMPLES[0].name.to_owned())
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sample(name) => write!(f, "{SAMPLE_PREFIX}{name}"),
            Self::Database(path) => path.display().fmt(f),
            Self::Files(paths) => {
                let paths: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
                f.write_str(&paths.join(", "))
            }
        }
    }
}

/// How to read and index a source. What is left at its default is chosen to suit the source.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// Which columns of a table to read.
    pub read: ReadOptions,
    /// The share of the records that a frequent fragment must occur in.
    pub alpha: Option<f64>,
    /// Frequent fragments with more edges than this are read from disk on demand.
    pub beta: Option<usize>,
    /// The size of the largest fragment to mine.
    pub max_edges: Option<usize>,
    /// Let every edge match every edge.
    pub ignore_edge_labels: bool,
    /// Fail on a record that cannot be read, instead of skipping it.
    pub strict: bool,
    /// The most records in a segment, which is the unit of indexing and of a build that goes on
    /// after it was stopped.
    pub segment_records: Option<u32>,
}

impl OpenOptions {
    /// `usual`, with whatever these options change.
    pub(super) fn parameters(&self, usual: Parameters) -> Result<Parameters, StoreError> {
        let parameters = Parameters {
            alpha: self.alpha.unwrap_or(usual.alpha),
            beta: self.beta.unwrap_or(usual.beta),
            max_edges: self.max_edges.unwrap_or(usual.max_edges),
            ignore_edge_labels: self.ignore_edge_labels || usual.ignore_edge_labels,
        };
        parameters.validate().map_err(StoreError::Parameters)?;
        Ok(parameters)
    }

    pub(super) fn segment_records(&self, usual: u32) -> Result<u32, StoreError> {
        const LEAST: u32 = 64;
        match self.segment_records.unwrap_or(usual) {
            few @ ..LEAST => Err(StoreError::Parameters(format!(
                "segment-records is at least {LEAST}, not {few}"
            ))),
            records => Ok(records),
        }
    }

    /// All of them that a build depends on, as text.
    pub(super) fn digest(&self, parameters: Parameters) -> String {
        serde_json::json!([self.read, self.strict, self.segment_records, parameters]).to_string()
    }
}
