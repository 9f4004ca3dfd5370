//! What to try when a query finds nothing.

use std::sync::Arc;

use super::error::IntoError;
use super::{Error, Hits, Query};
use crate::analysis::ResultSet;
use crate::analysis::guidance::Guide;
use crate::chem::{Drawing, drawn_pattern, parse_smiles, write_smarts, write_smiles};
use crate::graph::Kind;
use crate::search::{self, SearchOptions};
use crate::support::Progress;

/// A search that is close to one with no hits, and has some.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Remedy {
    /// Why the first search found nothing, in a sentence.
    pub cause: String,
    /// What to search for.
    pub query: Query,
    /// How to search for it.
    pub options: SearchOptions,
    /// How many hits that gives.
    pub count: u64,
    /// The query as SMILES, if it is a new one that SMILES can hold.
    pub smiles: Option<String>,
    /// The query as SMARTS, if it is a new molecule that SMILES cannot hold.
    pub smarts: Option<String>,
}

impl Hits {
    /// If there is no hit, the first thing that the window would offer: to avoid a usual mistake, to
    /// ease an option, or to change one atom or bond. It runs many searches, which `progress` cancels.
    pub fn remedy(&self, progress: &Progress) -> Result<Option<Remedy>, Error> {
        match self.count() {
            0 => best_remedy(&self.0, progress).map_err(IntoError::into_error),
            _ => Ok(None),
        }
    }
}

fn best_remedy(of: &ResultSet, progress: &Progress) -> Result<Option<Remedy>, search::SearchError> {
    let mut guide = Guide::new(of.collection.clone());
    let (cause, query, options, count) =
        match guide.remedies(&of.query, &of.options, 1, progress)?.pop() {
            Some(it) => (it.cause.to_string(), it.query, it.options, it.count),
            None => {
                let diagnosis = guide.diagnose(&of.query, &of.options, progress)?;
                let Some(edit) = diagnosis.and_then(|it| it.edits.into_iter().next()) else {
                    return Ok(None);
                };
                let cause = "One change to the query brings hits back.".to_owned();
                (cause, search::Query::Drawing(edit.drawing), of.options.clone(), edit.count)
            }
        };
    let is_new = query != *of.query && of.collection.kind() == Kind::Molecules;
    let (smiles, smarts) = match &query {
        search::Query::Drawing(drawing) if is_new => match as_smiles(drawing) {
            Some(smiles) => (Some(smiles), None),
            None => (None, Some(write_smarts(drawing))),
        },
        _ => (None, None),
    };
    Ok(Some(Remedy { cause, query: Query(Arc::new(query)), options, count, smiles, smarts }))
}

/// `None` if the SMILES would read back with other tests of its atoms or bonds.
fn as_smiles(drawing: &Drawing) -> Option<String> {
    let tests = |drawing: &Drawing| {
        let pattern = drawn_pattern(drawing, false).pattern;
        let edges = pattern.edges.iter().map(|edge| format!("{:?}", edge.test));
        let mut all: Vec<_> =
            pattern.nodes.iter().map(|it| format!("{it:?}")).chain(edges).collect();
        all.sort_unstable();
        all
    };
    let smiles = write_smiles(drawing);
    (tests(&parse_smiles(&smiles).ok()?) == tests(drawing)).then_some(smiles)
}
