//! Which labels lie side by side anywhere in a collection, and so are worth trying in a query.
//!
//! The index cannot say: it may have been mined from a sample, and lacks the records added since.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::graph::{Graphs, Label, RecordId};
use crate::search::SearchError;
use crate::support::Progress;

/// The records that are read between two chances to cancel.
const BATCH: u32 = 8192;

/// The labels of a neighbour and of the edge that leads to it.
type Neighbour = (Label, Label);

#[derive(Debug, Default)]
pub(super) struct Neighbours {
    /// For each label, the neighbours of the nodes that have it.
    neighbours: BTreeMap<Label, BTreeSet<Neighbour>>,
    /// The first record that has not been read.
    unread: u32,
}

impl Neighbours {
    /// Reads every record once. After a cancellation it goes on where it stopped.
    pub fn complete(&mut self, graphs: &Graphs, progress: &Progress) -> Result<(), SearchError> {
        let add = |(mut seen, mut nodes, mut edges): (FxHashSet<_>, Vec<_>, Vec<_>), record| {
            graphs.stored(RecordId(record)).read_labels(&mut nodes, &mut edges);
            let label = |node| nodes[usize::from(node)];
            seen.extend(
                edges.iter().map(|edge| (label(edge.from), Some((label(edge.to), edge.label)))),
            );
            seen.extend(nodes.chunk_by(Label::eq).map(|same| (same[0], None)));
            (seen, nodes, edges)
        };
        while self.unread < graphs.slots() {
            progress.check()?;
            let end = self.unread.saturating_add(BATCH).min(graphs.slots());
            let batch = (self.unread..end).into_par_iter();
            let seen: Vec<_> = batch.fold(Default::default, add).map(|(seen, ..)| seen).collect();
            graphs.check_integrity()?;
            for (from, neighbour) in seen.into_iter().flatten() {
                self.neighbours.entry(from).or_default().extend(neighbour);
                if let Some((to, edge)) = neighbour {
                    self.neighbours.entry(to).or_default().insert((from, edge));
                }
            }
            self.unread = end;
        }
        Ok(())
    }

    /// The labels next to a node with this label, each with the labels of the edges that lead
    /// there. For `None`, it is all labels.
    pub fn around(&self, label: Option<Label>) -> BTreeMap<Label, BTreeSet<Label>> {
        let Some(label) = label else {
            let edges = |neighbours: &BTreeSet<Neighbour>| {
                neighbours.iter().map(|&(_, edge)| edge).collect()
            };
            return self
                .neighbours
                .iter()
                .map(|(&label, neighbours)| (label, edges(neighbours)))
                .collect();
        };
        let mut around = BTreeMap::<_, BTreeSet<_>>::new();
        for &(to, edge) in self.neighbours.get(&label).into_iter().flatten() {
            around.entry(to).or_default().insert(edge);
        }
        around
    }

    /// The labels of the edges between two nodes. `None` is a node with any label.
    pub fn between(&self, from: Option<Label>, to: Option<Label>) -> BTreeSet<Label> {
        let around = self.around(from).into_iter();
        around.filter(|&(label, _)| to.is_none_or(|to| to == label)).flat_map(|it| it.1).collect()
    }
}
