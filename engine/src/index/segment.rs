//! The index of one segment: a posting list for each of the collection's terms.
//!
//! Its file is the stripes (see `postings`), the support of each term (`u32`), and a footer.

use std::io::Write;
use std::ops::Range;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use super::atom_index::AtomSets;
use super::features::Features;
use super::postings::{self, Stripe};
use super::screen::BITS;
use super::terms::{FORMAT_VERSION, Terms};
use super::{IndexError, posting_list};
use crate::graph::{Graphs, RecordId};
use crate::mining::{BATCH, FragmentId, FragmentKind, Projector};
use crate::support::{Blob, Cancelled, Corrupt, Progress, bits, read_footer, write_footer};

/// The records that one thread takes at a time are this many words of each set: one cache line.
const WORDS: usize = 8;

/// The room that the sets of each part take.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct IndexSizes {
    pub mf_bytes: u64,
    pub df_bytes: u64,
    pub a2i_bytes: u64,
    /// The screen, with the labels and the atom index.
    pub screen_bytes: u64,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Footer {
    pub places: Range<u32>,
    /// How many of them were live.
    pub records: u32,
    /// The byte at which each stripe starts, and the supports do.
    stripes: Vec<usize>,
    supports: usize,
    /// The records that are in no set, because they have too many embeddings.
    pub over_budget: Vec<u32>,
    pub sizes: IndexSizes,
    /// The time of all threads together, and the part of it that went to the fragments.
    pub work: Duration,
    pub work_on_fragments: Duration,
}

pub(super) struct SegmentIndex {
    pub footer: Footer,
    blob: Blob,
}

impl SegmentIndex {
    pub fn open(blob: Blob) -> Result<Self, Corrupt> {
        let footer: Footer = read_footer(FORMAT_VERSION, &blob)?;
        if postings::stripes_of(footer.places.clone()).count() != footer.stripes.len() {
            return Err(blob.corrupt("its stripes are not those of its records"));
        }
        Ok(Self { footer, blob })
    }

    pub fn supports(&self, terms: &Terms) -> Result<&[u32], Corrupt> {
        self.blob.values(self.footer.supports, terms.sets())
    }

    pub fn stripes(&self) -> impl Iterator<Item = Stripe> {
        let places = postings::stripes_of(self.footer.places.clone());
        places
            .zip(&self.footer.stripes)
            .map(|(places, &start)| Stripe::new(&self.blob, start, places))
    }
}

/// Indexes segments for one collection. Several threads may each write their own.
pub struct SegmentIndexer<'a> {
    terms: &'a Terms,
    graphs: &'a Graphs,
    live: &'a RoaringBitmap,
    atom_sets: AtomSets,
    progress: &'a Progress,
}

/// Which records of a run are in each set.
struct Run {
    bitmaps: Vec<[u64; WORDS]>,
    over_budget: Vec<u32>,
    work: Duration,
    work_on_fragments: Duration,
}

impl<'a> SegmentIndexer<'a> {
    pub fn new(
        terms: &'a Terms,
        graphs: &'a Graphs,
        live: &'a RoaringBitmap,
        progress: &'a Progress,
    ) -> Result<Self, Corrupt> {
        Ok(Self { terms, graphs, live, atom_sets: terms.atom_index.lookup()?, progress })
    }

    /// Writes the index of the segment with these places, and advances the progress by them.
    pub fn write(&self, places: Range<u32>, out: &mut dyn Write) -> Result<(), IndexError> {
        let records = self.live.range_cardinality(places.clone()) as u32;
        let mut footer = Footer { places: places.clone(), records, ..Footer::default() };
        let mut supports = vec![0; self.terms.sets()];
        for stripe in postings::stripes_of(places) {
            let sets = self.index_stripe(stripe, &mut supports, &mut footer)?;
            footer.stripes.push(footer.supports);
            footer.supports += postings::write_stripe(&sets, out)?;
        }
        self.graphs.check_integrity()?;
        out.write_all(bytemuck::cast_slice(&supports))?;
        Ok(write_footer(FORMAT_VERSION, &footer, out)?)
    }

    /// The bytes of each set.
    fn index_stripe(
        &self,
        places: Range<u32>,
        supports: &mut [u32],
        footer: &mut Footer,
    ) -> Result<Vec<Vec<u8>>, Cancelled> {
        let (first, words) = postings::bitmap_extent(&places);
        let runs = (0..words).into_par_iter().step_by(WORDS);
        let runs = runs.map(|word| self.index_run(first + 64 * word as u32, &places));
        let runs = runs.collect::<Result<Vec<_>, _>>()?;
        let encode = |(set, support): (usize, &mut u32)| self.encode(set, &runs, words, support);
        let sets: Vec<_> = supports.par_iter_mut().enumerate().map(encode).collect();

        for run in runs {
            footer.over_budget.extend(run.over_budget);
            footer.work += run.work;
            footer.work_on_fragments += run.work_on_fragments;
        }
        let (tree, beta) = (&self.terms.tree, self.terms.footer.parameters.beta);
        for (set, bytes) in sets.iter().enumerate() {
            let fragment = set.checked_sub(BITS).and_then(|place| tree.nodes.get(place));
            *match fragment.map(|node| (node.kind(), node.size() <= beta)) {
                None | Some((FragmentKind::Label, _)) => &mut footer.sizes.screen_bytes,
                Some((FragmentKind::Frequent, true)) => &mut footer.sizes.mf_bytes,
                Some((FragmentKind::Frequent, false)) => &mut footer.sizes.df_bytes,
                Some((FragmentKind::Discriminative, _)) => &mut footer.sizes.a2i_bytes,
            } += 4 + bytes.len() as u64;
        }
        Ok(sets)
    }

    /// Indexes those of `places` that are in the run that starts at `first`.
    fn index_run(&self, first: u32, places: &Range<u32>) -> Result<Run, Cancelled> {
        let (Terms { footer, tree, .. }, started) = (self.terms, Instant::now());
        let (screen, ignore_edge_labels) = (&footer.screen, footer.parameters.ignore_edge_labels);
        let mut projector = Projector::new(self.terms.trie(), ignore_edge_labels);
        let (mut bitmaps, mut over_budget) = (vec![[0; WORDS]; self.terms.sets()], Vec::new());
        let (mut features, mut work_on_fragments) = (Features::default(), Duration::ZERO);
        for word in 0..WORDS {
            let place = |bit: usize| first.saturating_add((BATCH * word + bit) as u32);
            let own = bits(u64::MAX).filter(|&bit| places.contains(&place(bit)));
            let own = own.fold(0, |all, bit| all | 1 << bit);
            let live = bits(own).filter(|&bit| self.live.contains(place(bit)));
            let live = live.fold(0_u64, |all, bit| all | 1 << bit);
            // Whatever mining gave up on may hold fragments that are no terms.
            let unmined =
                bits(live).filter(|&bit| footer.over_budget.binary_search(&place(bit)).is_ok());
            let mut indexed = unmined.fold(live, |all, bit| all & !(1 << bit));
            let mut graphs = vec![Default::default(); BATCH];
            bits(indexed).for_each(|bit| graphs[bit] = self.graphs.get(RecordId(place(bit))));

            let projecting = Instant::now();
            let projection = projector.project(&graphs);
            work_on_fragments += projecting.elapsed();
            indexed &= !projection.over_budget;
            // The last word takes the features that have no set.
            let mut screen_words = [0; BITS + 1];
            for bit in bits(indexed) {
                let graph = graphs[bit].view();
                if !features.find_in_record(&graph, ignore_edge_labels, screen.longest_ring()) {
                    indexed &= !(1 << bit);
                    continue;
                }
                features.for_each(|feature| screen_words[screen.set_of(feature)] |= 1 << bit);
                let atom_bitmaps = &mut bitmaps[BITS + tree.nodes.len()..];
                self.atom_sets.for_each(&graph, |set| atom_bitmaps[set][word] |= 1 << bit);
            }
            for (bitmap, &records) in bitmaps.iter_mut().zip(&screen_words[..BITS]) {
                bitmap[word] = records;
            }
            for &(fragment, records) in &projection.fragments {
                bitmaps[BITS + fragment.place()][word] |= records & indexed;
            }
            over_budget.extend(bits(live & !indexed).map(place));
            self.progress.advance(own.count_ones().into())?;
        }
        Ok(Run { bitmaps, over_budget, work: started.elapsed(), work_on_fragments })
    }

    /// The bytes to store for a set in this stripe, whose records are added to `support`.
    fn encode(&self, set: usize, runs: &[Run], words: usize, support: &mut u32) -> Vec<u8> {
        let lines_of = |set: usize| runs.iter().map(move |run| run.bitmaps[set]);
        let mut lines: Vec<_> = lines_of(set).collect();
        *support += posting_list::members(lines.as_flattened()) as u32;
        let fragment = set.checked_sub(BITS).map(|place| FragmentId(place as u32));
        let stores_del_id =
            |it: &FragmentId| self.terms.footer.stored_whole.binary_search(&it.0).is_err();
        for child in
            fragment.filter(stores_del_id).map_or(&[][..], |it| self.terms.lattice.children(it))
        {
            for (line, theirs) in lines.iter_mut().zip(lines_of(BITS + child.place())) {
                *line = std::array::from_fn(|word| line[word] & !theirs[word]);
            }
        }
        // Every query reads tens of the screen's sets, so those stay bitmaps.
        let mut bytes = Vec::new();
        posting_list::encode(&lines.as_flattened()[..words], fragment.is_some(), &mut bytes);
        bytes
    }
}
