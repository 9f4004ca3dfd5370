//! Algorithms 1 and 2, which build A²F and A²I from the mined fragments.
//!
//! The subgraph tests of both, and the `fsgId` sets, are those of the miner, which every method
//! shares: see `mining::candidates` for lines 2 to 6 of Algorithm 2.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::nodes::{encode_node, encode_set};
use crate::index::{FragmentId, FragmentKind, Index, IndexError};
use crate::methods::own_index::{TableRange, TableWriter};
use crate::support::{Corrupt, Progress};

/// Clusters overlap, so the DF-index can be far larger than its fragments. Where it might pass this
/// many bytes, the largest fragments are left out of it.
const MOST_DF_BYTES: u64 = 1 << 30;
/// The room of a node besides its set, roughly.
const NODE_BYTES: u64 = 256;
/// How many sets are worked out at a time, on all cores.
const BATCH: usize = 16;

/// Where the parts lie in the file. Those that are held in memory come first.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Stored {
    pub mf_index: TableRange,
    /// The root of each cluster, without its set.
    pub cluster_roots: TableRange,
    /// A²I: the paper's `DFA`.
    pub discriminative: TableRange,
    /// The DF-index: the paper's `CA`. Each cluster holds its own part of `FA`.
    pub clusters: Vec<TableRange>,
    /// A²F has every frequent fragment of up to this many edges.
    pub largest: usize,
}

pub(super) fn build(
    index: &Index,
    progress: &Progress,
    out: &mut TableWriter,
) -> Result<Stored, IndexError> {
    let (tree, beta) = (index.tree(), index.parameters().beta);
    // Algorithm 1, line 1: the tree is in ascending order of size.
    let frequent: Vec<_> = tree.of_kind(FragmentKind::Frequent).collect();
    let (small, large) = frequent.split_at(frequent.partition_point(|&it| tree[it].size() <= beta));
    let largest = largest_that_fits(index, large);
    let large = &large[..large.partition_point(|&it| tree[it].size() <= largest)];
    // Lines 6 to 9: each fragment of β + 1 edges is the root of a cluster.
    let roots = &large[..large.partition_point(|&it| tree[it].size() == beta + 1)];
    let discriminative: Vec<_> = tree.of_kind(FragmentKind::Discriminative).collect();
    progress
        .begin("Building A²F and A²I", (small.len() + large.len() + discriminative.len()) as u64);
    let builder = Builder { index, largest, progress };

    // Lines 10 and 15 to 17: a leaf links to its clusters, and any other node to its children.
    builder.each_set(small, |fragment, set| {
        let table = if tree[fragment].size() == beta { roots } else { small };
        Ok(out.append(&builder.node(fragment, table, &set))?)
    })?;
    let mf_index = out.end_table()?;
    roots.iter().try_for_each(|&root| out.append(&builder.node(root, &[], &[])))?;
    let cluster_roots = out.end_table()?;

    // Algorithm 2, lines 1 and 7. The array is in ascending order of size.
    builder.each_set(&discriminative, |fragment, set| {
        Ok(out.append(&builder.node(fragment, &[], &set))?)
    })?;
    let discriminative = out.end_table()?;

    // Algorithm 1, line 13: a fragment is in the cluster of each of its parents.
    let (mut sets, mut clusters) = (FxHashMap::default(), Vec::new());
    builder.each_set(large, |fragment, set| {
        sets.insert(fragment, set);
        Ok(())
    })?;
    for &root in roots {
        let members = descendants(index, root, largest);
        members.iter().try_for_each(|it| out.append(&builder.node(*it, &members, &sets[it])))?;
        clusters.push(out.end_table()?);
        progress.check()?;
    }
    Ok(Stored { mf_index, cluster_roots, discriminative, clusters, largest })
}

struct Builder<'a> {
    index: &'a Index,
    largest: usize,
    progress: &'a Progress,
}

impl Builder<'_> {
    /// Line 18: `delId` is `fsgId` less that of each child. A leaf of the MF-index keeps it all, and
    /// a discriminative fragment has no children.
    fn del_id(&self, fragment: FragmentId) -> Result<Vec<u8>, Corrupt> {
        let (mut records, size) =
            (self.index.records(fragment)?, self.index.tree()[fragment].size());
        if size != self.index.parameters().beta && size != self.largest {
            for &child in self.index.children(fragment) {
                records -= self.index.records(child)?;
            }
        }
        Ok(encode_set(records))
    }

    fn each_set(
        &self,
        fragments: &[FragmentId],
        mut take: impl FnMut(FragmentId, Vec<u8>) -> Result<(), IndexError>,
    ) -> Result<(), IndexError> {
        for batch in fragments.chunks(BATCH) {
            let sets: Vec<_> = batch.par_iter().map(|&fragment| self.del_id(fragment)).collect();
            batch.iter().zip(sets).try_for_each(|(&fragment, set)| take(fragment, set?))?;
            self.progress.advance(batch.len() as u64)?;
        }
        Ok(())
    }

    /// A node with links to those of its children that are in `table`, which ascends.
    fn node(&self, fragment: FragmentId, table: &[FragmentId], set: &[u8]) -> Vec<u32> {
        let children = self.index.children(fragment).iter();
        let links = children.filter_map(|child| table.binary_search(child).ok());
        let links: Vec<_> = links.map(|place| place as u32).collect();
        encode_node(fragment, &self.index.tree().code(fragment), &links, set)
    }
}

/// A fragment and all that lies above it up to a size, ascending.
fn descendants(index: &Index, root: FragmentId, largest: usize) -> Vec<FragmentId> {
    let (mut all, mut level) = (Vec::new(), BTreeSet::from([root]));
    for _ in index.tree()[root].size()..=largest {
        all.extend(&level);
        level = level.iter().flat_map(|&it| index.children(it)).copied().collect();
    }
    all
}

/// The size up to which the clusters stay within [`MOST_DF_BYTES`].
fn largest_that_fits(index: &Index, large: &[FragmentId]) -> usize {
    let (tree, beta, mined) = (index.tree(), index.parameters().beta, index.mined_edges());
    let mut bytes_by_size = vec![0; mined + 1];
    for &root in large.iter().take_while(|&&it| tree[it].size() == beta + 1) {
        for member in descendants(index, root, mined).into_iter().map(|it| tree[it]) {
            let set = (2 * u64::from(member.support)).min(u64::from(index.covered()) / 8);
            bytes_by_size[member.size()] += NODE_BYTES + set;
        }
    }
    let fits = |&size: &usize| bytes_by_size[..=size].iter().sum::<u64>() <= MOST_DF_BYTES;
    (0..=mined).take_while(fits).last().unwrap_or(0)
}
