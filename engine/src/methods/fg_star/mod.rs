//! FG*-index (Cheng, Ke and Ng, "Efficient Query Processing on Graph Databases", ACM Transactions
//! on Database Systems 34(1), 2009, Algorithm 12).
//!
//! A query that is a frequent subgraph, or was asked lately, is answered with no verification. Any
//! other is narrowed by its infrequent edges, its frequent subgraphs and the earlier queries in it.

mod build;
mod closed;
mod faq;
mod features;
mod id;
mod inverted;
mod nested;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::time::Duration;

use roaring::RoaringBitmap;

use super::own_index::{Containment, DistinctEdge, IndexFile, PreparedGraph};
use super::{Candidates, Method, SearchError, Status, Strategy};
use crate::index::{FragmentId, IndexError};
use crate::matching::Pattern;
use crate::store::Collection;
use crate::support::{Corrupt, Progress};
use build::Stored;
use faq::Faqs;
use features::FeatureIndex;
use id::FgId;
use nested::LevelSearch;

const FORMAT: (Method, u32) = (Method::FgStar, 1);

pub(super) struct FgStar {
    collection: Collection,
    file: IndexFile,
    stored: Stored,
    graphs: Vec<PreparedGraph>,
    frequent_edges: BTreeMap<DistinctEdge, FgId>,
    features: FeatureIndex,
    faqs: Faqs,
    /// The query that was last filtered, if its answer belongs in the FAQ index.
    infrequent: Option<PreparedGraph>,
}

impl FgStar {
    pub fn open(collection: &Collection, progress: &Progress) -> Result<Self, IndexError> {
        let (file, stored) = IndexFile::open_or_build(collection, FORMAT, |out| {
            build::build(collection, progress, out)
        })?;
        let tree = collection.index().tree();
        let fragments = stored.members.iter().map(|member| FragmentId(member.fragment));
        let graphs: Vec<_> =
            fragments.clone().map(|id| PreparedGraph::new(tree.code(id).graph())).collect();
        let edges =
            graphs.iter().take_while(|it| it.size() == 1).flat_map(|it| it.edge_counts.keys());
        Ok(Self {
            collection: collection.clone(),
            frequent_edges: edges.copied().zip((0..).map(FgId)).collect(),
            features: FeatureIndex::new(tree, fragments),
            faqs: Faqs::new(stored.root.largest_leaf()),
            infrequent: None,
            file,
            stored,
            graphs,
        })
    }

    /// `D_f`, put together on the way from a graph up to its closed supergraph.
    fn records(&self, graph: FgId) -> Result<RoaringBitmap, Corrupt> {
        let member = |graph: FgId| &self.stored.members[graph.place()];
        let mut way_up = std::iter::successors(Some(member(graph)), |it| it.supergraph.map(member));
        way_up.try_fold(RoaringBitmap::new(), |all, it| Ok(all | self.file.set(it.records)?))
    }

    /// The records that may contain a graph of one edge or more.
    fn filter_graph(&self, query: &PreparedGraph) -> Result<Candidates, Corrupt> {
        let containment = &mut Containment::default();
        let frequent = |graph, filter| {
            Ok(Candidates::answered(self.records(graph)?, Status::Frequent, filter))
        };
        let has_feature_size = (features::SMALLEST..=features::LARGEST).contains(&query.size());
        if has_feature_size && let Some(feature) = self.features.find(query) {
            return frequent(feature, "feature hash index");
        }
        if let Some(hits) = self.faqs.hits_of(query, containment) {
            return Ok(Candidates::answered(hits.clone(), Status::Cached, "FAQ hash index"));
        }
        let features = self.features.representing(query, &self.graphs);
        let mut search = LevelSearch { graphs: &self.graphs, query, features, containment };
        if !has_feature_size && let Some(graph) = self.stored.root.find(&mut search) {
            return frequent(graph, "core FG-index");
        }

        let mut candidates = Candidates::everything(&self.collection);
        let mut subgraphs = self.stored.root.subgraphs(search);
        let mut rare = Vec::new();
        for edge in query.edge_counts.keys() {
            let has_edge = |graph: &FgId| self.graphs[graph.place()].edge_counts.contains_key(edge);
            match (self.frequent_edges.get(edge), self.stored.infrequent_edges.get(edge)) {
                (Some(_), _) if subgraphs.iter().any(has_edge) => {}
                (Some(&graph), _) => subgraphs.push(graph),
                (None, Some(&records)) => rare.push(self.file.set(records)?),
                (None, None) => {
                    return Ok(Candidates::answered(
                        RoaringBitmap::new(),
                        Status::Impossible,
                        "edge index",
                    ));
                }
            }
        }
        let of_subgraphs =
            subgraphs.into_iter().map(|it| self.records(it)).collect::<Result<_, _>>()?;
        let of_faqs = self.faqs.bounds_of(query, containment).into_iter().cloned().collect();
        for (filter, sets) in
            [("feature index", of_subgraphs), ("edge index", rare), ("FAQ index", of_faqs)]
        {
            if let Some(passed) = Vec::into_iter(sets).reduce(|all, set| all & set) {
                candidates.keep(filter, &passed);
            }
        }
        candidates.certain = self.faqs.known_hits_of(query, containment);
        candidates.unverified -= &candidates.certain;
        Ok(candidates)
    }
}

impl Strategy for FgStar {
    fn index_bytes(&self) -> u64 {
        self.file.cost.bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.file.cost.with_mining(&self.collection)
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        self.infrequent = None;
        let part = pattern.plain_part(self.collection.parameters().ignore_edge_labels);
        if part.graph.edges.is_empty() {
            return Ok(Candidates::everything(&self.collection));
        }
        let query = PreparedGraph::new(part.graph);
        let mut candidates = self.filter_graph(&query)?;
        if !part.is_whole {
            candidates.unverified |= std::mem::take(&mut candidates.certain);
        } else if candidates.status != Status::Frequent {
            self.infrequent = Some(query);
        }
        Ok(candidates)
    }

    fn filter_alternative(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        let drawn = self.infrequent.take();
        let candidates = self.filter(pattern);
        self.infrequent = drawn;
        candidates
    }

    fn learn(&mut self, _pattern: &Pattern, hits: &RoaringBitmap) {
        if let Some(query) = self.infrequent.take() {
            self.faqs.note(query, hits);
        }
    }

    fn forget(&mut self) {
        self.infrequent = None;
        self.faqs.clear();
    }
}
