//! What `search`, `replay` and `rgroups` share: their arguments, and everything up to the first query.

use clap::Args;
use gblender_engine::{Collection, Kind, Method, SearchOptions};

use super::answer_flags::AnswerFlags;
use super::answers::Printer;
use super::flags::{MatchFlags, SourceArgs, method_names};
use super::listing::ListFlags;
use super::queries::QueryArgs;
use super::{CliError, terminal};

#[derive(Args)]
pub struct SearchArgs {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    queries: QueryArgs,
    /// How the hits are found. Every method finds the same ones
    #[arg(long, default_value_t, value_parser = method_names())]
    method: Method,
    #[command(flatten)]
    printing: AnswerFlags,
    #[command(flatten)]
    matching: MatchFlags,
    #[command(flatten)]
    listing: ListFlags,
}

impl SearchArgs {
    /// Opens the collection last, so that nobody waits for an index only to hear of a typo.
    pub fn open(&self) -> Result<(Collection, SearchOptions, Printer), CliError> {
        let options = self.matching.options(self.method)?;
        self.printing.validate()?;
        let entries = self.queries.read()?;
        if options.tautomers && self.queries.smarts {
            terminal::warn(&"SMARTS is taken literally, so --tautomers changes nothing");
        }
        let batch = self.queries.is_batch(&entries);
        let collection = self.source.open()?;
        if collection.kind() == Kind::Graphs && entries.iter().any(|it| it.is_bad_smiles()) {
            terminal::hint(&"on plain graphs the query should be a graph file, and not text");
        }
        let printer = Printer {
            flags: self.printing,
            listing: self.listing.resolve(&collection)?,
            collection: collection.clone(),
            queries: entries,
            batch,
            mode: options.mode,
        };
        Ok((collection, options, printer))
    }
}
