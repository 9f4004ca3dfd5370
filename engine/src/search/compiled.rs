//! The trait that every mode implements.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::context::Context;
use super::{Answer, Match, MatchLimit, SearchError, Trace};
use crate::graph::RecordId;
use crate::matching::Pattern;
use crate::methods::Candidates;
use crate::support::Progress;

/// A query that has been perceived, checked and made ready for one collection in one mode.
///
/// The public `Hits` holds one, and so has these auto traits only as long as this does.
pub trait CompiledQuery: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The first half of a search, which reads the indexes and no record.
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError>;

    /// Whether `filter` leaves the very records that `verify` reads, so that they can be
    /// prefetched, and verified a few at a time.
    fn has_candidates(&self) -> bool {
        true
    }

    /// The second half, which tests the candidates.
    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError>;

    /// The pattern whose hits `verify` tells the context, for the method to learn.
    fn learnt_pattern(&self) -> Option<&Pattern> {
        None
    }

    /// Where the query lies in a hit.
    fn matches(&self, record: RecordId, limit: MatchLimit) -> Vec<Match>;

    /// The search for a first match in one record, move by move.
    fn trace(&self, record: RecordId) -> Result<Trace, SearchError>;
}
