//! The index itself, which is graph oriented (section 4): one entry for each record.
//!
//! | Part of an entry, in `u16` | In the paper |
//! |---|---|
//! | The number of nodes, and of different paths | |
//! | For each node, the number of its neighbourhood | The accessibility bridge into `NH_D` |
//! | The numbers of the paths, ascending, then the byte at which the occurrences of each end | `M_g` |
//! | The nodes of each occurrence, a byte each | The occurrence matrices |
//!
//! A record that is too large for that has an empty entry, and passes both filters.
//!
//! Each path also lists the records that have it. That is its row of the feature-graph matrix
//! (section 4.2) without the counts, and spares filter 1 the reading of most entries.

use std::hash::Hash;
use std::io;

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::paths::{LONGEST, Neighbourhood, Occurrence, PathCode, neighbourhoods, occurrences};
use crate::graph::{LabelGraph, RecordId};
use crate::index::IndexError;
use crate::methods::own_index::{TableRange, TableWriter};
use crate::mining::even_sample;
use crate::store::Collection;
use crate::support::Progress;

/// Stands for the neighbourhoods that came after the table was full. It includes every other.
pub(super) const UNLISTED: u16 = u16::MAX;

/// The records whose paths are found together, on all cores.
const BATCH: u32 = 1_024;
/// Shorter paths are indexed where longer ones would exceed any of these (section 6.1).
const SAMPLE: u64 = 1_000;
const MOST_CODES_IN_SAMPLE: usize = 15_000;
const MOST_MEAN_BYTES: u64 = 8 << 10;
const MOST_BYTES: u64 = 512 << 20;

/// A path's place in the path code dictionary.
pub(super) type PathId = u16;

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    /// The paper's `maxL`.
    pub longest: usize,
    /// The path code dictionary.
    pub paths: Vec<PathCode>,
    /// For each path, how many records have it, and which.
    #[serde(rename = "holders")]
    pub postings: Vec<(u64, TableRange)>,
    pub without_entry: TableRange,
    /// `NH_D`.
    pub neighbourhoods: Vec<Vec<u32>>,
    /// The entries, and the word at which each starts and the last ends (`u64`).
    pub words: TableRange,
    pub starts: TableRange,
}

#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub words: &'a [u16],
    pub starts: &'a [u64],
}

pub(super) struct Entry<'a> {
    pub bridge: &'a [u16],
    paths: &'a [PathId],
    ends: &'a [u16],
    nodes: &'a [u8],
}

impl<'a> Entries<'a> {
    #[inline]
    pub fn get(self, record: u32) -> Option<Entry<'a>> {
        let &[start, end] = self.starts.get(record as usize..)?.first_chunk()?;
        Entry::new(self.words.get(start as usize..end as usize)?)
    }
}

impl<'a> Entry<'a> {
    #[inline]
    fn new(words: &'a [u16]) -> Option<Self> {
        let (&[nodes, paths], rest) = words.split_first_chunk()?;
        let (bridge, rest) = rest.split_at_checked(nodes.into())?;
        let (paths, rest) = rest.split_at_checked(paths.into())?;
        let (ends, rest) = rest.split_at_checked(paths.len())?;
        Some(Self { bridge, paths, ends, nodes: bytemuck::cast_slice(rest) })
    }

    /// The nodes of all occurrences of a path, one occurrence after another.
    #[inline]
    pub fn occurrences(&self, path: PathId) -> &'a [u8] {
        let Ok(at) = self.paths.binary_search(&path) else { return &[] };
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.nodes[start.into()..self.ends[at].into()]
    }
}

/// Numbers things as they are met, until it is full.
struct Dictionary<T>(FxHashMap<T, u16>);

impl<T: Eq + Hash> Dictionary<T> {
    fn number(&mut self, item: T) -> Option<u16> {
        match self.0.len() as u16 {
            UNLISTED => self.0.get(&item).copied(),
            next => Some(*self.0.entry(item).or_insert(next)),
        }
    }

    fn into_list(self) -> Vec<T> {
        let mut items: Vec<_> = self.0.into_iter().collect();
        items.sort_unstable_by_key(|&(_, number)| number);
        items.into_iter().map(|(item, _)| item).collect()
    }
}

type RecordPaths = (Vec<Occurrence>, Vec<Neighbourhood>);

fn record_paths(collection: &Collection, record: u32, longest: usize) -> Option<RecordPaths> {
    let mut graph = LabelGraph::default();
    graph.load(
        &collection.graphs().get(RecordId(record)).view(),
        collection.parameters().ignore_edge_labels,
    );
    Some((occurrences(&graph, longest)?, neighbourhoods(&graph).collect()))
}

pub(super) fn build(
    collection: &Collection,
    progress: &Progress,
    out: &mut TableWriter,
) -> Result<Stored, IndexError> {
    let records = collection.index().covered();
    progress.begin("Listing paths", records.into());
    let longest = (2..=LONGEST).rev().find(|&it| is_affordable(collection, it)).unwrap_or(1);
    let (mut paths, mut known) = (Dictionary(<_>::default()), Dictionary(<_>::default()));
    let (mut starts, mut words) = (vec![0], 0);
    let (mut postings, mut without_entry) = (Vec::new(), RoaringBitmap::new());
    for first in (0..records).step_by(BATCH as usize) {
        let batch = (first..records.min(first + BATCH)).into_par_iter();
        let batch_paths: Vec<_> =
            batch.map(|record| record_paths(collection, record, longest)).collect();
        for (record, record_paths) in (first..).zip(batch_paths) {
            let entry =
                record_paths.and_then(|it| encode(it, &mut paths, &mut known)).unwrap_or_default();
            postings.resize_with(paths.0.len(), RoaringBitmap::new);
            match Entry::new(&entry) {
                Some(entry) => {
                    entry.paths.iter().for_each(|&it| postings[usize::from(it)].extend([record]))
                }
                None => without_entry.extend([record]),
            }
            out.append(&entry)?;
            words += entry.len() as u64;
            starts.push(words);
            progress.advance(1)?;
        }
    }
    Ok(Stored {
        longest,
        paths: paths.into_list(),
        neighbourhoods: known.into_list().into_iter().map(Neighbourhood::into_vec).collect(),
        words: out.end_table()?,
        starts: out.values(&starts)?,
        postings: postings
            .iter()
            .map(|it| Ok((it.len(), out.set(it)?)))
            .collect::<io::Result<_>>()?,
        without_entry: out.set(&without_entry)?,
    })
}

fn is_affordable(collection: &Collection, longest: usize) -> bool {
    let all = RoaringBitmap::from_iter(0..collection.index().covered());
    let (sample, mut codes, mut bytes) = (even_sample(&all, SAMPLE), FxHashSet::default(), 0);
    for &record in &sample {
        let Some((paths, _)) = record_paths(collection, record, longest) else {
            bytes += u64::from(u16::MAX);
            continue;
        };
        for same in paths.chunk_by(|a, b| a.code == b.code) {
            codes.insert(same[0].code);
            bytes += (4 + same.len() * same[0].code.nodes()) as u64;
        }
        if codes.len() > MOST_CODES_IN_SAMPLE {
            return false;
        }
    }
    let mean = bytes / sample.len().max(1) as u64;
    mean <= MOST_MEAN_BYTES && mean * all.len() <= MOST_BYTES
}

fn encode(
    (occurrences, neighbourhoods): RecordPaths,
    paths: &mut Dictionary<PathCode>,
    known: &mut Dictionary<Neighbourhood>,
) -> Option<Vec<u16>> {
    let groups = occurrences.chunk_by(|a, b| a.code == b.code);
    let mut groups: Vec<_> =
        groups.map(|same| Some((paths.number(same[0].code)?, same))).collect::<Option<_>>()?;
    groups.sort_unstable_by_key(|&(path, _)| path);
    let mut words = vec![neighbourhoods.len() as u16, groups.len() as u16];
    words.extend(neighbourhoods.into_iter().map(|it| known.number(it).unwrap_or(UNLISTED)));
    words.extend(groups.iter().map(|&(path, _)| path));
    let mut nodes = Vec::new();
    for (_, same) in groups {
        nodes.extend(same.iter().flat_map(Occurrence::nodes));
        words.push(nodes.len() as u16);
    }
    nodes.push(0);
    words.extend(nodes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)));
    Some(words)
}
