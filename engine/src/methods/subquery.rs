//! Subqueries: the connected subgraphs of a pattern that lack a few of its edges, and the filtering
//! of many of them at once.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use roaring::RoaringBitmap;

use super::SearchError;
use crate::graph::{Adjacency, NodeId, components, cycle_edges};
use crate::index::{SubqueryCandidates, SubquerySet};
use crate::matching::{AtomStatistics, Matcher, Pattern};
use crate::support::Corrupt;

/// A drug has a few thousand subqueries that lack three bonds.
const MOST_SUBQUERIES: usize = 50_000;
/// Each is compiled by itself, so a larger query may have fewer: this many edges in all.
const MOST_EDGES: usize = 5_000_000;

/// A subquery of a pattern, as the positions of the edges that it lacks, ascending.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Subquery(pub Vec<usize>);

impl Subquery {
    /// The subqueries that lack no edge, one edge, and so on up to `missing`. Each keeps an edge,
    /// but for the pattern itself, which is among the first even if it is disconnected.
    pub fn ranks(pattern: &Pattern, missing: usize) -> Result<Vec<BTreeSet<Self>>, SearchError> {
        let mut ranks = vec![BTreeSet::new(); missing + 1];
        for nodes in
            components(pattern.nodes.len(), pattern.ends()).iter().filter(|it| it.len() > 1)
        {
            let is_outside =
                |&edge: &usize| nodes.binary_search(&pattern.edges[edge].from).is_err();
            let lacking: Vec<_> = (0..pattern.edges.len()).filter(is_outside).collect();
            ranks.get_mut(lacking.len()).map(|rank| rank.insert(Self(lacking)));
        }
        let most = MOST_SUBQUERIES.min(MOST_EDGES / pattern.edges.len().max(1));
        // Every subquery is a larger one less one edge.
        for lacking in 1..=missing {
            let (larger, smaller) = ranks.split_at_mut(lacking);
            for subquery in &larger[lacking - 1] {
                smaller[0].extend(subquery.smaller(pattern));
                if smaller[0].len() > most {
                    return Err(SearchError::Refused(format!(
                        "this query has more than {most} parts that lack {lacking} bonds: \
                         allow fewer to be missing, or draw less"
                    )));
                }
            }
        }
        ranks[0].insert(Self(Vec::new()));
        Ok(ranks)
    }

    /// The subqueries that lack one more edge: one that lies on a cycle or ends at a leaf.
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

    /// The subquery as a pattern, and the node of `whole` that each of its nodes is.
    pub fn of(&self, whole: &Pattern) -> (Pattern, Vec<NodeId>) {
        let kept = (0..).zip(whole.ends()).filter(|&(edge, _)| self.keeps(edge));
        let mut nodes: Vec<_> = kept.flat_map(|(_, ends)| <[NodeId; 2]>::from(ends)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let bonded =
            || components(whole.nodes.len(), whole.ends()).into_iter().filter(|it| it.len() > 1);
        if self.0.is_empty() && bonded().count() != 1 {
            nodes = (0..whole.nodes.len() as NodeId).collect();
        }
        (whole.part(&nodes, |edge| self.keeps(edge)), nodes)
    }
}

/// Subqueries of one size, as many as a [`SubquerySet`] holds at most.
pub struct SubqueryBatch<'a> {
    pub whole: &'a Pattern,
    pub subqueries: &'a [Subquery],
    /// The subqueries that keep each edge of the whole.
    pub of_edge: Vec<SubquerySet>,
    /// Compiled on first use, since most subqueries of a large query are tried on no record.
    matchers: Vec<OnceLock<Matcher>>,
}

impl<'a> SubqueryBatch<'a> {
    pub fn all_of(whole: &'a Pattern, rank: &'a [Subquery]) -> impl Iterator<Item = Self> {
        rank.chunks(SubquerySet::BITS as usize).map(move |subqueries| {
            let matchers = vec![OnceLock::new(); subqueries.len()];
            let mut batch = Self { whole, subqueries, of_edge: Vec::new(), matchers };
            batch.of_edge = vec![batch.all(); whole.edges.len()];
            for (number, subquery) in subqueries.iter().enumerate() {
                subquery.0.iter().for_each(|&edge| batch.of_edge[edge] &= !(1 << number));
            }
            batch
        })
    }

    pub fn all(&self) -> SubquerySet {
        SubquerySet::MAX >> (SubquerySet::BITS as usize - self.subqueries.len())
    }

    pub fn pattern(&self, subquery: usize) -> Pattern {
        self.subqueries[subquery].of(self.whole).0
    }

    /// The matcher of a subquery, which filtering and verifying share.
    #[inline]
    pub fn matcher(&self, subquery: usize, statistics: &AtomStatistics) -> &Matcher {
        self.matchers[subquery].get_or_init(|| Matcher::new(&self.pattern(subquery), statistics))
    }

    /// The number of edges of each subquery.
    pub fn size(&self) -> usize {
        self.whole.edges.len() - self.subqueries[0].0.len()
    }
}

/// Filters the subqueries of one pattern together, which shares the reading of the indexes.
pub trait SubqueryFilter {
    /// Which of the `open` records are hits for certain, and which of the rest are candidates. The
    /// subqueries are connected.
    fn candidates(
        &self,
        batch: &SubqueryBatch,
        open: RoaringBitmap,
    ) -> Result<(RoaringBitmap, SubqueryCandidates), Corrupt>;
}
