//! The atom index: the invariants of each kind of node, with the posting list of its records.
//!
//! Fragments and the screen know only labels. This is what narrows a search for charges,
//! hydrogens, rings, lists of elements, and anything else that SMARTS can ask of one atom.

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;

use super::postings::IndexFilter;
use crate::graph::{FlatGraph, Graphs, RecordId};
use crate::matching::{AtomInvariants, AtomPredicate};
use crate::mining::even_sample;
use crate::support::{Blob, Corrupt, bits, words_with};

/// How many of the commonest invariants get a posting list. All others share one more.
const MOST_ENTRIES: usize = 4_095;
/// The records in which they are counted.
const SAMPLE: u64 = 200_000;

/// The invariants that have a posting list, while an index is being written.
#[derive(Debug)]
pub(super) struct AtomIndexBuilder {
    entries: Vec<AtomInvariants>,
    by_invariants: FxHashMap<AtomInvariants, usize>,
    by_word: FxHashMap<u32, usize>,
}

/// How often each set of invariants was seen, under its word where that determines it.
type Counts = FxHashMap<Result<u32, AtomInvariants>, (AtomInvariants, u32)>;

impl AtomIndexBuilder {
    pub fn choose(graphs: &Graphs, live: &RoaringBitmap) -> Self {
        let count = |records: &[u32]| {
            let mut seen = Counts::default();
            for graph in records.iter().map(|&record| graphs.get(RecordId(record))) {
                for node in graph.node_ids() {
                    let key = AtomInvariants::determining_word(&graph, node)
                        .ok_or_else(|| AtomInvariants::of(&graph, node));
                    seen.entry(key).or_insert_with(|| (AtomInvariants::of(&graph, node), 0)).1 += 1;
                }
            }
            seen
        };
        let chunks: Vec<_> = even_sample(live, SAMPLE).par_chunks(10_000).map(count).collect();
        let mut counts = FxHashMap::<AtomInvariants, u32>::default();
        for &(invariants, count) in chunks.iter().flat_map(Counts::values) {
            *counts.entry(invariants).or_default() += count;
        }
        let mut entries: Vec<_> = counts.keys().copied().collect();
        entries.sort_unstable_by_key(|invariants| {
            (std::cmp::Reverse(counts[invariants]), *invariants)
        });
        entries.truncate(MOST_ENTRIES);
        let by_invariants: FxHashMap<_, _> = entries.iter().copied().zip(0..).collect();
        let with_words = chunks.iter().flatten();
        let by_word =
            with_words.filter_map(|(key, (it, _))| key.ok().zip(by_invariants.get(it).copied()));
        Self { by_word: by_word.collect(), by_invariants, entries }
    }

    pub fn sets(&self) -> usize {
        self.entries.len() + 1
    }

    /// The posting list of each node of a record.
    pub fn sets_of<'a>(&'a self, graph: &'a FlatGraph) -> impl Iterator<Item = usize> {
        graph.node_ids().map(|node| {
            let quickly =
                AtomInvariants::determining_word(graph, node).and_then(|it| self.by_word.get(&it));
            let set = quickly.or_else(|| self.by_invariants.get(&AtomInvariants::of(graph, node)));
            set.copied().unwrap_or(self.entries.len())
        })
    }

    /// The stored form: the support of each posting list, then the word of each entry, then its
    /// invariants.
    pub fn encode(&self, supports: &[u32]) -> Vec<u32> {
        let words: Vec<_> = self.entries.iter().map(AtomInvariants::word).collect();
        [supports, &words, bytemuck::cast_slice(&self.entries)].concat()
    }
}

/// The stored atom index.
#[derive(Debug)]
pub(super) struct AtomIndex {
    pub blob: Blob,
    /// The byte at which the stored form starts.
    pub start: usize,
    pub entries: usize,
    /// The first posting list of the atom index.
    pub first_set: u32,
}

/// The records that satisfy a predicate for certain, and those that may. A record can be in both.
#[derive(Debug, Clone, Default)]
pub struct AtomFilters {
    pub certain: IndexFilter,
    pub possible: IndexFilter,
}

impl AtomFilters {
    /// Passes both.
    pub fn either(self) -> IndexFilter {
        IndexFilter::union([self.certain, self.possible])
    }
}

impl AtomIndex {
    /// `None` once the supports add up to more than `most`.
    pub fn atom_filters(
        &self,
        predicate: &AtomPredicate,
        most: u64,
    ) -> Result<Option<AtomFilters>, Corrupt> {
        let count = self.entries;
        let (supports, words) =
            self.blob.values::<u32>(self.start, 2 * count + 1)?.split_at(count + 1);
        let entries =
            self.blob.values::<AtomInvariants>(self.start + 4 * (2 * count + 1), count)?;
        let (mut atom_filters, mut total) = (AtomFilters::default(), 0);
        let mut add = |place: usize, is_sure: bool| {
            let filter =
                if is_sure { &mut atom_filters.certain } else { &mut atom_filters.possible };
            filter.sets.push(self.first_set + place as u32);
            filter.support = filter.support.saturating_add(supports[place]);
            total += u64::from(supports[place]);
            total <= most
        };
        add(count, false);
        let (mask, value) = predicate.bits();
        for (first, words) in (0..).step_by(64).zip(words.chunks(64)) {
            for place in bits(words_with(words, mask, value)).map(|bit| first + bit) {
                let outcome = predicate.is_satisfied_by(&entries[place]);
                if outcome != Some(false) && !add(place, outcome.is_some()) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(atom_filters))
    }
}
