//! Numbered posting lists, each a set of records, stored stripe by stripe.
//!
//! A stripe is 65,536 consecutive records, whose bitmap fits the fastest cache. It is stored as the
//! offset of each of its sets and of their end (`u32`), then the sets (see `posting_list`). An
//! index is thus built and searched one stripe at a time, in memory that does not grow with the
//! collection.

use std::io::{self, Write};

use roaring::RoaringBitmap;

use super::posting_list;
use crate::support::{Blob, Corrupt, with_wide_vectors};

pub(super) const STRIPE: u32 = 1 << 16;

/// A dense set is intersected faster than this many records are verified.
const FEW: usize = 2;
/// Decoding this many bytes takes as long as verifying the records that it is likely to rule out.
const BYTES_PER_CANDIDATE: usize = 12;

/// The union of some sets, which every hit belongs to.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct IndexFilter {
    pub(super) sets: Vec<u32>,
    /// How many records pass, at most.
    pub support: u32,
}

impl IndexFilter {
    /// Passes what any of some filters passes.
    pub fn union(filters: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::default();
        for filter in filters {
            all.sets.extend(filter.sets);
            all.support = all.support.saturating_add(filter.support);
        }
        all.sets.sort_unstable();
        all.sets.dedup();
        all
    }
}

/// Writes one stripe, padded so that the next is aligned. Returns its size.
pub(super) fn write_stripe(sets: &[Vec<u8>], out: &mut dyn Write) -> io::Result<usize> {
    let mut offsets = vec![4 * (sets.len() as u32 + 1)];
    sets.iter().for_each(|set| offsets.push(offsets[offsets.len() - 1] + set.len() as u32));
    out.write_all(bytemuck::cast_slice(&offsets))?;
    sets.iter().try_for_each(|set| out.write_all(set))?;
    let size = offsets[sets.len()] as usize;
    out.write_all(&[0; 8][..size.next_multiple_of(8) - size])?;
    Ok(size.next_multiple_of(8))
}

/// The words of the bitmap of the stripe that starts at `first`.
pub(super) fn words_of_stripe(first: u32, records: u32) -> usize {
    (records - first).min(STRIPE).div_ceil(64) as usize
}

#[derive(Debug, Clone)]
pub(super) struct Postings {
    pub blob: Blob,
    /// The byte at which each stripe starts.
    pub stripes: Vec<usize>,
    pub records: u32,
}

impl Postings {
    /// The records that pass all filters, which come strongest first. Given the number of
    /// `candidates` that they are meant to reduce, a filter is passed over where it would cost
    /// more than it saves, so more records may come back.
    pub fn intersection(
        &self,
        filters: &[IndexFilter],
        candidates: Option<u64>,
    ) -> Result<RoaringBitmap, Corrupt> {
        let mut other = Vec::new();
        let per_stripe = candidates.map(|all| all as usize / self.stripes.len().max(1));
        self.collect_stripes(|stripe, words| {
            with_wide_vectors(
                #[inline(always)]
                || self.intersect(stripe, filters, per_stripe, words, &mut other),
            )
        })
    }

    #[inline(always)]
    fn intersect(
        &self,
        stripe: usize,
        filters: &[IndexFilter],
        candidates: Option<usize>,
        words: &mut [u64],
        other: &mut Vec<u64>,
    ) -> Result<(), Corrupt> {
        words.fill(u64::MAX);
        let mut left = 64 * words.len();
        for (done, filter) in filters.iter().enumerate() {
            if left <= candidates.map_or(0, |_| FEW) {
                break;
            }
            let set = if let [set] = filter.sets[..] { self.set(stripe, set)? } else { &[] };
            if set.len() == size_of_val(words) {
                words
                    .iter_mut()
                    .zip(posting_list::dense(set))
                    .for_each(|(word, other)| *word &= other);
                if done % 4 != 3 {
                    continue;
                }
            } else {
                if let Some(candidates) = candidates
                    && !self.is_worth_reading(stripe, filter, words, left.min(candidates))?
                {
                    continue;
                }
                other.clear();
                other.resize(words.len(), 0);
                self.unite(stripe, filter, other)?;
                words.iter_mut().zip(&*other).for_each(|(word, other)| *word &= other);
            }
            left = posting_list::members(words);
        }
        Ok(())
    }

    /// Collects the bitmap that `fill` makes of each stripe.
    fn collect_stripes(
        &self,
        mut fill: impl FnMut(usize, &mut [u64]) -> Result<(), Corrupt>,
    ) -> Result<RoaringBitmap, Corrupt> {
        let (mut all, mut words) = (RoaringBitmap::new(), Vec::new());
        for (&stripe, first) in self.stripes.iter().zip((0..self.records).step_by(STRIPE as usize))
        {
            words.resize(words_of_stripe(first, self.records), 0);
            fill(stripe, &mut words)?;
            all |= RoaringBitmap::from_lsb0_bytes(first, bytemuck::cast_slice(&words));
        }
        all.remove_range(self.records..);
        Ok(all)
    }

    /// Adds the records that pass a filter to the bitmap of a stripe.
    #[inline(always)]
    pub(super) fn unite(
        &self,
        stripe: usize,
        filter: &IndexFilter,
        words: &mut [u64],
    ) -> Result<(), Corrupt> {
        for &set in &filter.sets {
            posting_list::add_to(words, self.set(stripe, set)?);
        }
        Ok(())
    }

    /// Whether reading a filter into a bitmap like `words` is worth it for so many candidates.
    pub(super) fn is_worth_reading(
        &self,
        stripe: usize,
        filter: &IndexFilter,
        words: &[u64],
        candidates: usize,
    ) -> Result<bool, Corrupt> {
        // In bytes of sparse sets.
        let cost = |len: usize| if len == size_of_val(words) { len / 32 } else { len };
        let costs = filter.sets.iter().map(|&set| Ok(cost(self.bounds(stripe, set)?.len())));
        Ok(costs.sum::<Result<usize, Corrupt>>()? <= BYTES_PER_CANDIDATE * candidates)
    }

    #[inline]
    pub(super) fn set(&self, stripe: usize, set: u32) -> Result<&[u8], Corrupt> {
        self.blob.bytes(self.bounds(stripe, set)?)
    }

    #[inline]
    fn bounds(&self, stripe: usize, set: u32) -> Result<std::ops::Range<usize>, Corrupt> {
        let offsets = self.blob.values::<u32>(stripe + 4 * set as usize, 2)?;
        Ok(stripe + offsets[0] as usize..stripe + offsets[1] as usize)
    }
}
