//! Leads a query to hits: its next bonds, why it finds nothing, and templates to start from.
//!
//! Whatever is offered comes as the whole query that it leads to, with that query's count. So
//! whoever applies it cannot end up with a query that was not the one counted.

mod diagnosis;
mod edits;
mod extensions;
mod neighbours;
mod next_bonds;
mod spellings;
mod surroundings;
mod templates;
#[cfg(test)]
mod tests;

use neighbours::Neighbours;

use crate::chem::{BondKind, Drawing, Symbol, element};
use crate::graph::{Kind, Label};
use crate::matching::RECORD_BUDGET;
use crate::methods::Method;
use crate::search::{Query, SearchError, SearchOptions, Searcher};
use crate::store::Collection;
use crate::support::Progress;

pub use diagnosis::{Cause, Remedy};
pub use edits::{Change, Diagnosis, EditTarget, QueryEdit};
pub use next_bonds::{NextBond, Placer, has_next_bonds};
pub use templates::{Attachment, Template};

/// The steps that all the trial searches for one piece of advice may take in their hardest records.
const MOST_STEPS: u64 = 4 * RECORD_BUDGET as u64;

const TOO_HARD: &str = "this query is too hard to match for every change to it to be tried";

/// Gives advice on one collection. It has a search of its own, so that its many trial queries do
/// not push the user's out of another's result cache.
pub struct Guide {
    collection: Collection,
    search: Searcher,
    neighbours: Neighbours,
    /// The sum, over the trial searches for the present advice, of the steps in the hardest record.
    steps: u64,
}

impl Guide {
    pub fn new(collection: Collection) -> Self {
        let search = Searcher::new(collection.clone());
        Self { collection, search, neighbours: Neighbours::default(), steps: 0 }
    }

    pub fn collection(&self) -> &Collection {
        &self.collection
    }

    /// The hits of a query. Every method gives the same, so the quickest is used.
    fn count(
        &mut self,
        query: &Query,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<u64, SearchError> {
        progress.check()?;
        let options = SearchOptions { method: Method::Blend, ..options.clone() };
        Ok(self.search.run(query, &options, progress)?.hits.len())
    }

    /// As [`Guide::count`], for a query of our own making. One that is refused has no hits.
    fn count_or_zero(
        &mut self,
        query: &Query,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<u64, SearchError> {
        match self.count(query, options, progress) {
            Err(SearchError::Refused(_)) => Ok(0),
            counted => counted,
        }
    }

    /// As [`Guide::count_or_zero`], for one of many trials, which share a budget.
    fn count_trial(
        &mut self,
        drawing: Drawing,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<u64, SearchError> {
        if self.steps > MOST_STEPS {
            return Err(SearchError::refused(TOO_HARD));
        }
        let count = self.count_or_zero(&Query::Drawing(drawing), options, progress)?;
        self.steps += u64::from(self.search.steps_in_hardest_record());
        Ok(count)
    }

    /// What to draw for a node label. Hydrogens and wildcards are not offered.
    fn symbol_of(&self, label: Label) -> Option<Symbol> {
        match self.collection.kind() {
            Kind::Molecules => {
                u8::try_from(label).ok().filter(|&it| it > element::HYDROGEN).map(Symbol::Element)
            }
            Kind::Graphs => Some(Symbol::Label(self.collection.labels().nodes.text(label).into())),
        }
    }

    /// What may be drawn for edges with these labels. Which bond of a molecule a drawn one stands
    /// for is known only after perception, so there it is every usual kind.
    fn kinds_of(&self, labels: impl IntoIterator<Item = Label>) -> Vec<BondKind> {
        use BondKind::{Any, Aromatic, Double, Single, Triple};
        let drawn = |label| BondKind::Label(self.collection.labels().edges.text(label).into());
        match (self.collection.kind(), self.collection.parameters().ignore_edge_labels) {
            (Kind::Molecules, false) => vec![Single, Double, Triple, Aromatic],
            (Kind::Molecules, true) => vec![Single],
            (Kind::Graphs, false) => labels.into_iter().map(drawn).collect(),
            (Kind::Graphs, true) => vec![Any],
        }
    }
}
