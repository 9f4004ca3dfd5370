//! The candidates of up to 64 subqueries of one query, which are filtered side by side.

use rayon::prelude::*;
use roaring::RoaringBitmap;

use super::posting_list::{dense, ones};
use super::postings::{IndexFilter, Postings, STRIPE, words_of_stripe};
use crate::graph::edge_bit;
use crate::support::{Corrupt, bitmap_of, bits, with_wide_vectors};

/// Some of the subqueries, as a bit for each.
pub type SubquerySet = u64;

/// Which subqueries of a graph keep each of its nodes and edges.
#[derive(Debug, Clone)]
pub struct SubqueryMasks {
    pub all: SubquerySet,
    pub(super) of_node: Vec<SubquerySet>,
    /// By `graph::edge_bit`. Where edges share a bit, the subqueries that keep them all.
    of_edge: [SubquerySet; 64],
}

impl SubqueryMasks {
    pub fn new(
        all: SubquerySet,
        of_node: Vec<SubquerySet>,
        of_edges: impl Iterator<Item = SubquerySet>,
    ) -> Self {
        let mut of_edge = [all; _];
        for (edge, subqueries) in of_edges.enumerate() {
            of_edge[edge_bit(edge).trailing_zeros() as usize] &= subqueries;
        }
        Self { all, of_node, of_edge }
    }

    /// The subqueries that keep all of some edges.
    #[inline]
    pub fn of_edges(&self, edges: u64) -> SubquerySet {
        bits(edges).fold(self.all, |subqueries, bit| subqueries & self.of_edge[bit])
    }
}

/// Records, ascending, each with the subqueries that it may contain.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SubqueryCandidates(Vec<(u32, SubquerySet)>);

impl SubqueryCandidates {
    pub fn records(&self) -> RoaringBitmap {
        bitmap_of(self.0.iter().map(|&(record, _)| record))
    }

    /// The subqueries that a record may contain.
    pub fn subqueries_of(&self, record: u32) -> SubquerySet {
        self.0.binary_search_by_key(&record, |it| it.0).map_or(0, |at| self.0[at].1)
    }

    /// The number of candidates of each subquery.
    pub fn counts(&self) -> [u64; 64] {
        let mut counts = [0; _];
        for &(_, subqueries) in &self.0 {
            bits(subqueries).for_each(|subquery| counts[subquery] += 1);
        }
        counts
    }

    /// Makes some records that are not yet listed candidates of `subqueries`.
    pub fn add(&mut self, records: &RoaringBitmap, subqueries: SubquerySet) {
        self.0.extend(records.iter().map(|record| (record, subqueries)));
        self.0.sort_by_key(|&(record, _)| record);
    }
}

impl Postings {
    /// Lists those of the `open` records that are in all the screen's sets for some subquery.
    /// `subqueries` has the number of each subquery with its sets, smallest first. The index covers
    /// `open`.
    pub fn subquery_candidates(
        &self,
        subqueries: &[(usize, Vec<u32>)],
        open: &RoaringBitmap,
    ) -> Result<SubqueryCandidates, Corrupt> {
        let of_stripe = |(place, &stripe): (usize, &usize)| {
            let first = place as u32 * STRIPE;
            let length = words_of_stripe(first, self.records);
            let (mut rows, mut any) = (Vec::new(), vec![0; length]);
            let mut words = vec![0; length];
            for (subquery, sets) in subqueries {
                let has_any = with_wide_vectors(
                    #[inline(always)]
                    || {
                        let has_any = self.in_all(stripe, sets, &mut words)?;
                        if has_any {
                            any.iter_mut().zip(&words).for_each(|(any, word)| *any |= word);
                        }
                        Ok::<_, Corrupt>(has_any)
                    },
                )?;
                if has_any {
                    rows.push((subquery, words.clone()));
                }
            }
            let listed = ones(&any).filter(|&at| open.contains(first + at as u32)).map(|at| {
                let subqueries = rows
                    .iter()
                    .map(|(subquery, words)| (words[at / 64] >> (at % 64) & 1) << *subquery);
                (first + at as u32, subqueries.sum())
            });
            Ok(listed.collect::<Vec<_>>())
        };
        let stripes = self.stripes.par_iter().enumerate().map(of_stripe);
        Ok(SubqueryCandidates(stripes.collect::<Result<Vec<_>, Corrupt>>()?.concat()))
    }

    /// Makes `words` the records of a stripe that are in all of some sets of the screen. False if
    /// there are none.
    #[inline(always)]
    fn in_all(&self, stripe: usize, sets: &[u32], words: &mut [u64]) -> Result<bool, Corrupt> {
        const SETS_BETWEEN_LOOKS: usize = 4;
        words.fill(u64::MAX);
        let mut sets = sets.iter().map(|&set| self.set(stripe, set));
        while sets.len() > 0 && words.iter().filter(|&&word| word != 0).count() > words.len() / 6 {
            for set in sets.by_ref().take(SETS_BETWEEN_LOOKS) {
                let set = set?;
                if set.is_empty() {
                    return Ok(false);
                }
                words.iter_mut().zip(dense(set)).for_each(|(word, other)| *word &= other);
            }
        }
        if sets.len() == 0 {
            return Ok(words.iter().any(|&word| word != 0));
        }
        // Now that few words have a member, only those are read of the other sets.
        let mut left = vec![0; words.len()];
        let mut count = 0;
        for (at, &word) in words.iter().enumerate() {
            left[count] = at as u16;
            count += usize::from(word != 0);
        }
        for set in sets {
            let (set, _) = set?.as_chunks();
            for place in 0..std::mem::take(&mut count) {
                let at = usize::from(left[place]);
                words[at] &= set.get(at).map_or(0, |&bytes| u64::from_le_bytes(bytes));
                left[count] = at as u16;
                count += usize::from(words[at] != 0);
            }
            if count == 0 {
                break;
            }
        }
        Ok(count > 0)
    }

    /// Takes `subqueries` from the records that fail a filter, where that saves more than it costs.
    pub fn apply_filter(
        &self,
        list: &mut SubqueryCandidates,
        filter: &IndexFilter,
        subqueries: SubquerySet,
    ) -> Result<(), Corrupt> {
        let mut words = Vec::new();
        for listed in list.0.chunk_by_mut(|a, b| a.0 / STRIPE == b.0 / STRIPE) {
            let place = listed[0].0 / STRIPE;
            let stripe = self.stripes[place as usize];
            words.clear();
            words.resize(words_of_stripe(place * STRIPE, self.records), 0);
            let tests = listed.iter().filter(|(_, listed)| listed & subqueries != 0).count();
            if self.is_worth_reading(stripe, filter, &words, tests)? {
                with_wide_vectors(
                    #[inline(always)]
                    || self.unite(stripe, filter, &mut words),
                )?;
                for (record, listed) in listed {
                    let at = (*record % STRIPE) as usize;
                    *listed &= !subqueries | (words[at / 64] >> (at % 64) & 1).wrapping_neg();
                }
            }
        }
        list.0.retain(|&(_, subqueries)| subqueries != 0);
        Ok(())
    }
}
