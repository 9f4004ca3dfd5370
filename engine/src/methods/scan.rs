//! The method that tests every record. It is what the others are measured and tested against.

use super::{Candidates, Nearest, SearchError, SimilarityQuery, Strategy, similar};
use crate::graph::Graph;
use crate::matching::Pattern;
use crate::store::Collection;
use crate::support::Progress;

pub(super) struct Scan(pub Collection);

impl Strategy for Scan {
    fn index_bytes(&self) -> u64 {
        0
    }

    fn filter(&mut self, _pattern: &Pattern) -> Result<Candidates, SearchError> {
        Ok(Candidates::everything(&self.0))
    }

    fn nearest<'a>(
        &mut self,
        query: SimilarityQuery<'a>,
        progress: &Progress,
    ) -> Result<Nearest<'a>, SearchError> {
        similar::scan(self.0.graphs(), query, progress)
    }

    fn filter_contained(
        &mut self,
        _graph: &Graph,
        _stereo: bool,
    ) -> Result<Candidates, SearchError> {
        Ok(Candidates::everything(&self.0))
    }
}
