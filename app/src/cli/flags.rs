//! The groups of arguments that say what to open and how to match.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gblender_engine::{Collection, Method, Mode, OpenOptions, Query, SearchOptions, Source};

use super::{CliError, reading, terminal};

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
        let mut options = OpenOptions::default();
        options.read.smiles_column = self.smiles_column.clone();
        options.read.name_column = self.name_column.clone();
        options.strict = self.strict;
        options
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
    /// The most records in one segment of the database, from 64 [default: 1048576]
    #[arg(long, value_name = "N")]
    segment_records: Option<u32>,
    #[command(flatten)]
    read: ReadFlags,
}

impl OpenFlags {
    pub fn options(&self) -> OpenOptions {
        let mut options = self.read.options();
        (options.alpha, options.beta, options.max_edges) = (self.alpha, self.beta, self.max_edges);
        options.ignore_edge_labels = self.ignore_edge_labels;
        options.segment_records = self.segment_records;
        options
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
    /// Opens it, and says how a data file was read.
    pub fn open(&self) -> Result<Collection, CliError> {
        let collection = self.open_quietly()?;
        reading::report_opened(&collection)?;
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
        Ok(terminal::with_progress(|progress| Collection::open_with(&source, &options, progress))?)
    }
}

/// What else the user may have meant by a source that is not there.
fn advice_on_missing_file(name: &str) -> Option<String> {
    if Path::new(name).exists() {
        None
    } else if Source::parse(&format!("sample:{name}")).is_ok() {
        Some(format!("the sample is called sample:{name}"))
    } else {
        Query::smiles(name).ok()?;
        Some("if that is the query, put it after what is searched".to_owned())
    }
}

/// What counts as a hit.
#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchFlags {
    /// When a record is a hit
    #[arg(long, default_value_t, value_parser = mode_names())]
    mode: Mode,
    /// With --mode near, how many bonds a hit may lack, from 1 to 3 [default: 1]
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u8).range(1..=3))]
    missing: Option<u8>,
    /// With --mode similar, the least similarity of a hit [default: 0.4, or none with --top]
    #[arg(long, value_name = "SCORE", value_parser = share)]
    threshold: Option<f64>,
    /// With --mode similar, keep only the most similar records
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    top: Option<u32>,
    /// The stereo marks of the query must match
    #[arg(long)]
    stereo: bool,
    /// A tautomer of the query is as good as the query
    #[arg(long)]
    tautomers: bool,
}

impl MatchFlags {
    pub fn options(&self, method: Method) -> Result<SearchOptions, CliError> {
        let mut options = SearchOptions::default();
        (options.mode, options.method, options.stereo) = (self.mode, method, self.stereo);
        options.tautomers = self.tautomers;
        match (&mut options.mode, self.missing) {
            (Mode::Near { missing }, Some(allowed)) => *missing = allowed,
            (_, Some(_)) => return Err(CliError::Usage("--missing needs --mode near".into())),
            (_, None) => {}
        }
        if let Mode::Similar { threshold, top } = &mut options.mode {
            *threshold = self.threshold.or(self.top.and(Some(0.0))).unwrap_or(*threshold);
            *top = self.top;
            if self.stereo || self.tautomers {
                terminal::warn(
                    &"a fingerprint knows no stereo and no tautomers, so those switches change nothing",
                );
            }
        } else if self.threshold.is_some() || self.top.is_some() {
            return Err(CliError::Usage("--threshold and --top need --mode similar".into()));
        }
        Ok(options)
    }
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("it must be from 0 to 1")
}

fn mode_names() -> impl TypedValueParser<Value = Mode> {
    one_of(Mode::ALL, |mode| PossibleValue::new(mode.name()).help(mode.summary()))
}

pub fn method_names() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL, |method| PossibleValue::new(method.name()))
}

/// Reads the name of one of `all`, and lets help and completions list them.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    value: fn(T) -> PossibleValue,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(value)).try_map(move |name| {
        all.iter().copied().find(|&it| value(it).get_name() == name).ok_or("no such name")
    })
}
