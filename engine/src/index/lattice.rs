//! The lattice of A²F (GBLENDER, section 3.3): each frequent fragment leads to the frequent
//! fragments that have one more edge.
//!
//! Fragments of up to β edges make up the MF-index, whose links are held in memory. The larger ones
//! make up the DF-index. A *cluster* is one of β + 1 edges with all that lies above it, and is read
//! from the file when a query comes to it.
//!
//! A fragment stores only its `delId` set: its records less those of its children. The leaves of
//! the MF-index store all their records, so that the memory part never needs the disk part. So
//! does a fragment whose records would otherwise have to be gathered from many sets.

use rustc_hash::FxHashSet;

use crate::mining::{FragmentId, FragmentKind, FragmentTree, Mined};
use crate::support::{Blob, Corrupt};

/// The most posting lists that the records of one fragment are gathered from.
const MOST_SOURCES: usize = 8;

/// The part of the index that holds a fragment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FragmentLocation {
    /// The MF-index of A²F.
    Memory,
    /// The DF-index of A²F, in the cluster with this root among others.
    Cluster(FragmentId),
    /// The array of discriminative fragments that is A²I.
    Discriminative,
    /// The list of labels.
    Label,
}

/// The children of each frequent fragment.
pub(super) fn children(mined: &Mined) -> Vec<Vec<FragmentId>> {
    let mut children = vec![Vec::new(); mined.tree.nodes.len()];
    for child in mined.tree.of_kind(FragmentKind::Frequent) {
        for parent in &mined.parents[child.place()] {
            children[parent.place()].push(child);
        }
    }
    children
}

/// The fragments that have children and yet store all their records, ascending.
pub(super) fn stored_whole(
    tree: &FragmentTree,
    children: &[Vec<FragmentId>],
    beta: usize,
) -> Vec<u32> {
    let (mut whole, mut sources) = (Vec::new(), vec![Vec::new(); children.len()]);
    for id in tree.ids().rev() {
        let theirs = children[id.place()].iter().flat_map(|child| &sources[child.place()]);
        let mut own: Vec<FragmentId> = theirs.copied().collect();
        own.sort_unstable();
        own.dedup();
        if !own.is_empty() && (tree[id].size() == beta || own.len() >= MOST_SOURCES) {
            whole.push(id.0);
            own.clear();
        }
        own.push(id);
        sources[id.place()] = own;
    }
    whole.reverse();
    whole
}

/// The stored form: where the children of each fragment start and the last end, then the children.
pub(super) fn encode(children: &[Vec<FragmentId>]) -> Vec<u32> {
    let mut table = vec![children.len() as u32 + 1];
    children.iter().for_each(|list| table.push(table[table.len() - 1] + list.len() as u32));
    table.extend(children.iter().flatten().map(|child| child.0));
    table
}

#[derive(Debug, Clone)]
pub(super) struct Lattice {
    blob: Blob,
    /// The byte at which the stored form starts.
    start: usize,
    beta: usize,
    /// The stored form's starts and children as far as they belong to the MF-index.
    memory_starts: Vec<u32>,
    memory_children: Vec<FragmentId>,
}

impl Lattice {
    pub fn open(
        blob: Blob,
        start: usize,
        tree: &FragmentTree,
        beta: usize,
    ) -> Result<Self, Corrupt> {
        let in_memory = tree.nodes.partition_point(|node| node.size() <= beta);
        let memory_starts = blob.values::<u32>(start, in_memory + 1)?.to_vec();
        let (first, end) = (memory_starts[0] as usize, memory_starts[in_memory] as usize);
        let memory_children = blob.values(start + 4 * first, end.wrapping_sub(first))?.to_vec();
        Ok(Self { blob, start, beta, memory_starts, memory_children })
    }

    /// For a leaf of the MF-index these are the roots of its clusters.
    pub fn children(&self, id: FragmentId) -> Result<&[FragmentId], Corrupt> {
        if let Some(&[start, end]) = self.memory_starts.get(id.place()..id.place() + 2) {
            let [start, end] = [start, end].map(|at| (at - self.memory_starts[0]) as usize);
            return Ok(&self.memory_children[start..end]);
        }
        let bounds = self.blob.values::<u32>(self.start + 4 * id.place(), 2)?;
        let count = bounds[1].wrapping_sub(bounds[0]) as usize;
        self.blob.values(self.start + 4 * bounds[0] as usize, count)
    }

    /// The fragments whose stored sets add up to the records of `id`.
    pub fn sources(
        &self,
        id: FragmentId,
        stored_whole: &[u32],
    ) -> Result<Vec<FragmentId>, Corrupt> {
        let (mut sources, mut seen, mut done) = (vec![id], FxHashSet::default(), 0);
        while let Some(&source) = sources.get(done) {
            if stored_whole.binary_search(&source.0).is_err() {
                sources.extend(self.children(source)?.iter().filter(|&&child| seen.insert(child)));
            }
            done += 1;
        }
        Ok(sources)
    }

    pub fn location(&self, tree: &FragmentTree, id: FragmentId) -> FragmentLocation {
        match tree[id].kind() {
            FragmentKind::Label => FragmentLocation::Label,
            FragmentKind::Discriminative => FragmentLocation::Discriminative,
            FragmentKind::Frequent => {
                let on_disk = tree.ancestors(id).take_while(|&it| tree[it].size() > self.beta);
                on_disk.last().map_or(FragmentLocation::Memory, FragmentLocation::Cluster)
            }
        }
    }
}
