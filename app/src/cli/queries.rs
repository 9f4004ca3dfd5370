//! The queries of a command: one from the arguments, or many from a file.

use std::path::{Path, PathBuf};

use clap::Args;
use gblender_engine::{Query, QueryEntry};

use super::CliError;
use super::given_query::GivenQuery;

/// No SMILES ends like this, so such a query is a file even if it cannot be found.
const FILE_ENDINGS: &[&str] = &[
    ".mol", ".sdf", ".sd", ".smi", ".txt", ".cdxml", ".cdx", ".gz", ".bz2", ".xz", ".zst", ".zip",
    ".tar", ".tgz",
];

/// What to look for.
#[derive(Args)]
#[command(next_help_heading = None::<&str>)]
pub struct QueryArgs {
    /// SMILES, or the path of a molfile, a CDXML file or a graph file
    #[arg(required_unless_present = "queries")]
    query: Option<String>,
    /// Answer each query in this file: lines, SDF records or graphs
    #[arg(long, value_name = "FILE", conflicts_with = "query")]
    queries: Option<PathBuf>,
    /// The queries are SMARTS, not SMILES
    #[arg(long)]
    pub smarts: bool,
}

impl QueryArgs {
    /// The queries in order, of which there is at least one.
    pub fn read(&self) -> Result<Vec<GivenQuery>, CliError> {
        let text = self.query.as_deref().unwrap_or_default();
        let file =
            self.queries.as_deref().or_else(|| self.names_a_file(text).then(|| text.as_ref()));
        let entries = match file {
            None if text.trim().is_empty() => {
                return Err(CliError::Usage("the query is empty".into()));
            }
            None if self.smarts => vec![QueryEntry::parse_smarts(text)],
            None => vec![QueryEntry::parse(text)],
            Some(file) if self.smarts => QueryEntry::read_smarts_file(file)?,
            Some(file) => QueryEntry::read_file(file)?,
        };
        match file {
            Some(file) if entries.is_empty() => {
                Err(CliError::Usage(format!("{} holds no query", file.display())))
            }
            _ => Ok(entries.into_iter().map(|it| GivenQuery::new(it, self.smarts)).collect()),
        }
    }

    /// Whether the results must say which query each belongs to.
    pub fn is_batch(&self, entries: &[GivenQuery]) -> bool {
        self.queries.is_some() || entries.len() > 1
    }

    /// A file that happens to be called `CO` does not change what `CO` means.
    fn names_a_file(&self, text: &str) -> bool {
        let lower_case = text.to_ascii_lowercase();
        FILE_ENDINGS.iter().any(|ending| lower_case.ends_with(ending))
            || (!self.smarts && Query::smiles(text).is_err() && Path::new(text).is_file())
    }
}
