//! Mode `near`: looks for the parts of a pattern, largest first, with any method.
//!
//! The parts share their work. A record is tested only until it is a hit, and of parts that a
//! symmetry swaps only one is looked for. With `blend`, up to 64 parts are narrowed together (see
//! `part_screen`), and each candidate is read once for all of them.

mod any_part;
mod part_screen;
mod relaxation;
mod symmetry;
#[cfg(test)]
mod tests;

use roaring::RoaringBitmap;

use self::any_part::AnyPart;
pub(super) use self::part_screen::PartScreen;
use self::relaxation::Batch;
pub(super) use self::relaxation::Relaxation;
use self::symmetry::Symmetries;
use super::verify::verify;
use super::{Answer, Narrowed, Search, SearchError};
use crate::graph::pieces;
use crate::matching::Pattern;
use crate::support::Progress;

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
        let (mut harvest, symmetries) = (Harvest::default(), Symmetries::of(whole));
        let screen = self.strategy().part_screen(whole);
        // The screen takes parts that are connected and have an edge, as all but the whole are.
        let is_one_piece =
            !whole.edges.is_empty() && pieces(whole.nodes.len(), whole.ends()).len() == 1;
        for (lacking, rank) in Relaxation::ranks(whole, missing)?.into_iter().enumerate() {
            let closer = harvest.answer.hits.clone();
            let parts: Vec<_> = rank.into_iter().filter(|part| !symmetries.repeats(part)).collect();
            match screen.as_ref().filter(|_| lacking > 0 || is_one_piece) {
                Some(screen) => Batch::all_of(whole, &parts).try_for_each(|batch| {
                    self.seek_together(screen, &batch, &mut harvest, progress)
                })?,
                None => parts.iter().try_for_each(|part| {
                    self.seek_alone(&part.of(whole).0, &mut harvest, progress)
                })?,
            }
            harvest.answer.by_missing.push(&harvest.answer.hits - closer);
        }
        let Harvest { mut answer, considered } = harvest;
        answer.undecided -= &answer.hits;
        answer.candidates = considered.union_len(&answer.hits);
        Ok(answer)
    }

    fn seek_alone(
        &mut self,
        part: &Pattern,
        harvest: &mut Harvest,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        progress.check()?;
        let mut narrowed = self.narrow_contains(part)?;
        narrowed.candidates -= &harvest.answer.hits;
        let candidates = narrowed.candidates.clone();
        harvest.add(candidates, self.verify_contains(part, narrowed, progress)?);
        Ok(())
    }

    fn seek_together(
        &self,
        screen: &PartScreen,
        batch: &Batch,
        harvest: &mut Harvest,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        progress.check()?;
        let open = &self.searched().records - &harvest.answer.hits;
        let unindexed = &self.searched().unindexed & &open;
        let (certain, mut shortlist) = screen.narrow(batch, open - &unindexed)?;
        shortlist.add(&unindexed, batch.all());

        let judge = AnyPart::new(batch, &shortlist, self.collection().index().census());
        let candidates = shortlist.records();
        let narrowed = Narrowed { certain, candidates: candidates.clone(), ..<_>::default() };
        harvest.add(candidates, verify(self.collection().graphs(), narrowed, &judge, progress)?);
        harvest.answer.verified += judge.further_tests();
        Ok(())
    }
}
