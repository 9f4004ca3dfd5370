//! The portraits of a collection's nodes, each with the set of the records that have it.
//!
//! Fragments and the screen know only labels. This is what narrows a search for charges,
//! hydrogens, rings, lists of elements, and anything else that SMARTS can ask of one atom.

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;

use super::postings::Filter;
use crate::graph::{FlatGraph, Graphs, RecordId};
use crate::matching::{AtomInvariants, AtomPredicate};
use crate::mining::spread;
use crate::support::{Blob, Corrupt, bits, words_with};

/// The commonest portraits that get a set. All others share one more.
const MOST_PORTRAITS: usize = 4_095;
/// The records in which they are counted.
const SAMPLE: u64 = 200_000;

/// The portraits that have a set, while an index is being written.
#[derive(Debug)]
pub(super) struct AtomIndexBuilder {
    portraits: Vec<AtomInvariants>,
    by_portrait: FxHashMap<AtomInvariants, usize>,
    by_word: FxHashMap<u32, usize>,
}

/// How often each portrait was seen, under its word where that tells it.
type Tally = FxHashMap<Result<u32, AtomInvariants>, (AtomInvariants, u32)>;

impl AtomIndexBuilder {
    pub fn choose(graphs: &Graphs, live: &RoaringBitmap) -> Self {
        let count = |records: &[u32]| {
            let mut tally = Tally::default();
            for graph in records.iter().map(|&record| graphs.get(RecordId(record))) {
                for node in graph.node_ids() {
                    let key = AtomInvariants::telling_word(&graph, node)
                        .ok_or_else(|| AtomInvariants::of(&graph, node));
                    tally.entry(key).or_insert_with(|| (AtomInvariants::of(&graph, node), 0)).1 +=
                        1;
                }
            }
            tally
        };
        let tallies: Vec<_> = spread(live, SAMPLE).par_chunks(10_000).map(count).collect();
        let mut counts = FxHashMap::<AtomInvariants, u32>::default();
        for &(portrait, count) in tallies.iter().flat_map(Tally::values) {
            *counts.entry(portrait).or_default() += count;
        }
        let mut portraits: Vec<_> = counts.keys().copied().collect();
        portraits.sort_unstable_by_key(|portrait| (std::cmp::Reverse(counts[portrait]), *portrait));
        portraits.truncate(MOST_PORTRAITS);
        let by_portrait: FxHashMap<_, _> = portraits.iter().copied().zip(0..).collect();
        let told = tallies.iter().flatten();
        let by_word = told.filter_map(|(key, (it, _))| key.ok().zip(by_portrait.get(it).copied()));
        Self { by_word: by_word.collect(), by_portrait, portraits }
    }

    pub fn sets(&self) -> usize {
        self.portraits.len() + 1
    }

    /// The set of each node of a record.
    pub fn sets_of<'a>(&'a self, graph: &'a FlatGraph) -> impl Iterator<Item = usize> {
        graph.node_ids().map(|node| {
            let quickly =
                AtomInvariants::telling_word(graph, node).and_then(|it| self.by_word.get(&it));
            let set = quickly.or_else(|| self.by_portrait.get(&AtomInvariants::of(graph, node)));
            set.copied().unwrap_or(self.portraits.len())
        })
    }

    /// The stored form: the support of each set, then the portraits' words, then the portraits.
    pub fn encode(&self, supports: &[u32]) -> Vec<u32> {
        let words: Vec<_> = self.portraits.iter().map(AtomInvariants::word).collect();
        [supports, &words, bytemuck::cast_slice(&self.portraits)].concat()
    }
}

/// The stored portraits.
#[derive(Debug)]
pub(super) struct AtomIndex {
    pub blob: Blob,
    /// The byte at which the stored form starts.
    pub start: usize,
    pub portraits: usize,
    /// The number of the first portrait's set on the shelf.
    pub first_set: u32,
}

/// The records that meet a demand for certain, and those that may. A record can be in both.
#[derive(Debug, Clone, Default)]
pub struct AtomFilters {
    pub surely: Filter,
    pub perhaps: Filter,
}

impl AtomFilters {
    /// Passes both.
    pub fn either(self) -> Filter {
        Filter::union([self.surely, self.perhaps])
    }
}

impl AtomIndex {
    /// `None` once the supports add up to more than `most`.
    pub fn atom_filters(
        &self,
        predicate: &AtomPredicate,
        most: u64,
    ) -> Result<Option<AtomFilters>, Corrupt> {
        let count = self.portraits;
        let (supports, words) =
            self.blob.values::<u32>(self.start, 2 * count + 1)?.split_at(count + 1);
        let portraits =
            self.blob.values::<AtomInvariants>(self.start + 4 * (2 * count + 1), count)?;
        let (mut atom_filters, mut total) = (AtomFilters::default(), 0);
        let mut add = |place: usize, is_sure: bool| {
            let filter = if is_sure { &mut atom_filters.surely } else { &mut atom_filters.perhaps };
            filter.sets.push(self.first_set + place as u32);
            filter.support = filter.support.saturating_add(supports[place]);
            total += u64::from(supports[place]);
            total <= most
        };
        add(count, false);
        let (mask, value) = predicate.bits();
        for (first, words) in (0..).step_by(64).zip(words.chunks(64)) {
            for place in bits(words_with(words, mask, value)).map(|bit| first + bit) {
                let outcome = predicate.is_met_by(&portraits[place]);
                if outcome != Some(false) && !add(place, outcome.is_some()) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(atom_filters))
    }
}
