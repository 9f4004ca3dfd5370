//! eIndex, for the records that lie inside the query (Saber, Aref and Gharib, "Data based elegant
//! models for Super Graph query processing", 2011, section 4.2 and Figure 4-4).
//!
//! It works by exclusion: a feature that the query lacks rules out every record that has it. The
//! records that are left must then pass a pseudo subgraph isomorphism test before they are
//! verified.

mod features;
mod pseudo;
mod sequence;

use std::time::Duration;

use roaring::{MultiOps, RoaringBitmap};

use super::own_index::{Containment, IndexFile, PreparedGraph, passing};
use super::{Candidates, Method, SearchError, Strategy};
use crate::graph::{Graph, LabelGraph, RecordId};
use crate::index::{FragmentId, IndexError};
use crate::matching::Pattern;
use crate::store::Collection;
use crate::support::Progress;
use pseudo::PseudoMatcher;
use sequence::Sequence;

const FORMAT: (Method, u32) = (Method::Eindex, 1);

pub(super) struct Eindex {
    collection: Collection,
    file: IndexFile,
    features: Vec<Feature>,
}

struct Feature {
    prepared: PreparedGraph,
    sequence: Sequence,
    records: RoaringBitmap,
    superfeatures: Vec<u32>,
}

impl Eindex {
    pub fn open(collection: &Collection, progress: &Progress) -> Result<Self, IndexError> {
        let (file, stored) = IndexFile::open_or_build(collection, FORMAT, |out| {
            features::build(collection, progress, out)
        })?;
        let mut features = Vec::new();
        for features::StoredFeature { fragment, records, superfeatures } in stored {
            let graph = collection.index().tree().code(FragmentId(fragment)).graph();
            let (sequence, records) = (Sequence::of(&graph), file.set(records)?);
            features.push(Feature {
                prepared: PreparedGraph::new(graph),
                sequence,
                records,
                superfeatures,
            });
        }
        Ok(Self { collection: collection.clone(), file, features })
    }

    /// Lines 5 to 18: the records that the subsequence test excludes, and those that the subgraph
    /// test does.
    fn excluded(&self, query: &PreparedGraph) -> [RoaringBitmap; 2] {
        let (sequence, mut containment) = (Sequence::of(&query.graph), Containment::default());
        let mut is_checked = vec![false; self.features.len()];
        let (mut by_sequence, mut by_subgraph) = (Vec::new(), Vec::new());
        for (place, feature) in self.features.iter().enumerate() {
            if is_checked[place] {
                continue;
            } else if !feature.sequence.is_subsequence_of(&sequence) {
                by_sequence.push(&feature.records);
            } else if containment.test(&feature.prepared, query) == Some(false) {
                by_subgraph.push(&feature.records);
            } else {
                continue;
            }
            // The cascade: a feature that contains this one has no record that is not excluded now.
            feature.superfeatures.iter().for_each(|&larger| is_checked[larger as usize] = true);
        }
        [by_sequence.union(), by_subgraph.union()]
    }
}

impl Strategy for Eindex {
    fn index_bytes(&self) -> u64 {
        self.file.cost.bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.file.cost.with_mining(&self.collection)
    }

    fn filter(&mut self, _pattern: &Pattern) -> Result<Candidates, SearchError> {
        Err(SearchError::refused("method eindex serves only mode contained-in"))
    }

    fn filter_contained(
        &mut self,
        graph: &Graph,
        _stereo: bool,
    ) -> Result<Candidates, SearchError> {
        let ignore_edge_labels = self.collection.parameters().ignore_edge_labels;
        let mut graph = graph.clone();
        if ignore_edge_labels {
            graph.edges.iter_mut().for_each(|edge| edge.label = 0);
        }
        let (label_graph, query) = (LabelGraph::of(&graph), PreparedGraph::new(graph));
        let mut candidates = Candidates::everything(&self.collection);
        for (filter, excluded) in
            ["subsequence test", "feature test"].into_iter().zip(self.excluded(&query))
        {
            candidates.keep(filter, &(&candidates.unverified - excluded));
        }
        let (graphs, wildcard) = (self.collection.graphs(), self.collection.kind().wildcard());
        let plausible = passing(
            &candidates.unverified,
            |record, (loaded, matcher): &mut (LabelGraph, PseudoMatcher)| {
                let record = graphs.get(RecordId(record));
                let record = record.view();
                record.node_count() <= query.graph.nodes.len()
                    && record.edge_count() <= query.size()
                    && {
                        loaded.load(&record, ignore_edge_labels);
                        matcher.may_lie_in(loaded, &label_graph, wildcard)
                    }
            },
        );
        candidates.keep("pseudo isomorphism", &plausible);
        Ok(candidates)
    }
}
