//! Our own method, and the default. It walks A²F and A²I as GBLENDER does, but uses every fragment
//! that pays, a screen, the portraits of atoms and the answers of earlier steps besides, and verifies before Run.

use std::time::Duration;

use roaring::RoaringBitmap;

use super::lookup::Standing;
use super::memory::Memory;
use super::near::PartScreen;
use super::{Narrowed, Pace, SearchError, Status, Strategy};
use crate::graph::Graph;
use crate::index::{Filter, FragmentId, Index, Meeting, Probe};
use crate::matching::{Matcher, NodeTest, Pattern, PlainPart};
use crate::store::Collection;
use crate::support::Damaged;

/// Verifying this many records takes no longer than choosing another kind of filter.
pub(super) const FEW: u64 = 100;
/// The rarest fragments and atoms of a query that are tried.
pub(super) const RAREST: usize = 4;
/// Reading this many members of a set takes as long as verifying one record.
const MEMBERS_PER_TEST: u64 = 24;

pub(super) struct Blend {
    collection: Collection,
    memory: Memory,
}

impl Blend {
    pub fn new(collection: Collection) -> Self {
        Self { collection, memory: Memory::default() }
    }

    fn plain_part(&self, pattern: &Pattern) -> PlainPart {
        pattern.plain_part(self.collection.parameters().ignore_edge_labels)
    }

    /// A query of one atom is answered by the portraits, as far as they decide it.
    fn settle_one_atom(
        &self,
        pattern: &Pattern,
        narrowed: &mut Narrowed,
    ) -> Result<(), SearchError> {
        let index = self.collection.index();
        let matcher = Matcher::new(pattern, index.census());
        if let Some(Meeting { surely, perhaps }) = index.meeting(&matcher.demands()[0], u64::MAX)? {
            narrowed.certain = index.passing(&[surely])?;
            narrowed.keep("atoms", &(index.passing(&[perhaps])? - &narrowed.certain));
        }
        Ok(())
    }

    /// Applies one kind of filter after another, for as long as enough candidates are left.
    fn narrow_by_parts(
        &self,
        pattern: &Pattern,
        part: &PlainPart,
        narrowed: &mut Narrowed,
    ) -> Result<(), SearchError> {
        let index = self.collection.index();
        let apply = |narrowed: &mut Narrowed, name, filters: &[Filter]| {
            if !filters.is_empty() {
                narrowed.keep(name, &index.passing_roughly(filters, narrowed.candidates.len())?);
            }
            Ok::<_, SearchError>(())
        };
        let is_settled = !narrowed.fragments.is_empty();
        if let Some(earlier) = self.memory.bound_of(pattern) {
            narrowed.keep("earlier step", earlier);
        }
        // The screen knows no more of the labels than a fragment that is all of them.
        let can_help = !is_settled || pattern.nodes.iter().any(|it| !it.anchored().is_empty());
        if can_help && !narrowed.candidates.is_empty() {
            apply(narrowed, "screen", &screen_filters(&self.collection, pattern, part))?;
        }
        // Of a pattern that is only labels, the screen has asked nearly all that the portraits can.
        if narrowed.candidates.len() > FEW && !part.is_whole {
            let filters = atom_filters(&self.collection, pattern, narrowed.candidates.len())?;
            apply(narrowed, "atoms", &filters)?;
        }
        if narrowed.candidates.len() > FEW && !is_settled {
            narrowed.fragments = rarest_fragments(index, &part.graph);
            let filters = narrowed.fragments.iter().map(|&id| index.filter(id));
            let filters = filters.collect::<Result<Vec<_>, _>>()?;
            apply(narrowed, "A²F and A²I", &filters)?;
        }
        Ok(())
    }
}

/// The screen's filters for a pattern and for the recursive ones that it cannot do without.
fn screen_filters(collection: &Collection, pattern: &Pattern, part: &PlainPart) -> Vec<Filter> {
    let mut filters = collection.index().screen_filters(&Probe::new(&part.graph));
    filters.extend(anchored_filters(collection, pattern));
    strongest_first(filters)
}

/// Those for the recursive patterns alone.
pub(super) fn anchored_filters(collection: &Collection, pattern: &Pattern) -> Vec<Filter> {
    let ignore_edge_labels = collection.parameters().ignore_edge_labels;
    let filters =
        |inner: &Pattern| screen_filters(collection, inner, &inner.plain_part(ignore_edge_labels));
    pattern.nodes.iter().flat_map(NodeTest::anchored).flat_map(filters).collect()
}

/// The filters of the atoms that are rare enough to be worth reading for so many candidates.
pub(super) fn atom_filters(
    collection: &Collection,
    pattern: &Pattern,
    candidates: u64,
) -> Result<Vec<Filter>, Damaged> {
    let index = collection.index();
    let most = (MEMBERS_PER_TEST * candidates).min(collection.live().len());
    let mut filters = Vec::new();
    for demand in Matcher::new(pattern, index.census()).demands() {
        filters.extend(index.meeting(&demand, most)?.map(Meeting::either));
    }
    Ok(strongest_first(filters).into_iter().take(RAREST).collect())
}

fn strongest_first(mut filters: Vec<Filter>) -> Vec<Filter> {
    filters.sort_by_key(|filter| filter.support);
    filters.dedup();
    filters
}

fn rarest_fragments(index: &Index, graph: &Graph) -> Vec<FragmentId> {
    let mut fragments = Vec::new();
    index.walk(graph, |fragment, _| fragments.push(fragment));
    fragments.sort_unstable_by_key(|&id| (index.tree()[id].support, id));
    fragments.dedup();
    fragments.truncate(RAREST);
    fragments
}

impl Strategy for Blend {
    fn pace(&self) -> Pace {
        Pace::AnswersEarly
    }

    fn index_bytes(&self) -> u64 {
        self.collection.index().summary().index_bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.collection.build_time()
    }

    fn narrow(&mut self, pattern: &Pattern) -> Result<Narrowed, SearchError> {
        if let Some(hits) = self.memory.hits_of(pattern) {
            return Ok(Narrowed::answered(hits.clone(), Status::Remembered, "earlier step"));
        }
        let (index, part) = (self.collection.index(), self.plain_part(pattern));
        let standing = Standing::of(index, &part, None)?;
        let mut narrowed = standing.settle(index, &part)?.unwrap_or_else(|| Narrowed {
            status: standing.status(),
            ..Narrowed::everything(&self.collection)
        });
        if pattern.nodes.len() == 1 && pattern.stereo.is_empty() && !narrowed.candidates.is_empty()
        {
            self.settle_one_atom(pattern, &mut narrowed)?;
        }
        if !narrowed.candidates.is_empty() {
            self.narrow_by_parts(pattern, &part, &mut narrowed)?;
        }
        Ok(narrowed)
    }

    fn part_screen(&self, whole: &Pattern) -> Option<PartScreen> {
        Some(PartScreen::new(self.collection.clone(), whole))
    }

    fn narrow_inside(&mut self, graph: &Graph, _stereo: bool) -> Result<Narrowed, SearchError> {
        let mut labels = graph.clone();
        if self.collection.parameters().ignore_edge_labels {
            labels.edges.iter_mut().for_each(|edge| edge.label = 0);
        }
        let wildcard = self.collection.kind().wildcard();
        let too_much = self.collection.index().sticking_out(&Probe::new(&labels), wildcard)?;
        let mut narrowed = Narrowed::everything(&self.collection);
        narrowed.keep("screen", &(self.collection.live() - too_much));
        Ok(narrowed)
    }

    fn learn(&mut self, pattern: &Pattern, hits: &RoaringBitmap) {
        self.memory.keep(pattern, hits);
    }

    fn forget(&mut self) {
        self.memory = Memory::default();
    }
}
