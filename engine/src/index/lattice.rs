//! The lattice of the frequent fragments, in which each leads to those that have one more edge.
//!
//! It lets a fragment store only its `delId` set (GBLENDER, section 3.3): its records less those of
//! its children. A fragment of β edges stores all its records, so that the small ones, which most
//! queries need, never depend on the large. So does one whose records would otherwise have to be
//! gathered from many sets.

use rustc_hash::FxHashSet;

use crate::mining::{FragmentId, FragmentKind, FragmentTree, Mined, TreeNode};
use crate::support::{Blob, Corrupt};

/// The most posting lists that the records of one fragment are gathered from.
const MOST_SOURCES: usize = 8;

/// The part of GBLENDER's indexes that a fragment belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FragmentLocation {
    /// The MF-index of A²F.
    Memory,
    /// The DF-index of A²F.
    Disk,
    /// The array of discriminative fragments that is A²I.
    Discriminative,
    /// The list of labels.
    Label,
}

impl FragmentLocation {
    pub(super) fn of(fragment: &TreeNode, beta: usize) -> Self {
        match fragment.kind() {
            FragmentKind::Label => Self::Label,
            FragmentKind::Discriminative => Self::Discriminative,
            FragmentKind::Frequent if fragment.size() <= beta => Self::Memory,
            FragmentKind::Frequent => Self::Disk,
        }
    }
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

/// The stored form of the children, or of the parents: where those of each fragment start and the
/// last end, and then the fragments.
pub(super) fn encode(links: &[Vec<FragmentId>]) -> Vec<u32> {
    let mut table = vec![links.len() as u32 + 1];
    links.iter().for_each(|list| table.push(table[table.len() - 1] + list.len() as u32));
    table.extend(links.iter().flatten().map(|fragment| fragment.0));
    table
}

/// What [`encode`] made, once it has been checked.
#[derive(Debug, Clone)]
struct Links {
    table: Vec<u32>,
    fragments: usize,
}

impl Links {
    /// Fails unless each link leads to a fragment with `rise` more edges.
    fn open(blob: &Blob, start: usize, tree: &FragmentTree, rise: isize) -> Result<Self, Corrupt> {
        let fragments = tree.nodes.len();
        let starts = blob.values::<u32>(start, fragments + 1)?;
        let links =
            Self { table: blob.values(start, starts[fragments] as usize)?.to_vec(), fragments };
        let has_sound_links = |id: FragmentId| {
            let size_of = |other: &FragmentId| tree.nodes.get(other.place()).map(TreeNode::size);
            links
                .of(id)
                .iter()
                .all(|it| size_of(it) == Some(tree[id].size().wrapping_add_signed(rise)))
        };
        let is_sound = tree.is_well_formed()
            && starts[0] as usize == fragments + 1
            && starts.is_sorted()
            && tree.ids().all(has_sound_links);
        if is_sound { Ok(links) } else { Err(blob.corrupt("its fragments are no lattice")) }
    }

    /// A place past the last fragment has none.
    fn of(&self, id: FragmentId) -> &[FragmentId] {
        match self.table[..=self.fragments].get(id.place()..id.place() + 2) {
            Some(&[start, end]) => bytemuck::cast_slice(&self.table[start as usize..end as usize]),
            _ => &[],
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Lattice {
    children: Links,
    parents: Links,
}

impl Lattice {
    /// Reads the children at the byte `start`, and the parents after them.
    pub fn open(blob: &Blob, start: usize, tree: &FragmentTree) -> Result<Self, Corrupt> {
        let children = Links::open(blob, start, tree, 1)?;
        let parents = Links::open(blob, start + size_of_val(&children.table[..]), tree, -1)?;
        Ok(Self { children, parents })
    }

    /// The frequent fragments that have one edge more.
    pub fn children(&self, id: FragmentId) -> &[FragmentId] {
        self.children.of(id)
    }

    /// The largest subgraphs of any fragment.
    pub fn parents(&self, id: FragmentId) -> &[FragmentId] {
        self.parents.of(id)
    }

    /// The fragments whose stored sets add up to the records of `id`.
    pub fn sources(&self, id: FragmentId, stored_whole: &[u32]) -> Vec<FragmentId> {
        let (mut sources, mut seen, mut done) = (vec![id], FxHashSet::default(), 0);
        while let Some(&source) = sources.get(done) {
            if stored_whole.binary_search(&source.0).is_err() {
                sources.extend(self.children(source).iter().filter(|&&child| seen.insert(child)));
            }
            done += 1;
        }
        sources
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
        let children: Vec<_> = tree.ids().map(|id| index.children(id).to_vec()).collect();
        let check = |table: &[u32]| {
            Links::open(&Blob::from_bytes(bytemuck::cast_slice(table)), 0, tree, 1).map(drop)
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
