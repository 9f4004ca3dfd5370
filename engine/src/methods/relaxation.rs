//! The connected parts of a pattern that lack a few of its edges, which mode `near` looks for.

use std::collections::BTreeSet;

use super::SearchError;
use crate::graph::{Adjacency, NodeId, cycle_edges, pieces};
use crate::matching::Pattern;

/// A drug has a few thousand parts that lack three bonds.
const MOST_PARTS: usize = 50_000;

/// A part of a pattern, as the positions of the edges that it lacks, ascending.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Relaxation(pub Vec<usize>);

impl Relaxation {
    /// The parts that lack no edge, one edge, and so on up to `missing`. Each keeps an edge, but
    /// for the pattern itself, which is among the first even if it is in pieces.
    pub fn ranks(pattern: &Pattern, missing: usize) -> Result<Vec<BTreeSet<Self>>, SearchError> {
        let mut ranks = vec![BTreeSet::new(); missing + 1];
        for nodes in pieces(pattern.nodes.len(), pattern.ends()).iter().filter(|it| it.len() > 1) {
            let is_outside =
                |&edge: &usize| nodes.binary_search(&pattern.edges[edge].from).is_err();
            let lacking: Vec<_> = (0..pattern.edges.len()).filter(is_outside).collect();
            ranks.get_mut(lacking.len()).map(|rank| rank.insert(Self(lacking)));
        }
        // Every connected part is a larger connected part less one edge.
        for lacking in 1..=missing {
            let (larger, smaller) = ranks.split_at_mut(lacking);
            for part in &larger[lacking - 1] {
                smaller[0].extend(part.smaller(pattern));
                if smaller[0].len() > MOST_PARTS {
                    return Err(SearchError::Refused(format!(
                        "this query has more than {MOST_PARTS} parts that lack {lacking} bonds: \
                         allow fewer to be missing, or draw less"
                    )));
                }
            }
        }
        ranks[0].insert(Self(Vec::new()));
        Ok(ranks)
    }

    /// The parts that lack one more edge: one that lies on a cycle or ends at a leaf.
    fn smaller(&self, pattern: &Pattern) -> Vec<Self> {
        let kept: Vec<_> =
            (0..).zip(pattern.ends()).filter(|(edge, _)| self.keeps(*edge)).collect();
        let adjacency = Adjacency::new(pattern.nodes.len(), kept.iter().map(|&(_, ends)| ends));
        let leaves =
            |(from, to)| [from, to].iter().filter(|&&it| adjacency.of(it).len() == 1).count();
        let loose = kept.iter().zip(cycle_edges(&adjacency));
        let loose = loose.filter(|&(&(_, ends), on_cycle)| on_cycle || leaves(ends) == 1);
        let without = |edge: usize| {
            let mut lacking = self.0.clone();
            lacking.insert(lacking.partition_point(|&it| it < edge), edge);
            Self(lacking)
        };
        loose.map(|(&(edge, _), _)| without(edge)).collect()
    }

    fn keeps(&self, edge: usize) -> bool {
        !self.0.contains(&edge)
    }

    /// The part as a pattern, and the node of `whole` that each of its nodes is.
    pub fn of(&self, whole: &Pattern) -> (Pattern, Vec<NodeId>) {
        let kept = (0..).zip(whole.ends()).filter(|&(edge, _)| self.keeps(edge));
        let mut nodes: Vec<_> = kept.flat_map(|(_, ends)| <[NodeId; 2]>::from(ends)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let bonded =
            || pieces(whole.nodes.len(), whole.ends()).into_iter().filter(|it| it.len() > 1);
        if self.0.is_empty() && bonded().count() != 1 {
            nodes = (0..whole.nodes.len() as NodeId).collect();
        }
        (whole.part(&nodes, |edge| self.keeps(edge)), nodes)
    }
}
