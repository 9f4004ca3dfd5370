//! The arguments that filter and sort hits, and add computed columns to them.

use clap::Args;
use gblender_engine::{Collection, Column, Error, Filter, Kind, ListOptions, Progress, Sort};

use super::CliError;
use super::answer_line::Answered;

#[derive(Args)]
#[command(next_help_heading = "Columns")]
pub struct FilterFlags {
    /// Keep the hits that pass, as in 'MW < 400'. The signs are <, <=, >, >=, =, != and ~ for
    /// "contains the text". May be repeated
    #[arg(long = "where", value_name = "CONDITION")]
    conditions: Vec<String>,
}

impl FilterFlags {
    pub fn resolve(&self, collection: &Collection) -> Result<Vec<Filter>, Error> {
        self.conditions.iter().map(|condition| collection.parse_filter(condition)).collect()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Columns")]
pub struct ListFlags {
    #[command(flatten)]
    filters: FilterFlags,
    /// Print the hits in the order of this column of the file, or of a computed one
    #[arg(long, value_name = "COLUMN")]
    sort: Option<String>,
    /// With --sort, print the greatest first
    #[arg(long, requires = "sort")]
    descending: bool,
    /// Add the computed columns: MW, cLogP, TPSA, HBD, HBA, RotB, HeavyAtoms and Fsp3
    #[arg(long)]
    properties: bool,
}

/// Those flags, for one collection.
pub struct Listing {
    pub filters: Vec<Filter>,
    sort: Option<Sort>,
    pub properties: bool,
    /// The columns that a table adds: those that are sorted or filtered by, and the computed ones.
    pub shown: Vec<Column>,
}

impl ListFlags {
    pub fn resolve(&self, collection: &Collection) -> Result<Listing, CliError> {
        if self.properties && collection.kind() == Kind::Graphs {
            return Err(CliError::Usage("plain graphs have no computed properties".into()));
        }
        let filters = self.filters.resolve(collection)?;
        let sorted_by = self.sort.as_ref().map(|title| collection.column(title)).transpose()?;
        let is_shown = |column: &Column| match column {
            Column::Number | Column::Name => false,
            Column::Computed(_) if self.properties => true,
            _ => {
                sorted_by == Some(*column) || filters.iter().any(|it| it.column() == Some(*column))
            }
        };
        let shown = collection.columns().into_iter().filter(is_shown).collect();
        let sort = sorted_by.map(if self.descending { Sort::descending } else { Sort::ascending });
        Ok(Listing { filters, sort, properties: self.properties, shown })
    }
}

impl Listing {
    /// Whether nothing can be printed before the search has ended.
    pub fn needs_all_hits(&self) -> bool {
        self.sort.is_some() || !self.filters.is_empty()
    }

    pub fn apply(&self, mut answered: Answered) -> Result<Answered, Error> {
        if !self.filters.is_empty() {
            answered.hits = answered.hits.filter(&self.filters, &Progress::default())?;
        }
        if self.sort.is_some() {
            let mut options = ListOptions::default();
            options.sort = self.sort;
            answered.sorted = Some(answered.hits.list(&options, &Progress::default())?);
        }
        Ok(answered)
    }
}
