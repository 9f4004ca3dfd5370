//! Numbered posting lists, each a set of records, stored stripe by stripe.
//!
//! A stripe is the records of one segment that lie between two multiples of 65,536, whose bitmap
//! fits the fastest cache. It is stored as the offset of each of its sets and of their end (`u32`),
//! then the sets (see `posting_list`). An index is thus built and searched one stripe at a time, in
//! memory that does not grow with the collection.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;
use roaring::RoaringBitmap;

use super::posting_list::{self, dense};
use crate::support::{Blob, Corrupt, bits, push_if, with_wide_vectors};

pub(super) const STRIPE: u32 = 1 << 16;

/// Decoding this many bytes takes as long as verifying the records that it is likely to rule out.
const BYTES_PER_CANDIDATE: usize = 3;
/// Decoding this many bytes takes as long as verifying one record.
const BYTES_PER_TEST: usize = 60;
/// Waking another thread takes about as long as reading this many stripes.
const STRIPES_PER_THREAD: usize = 8;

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

/// The places of each stripe of a segment.
pub(super) fn stripes_of(places: Range<u32>) -> impl Iterator<Item = Range<u32>> {
    let numbers = places.start / STRIPE..places.end.div_ceil(STRIPE);
    let stripes = numbers.map(move |number| {
        places.start.max(number * STRIPE)..places.end.min((number * STRIPE).saturating_add(STRIPE))
    });
    stripes.filter(|stripe| !stripe.is_empty())
}

/// The place that the first bit of a stripe's bitmap stands for, and the number of its words.
pub(super) fn bitmap_extent(places: &Range<u32>) -> (u32, usize) {
    let first = places.start / 64 * 64;
    (first, (places.end - first).div_ceil(64) as usize)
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

/// Some records of one stripe. One thread keeps one for stripe after stripe.
#[derive(Debug, Default)]
pub(super) struct StripeBitmap {
    pub words: Vec<u64>,
    /// Once few words have a member, their places. Only those are then read of a dense set.
    occupied: Vec<u16>,
    is_sparse: bool,
}

impl StripeBitmap {
    /// Makes it all the records of a stripe, or none.
    #[inline(always)]
    pub fn reset(&mut self, stripe: &Stripe, to_all: bool) {
        self.words.clear();
        self.words.resize(stripe.words, if to_all { u64::MAX } else { 0 });
        self.words[0] &= u64::MAX << (stripe.places.start % 64);
        self.words[stripe.words - 1] &= u64::MAX >> (stripe.places.end.wrapping_neg() % 64);
        self.is_sparse = false;
    }

    /// Whether it is known to have no member.
    pub fn is_exhausted(&self) -> bool {
        self.is_sparse && self.occupied.is_empty()
    }

    /// Keeps the records that are in all of four bitmaps.
    #[inline(always)]
    fn keep_in(&mut self, [a, b, c, d]: [&[u8]; 4]) {
        let words = &mut self.words[..];
        if self.is_sparse {
            let [a, b, c, d] = [a, b, c, d].map(|set| &set.as_chunks().0[..words.len()]);
            let mut kept = 0;
            for place in 0..self.occupied.len() {
                let at = usize::from(self.occupied[place]);
                words[at] &=
                    [a, b, c, d].iter().fold(!0, |all, set| all & u64::from_le_bytes(set[at]));
                self.occupied[kept] = at as u16;
                kept += usize::from(words[at] != 0);
            }
            return self.occupied.truncate(kept);
        }
        let mut occupied = 0;
        for (word, ((a, b), (c, d))) in
            words.iter_mut().zip(dense(a).zip(dense(b)).zip(dense(c).zip(dense(d))))
        {
            *word &= a & b & c & d;
            occupied += usize::from(*word != 0);
        }
        if occupied <= words.len() / 8 {
            self.occupied.clear();
            for (first, sixty_four) in (0..).step_by(64).zip(words.chunks(64)) {
                let non_zero = sixty_four.iter().rfold(0, |all, &it| all << 1 | u64::from(it != 0));
                self.occupied.extend(bits(non_zero).map(|bit| first + bit as u16));
            }
            self.is_sparse = true;
        }
    }

    fn to_roaring(&self, stripe: &Stripe) -> RoaringBitmap {
        if !self.is_sparse {
            return RoaringBitmap::from_lsb0_bytes(stripe.first, bytemuck::cast_slice(&self.words));
        }
        let members = self.occupied.iter().flat_map(|&at| {
            let first = stripe.first + 64 * u32::from(at);
            bits(self.words[usize::from(at)]).map(move |bit| first + bit as u32)
        });
        RoaringBitmap::from_sorted_iter(members).unwrap_or_default()
    }
}

#[derive(Debug, Clone)]
pub(super) struct Stripe {
    blob: Blob,
    /// The byte at which it starts.
    start: usize,
    pub places: Range<u32>,
    /// See [`bitmap_extent`].
    pub first: u32,
    pub words: usize,
}

impl Stripe {
    pub fn new(blob: &Blob, start: usize, places: Range<u32>) -> Self {
        let (first, words) = bitmap_extent(&places);
        Self { blob: blob.clone(), start, places, first, words }
    }

    /// Makes `bitmap` the records that are in all of some sets of the screen, the smallest first.
    #[inline(always)]
    pub fn screen(&self, sets: &[u32], bitmap: &mut StripeBitmap) -> Result<(), Corrupt> {
        bitmap.reset(self, true);
        for sets in sets.chunks(4) {
            let mut four = [&[][..]; 4];
            for (bytes, &set) in four.iter_mut().zip(sets.iter().cycle()) {
                *bytes = self.set(set)?;
            }
            if four.iter().any(|bytes| bytes.len() != 8 * self.words) {
                bitmap.reset(self, false);
                bitmap.occupied.clear();
                bitmap.is_sparse = true;
            } else {
                bitmap.keep_in(four);
            }
            if bitmap.is_exhausted() {
                break;
            }
        }
        Ok(())
    }

    /// Makes `bitmap` the records that pass a filter.
    pub fn unite(&self, filter: &IndexFilter, bitmap: &mut StripeBitmap) -> Result<(), Corrupt> {
        with_wide_vectors(
            #[inline(always)]
            || {
                bitmap.reset(self, false);
                for &set in &filter.sets {
                    posting_list::add_to(&mut bitmap.words, self.set(set)?);
                }
                Ok(())
            },
        )
    }

    /// The records that pass those of the filters that are worth reading for so many candidates.
    fn in_all(
        &self,
        filters: &[IndexFilter],
        candidates: usize,
        scratch: &mut StripeBitmap,
    ) -> Result<StripeBitmap, Corrupt> {
        let mut all = StripeBitmap::default();
        all.reset(self, true);
        for filter in filters {
            if self.is_worth_reading(filter, candidates)? {
                self.unite(filter, scratch)?;
                all.words.iter_mut().zip(&scratch.words).for_each(|(all, word)| *all &= word);
            }
        }
        Ok(all)
    }

    /// Whether reading a filter is worth it for so many candidates.
    pub fn is_worth_reading(
        &self,
        filter: &IndexFilter,
        candidates: usize,
    ) -> Result<bool, Corrupt> {
        Ok(self.cost(filter)? <= BYTES_PER_CANDIDATE * candidates)
    }

    /// The time to read a filter, in bytes of sparse sets.
    fn cost(&self, filter: &IndexFilter) -> Result<usize, Corrupt> {
        let cost = |len: usize| if len == 8 * self.words { len / 32 } else { len };
        let costs = filter.sets.iter().map(|&set| Ok(cost(self.bounds(set)?.len())));
        Ok(costs.sum::<Result<usize, Corrupt>>()? + self.words / 4)
    }

    /// Those filters that, one after another, rule out enough of its candidates to pay.
    fn paying(
        &self,
        filters: &[IndexFilter],
        candidates: &RoaringBitmap,
    ) -> Result<Vec<IndexFilter>, Corrupt> {
        let (mut bitmap, mut paying) = (StripeBitmap::default(), Vec::new());
        bitmap.reset(self, true);
        let mut left = bitmap.to_roaring(self) & candidates;
        for filter in filters {
            if self.is_worth_reading(filter, left.len() as usize)? {
                self.unite(filter, &mut bitmap)?;
                let passed = bitmap.to_roaring(self) & &left;
                if (left.len() - passed.len()) as usize * BYTES_PER_TEST >= self.cost(filter)? {
                    paying.push(filter.clone());
                    left = passed;
                }
            }
        }
        Ok(paying)
    }

    /// Fails unless its offsets ascend within its file.
    pub fn check(&self, sets: usize) -> Result<(), Corrupt> {
        (0..sets as u32).try_for_each(|set| self.set(set).map(drop))
    }

    #[inline(always)]
    fn set(&self, set: u32) -> Result<&[u8], Corrupt> {
        self.blob.bytes(self.bounds(set)?)
    }

    #[inline(always)]
    fn bounds(&self, set: u32) -> Result<Range<usize>, Corrupt> {
        let offsets = self.blob.values::<u32>(self.start.saturating_add(4 * set as usize), 2)?;
        Ok(self.start + offsets[0] as usize..self.start + offsets[1] as usize)
    }
}

/// The stripes of all segments, in the order of their records.
#[derive(Debug, Clone)]
pub(super) struct Postings(pub Vec<Stripe>);

impl Postings {
    /// The records that are in all of some sets of the screen, the smallest first.
    pub fn screened(&self, sets: &[u32]) -> Result<RoaringBitmap, Corrupt> {
        self.collect(|stripe, bitmap| {
            with_wide_vectors(
                #[inline(always)]
                || stripe.screen(sets, bitmap),
            )?;
            Ok(bitmap.to_roaring(stripe))
        })
    }

    /// The records that pass a filter.
    pub fn passing(&self, filter: &IndexFilter) -> Result<RoaringBitmap, Corrupt> {
        self.collect(|stripe, bitmap| {
            stripe.unite(filter, bitmap)?;
            Ok(bitmap.to_roaring(stripe))
        })
    }

    /// Those of the `candidates` that pass all filters, which come strongest first. A filter is
    /// passed over where it would cost more than it saves, so more may come back.
    pub fn narrowed(
        &self,
        candidates: &RoaringBitmap,
        filters: &[IndexFilter],
    ) -> Result<RoaringBitmap, Corrupt> {
        // Where there are many stripes, one with many candidates shows which filters pay.
        let has_many =
            |it: &&Stripe| candidates.range_cardinality(it.places.clone()) > STRIPE as u64 / 200;
        let trial = self.0.get(self.0.len() / 2).filter(|it| self.0.len() > 2 && has_many(it));
        let paying = trial.map(|stripe| stripe.paying(filters, candidates)).transpose()?;
        let filters = paying.as_deref().unwrap_or(filters);
        if filters.is_empty() {
            return Ok(candidates.clone());
        }
        self.collect(|stripe, bitmap| {
            let count = candidates.range_cardinality(stripe.places.clone()) as usize;
            if count > stripe.words {
                return Ok(stripe.in_all(filters, count, bitmap)?.to_roaring(stripe) & candidates);
            }
            let mut left = Vec::with_capacity(count);
            candidates.range(stripe.places.clone()).for_each(|record| left.push(record));
            for filter in filters {
                if stripe.is_worth_reading(filter, left.len())? {
                    stripe.unite(filter, bitmap)?;
                    for record in std::mem::take(&mut left) {
                        let at = (record - stripe.first) as usize;
                        push_if(&mut left, record, bitmap.words[at / 64] >> (at % 64) & 1 == 1);
                    }
                }
            }
            Ok(RoaringBitmap::from_sorted_iter(left).unwrap_or_default())
        })
    }

    /// Unites what `read` makes of each stripe, on all cores if they are many.
    fn collect(
        &self,
        read: impl Fn(&Stripe, &mut StripeBitmap) -> Result<RoaringBitmap, Corrupt> + Sync,
    ) -> Result<RoaringBitmap, Corrupt> {
        let read_all = |stripes: &[Stripe]| {
            let mut bitmap = StripeBitmap::default();
            let mut parts = stripes.iter().map(|stripe| read(stripe, &mut bitmap));
            let first = parts.next().unwrap_or_else(|| Ok(RoaringBitmap::new()))?;
            parts.try_fold(first, |all, part| Ok(all | part?))
        };
        if self.0.len() < 2 * STRIPES_PER_THREAD {
            return read_all(&self.0);
        }
        let chunks = self.0.par_chunks(STRIPES_PER_THREAD).map(read_all);
        chunks.try_reduce(RoaringBitmap::new, |one, other| Ok(one | other))
    }
}
