//! Mode `near`: looks for the parts of a pattern, largest first, with any method.
//!
//! The parts share their work. A record is tested only until it is a hit, and of parts that are the
//! same graph only one is looked for. With `blend`, the features of the whole are found once and
//! screen for every part, which for most parts of a large query leaves next to nothing.

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashSet;

use super::relaxation::Relaxation;
use super::verify::verify;
use super::{Answer, Narrowed, Search, SearchError};
use crate::graph::{Code, edge_bit};
use crate::index::{Index, PartFilters, Probe};
use crate::matching::{Matcher, Pattern};
use crate::store::Collection;
use crate::support::Progress;

/// Verifying this many records takes no longer than narrowing a part by itself.
const FEW: u64 = 100;
/// The parts that are screened side by side, before their hits are taken from the rest.
const BATCH: usize = 64;

/// The screen's filters for all parts of one pattern.
pub struct PartScreen {
    filters: PartFilters,
    /// The bit that stands for each edge of the pattern, or 0 if no feature lies on it.
    bit_of: Vec<u64>,
}

impl PartScreen {
    pub(super) fn new(index: &Index, whole: &Pattern) -> Self {
        let plain = whole.plain_part(index.parameters().ignore_edge_labels);
        let mut bit_of = vec![0; whole.edges.len()];
        plain.edge_of.iter().enumerate().for_each(|(place, &edge)| bit_of[edge] = edge_bit(place));
        Self { filters: index.part_filters(&Probe::new(&plain.graph)), bit_of }
    }

    fn passing(
        &self,
        collection: &Collection,
        part: &Relaxation,
    ) -> Result<RoaringBitmap, SearchError> {
        let dropped = part.0.iter().fold(0, |bits, &edge| bits | self.bit_of[edge]);
        let filters = self.filters.without(dropped);
        Ok(collection.index().passing_roughly(&filters, collection.live().len())?)
    }
}

/// What has been found so far.
#[derive(Default)]
struct Harvest {
    answer: Answer,
    considered: RoaringBitmap,
}

impl Harvest {
    fn add(&mut self, candidates: RoaringBitmap, found: Answer) {
        self.considered |= candidates;
        self.answer.hits |= found.hits;
        self.answer.undecided |= found.undecided;
        self.answer.verified += found.verified;
        self.answer.verifying += found.verifying;
    }
}

impl Search {
    pub(super) fn near(
        &mut self,
        whole: &Pattern,
        missing: usize,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let (mut harvest, mut sought) = (Harvest::default(), FxHashSet::default());
        let screen = self.strategy().part_screen(whole);
        for rank in Relaxation::ranks(whole, missing)? {
            let closer = harvest.answer.hits.clone();
            for batch in Vec::from_iter(rank).chunks(BATCH) {
                let open = match &screen {
                    Some(screen) => {
                        self.settle_rare_parts(screen, whole, batch, &mut harvest, progress)?
                    }
                    None => batch.iter().collect(),
                };
                for (part, _) in open.into_iter().map(|relaxation| relaxation.of(whole)) {
                    progress.check()?;
                    if self.code_of(&part).is_none_or(|code| sought.insert(code)) {
                        let mut narrowed = self.narrow_contains(&part)?;
                        narrowed.candidates -= &harvest.answer.hits;
                        let candidates = narrowed.candidates.clone();
                        harvest.add(candidates, self.verify_contains(&part, narrowed, progress)?);
                    }
                }
            }
            harvest.answer.by_missing.push(&harvest.answer.hits - closer);
        }
        let Harvest { mut answer, considered } = harvest;
        answer.undecided -= &answer.hits;
        answer.candidates = considered.union_len(&answer.hits);
        Ok(answer)
    }

    /// Verifies the parts of which the screen leaves few candidates, and returns the others.
    fn settle_rare_parts<'a>(
        &self,
        screen: &PartScreen,
        whole: &Pattern,
        parts: &'a [Relaxation],
        harvest: &mut Harvest,
        progress: &Progress,
    ) -> Result<Vec<&'a Relaxation>, SearchError> {
        let (collection, searched) = (self.collection(), self.searched());
        let settle = |part: &Relaxation| {
            progress.check()?;
            let passed = screen.passing(collection, part)? - &harvest.answer.hits;
            if passed.len() > FEW {
                return Ok(None);
            }
            let mut narrowed = searched.complete(Narrowed { candidates: passed, ..<_>::default() });
            narrowed.candidates -= &harvest.answer.hits;
            if narrowed.candidates.is_empty() {
                return Ok(Some(Default::default()));
            }
            let matcher = Matcher::new(&part.of(whole).0, collection.index().census());
            let candidates = narrowed.candidates.clone();
            Ok(Some((candidates, verify(collection.graphs(), narrowed, &matcher, progress)?)))
        };
        let settled = parts.par_iter().with_min_len(2).map(settle);
        let mut open = Vec::new();
        for (part, settled) in parts.iter().zip(settled.collect::<Result<Vec<_>, SearchError>>()?) {
            match settled {
                Some((candidates, found)) => harvest.add(candidates, found),
                None => open.push(part),
            }
        }
        Ok(open)
    }

    /// The code of a pattern that asks for nothing but labels.
    fn code_of(&self, pattern: &Pattern) -> Option<Code> {
        let part = pattern.plain_part(self.collection().parameters().ignore_edge_labels);
        part.is_whole.then(|| Code::if_quick(&part.graph))?
    }
}
