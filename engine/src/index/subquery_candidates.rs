//! The candidates of up to 64 subqueries of one query, which are filtered side by side.

use rayon::prelude::*;
use roaring::RoaringBitmap;

use super::posting_list::ones;
use super::postings::{IndexFilter, Postings, Stripe, StripeBitmap};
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
    /// `subqueries` has the number of each subquery with its sets, smallest first.
    pub fn subquery_candidates(
        &self,
        subqueries: &[(usize, Vec<u32>)],
        open: &RoaringBitmap,
    ) -> Result<SubqueryCandidates, Corrupt> {
        let of_stripe = |stripe: &Stripe| {
            let (mut rows, mut any) = (Vec::new(), vec![0; stripe.words]);
            let mut bitmap = StripeBitmap::default();
            for (subquery, sets) in subqueries {
                with_wide_vectors(
                    #[inline(always)]
                    || {
                        stripe.screen(sets, &mut bitmap)?;
                        if !bitmap.is_exhausted() {
                            any.iter_mut().zip(&bitmap.words).for_each(|(any, word)| *any |= word);
                            rows.push((subquery, bitmap.words.clone()));
                        }
                        Ok::<_, Corrupt>(())
                    },
                )?;
            }
            let listed =
                ones(&any).filter(|&at| open.contains(stripe.first + at as u32)).map(|at| {
                    let subqueries = rows
                        .iter()
                        .map(|(subquery, words)| (words[at / 64] >> (at % 64) & 1) << *subquery);
                    (stripe.first + at as u32, subqueries.sum())
                });
            Ok(listed.collect::<Vec<_>>())
        };
        let is_open = |stripe: &&Stripe| open.range(stripe.places.clone()).next().is_some();
        let stripes = self.0.par_iter().filter(is_open).map(of_stripe);
        Ok(SubqueryCandidates(stripes.collect::<Result<Vec<_>, Corrupt>>()?.concat()))
    }

    /// Takes `subqueries` from the records that fail a filter, where that saves more than it costs.
    pub fn apply_filter(
        &self,
        list: &mut SubqueryCandidates,
        filter: &IndexFilter,
        subqueries: SubquerySet,
    ) -> Result<(), Corrupt> {
        let mut bitmap = StripeBitmap::default();
        for stripe in &self.0 {
            let below = |place: u32| list.0.partition_point(|&(record, _)| record < place);
            let own = below(stripe.places.start)..below(stripe.places.end);
            let listed = &mut list.0[own];
            let tests = listed.iter().filter(|(_, listed)| listed & subqueries != 0).count();
            if tests > 0 && stripe.is_worth_reading(filter, tests)? {
                with_wide_vectors(
                    #[inline(always)]
                    || stripe.unite(filter, &mut bitmap),
                )?;
                for (record, listed) in listed {
                    let at = (*record - stripe.first) as usize;
                    *listed &=
                        !subqueries | (bitmap.words[at / 64] >> (at % 64) & 1).wrapping_neg();
                }
            }
        }
        list.0.retain(|&(_, subqueries)| subqueries != 0);
        Ok(())
    }
}
