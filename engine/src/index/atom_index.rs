//! The atom index: the invariants of each kind of node, with the posting list of its records.
//!
//! Fragments and the screen know only labels. This is what narrows a search for charges,
//! hydrogens, rings, lists of elements, and anything else that SMARTS can ask of one atom.

use std::cmp::Reverse;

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
const SAMPLE: u64 = 50_000;

/// The stored atom index, which starts its file: the word of each entry, then its invariants.
#[derive(Debug)]
pub(super) struct AtomIndex {
    pub blob: Blob,
    pub entries: usize,
    /// The first posting list of the atom index.
    pub first_set: u32,
}

/// Finds the posting lists of a record's nodes, counted from the first of the atom index.
pub(super) struct AtomSets {
    by_invariants: FxHashMap<AtomInvariants, usize>,
    by_word: FxHashMap<u32, usize>,
    /// The list of all other nodes.
    rest: usize,
}

impl AtomSets {
    #[inline]
    pub fn for_each(&self, graph: &FlatGraph, mut visit: impl FnMut(usize)) {
        for (node, word) in AtomInvariants::determining_words(graph) {
            let set = match word {
                Some(word) => self.by_word.get(&word),
                None => self.by_invariants.get(&AtomInvariants::of(graph, node)),
            };
            visit(set.copied().unwrap_or(self.rest));
        }
    }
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
    /// The invariants that get a posting list, the commonest first.
    pub fn choose(graphs: &Graphs, live: &RoaringBitmap) -> Vec<AtomInvariants> {
        let count = |records: &[u32]| {
            // How often each was seen, under its word where that determines it.
            let (mut by_word, mut others) = (FxHashMap::default(), Vec::new());
            for graph in records.iter().map(|&record| graphs.get(RecordId(record))) {
                for (node, word) in AtomInvariants::determining_words(&graph.view()) {
                    let unseen = || (AtomInvariants::of(&graph.view(), node), 0);
                    match word {
                        Some(word) => by_word.entry(word).or_insert_with(unseen).1 += 1,
                        None => others.push_mut(unseen()).1 += 1,
                    }
                }
            }
            let mut counts = FxHashMap::<AtomInvariants, u32>::default();
            for (invariants, count) in by_word.into_values().chain(others) {
                *counts.entry(invariants).or_default() += count;
            }
            counts
        };
        let chunks: Vec<_> = even_sample(live, SAMPLE).par_chunks(4096).map(count).collect();
        let mut counts = FxHashMap::<AtomInvariants, u32>::default();
        for (invariants, count) in chunks.into_iter().flatten() {
            *counts.entry(invariants).or_default() += count;
        }
        let mut entries: Vec<_> =
            counts.into_iter().map(|(it, count)| (Reverse(count), it)).collect();
        entries.sort_unstable();
        entries.into_iter().take(MOST_ENTRIES).map(|(_, invariants)| invariants).collect()
    }

    pub fn encode(entries: &[AtomInvariants]) -> Vec<u32> {
        let words: Vec<_> = entries.iter().map(AtomInvariants::word).collect();
        [&words, bytemuck::cast_slice(entries)].concat()
    }

    /// The bytes of its stored form.
    pub fn size(&self) -> usize {
        self.entries.saturating_mul(4 + size_of::<AtomInvariants>())
    }

    pub fn sets(&self) -> usize {
        self.entries + 1
    }

    pub fn lookup(&self) -> Result<AtomSets, Corrupt> {
        let entries = self.invariants()?.iter().zip(0..);
        let determined = entries.clone().filter(|(it, _)| it.follows_from_word());
        Ok(AtomSets {
            by_word: determined.map(|(it, set)| (it.word(), set)).collect(),
            by_invariants: entries.map(|(&it, set)| (it, set)).collect(),
            rest: self.entries,
        })
    }

    fn invariants(&self) -> Result<&[AtomInvariants], Corrupt> {
        self.blob.values(4 * self.entries, self.entries)
    }

    /// `supports` are those of all terms. `None` once the supports add up to more than `most`.
    pub fn atom_filters(
        &self,
        predicate: &AtomPredicate,
        supports: &[u32],
        most: u64,
    ) -> Result<Option<AtomFilters>, Corrupt> {
        let (count, supports) = (self.entries, &supports[self.first_set as usize..]);
        let (words, entries) = (self.blob.values::<u32>(0, count)?, self.invariants()?);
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
