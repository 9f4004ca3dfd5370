//! The queries of a command: one from the arguments, or many from a file.

use std::path::{Path, PathBuf};

use clap::Args;
use gblender_engine::internal::chem::{SyntaxError, parse_smarts, parse_smiles};
use gblender_engine::internal::formats::{ReadQuery, parse_query, read_lines, read_queries};
use gblender_engine::internal::methods::{Query, SearchError};

use super::terminal::{self, harmless};
use super::{CliError, Status};

/// No SMILES ends like this, so such a query is a file even if it cannot be found.
const FILE_ENDINGS: [&str; 6] = [".mol", ".sdf", ".sd", ".smi", ".txt", ".gz"];

/// What to look for.
#[derive(Args)]
#[command(next_help_heading = None::<&str>)]
pub struct QueryArgs {
    /// SMILES, or the path of a molfile or a graph file
    #[arg(required_unless_present = "queries")]
    query: Option<String>,
    /// Answer each query in this file: lines, SDF records or graphs
    #[arg(long, value_name = "FILE", conflicts_with = "query")]
    queries: Option<PathBuf>,
    /// The queries are SMARTS, not SMILES
    #[arg(long)]
    smarts: bool,
}

/// One query as the user gave it.
pub struct Asked {
    /// What the results call it.
    pub text: String,
    /// It is an error if it cannot be read.
    pub query: Result<Query, SearchError>,
    /// The features of a query molfile that the search does not honour.
    pub unsupported: Vec<String>,
}

impl QueryArgs {
    /// The queries in order, of which there is at least one.
    pub fn read(&self) -> Result<Vec<Asked>, CliError> {
        let text = self.query.as_deref().unwrap_or_default();
        let file =
            self.queries.as_deref().or_else(|| self.names_a_file(text).then(|| text.as_ref()));
        let asked: Vec<_> = match file {
            None if text.trim().is_empty() => {
                return Err(CliError::Usage("the query is empty".into()));
            }
            None if self.smarts => vec![Asked::smarts(text.to_owned())],
            None => vec![Asked::drawn(parse_query(text))],
            Some(file) if self.smarts => read_lines(file)?.into_iter().map(Asked::smarts).collect(),
            Some(file) => read_queries(file)?.into_iter().map(Asked::drawn).collect(),
        };
        match file {
            Some(file) if asked.is_empty() => {
                Err(CliError::Usage(format!("{} holds no query", file.display())))
            }
            _ => Ok(asked),
        }
    }

    /// Whether the results must say which query each belongs to.
    pub fn is_batch(&self, asked: &[Asked]) -> bool {
        self.queries.is_some() || asked.len() > 1
    }

    /// Whether the query is one line of SMILES or SMARTS among the arguments.
    pub fn is_typed(&self) -> bool {
        self.query.as_ref().is_some_and(|text| !text.contains('\n') && !self.names_a_file(text))
    }

    /// A file that happens to be called `CO` does not change what `CO` means.
    fn names_a_file(&self, text: &str) -> bool {
        let lower_case = text.to_ascii_lowercase();
        FILE_ENDINGS.iter().any(|ending| lower_case.ends_with(ending))
            || (!self.smarts && parse_smiles(text).is_err() && Path::new(text).is_file())
    }
}

impl Asked {
    fn smarts(text: String) -> Self {
        Self { query: Ok(Query::Smarts(text.clone())), text, unsupported: Vec::new() }
    }

    fn drawn(ReadQuery { text, query, unsupported }: ReadQuery) -> Self {
        let query = query.map(Query::Drawing).map_err(|cause| match parse_smiles(&text) {
            Err(fault) if fault.to_string() == cause => SearchError::Syntax(fault),
            _ => SearchError::Refused(cause),
        });
        Self { text, query, unsupported }
    }

    /// Answers it with `answer`. The inner error is a refusal of this query alone, which has then
    /// been explained on standard error. The outer one ends the command.
    pub fn answer<T>(
        &self,
        answer: impl FnOnce(&Query) -> Result<T, SearchError>,
    ) -> Result<Result<T, String>, CliError> {
        for feature in &self.unsupported {
            terminal::warn(&harmless(&format!("{}: {feature}", self.text)));
        }
        let refusal = match self.query.as_ref().map_err(Clone::clone).and_then(answer) {
            Ok(answered) => return Ok(Ok(answered)),
            Err(refusal @ (SearchError::Syntax(_) | SearchError::Refused(_))) => refusal,
            Err(fatal) => return Err(fatal.into()),
        };
        terminal::error(&match &refusal {
            SearchError::Syntax(fault) => with_caret(fault, &self.text),
            _ if self.text.is_empty() => refusal.to_string(),
            _ => harmless(&format!("{}: {refusal}", self.text)),
        });
        if let Err(SearchError::Syntax(_)) = self.query {
            explain_bad_smiles(&self.text);
        }
        Ok(Err(refusal.to_string()))
    }
}

/// Names what else the user may have meant by something that is not SMILES.
fn explain_bad_smiles(text: &str) {
    let is_foreign = |letter: char| letter.is_alphabetic() && !"BCNOPSFIbcnopslr".contains(letter);
    let before_brackets = text.split('[').next().unwrap_or_default();
    if parse_smarts(text, false).is_ok() {
        terminal::hint(&"this is valid as SMARTS, which needs --smarts");
    } else if before_brackets.contains(is_foreign) || text.starts_with(char::is_numeric) {
        terminal::hint(
            &"a query is SMILES, such as CC(=O)O, or a file that exists; \
              names, formulas and CAS numbers are not looked up",
        );
    }
}

fn with_caret(fault: &SyntaxError, text: &str) -> String {
    format!("{fault}\n{}", fault.caret(text))
}

/// The exit status of a batch: the worst if any query was refused, and otherwise the best.
#[derive(Default)]
pub struct Tally {
    any_hit: bool,
    any_refused: bool,
}

impl Tally {
    /// Takes the number of hits of a query, or `None` if it was refused.
    pub fn include(&mut self, hits: Option<u64>) {
        self.any_hit |= hits > Some(0);
        self.any_refused |= hits.is_none();
    }

    pub fn status(&self) -> Status {
        match self {
            Self { any_refused: true, .. } => Status::Failure,
            Self { any_hit: true, .. } => Status::Success,
            _ => Status::NoHit,
        }
    }
}
