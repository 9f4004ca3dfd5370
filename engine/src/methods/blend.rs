//! Our own method, and the default. It walks A²F and A²I as GBLENDER does, but uses every fragment
//! that pays, a screen and the answers of earlier steps besides, and verifies before Run.

use roaring::RoaringBitmap;

use super::lookup::Standing;
use super::memory::Memory;
use super::{Narrowed, Pace, SearchError, Status, Strategy};
use crate::graph::Graph;
use crate::index::{FragmentId, Index, Probe};
use crate::matching::{Pattern, PlainPart};
use crate::store::Collection;

/// More of the screen's sets than this rule out too little to be worth reading.
const SCREEN_SETS: usize = 32;
/// Verifying this many records takes no longer than finding the fragments of a query.
const NOT_WORTH_A_WALK: u64 = 200;
/// The rarest fragments of a query that are tried.
const FRAGMENTS: usize = 6;

pub(super) struct Blend {
    collection: Collection,
    memory: Memory,
}

impl Blend {
    pub fn new(collection: Collection) -> Self {
        Self { collection, memory: Memory::default() }
    }

    fn narrow_by_parts(
        &self,
        pattern: &Pattern,
        part: &PlainPart,
    ) -> Result<Narrowed, SearchError> {
        let index = self.collection.index();
        let mut narrowed = Narrowed::everything(&self.collection);
        if let Some(earlier) = self.memory.bound_of(pattern) {
            narrowed.keep("earlier step", earlier);
        }
        if narrowed.at_most() > 0 {
            let filters = index.screen_filters(&Probe::new(&part.graph), 0, SCREEN_SETS);
            narrowed.keep("screen", &index.passing_roughly(&filters)?);
        }
        if narrowed.at_most() > NOT_WORTH_A_WALK {
            narrowed.fragments = rarest_fragments(index, &part.graph);
            let filters = narrowed.fragments.iter().map(|&id| index.filter(id));
            let passed = index.passing_roughly(&filters.collect::<Result<Vec<_>, _>>()?)?;
            narrowed.keep("A²F and A²I", &passed);
        }
        Ok(narrowed)
    }
}

fn rarest_fragments(index: &Index, graph: &Graph) -> Vec<FragmentId> {
    let mut fragments = Vec::new();
    index.walk(graph, |fragment, _| fragments.push(fragment));
    fragments.sort_unstable_by_key(|&id| (index.tree()[id].support, id));
    fragments.dedup();
    fragments.truncate(FRAGMENTS);
    fragments
}

impl Strategy for Blend {
    fn pace(&self) -> Pace {
        Pace::AnswersEarly
    }

    fn index_bytes(&self) -> u64 {
        self.collection.index().summary().index_bytes
    }

    fn narrow(&mut self, pattern: &Pattern) -> Result<Narrowed, SearchError> {
        if let Some(hits) = self.memory.hits_of(pattern) {
            return Ok(Narrowed::answered(hits.clone(), Status::Remembered, "earlier step"));
        }
        let index = self.collection.index();
        let part = pattern.plain_part(self.collection.parameters().ignore_edge_labels);
        let standing = Standing::of(index, &part, None)?;
        match standing.settle(index, &part)? {
            Some(narrowed) => Ok(narrowed),
            None => {
                Ok(Narrowed { status: standing.status(), ..self.narrow_by_parts(pattern, &part)? })
            }
        }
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
