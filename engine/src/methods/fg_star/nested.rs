//! The core FG-index (section 3.3): a tree of inverted indexes, with the closed subgraphs at the
//! root and the closure of each below it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::closed::FrequentLattice;
use super::features::{self, FeatureIndex};
use super::id::FgId;
use super::inverted::InvertedIndex;
use crate::methods::own_index::{Containment, PreparedGraph};
use crate::support::{Cancelled, Progress};

/// One inverted graph index, with those below it.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Level {
    /// The graph array, ascending.
    pub graphs: Vec<FgId>,
    by_edge: InvertedIndex,
    /// The inverted feature index (Definition 5.1): the ids of the supergraphs of each feature,
    /// ascending and so by size. Only a level with others below it has one.
    by_feature: BTreeMap<FgId, Vec<u32>>,
    /// The level on the closure of each id that has one.
    pub below: BTreeMap<u32, Level>,
}

/// Procedure 3.
pub(super) struct Builder<'a> {
    pub lattice: &'a FrequentLattice,
    pub graphs: &'a [PreparedGraph],
    pub features: &'a FeatureIndex,
    /// A closure with this many graphs is clustered in its turn. The paper's `N`.
    pub nesting_size: usize,
    pub progress: &'a Progress,
}

/// Halving the tolerance more often than this changes nothing, and would nest without bound.
const DEEPEST: u32 = 16;

impl Builder<'_> {
    /// The level on `clusters`, which were made with `tolerance`.
    pub fn level(
        &self,
        clusters: &BTreeMap<FgId, Vec<FgId>>,
        tolerance: f64,
        depth: u32,
    ) -> Result<Level, Cancelled> {
        let mut level = Level { graphs: clusters.keys().copied().collect(), ..Level::default() };
        let is_leaf = clusters.values().all(Vec::is_empty);
        for (id, (graph, closure)) in (0..).zip(clusters) {
            self.progress.advance(1)?;
            level.by_edge.add(id, &self.graphs[graph.place()]);
            if is_leaf {
                continue;
            }
            for feature in self.features.within(&self.graphs[graph.place()]) {
                level.by_feature.entry(feature).or_default().push(id);
            }
            let inner = match closure.len() {
                0 => continue,
                size if size >= self.nesting_size && depth < DEEPEST => {
                    self.lattice.clusters(closure, tolerance / 2.0)
                }
                _ => closure.iter().map(|&graph| (graph, Vec::new())).collect(),
            };
            level.below.insert(id, self.level(&inner, tolerance / 2.0, depth + 1)?);
        }
        Ok(level)
    }
}

/// One query's way through the levels.
pub(super) struct LevelSearch<'a> {
    pub graphs: &'a [PreparedGraph],
    pub query: &'a PreparedGraph,
    /// The paper's `F_q`.
    pub features: Vec<FgId>,
    pub containment: &'a mut Containment,
}

impl Level {
    /// The frequent subgraph that the query is (Procedures 6 and 9). The first supergraph in a
    /// level is the query itself, or has it in its closure.
    pub fn find(&self, search: &mut LevelSearch) -> Option<FgId> {
        let LevelSearch { graphs, query, .. } = *search;
        let graph = |id: u32| &graphs[self.graphs[id as usize].place()];
        let is_supergraph = |&id: &u32| {
            graph(id).size() >= query.size() && search.containment.holds(query, graph(id))
        };
        let id = match search.features.split_first().filter(|_| !self.by_feature.is_empty()) {
            Some((first, rest)) => {
                let has_all =
                    |id: &u32| rest.iter().all(|it| self.postings(it).binary_search(id).is_ok());
                self.postings(first).iter().copied().filter(has_all).find(is_supergraph)?
            }
            None => self.by_edge.possible_supergraphs(query).find(is_supergraph)?,
        };
        if graph(id).is_as_large_as(query) {
            Some(self.graphs[id as usize])
        } else {
            self.below.get(&id)?.find(search)
        }
    }

    /// Subgraphs of a query that is not frequent, which between them have all its features: the
    /// largest of this level, and then the features that those lack (Procedure 10).
    pub fn subgraphs(&self, search: LevelSearch) -> Vec<FgId> {
        let LevelSearch { graphs, query, mut features, containment } = search;
        let ids: BTreeSet<_> = features.iter().flat_map(|feature| self.postings(feature)).collect();
        let mut found = Vec::new();
        for id in ids.into_iter().rev() {
            let (graph, has) = (self.graphs[*id as usize], |it: &FgId| {
                self.postings(it).binary_search(id).is_ok()
            });
            let prepared = &graphs[graph.place()];
            if (features::LARGEST + 1..=query.size()).contains(&prepared.size())
                && features.iter().any(has)
                && containment.holds(prepared, query)
            {
                features.retain(|feature| !has(feature));
                found.push(graph);
            }
        }
        [found, features].concat()
    }

    /// The number of graphs in the largest level that has none below it.
    pub fn largest_leaf(&self) -> usize {
        self.below.values().map(Self::largest_leaf).max().unwrap_or(self.graphs.len())
    }

    fn postings(&self, feature: &FgId) -> &[u32] {
        self.by_feature.get(feature).map_or(&[], Vec::as_slice)
    }
}
