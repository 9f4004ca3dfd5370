//! Pseudo subgraph isomorphism (Definitions 4 to 6), a polynomial test on a record's whole
//! structure.
//!
//! A node of the record is compatible with a node of the query at level n + 1 if its neighbours can
//! each be given their own neighbour there that is compatible at level n. As in the paper's
//! experiments the level rises until nothing changes.

use crate::graph::{Label, LabelGraph, NodeId};
use crate::methods::own_index::Bipartite;

/// The pairs of nodes that one record may look at. Past that it is left to the verification.
const MOST_PAIRS: usize = 1 << 20;

/// The memory that one thread needs.
#[derive(Default)]
pub(super) struct PseudoMatcher {
    /// A row for each node of the record, with a column for each of the query.
    compatible: Vec<bool>,
    bipartite: Bipartite,
}

impl PseudoMatcher {
    /// `false` only if `record` is no subgraph of `query`. A `wildcard` in the record fits any
    /// label.
    pub fn may_lie_in(
        &mut self,
        record: &LabelGraph,
        query: &LabelGraph,
        wildcard: Option<Label>,
    ) -> bool {
        let (rows, columns) = (record.labels().len(), query.labels().len());
        let mut pairs = rows * columns;
        if pairs > MOST_PAIRS {
            return true;
        }
        let Self { compatible, bipartite } = self;
        compatible.clear();
        for &label in record.labels() {
            let fits = |&other: &Label| other == label || Some(label) == wildcard;
            compatible.extend(query.labels().iter().map(fits));
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) && pairs <= MOST_PAIRS {
            for row in 0..rows {
                let arcs = record.arcs(row as NodeId);
                for column in 0..columns {
                    if !compatible[row * columns + column] {
                        continue;
                    }
                    let others = query.arcs(column as NodeId);
                    pairs += arcs.len() * others.len();
                    let stays = pairs > MOST_PAIRS
                        || bipartite.may_match(arcs.len(), others.len(), |arc, other| {
                            let (arc, other) = (arcs[arc], others[other]);
                            arc.edge_label() == other.edge_label()
                                && compatible[usize::from(arc.to) * columns + usize::from(other.to)]
                        });
                    compatible[row * columns + column] = stays;
                    has_changed |= !stays;
                }
                if !compatible[row * columns..][..columns].contains(&true) {
                    return false;
                }
            }
            pairs += rows * columns;
        }
        bipartite.may_match(rows, columns, |row, column| compatible[row * columns + column])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;

    fn chain(labels: &[Label], closings: &[(NodeId, NodeId, Label)]) -> LabelGraph {
        let edges = (1..labels.len() as NodeId).map(|to| (to - 1, to, 0));
        LabelGraph::of(&Graph::from_labels(
            labels,
            &Vec::from_iter(edges.chain(closings.iter().copied())),
        ))
    }

    #[test]
    fn it_sees_any_depth_but_not_the_size_of_a_ring() {
        let may_lie_in =
            |record, query| PseudoMatcher::default().may_lie_in(&record, &query, Some(0));
        assert!(!may_lie_in(chain(&[2, 1, 1, 1, 3], &[]), chain(&[2, 1, 1, 1, 1, 3], &[])));
        assert!(may_lie_in(chain(&[2, 1, 1, 1, 0], &[]), chain(&[2, 1, 1, 1, 1, 3], &[])));
        assert!(!may_lie_in(chain(&[1; 3], &[(0, 2, 0)]), chain(&[1; 6], &[])));
        assert!(may_lie_in(chain(&[1; 3], &[(0, 2, 0)]), chain(&[1; 6], &[(0, 5, 0)])));
    }
}
