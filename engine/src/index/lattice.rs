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
const NO_LATTICE: &str = "its fragments are no lattice";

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
            let [start, end] =
                [start, end].map(|at| at.wrapping_sub(self.memory_starts[0]) as usize);
            return self
                .memory_children
                .get(start..end)
                .ok_or_else(|| self.blob.corrupt(NO_LATTICE));
        }
        let bounds = self.blob.values::<u32>(self.start + 4 * id.place(), 2)?;
        let count = bounds[1].wrapping_sub(bounds[0]) as usize;
        self.blob.values(self.start + 4 * bounds[0] as usize, count)
    }

    /// Fails unless each child is a fragment with one more edge than its parent.
    pub fn check(&self, tree: &FragmentTree) -> Result<(), Corrupt> {
        tree.ids().try_for_each(|id| {
            let is_larger = |child: &FragmentId| {
                tree.nodes.get(child.place()).is_some_and(|it| it.size() == tree[id].size() + 1)
            };
            let is_sound = self.children(id)?.iter().all(is_larger);
            is_sound.then_some(()).ok_or_else(|| self.blob.corrupt(NO_LATTICE))
        })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Graph, Kind};
    use crate::store::Collection;

    #[test]
    fn a_link_that_leads_out_of_the_lattice_is_corrupt() {
        let graphs = [Graph::from_labels(&[6, 6, 8], &[(0, 1, 0), (1, 2, 0)])];
        let collection =
            Collection::from_graphs(Kind::Molecules, <_>::default(), &graphs, &<_>::default())
                .unwrap();
        let (index, tree) = (collection.index(), collection.index().tree());
        let children: Vec<_> = tree.ids().map(|id| index.children(id).unwrap().to_vec()).collect();
        let check = |table: &[u32]| {
            Lattice::open(Blob::from_bytes(bytemuck::cast_slice(table)), 0, tree, 1)?.check(tree)
        };
        let table = encode(&children);
        assert_eq!(check(&table), Ok(()));
        for place in 0..table.len() {
            let mut altered = table.clone();
            altered[place] += 1000;
            assert!(check(&altered).is_err(), "{place}");
        }
    }
}
