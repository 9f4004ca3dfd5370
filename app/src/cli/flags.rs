//! The groups of arguments that say what to open and how to match.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use gblender_engine::internal::chem::parse_smiles;
use gblender_engine::internal::formats::ReadOptions;
use gblender_engine::internal::methods::{Method, Mode, Options};
use gblender_engine::internal::store::{Collection, OpenOptions, SAMPLES, Source};

use super::{CliError, terminal};

/// How data files are read.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Reading data files")]
pub struct ReadFlags {
    /// The column that holds the structures, by heading or by number from 1
    #[arg(long, value_name = "COLUMN")]
    smiles_column: Option<String>,
    /// The column or SD field that holds the names
    #[arg(long, value_name = "COLUMN")]
    name_column: Option<String>,
    /// Fail on a record that cannot be read, instead of skipping it
    #[arg(long)]
    strict: bool,
}

impl ReadFlags {
    pub fn options(&self) -> OpenOptions {
        let read = ReadOptions {
            smiles_column: self.smiles_column.clone(),
            name_column: self.name_column.clone(),
        };
        OpenOptions { read, strict: self.strict, ..OpenOptions::default() }
    }
}

/// How data files are read and indexed.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Indexing")]
pub struct OpenFlags {
    /// The share of the records that a frequent fragment occurs in [default: 0.1]
    #[arg(long, value_name = "SHARE")]
    alpha: Option<f64>,
    /// Frequent fragments with more edges than this stay on disk [default: 8]
    #[arg(long, value_name = "EDGES")]
    beta: Option<usize>,
    /// The size of the largest fragment to mine [default: 10]
    #[arg(long, value_name = "EDGES")]
    max_edges: Option<usize>,
    /// Let every bond or edge match every other
    #[arg(long)]
    ignore_edge_labels: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl OpenFlags {
    pub fn options(&self) -> OpenOptions {
        let Self { alpha, beta, max_edges, ignore_edge_labels, .. } = *self;
        OpenOptions { alpha, beta, max_edges, ignore_edge_labels, ..self.read.options() }
    }
}

/// The collection that a command works on.
#[derive(Args)]
pub struct SourceArgs {
    /// A database, a data file, or a sample such as sample:drugs
    source: PathBuf,
    #[command(flatten)]
    flags: OpenFlags,
}

impl SourceArgs {
    /// Opens it, and warns of the records of a data file that are skipped.
    pub fn open(&self) -> Result<Collection, CliError> {
        let collection = self.open_quietly()?;
        if collection.skipped() > 0 && matches!(collection.source(), Some(Source::Files(_))) {
            let mut problems = collection.problems()?;
            problems.retain(|problem| problem.skipped);
            terminal::warn_of_problems(problems);
        }
        Ok(collection)
    }

    pub fn open_quietly(&self) -> Result<Collection, CliError> {
        if let Some(advice) = self.source.to_str().and_then(advice_on_missing_file) {
            let name = self.source.display();
            return Err(CliError::Usage(format!("there is no file {name}; {advice}")));
        }
        let source = Source::from_arguments(std::slice::from_ref(&self.source))?;
        let options = self.flags.options();
        if matches!(source, Source::Database(_)) && self.flags.read != ReadFlags::default() {
            terminal::warn(&"the flags for reading data files do nothing to a database");
        }
        Ok(terminal::with_progress(|progress| Collection::open(&source, &options, progress))?)
    }
}

/// What else the user may have meant by a source that is not there.
fn advice_on_missing_file(name: &str) -> Option<String> {
    if Path::new(name).exists() {
        None
    } else if SAMPLES.iter().any(|sample| sample.name == name) {
        Some(format!("the sample is called sample:{name}"))
    } else {
        parse_smiles(name).ok()?;
        Some("if that is the query, put it after what is searched".to_owned())
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum ModeName {
    /// The record contains the query
    Contains,
    /// The query contains the record
    ContainedIn,
    /// The record contains the query but for a few bonds
    Near,
    /// The record is the same molecule
    Exact,
}

/// What counts as a hit.
#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchFlags {
    /// When a record is a hit
    #[arg(long, default_value = "contains")]
    mode: ModeName,
    /// With --mode near, how many bonds a hit may lack, from 1 to 3 [default: 1]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u8).range(1..=3))]
    missing: Option<u8>,
    /// The stereo marks of the query must match
    #[arg(long)]
    stereo: bool,
}

impl MatchFlags {
    pub fn options(&self, method: Method) -> Result<Options, CliError> {
        let mode = match (self.mode, self.missing) {
            (ModeName::Near, missing) => Mode::Near { missing: missing.unwrap_or(1) },
            (_, Some(_)) => return Err(CliError::Usage("--missing needs --mode near".into())),
            (ModeName::Contains, None) => Mode::Contains,
            (ModeName::ContainedIn, None) => Mode::ContainedIn,
            (ModeName::Exact, None) => Mode::Exact,
        };
        Ok(Options { mode, method, stereo: self.stereo, ..Options::default() })
    }
}

/// Reads the name of a method, and lets help and completions list them all.
pub fn method_names() -> impl TypedValueParser<Value = Method> {
    let names = Method::ALL.iter().map(|method| method.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse())
}
