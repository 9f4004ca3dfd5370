//! The stored form that the MF-index, a cluster and A²I share: a table of nodes, each with the code
//! of its fragment, its links and its set of records.
//!
//! A node is `u32`s: its fragment, the first label of its code, the numbers of its edges, its links
//! and the bytes of its set, then two for each edge, the links, and the set, padded.

use std::ops::Range;

use roaring::RoaringBitmap;

use crate::graph::{Code, CodeEdge, Label};
use crate::index::FragmentId;
use crate::support::{Blob, Corrupt};

/// The paper's `v`.
#[derive(Debug)]
pub(super) struct Node {
    pub fragment: FragmentId,
    /// In place of the paper's CAM code.
    pub code: Code,
    /// The places of its children in its table. In a leaf of the MF-index, those of its clusters in
    /// the cluster array: the paper's `L`.
    pub links: Vec<u32>,
    set: Range<usize>,
}

/// A set of records as a node stores it.
pub(super) fn encode_set(mut set: RoaringBitmap) -> Vec<u8> {
    set.optimize();
    let mut bytes = Vec::with_capacity(set.serialized_size());
    set.serialize_into(&mut bytes).map(|()| bytes).unwrap_or_default()
}

pub(super) fn encode_node(
    fragment: FragmentId,
    code: &Code,
    links: &[u32],
    set: &[u8],
) -> Vec<u32> {
    let counts = [code.edges.len(), links.len(), set.len()].map(|count| count as u32);
    let mut words = [&[fragment.0, code.first.into()][..], &counts].concat();
    let edge = |it: &CodeEdge| [u32::from(it.from) << 8 | u32::from(it.to), it.key];
    words.extend(code.edges.iter().flat_map(edge).chain(links.iter().copied()));
    let start = words.len();
    words.resize(start + set.len().div_ceil(4), 0);
    bytemuck::cast_slice_mut(&mut words[start..])[..set.len()].copy_from_slice(set);
    words
}

/// A table that has been read.
#[derive(Debug)]
pub(super) struct Nodes {
    pub nodes: Vec<Node>,
    blob: Blob,
}

impl Nodes {
    /// Brings a table from the disk into memory, in one piece.
    pub fn read(file: &Blob, table: Range<usize>) -> Result<Self, Corrupt> {
        let copy = Blob::from_bytes(file.bytes(table)?);
        Self::in_place(&copy, 0..copy.size()).map_err(|it| file.corrupt(&it.cause))
    }

    /// Leaves the sets where they are.
    pub fn in_place(
        blob: &Blob,
        Range { start: mut at, end }: Range<usize>,
    ) -> Result<Self, Corrupt> {
        let mut nodes = Vec::new();
        while at < end {
            let head = blob.values::<u32>(at, 5)?;
            let [edges, links, bytes] = [2, 3, 4].map(|place| head[place] as usize);
            let (edges, links) =
                blob.values::<u32>(at + 20, 2 * edges + links)?.split_at(2 * edges);
            let edge =
                |it: &[u32]| CodeEdge { from: (it[0] >> 8) as u8, to: it[0] as u8, key: it[1] };
            let code = Code { first: head[1] as Label, edges: edges.chunks(2).map(edge).collect() };
            at += 20 + size_of_val(edges) + size_of_val(links);
            nodes.push(Node {
                fragment: FragmentId(head[0]),
                code,
                links: links.to_vec(),
                set: at..at + bytes,
            });
            at += bytes.next_multiple_of(4);
        }
        Ok(Self { nodes, blob: blob.clone() })
    }

    pub fn set(&self, node: &Node) -> Result<RoaringBitmap, Corrupt> {
        RoaringBitmap::deserialize_from(self.blob.bytes(node.set.clone())?)
            .map_err(|error| self.blob.corrupt(&error.to_string()))
    }
}

impl std::ops::Index<u32> for Nodes {
    type Output = Node;

    fn index(&self, place: u32) -> &Node {
        &self.nodes[place as usize]
    }
}
