//! The best records so far, and how good another has to be.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use roaring::RoaringBitmap;

use crate::chem::Fingerprint;

#[derive(Clone, Copy)]
pub struct SimilarityQuery<'a> {
    pub fingerprint: &'a Fingerprint,
    /// The least Tanimoto similarity of a hit.
    pub threshold: f64,
    /// The most hits, which is not 0.
    pub top: Option<usize>,
    /// The records that are searched.
    pub records: &'a RoaringBitmap,
}

/// A record with the bits of its score. No score is negative, so those order as the scores do.
type Scored = (Reverse<u64>, u32);

pub struct Nearest<'a> {
    query: SimilarityQuery<'a>,
    query_bits: u32,
    /// The threshold, or the worst score of the top ones once there are enough of them.
    bar: f64,
    kept: Vec<Scored>,
    /// With no limit on their number, the records move here to take less room.
    by_score: BTreeMap<Reverse<u64>, RoaringBitmap>,
    /// How many records had their scores worked out.
    pub scored: u64,
}

impl<'a> Nearest<'a> {
    pub(super) fn new(query: SimilarityQuery<'a>) -> Self {
        let (query_bits, bar) = (query.fingerprint.count(), query.threshold);
        Self { query, query_bits, bar, kept: Vec::new(), by_score: BTreeMap::new(), scored: 0 }
    }

    /// A record with this many bits, or more, that shares fewer than these is not good enough.
    #[inline]
    pub(super) fn least_common(&self, bits: u32) -> u32 {
        let exact = self.bar * f64::from(self.query_bits + bits) / (1.0 + self.bar);
        // Rounded up, unless it is a whole number but for a rounding error.
        (exact + 0.999_999) as u32
    }

    #[inline]
    pub(super) fn offer(&mut self, record: u32, common: u32, bits: u32) {
        self.scored += 1;
        let either = (self.query_bits + bits).saturating_sub(common).max(1);
        let score = f64::from(common) / f64::from(either);
        if score >= self.bar && self.query.records.contains(record) {
            self.kept.push((Reverse(score.to_bits()), record));
            if self.query.top.is_some_and(|top| self.kept.len() / 2 >= top) {
                self.settle();
            }
        }
    }

    /// Drops the records that have been overtaken.
    pub(super) fn settle(&mut self) {
        match self.query.top {
            Some(top) if self.kept.len() >= top => {
                let (_, &mut (Reverse(worst), _), _) = self.kept.select_nth_unstable(top - 1);
                self.bar = f64::from_bits(worst);
                self.kept.truncate(top);
            }
            Some(_) => {}
            None => self.group(),
        }
    }

    fn group(&mut self) {
        self.kept.sort_unstable();
        for same in self.kept.chunk_by(|a, b| a.0 == b.0) {
            self.by_score.entry(same[0].0).or_default().extend(same.iter().map(|it| it.1));
        }
        self.kept.clear();
    }

    pub(super) fn joined(mut self, mut other: Self) -> Self {
        self.scored += other.scored;
        self.kept.append(&mut other.kept);
        for (score, records) in other.by_score {
            *self.by_score.entry(score).or_default() |= records;
        }
        self.settle();
        self
    }

    /// Each score with its records, the best first.
    pub fn into_ranks(mut self) -> impl Iterator<Item = (f64, RoaringBitmap)> + use<> {
        self.group();
        self.by_score.into_iter().map(|(Reverse(bits), records)| (f64::from_bits(bits), records))
    }
}
