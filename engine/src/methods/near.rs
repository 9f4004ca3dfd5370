//! Mode `near`: looks for the parts of a pattern, largest first, with any method.
//!
//! The parts share their work. A record is tested only until it is a hit, of parts that are the
//! same graph only one is looked for, and a few parts at a time are narrowed by what they have in
//! common, which for a large query leaves next to nothing.

use roaring::RoaringBitmap;
use rustc_hash::FxHashSet;

use super::relaxation::Relaxation;
use super::{Answer, Narrowed, Search, SearchError};
use crate::graph::Code;
use crate::matching::Pattern;
use crate::support::Progress;

/// The parts that are narrowed together.
const GROUP: usize = 4;
/// Verifying this many records takes no longer than narrowing a part by itself.
const FEW: u64 = 64;
/// In a smaller pattern, what a group has in common is too little to narrow by.
const FEWEST_EDGES_TO_GROUP: usize = 14;

impl Search {
    pub(super) fn near(
        &mut self,
        whole: &Pattern,
        missing: usize,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let (mut all, mut considered) = (Answer::default(), RoaringBitmap::new());
        let mut sought = FxHashSet::default();
        for rank in Relaxation::ranks(whole, missing)? {
            let closer = all.hits.clone();
            for group in Vec::from_iter(rank).chunks(GROUP) {
                progress.check()?;
                let shared = self.few_left_by(group, whole, &all.hits)?;
                for relaxation in
                    group.iter().filter(|_| shared.as_ref().is_none_or(|it| !it.is_empty()))
                {
                    let (part, _) = relaxation.of(whole);
                    let mut narrowed = match &shared {
                        Some(few) => Narrowed { candidates: few.clone(), ..Narrowed::default() },
                        None if self.code_of(&part).is_some_and(|code| !sought.insert(code)) => {
                            continue;
                        }
                        None => self.narrow_contains(&part)?,
                    };
                    narrowed.candidates -= &all.hits;
                    considered |= &narrowed.candidates;
                    let answer = self.verify_contains(&part, narrowed, progress)?;
                    all.hits |= answer.hits;
                    all.undecided |= answer.undecided;
                    all.verified += answer.verified;
                    all.verifying += answer.verifying;
                }
            }
            all.by_missing.push(&all.hits - closer);
        }
        all.undecided -= &all.hits;
        all.candidates = considered.union_len(&all.hits);
        Ok(all)
    }

    /// The records besides `hits` that may hold any part of a group, if they are few.
    fn few_left_by(
        &mut self,
        group: &[Relaxation],
        whole: &Pattern,
        hits: &RoaringBitmap,
    ) -> Result<Option<RoaringBitmap>, SearchError> {
        let shared = Relaxation::shared_by(group);
        if group.len() == 1 || whole.edges.len() < FEWEST_EDGES_TO_GROUP.max(2 * shared.0.len()) {
            return Ok(None);
        }
        let Narrowed { certain, candidates, .. } = self.narrow_contains(&shared.of(whole).0)?;
        Ok(Some((certain | candidates) - hits).filter(|left| left.len() <= FEW))
    }

    /// The code of a pattern that asks for nothing but labels.
    fn code_of(&self, pattern: &Pattern) -> Option<Code> {
        let part = pattern.plain_part(self.collection().parameters().ignore_edge_labels);
        part.is_whole.then(|| Code::if_quick(&part.graph))?
    }
}
