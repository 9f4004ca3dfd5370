//! Our own method, and the default. It looks the query up among GBLENDER's fragments, narrows it
//! by a screen, the atom index, its rarest fragments and the answers of earlier steps, and verifies
//! before Run.

mod filters;
mod lookup;
mod result_cache;
mod subqueries;

use std::time::Duration;

use roaring::RoaringBitmap;

use self::filters::{FEW, atom_filters, fingerprints, rarest_fragments};
use self::lookup::look_up;
use self::result_cache::ResultCache;
use self::subqueries::SubqueryScreen;
use super::{Candidates, SearchError, Status, Strategy, SubqueryFilter};
use crate::graph::Graph;
use crate::index::{AtomFilters, IndexFilter};
use crate::matching::{Pattern, PlainPart};
use crate::store::Collection;

/// Screening this many records takes about as long as verifying one.
const SCREENED_PER_TEST: u64 = 2_000;

pub(super) struct Blend {
    collection: Collection,
    cache: ResultCache,
}

impl Blend {
    pub fn new(collection: Collection) -> Self {
        Self { collection, cache: ResultCache::default() }
    }

    fn plain_part(&self, pattern: &Pattern) -> PlainPart {
        pattern.plain_part(self.collection.parameters().ignore_edge_labels)
    }

    /// A query of one atom is answered by the atom index, as far as that decides it.
    fn answer_one_atom(
        &self,
        pattern: &Pattern,
        candidates: &mut Candidates,
    ) -> Result<(), SearchError> {
        let index = self.collection.index();
        let matcher = candidates.matcher(pattern, &self.collection);
        if let Some(AtomFilters { certain, possible }) =
            index.atom_filters(&matcher.predicates()[0], u64::MAX)?
        {
            candidates.certain = index.passing(&certain)?;
            candidates.keep("atoms", &(index.passing(&possible)? - &candidates.certain));
        }
        Ok(())
    }

    /// Applies one kind of filter after another, for as long as enough candidates are left.
    fn filter_by_parts(
        &self,
        pattern: &Pattern,
        part: &PlainPart,
        candidates: &mut Candidates,
    ) -> Result<(), SearchError> {
        let index = self.collection.index();
        let apply = |candidates: &mut Candidates, name, filters: &[IndexFilter]| {
            if !filters.is_empty() {
                let passed = index.narrowed(&candidates.unverified, filters)?;
                candidates.keep(name, &passed);
            }
            Ok::<_, SearchError>(())
        };
        let is_indexed = !candidates.fragments.is_empty();
        if let Some(earlier) = self.cache.bound_of(pattern) {
            candidates.keep("earlier step", earlier);
        }
        // The screen knows no more of the labels than a fragment that is all of them.
        let can_help = !is_indexed || pattern.nodes.iter().any(|it| !it.anchored().is_empty());
        if can_help
            && candidates.unverified.len() > self.collection.live().len() / SCREENED_PER_TEST
            && let Some(passed) = index.screened(&fingerprints(index, pattern, part))?
        {
            candidates.keep("screen", &passed);
        }
        // Of a pattern that is only labels, the atom index knows little more than the screen.
        if candidates.unverified.len() > FEW && !part.is_whole {
            let matcher = candidates.matcher(pattern, &self.collection);
            let filters = atom_filters(&self.collection, &matcher, candidates.unverified.len())?;
            apply(candidates, "atoms", &filters)?;
        }
        if candidates.unverified.len() > FEW && !is_indexed {
            candidates.fragments = rarest_fragments(index, &part.graph);
            let filters = candidates.fragments.iter().map(|&id| index.filter(id));
            let filters: Vec<_> = filters.collect();
            apply(candidates, "A²F and A²I", &filters)?;
        }
        Ok(())
    }
}

impl Strategy for Blend {
    fn index_bytes(&self) -> u64 {
        self.collection.index().summary().index_bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.collection.build_time()
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        if let Some(hits) = self.cache.hits_of(pattern) {
            return Ok(Candidates::answered(hits.clone(), Status::Cached, "earlier step"));
        }
        let (index, part) = (self.collection.index(), self.plain_part(pattern));
        let mut candidates = look_up(index, &part)?.unwrap_or_else(|status| Candidates {
            status,
            ..Candidates::everything(&self.collection)
        });
        if pattern.nodes.len() == 1
            && pattern.stereo.is_empty()
            && !candidates.unverified.is_empty()
        {
            self.answer_one_atom(pattern, &mut candidates)?;
        }
        if !candidates.unverified.is_empty() {
            self.filter_by_parts(pattern, &part, &mut candidates)?;
        }
        Ok(candidates)
    }

    fn subquery_filter(&self, whole: &Pattern) -> Option<Box<dyn SubqueryFilter>> {
        Some(Box::new(SubqueryScreen::new(self.collection.clone(), whole)))
    }

    fn filter_contained(
        &mut self,
        graph: &Graph,
        _stereo: bool,
    ) -> Result<Candidates, SearchError> {
        let mut labels = graph.clone();
        if self.collection.parameters().ignore_edge_labels {
            labels.edges.iter_mut().for_each(|edge| edge.label = 0);
        }
        let wildcard = self.collection.kind().wildcard();
        let index = self.collection.index();
        let too_much = index.with_other_features(&index.fingerprint(&labels), wildcard)?;
        let mut candidates = Candidates::everything(&self.collection);
        candidates.keep("screen", &(self.collection.live() - too_much));
        Ok(candidates)
    }

    fn learn(&mut self, pattern: &Pattern, hits: &RoaringBitmap) {
        self.cache.keep(pattern, hits);
    }

    fn forget(&mut self) {
        self.cache = ResultCache::default();
    }
}
