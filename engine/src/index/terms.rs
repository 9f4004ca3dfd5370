//! The terms of an index, which are all that has a posting list: the sets of the screen, the mined
//! fragments (GBLENDER, section 2.2), and the entries of the atom index, in that order.
//!
//! They are chosen once for a collection and shared by its segments, so that a query is looked up
//! once however many those are. Their file is the atom index, the fragment tree, the lattice and a
//! footer.

use std::io::Write;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use super::atom_index::AtomIndex;
use super::lattice::{self, Lattice};
use super::screen::{BITS, Screen};
use super::{IndexError, Parameters};
use crate::graph::{Graphs, RecordId};
use crate::matching::AtomStatistics;
use crate::mining::{FragmentTree, TreeNode, Trie, even_sample, mine};
use crate::support::{Blob, Corrupt, Progress, read_footer, write_footer};

pub(super) const FORMAT_VERSION: u32 = 2;

/// The records that show which nodes and features are common.
const SAMPLE: u64 = 2_000;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Footer {
    pub parameters: Parameters,
    /// The records from this place on came later than the terms.
    pub chosen_below: u32,
    atom_entries: usize,
    fragments: usize,
    /// The fragments that store all their records, ascending.
    pub stored_whole: Vec<u32>,
    pub complete_to: usize,
    pub is_sampled: bool,
    /// The records that mining gave up on.
    pub over_budget: Vec<u32>,
    pub statistics: AtomStatistics,
    pub screen: Screen,
    pub mining_time: Duration,
    /// That, and the time for the other terms.
    pub time: Duration,
}

#[derive(Debug)]
pub struct Terms {
    pub(super) footer: Footer,
    pub(super) tree: FragmentTree,
    pub(super) lattice: Lattice,
    pub(super) atom_index: AtomIndex,
    pub(super) blob: Blob,
    trie: OnceLock<Trie>,
}

impl Terms {
    /// Chooses the terms that suit the `live` records.
    pub fn write(
        graphs: &Graphs,
        live: &RoaringBitmap,
        parameters: &Parameters,
        progress: &Progress,
        out: &mut dyn Write,
    ) -> Result<(), IndexError> {
        parameters.validate().map_err(IndexError::Parameters)?;
        let started = Instant::now();
        let mined = mine(graphs, live, &parameters.thresholds(), progress)?;
        let (children, mining_time) = (lattice::children(&mined), started.elapsed());
        let sample = even_sample(live, SAMPLE).into_iter().map(|it| graphs.get(RecordId(it)));
        let (sample, atom_entries) = (Vec::from_iter(sample), AtomIndex::choose(graphs, live));
        graphs.check_integrity()?;
        out.write_all(bytemuck::cast_slice(&AtomIndex::encode(&atom_entries)))?;
        out.write_all(bytemuck::cast_slice(&mined.tree.nodes))?;
        out.write_all(bytemuck::cast_slice(&lattice::encode(&children)))?;
        out.write_all(bytemuck::cast_slice(&lattice::encode(&mined.parents)))?;
        let footer = Footer {
            parameters: *parameters,
            chosen_below: graphs.slots(),
            atom_entries: atom_entries.len(),
            fragments: mined.tree.nodes.len(),
            stored_whole: lattice::stored_whole(&mined.tree, &children, parameters.beta),
            complete_to: mined.complete_to,
            is_sampled: mined.is_sampled,
            over_budget: mined.over_budget.iter().collect(),
            statistics: AtomStatistics::of(sample.iter().map(|graph| graph.view())),
            screen: Screen::new(&sample, parameters.ignore_edge_labels),
            mining_time,
            time: started.elapsed(),
        };
        Ok(write_footer(FORMAT_VERSION, &footer, out)?)
    }

    pub fn open(blob: Blob) -> Result<Self, Corrupt> {
        let footer: Footer = read_footer(FORMAT_VERSION, &blob)?;
        let first_set = BITS.saturating_add(footer.fragments) as u32;
        let atom_index = AtomIndex { blob: blob.clone(), entries: footer.atom_entries, first_set };
        let nodes = blob.values::<TreeNode>(atom_index.size(), footer.fragments)?;
        let lattice_start = atom_index.size() + size_of_val(nodes);
        let tree = FragmentTree { nodes: nodes.to_vec() };
        let lattice = Lattice::open(&blob, lattice_start, &tree)?;
        Ok(Self { footer, tree, lattice, atom_index, blob, trie: OnceLock::new() })
    }

    /// The records from this place on came later.
    pub fn first_added(&self) -> u32 {
        self.footer.chosen_below
    }

    /// How many posting lists a segment has.
    pub(super) fn sets(&self) -> usize {
        BITS + self.tree.nodes.len() + self.atom_index.sets()
    }

    pub(super) fn trie(&self) -> &Trie {
        self.trie.get_or_init(|| {
            Trie::new(&self.tree, |_| true).with_parents(|id| self.lattice.parents(id))
        })
    }
}
