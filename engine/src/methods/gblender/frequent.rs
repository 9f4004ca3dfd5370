//! A²F, and Algorithm 4, which follows a frequent query through it.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::nodes::{Node, Nodes};
use crate::graph::Code;
use crate::methods::own_index::TableRange;
use crate::support::{Blob, Corrupt};

pub(super) struct FrequentIndex {
    pub mf_index: Arc<Nodes>,
    pub cluster_roots: Nodes,
    /// The DF-index, which stays in `file`.
    pub clusters: Vec<TableRange>,
    pub file: Blob,
    pub beta: usize,
    /// How many times a cluster has been read.
    pub clusters_read: u64,
}

/// The node that a frequent query is at. Its cluster stays in memory for as long as this does.
#[derive(Debug, Clone)]
pub(super) struct Position {
    table: Arc<Nodes>,
    place: u32,
}

impl Position {
    pub fn node(&self) -> &Node {
        &self.table[self.place]
    }
}

impl FrequentIndex {
    /// The `Search` of lines 2 and 9, for a query that is the fragment at `last` and one more edge.
    /// As in Example 2, it is sought only among the children of that. `None` if it is not frequent.
    pub fn search(
        &mut self,
        last: Option<&Position>,
        query: &Code,
    ) -> Result<Option<Position>, Corrupt> {
        let Some(Position { table, place }) = last else {
            let mut edges = self.mf_index.nodes.iter().take_while(|it| it.code.edges.len() == 1);
            let place = edges.position(|edge| edge.code == *query);
            return Ok(
                place.map(|place| Position { table: self.mf_index.clone(), place: place as u32 })
            );
        };
        let (parent, is_leaf) = (&table[*place], table[*place].code.edges.len() == self.beta);
        let children = if is_leaf { &self.cluster_roots } else { table };
        match parent.links.iter().copied().find(|&child| children[child].code == *query) {
            Some(cluster) if is_leaf => {
                self.clusters_read += 1;
                let cluster = Nodes::read(&self.file, self.clusters[cluster as usize].bytes())?;
                Ok(Some(Position { table: Arc::new(cluster), place: 0 }))
            }
            child => Ok(child.map(|place| Position { table: table.clone(), place })),
        }
    }

    /// `fsgId`: the `delId` sets of a node and of all that lies above it in its table.
    pub fn records(&self, Position { table, place }: &Position) -> Result<RoaringBitmap, Corrupt> {
        let mut is_above = vec![false; table.nodes.len()];
        is_above[*place as usize] = true;
        let mut sets = Vec::new();
        // Children come after their parents.
        for (place, node) in table.nodes.iter().enumerate().skip(*place as usize) {
            if is_above[place] {
                sets.push(node);
                let children = node.links.iter().filter(|_| node.code.edges.len() != self.beta);
                children.for_each(|&child| is_above[child as usize] = true);
            }
        }
        roaring::MultiOps::union(sets.into_iter().map(|node| table.set(node)))
    }
}
