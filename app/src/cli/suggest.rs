//! `gblender suggest`: the bonds that can be added to a query and still leave hits.

use clap::Args;
use gblender_engine::internal::analysis::guidance::{Guide, NextBond, has_next_bonds};
use gblender_engine::internal::chem::{BondKind, Drawing, write_smarts};
use gblender_engine::internal::depict::symbol_text;
use gblender_engine::internal::search::{Query, SearchError};
use gblender_engine::internal::{IntoError, Wrapper};
use gblender_engine::{Kind, Method, Progress};
use serde_json::{Value, json};

use super::flags::{MatchFlags, SourceArgs};
use super::queries::QueryArgs;
use super::report::ReportFlags;
use super::status::Tally;
use super::{CliError, Output, Status};
use crate::sketch::natural_position;

const COLUMNS: [&str; 8] =
    ["query", "count", "atom", "bond", "new_atom", "to_atom", "smarts", "error"];

#[derive(Args)]
pub struct SuggestCommand {
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    queries: QueryArgs,
    #[command(flatten)]
    matching: MatchFlags,
}

impl SuggestCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let options = self.matching.options(Method::default())?;
        if !has_next_bonds(options.mode) {
            return Err(CliError::Usage("suggest serves the modes contains and exact".into()));
        }
        let (given, collection) = (self.queries.read()?, self.source.open()?);
        let (kind, is_batch) = (collection.kind(), self.queries.is_batch(&given));
        let (mut guide, mut tally, mut rows) =
            (Guide::new(collection.inner().clone()), Tally::default(), Vec::new());
        for given in &given {
            let answered = given.answer(|query| {
                let Query::Drawing(drawing) = &**query.inner() else {
                    return Err(
                        SearchError::Refused("bonds cannot be added to SMARTS".into()).into_error()
                    );
                };
                let progress = Progress::default();
                let bonds = guide
                    .next_bonds(drawing, None, &options, natural_position, &progress)
                    .map_err(IntoError::into_error)?;
                Ok(bonds.iter().map(|next| row(&given.text, drawing, next, kind)).collect())
            })?;
            tally.include(answered.as_ref().ok().map(|rows: &Vec<_>| rows.len() as u64));
            let refused = |error| json!({ "query": given.text, "error": error });
            rows.extend(
                answered.unwrap_or_else(|it| Vec::from_iter(is_batch.then(|| refused(it)))),
            );
        }
        let columns = COLUMNS.into_iter().filter(|&column| match column {
            "query" | "error" => is_batch,
            "smarts" => kind == Kind::Molecules,
            _ => true,
        });
        let columns: Vec<_> = columns.collect();
        if !rows.is_empty() {
            let cells = |row: &Value| Ok(columns.iter().map(|&it| row[it].clone()).collect());
            self.report.format.print_rows(out, &columns, rows.iter().map(cells))?;
        }
        Ok(tally.status())
    }
}

/// Atoms are numbered from 1, in the order in which the query has them.
fn row(query: &str, drawing: &Drawing, next: &NextBond, kind: Kind) -> Value {
    let bond = match &next.bond.kind {
        BondKind::Single => "single",
        BondKind::Double => "double",
        BondKind::Triple => "triple",
        BondKind::Aromatic => "aromatic",
        BondKind::Label(label) => label,
        _ => "any",
    };
    json!({
        "query": query,
        "count": next.count,
        "atom": next.bond.from + 1,
        "bond": bond,
        "new_atom": next.new_atom.as_ref().map(|atom| symbol_text(&atom.symbol)),
        "to_atom": next.new_atom.is_none().then_some(next.bond.to + 1),
        "smarts": (kind == Kind::Molecules).then(|| write_smarts(&next.added_to(drawing))),
    })
}
