//! Writes an index: mines the fragments, then finds them and the screen's features in every record
//! (GBLENDER, Algorithms 1 and 2).
//!
//! The file is the stripes of the postings, the atom index, the fragment tree, the lattice, a
//! header in JSON and the length of the header (`u64`). The screen's posting lists come first, then
//! one per fragment, then those of the atom index.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;
use roaring::RoaringBitmap;

use super::atom_index::AtomIndexBuilder;
use super::features::Features;
use super::postings::{self, STRIPE};
use super::reader::{FORMAT_VERSION, Header, IndexSizes};
use super::screen::{BITS, Screen};
use super::{Index, IndexError, Parameters, lattice, posting_list};
use crate::graph::{Graphs, LabelGraph, RecordId};
use crate::matching::AtomStatistics;
use crate::mining::{FragmentId, FragmentKind, Mined, Trie, Walker, even_sample, mine};
use crate::support::{Cancelled, Progress};

/// The records that one thread takes at a time: one cache line of each set.
const BATCH: u32 = 512;
type BatchBitmap = [u64; BATCH as usize / 64];

/// The records that show which nodes and features are common.
const SAMPLE: u64 = 2_000;

impl Index {
    /// Indexes the `live` records.
    pub fn write(
        graphs: &Graphs,
        live: &RoaringBitmap,
        parameters: &Parameters,
        progress: &Progress,
        out: &mut dyn Write,
    ) -> Result<(), IndexError> {
        parameters.validate().map_err(IndexError::Parameters)?;
        let mined = mine(graphs, live, &parameters.thresholds(), progress)?;
        let sample = even_sample(live, SAMPLE);
        let sample = sample.iter().map(|&record| graphs.get(RecordId(record)));
        let screen = Screen::new(sample.clone().map(|graph| {
            let mut label_graph = LabelGraph::default();
            label_graph.load(&graph, parameters.ignore_edge_labels);
            label_graph
        }));
        let (trie, children) = (Trie::new(&mined.tree, |_| true), lattice::children(&mined));
        let stored_whole = lattice::stored_whole(&mined.tree, &children, parameters.beta);
        let atom_index = AtomIndexBuilder::choose(graphs, live);
        let builder = Builder {
            graphs,
            live,
            parameters,
            progress,
            mined: &mined,
            trie,
            children,
            stored_whole,
            screen,
            atom_index,
        };

        progress.begin("Indexing", graphs.slots().into());
        let mut written = Written { supports: vec![0; builder.sets()], ..Written::default() };
        for first in (0..graphs.slots()).step_by(STRIPE as usize) {
            builder.write_stripe(first, &mut written, out)?;
        }
        graphs.check_integrity()?;

        let mut nodes = mined.tree.nodes.clone();
        let atom_index = builder.atom_index.encode(&written.supports.split_off(BITS + nodes.len()));
        out.write_all(bytemuck::cast_slice(&atom_index))?;
        let fragment_supports = written.supports.split_off(BITS);
        nodes.iter_mut().zip(fragment_supports).for_each(|(node, support)| node.support = support);
        out.write_all(bytemuck::cast_slice(&nodes))?;
        out.write_all(bytemuck::cast_slice(&lattice::encode(&builder.children)))?;
        let header = Header {
            version: FORMAT_VERSION,
            parameters: *parameters,
            covered: graphs.slots(),
            records: live.len() as u32,
            stripes: written.stripes,
            atom_index: written.size,
            tree: written.size + size_of_val(atom_index.as_slice()),
            atom_entries: builder.atom_index.sets() - 1,
            stored_whole: builder.stored_whole,
            fragments: nodes.len(),
            complete_to: mined.complete_to,
            is_sampled: mined.is_sampled,
            over_budget: written.over_budget.iter().collect(),
            statistics: AtomStatistics::of(sample),
            screen: builder.screen,
            screen_supports: written.supports,
            sizes: written.sizes,
        };
        let header = serde_json::to_vec(&header).map_err(io::Error::from)?;
        out.write_all(&header)?;
        Ok(out.write_all(&(header.len() as u64).to_le_bytes())?)
    }
}

struct Builder<'a> {
    graphs: &'a Graphs,
    live: &'a RoaringBitmap,
    parameters: &'a Parameters,
    progress: &'a Progress,
    mined: &'a Mined,
    trie: Trie,
    children: Vec<Vec<FragmentId>>,
    stored_whole: Vec<u32>,
    screen: Screen,
    atom_index: AtomIndexBuilder,
}

/// What the stripes so far add up to.
#[derive(Default)]
struct Written {
    size: usize,
    stripes: Vec<usize>,
    supports: Vec<u32>,
    over_budget: RoaringBitmap,
    sizes: IndexSizes,
}

/// Which records of a batch are in each set, and which are in none because they are over budget.
struct Batch {
    bitmaps: Vec<BatchBitmap>,
    over_budget: Vec<u32>,
}

impl Builder<'_> {
    fn sets(&self) -> usize {
        BITS + self.mined.tree.nodes.len() + self.atom_index.sets()
    }

    fn write_stripe(
        &self,
        first: u32,
        written: &mut Written,
        out: &mut dyn Write,
    ) -> Result<(), IndexError> {
        let end = self.graphs.slots().min(first.saturating_add(STRIPE));
        let batches = (first..end).into_par_iter().step_by(BATCH as usize);
        let batches = batches.map(|start| self.index_batch(start..end.min(start + BATCH)));
        let batches = batches.collect::<Result<Vec<_>, _>>()?;
        let words = postings::words_of_stripe(first, end);
        let (supports, sets): (Vec<_>, Vec<_>) =
            (0..self.sets()).into_par_iter().map(|set| self.encode(set, &batches, words)).unzip();

        written.over_budget.extend(batches.iter().flat_map(|batch| &batch.over_budget));
        written.supports.iter_mut().zip(supports).for_each(|(sum, support)| *sum += support);
        for (set, bytes) in sets.iter().enumerate() {
            let fragment = set.checked_sub(BITS).and_then(|place| self.mined.tree.nodes.get(place));
            let sizes = &mut written.sizes;
            *match fragment.map(|node| (node.kind(), node.size() <= self.parameters.beta)) {
                None | Some((FragmentKind::Label, _)) => &mut sizes.screen_bytes,
                Some((FragmentKind::Frequent, true)) => &mut sizes.mf_bytes,
                Some((FragmentKind::Frequent, false)) => &mut sizes.df_bytes,
                Some((FragmentKind::Discriminative, _)) => &mut sizes.a2i_bytes,
            } += 4 + bytes.len() as u64;
        }
        written.stripes.push(written.size);
        written.size += postings::write_stripe(&sets, out)?;
        Ok(())
    }

    fn index_batch(&self, records: Range<u32>) -> Result<Batch, Cancelled> {
        let mut batch =
            Batch { bitmaps: vec![BatchBitmap::default(); self.sets()], over_budget: Vec::new() };
        let (mut label_graph, mut walker, mut features) =
            <(LabelGraph, Walker, Features)>::default();
        for record in self.live.range(records.clone()) {
            let (word, bit) = ((record % BATCH / 64) as usize, 1 << (record % 64));
            let (screen, others) = batch.bitmaps.split_at_mut(BITS);
            let (fragments, atom_entries) = others.split_at_mut(self.mined.tree.nodes.len());
            let graph = self.graphs.get(RecordId(record));
            let mut note = |fragment: FragmentId, _| fragments[fragment.place()][word] |= bit;
            label_graph.load(&graph, self.parameters.ignore_edge_labels);
            let is_walked = !self.mined.over_budget.contains(record)
                && walker
                    .walk(&self.trie, &label_graph, Mined::STEPS_PER_RECORD, &mut note)
                    .is_ok();
            if is_walked && features.find(&label_graph) {
                features.for_each(|feature| {
                    self.screen
                        .set_of(feature)
                        .into_iter()
                        .for_each(|set| screen[usize::from(set)][word] |= bit);
                });
                self.atom_index.sets_of(&graph).for_each(|set| atom_entries[set][word] |= bit);
            } else {
                fragments.iter_mut().for_each(|bitmap| bitmap[word] &= !bit);
                batch.over_budget.push(record);
            }
        }
        self.progress.advance(records.len() as u64).map(|()| batch)
    }

    /// The support of a set in this stripe, and the bytes to store for it.
    fn encode(&self, set: usize, batches: &[Batch], words: usize) -> (u32, Vec<u8>) {
        let words_of = |set: usize| batches.iter().flat_map(move |batch| batch.bitmaps[set]);
        let mut bitmap: Vec<_> = words_of(set).take(words).collect();
        let (support, mut bytes) = (posting_list::members(&bitmap) as u32, Vec::new());
        let fragment = set.checked_sub(BITS);
        if let Some(place) =
            fragment.filter(|&it| self.stored_whole.binary_search(&(it as u32)).is_err())
        {
            for child in self.children.get(place).into_iter().flatten() {
                let theirs = words_of(BITS + child.place());
                bitmap.iter_mut().zip(theirs).for_each(|(word, theirs)| *word &= !theirs);
            }
        }
        // Every query reads tens of the screen's sets, so those stay bitmaps.
        posting_list::encode(&bitmap, fragment.is_some(), &mut bytes);
        (support, bytes)
    }
}
