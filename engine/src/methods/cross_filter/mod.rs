//! The CF-Framework (Lee and Chung, "Efficient search in graph databases using cross filtering",
//! Information Sciences, 2014, Figure 5).
//!
//! Simple features give loose candidates. The frequent fragments that lie in the query then tighten
//! them, while those that contain the query give hits that need no verification.

mod groups;
mod simple;

use std::time::Duration;

use rayon::prelude::*;
use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use super::own_index::{
    Containment, IndexFile, PreparedGraph, TableRange, TableWriter, mined_fragments,
};
use super::{Candidates, Method, SearchError, Strategy};
use crate::graph::RecordId;
use crate::index::{FragmentId, IndexError};
use crate::matching::Pattern;
use crate::store::Collection;
use crate::support::Progress;
use groups::{Feature, Relation, cross_filter, initial_groups};
use simple::SimpleFeatures;

const FORMAT: (Method, u32) = (Method::CrossFilter, 1);

/// With no more candidates than this, the graph features are skipped (line 4).
const FEW_CANDIDATES: u64 = 16;

#[derive(Serialize, Deserialize)]
struct Stored {
    /// The simple features of each record.
    records: TableRange,
    /// Each graph feature's fragment, `D_f` and `d_f`, smallest first.
    features: Vec<(u32, TableRange, TableRange)>,
}

pub(super) struct CrossFilter {
    collection: Collection,
    file: IndexFile,
    records: TableRange,
    features: Vec<Feature>,
    graphs: Vec<PreparedGraph>,
}

impl CrossFilter {
    pub fn open(collection: &Collection, progress: &Progress) -> Result<Self, IndexError> {
        let (file, stored) =
            IndexFile::open_or_build(collection, FORMAT, |out| build(collection, progress, out))?;
        let (mut features, mut graphs) = (Vec::new(), Vec::new());
        for (id, containing, contained) in stored.features {
            let graph = collection.index().tree().code(FragmentId(id)).graph();
            let simple = SimpleFeatures::of(&graph, false);
            features.push(Feature {
                simple,
                containing: file.set(containing)?,
                contained: file.set(contained)?,
            });
            graphs.push(PreparedGraph::new(graph));
        }
        Ok(Self { collection: collection.clone(), file, records: stored.records, features, graphs })
    }
}

fn build(
    collection: &Collection,
    progress: &Progress,
    out: &mut TableWriter,
) -> Result<Stored, IndexError> {
    let index = collection.index();
    progress.begin("Finding simple features", index.covered().into());
    let records = (0..index.covered()).into_par_iter().map(|record| {
        let graph = collection.graphs().get(RecordId(record)).to_graph();
        progress
            .advance(1)
            .map(|()| SimpleFeatures::of(&graph, index.parameters().ignore_edge_labels))
    });
    let records = records.collect::<Result<Vec<_>, _>>()?;
    let fragments = mined_fragments(index, 0, progress)?;
    progress.begin("Listing the records of each feature", fragments.len() as u64);
    let (mut features, mut all_contained) = (Vec::new(), Vec::<RoaringBitmap>::new());
    for fragment in fragments {
        let (containing, simple) =
            (index.records(fragment.id)?, SimpleFeatures::of(&fragment.graph, false));
        // A connected record that lies in a feature is that feature, or lies in one of its parents.
        let mut contained: RoaringBitmap =
            containing.iter().filter(|&it| records[it as usize] == simple).collect();
        fragment.parents.iter().for_each(|&parent| contained |= &all_contained[parent]);
        features.push((fragment.id.0, out.set(&containing)?, out.set(&contained)?));
        all_contained.push(contained);
        progress.advance(1)?;
    }
    Ok(Stored { records: out.values(&records)?, features })
}

impl Strategy for CrossFilter {
    fn index_bytes(&self) -> u64 {
        self.file.cost.bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.file.cost.with_mining(&self.collection)
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        let part = pattern.plain_part(self.collection.parameters().ignore_edge_labels);
        let simple = SimpleFeatures::of(&part.graph, false);
        let records = (0..).zip(self.file.values::<SimpleFeatures>(self.records)?);
        let large_enough =
            records.filter(|(_, record)| simple.fit_in(record)).map(|(place, _)| place);
        let mut candidates = Candidates::everything(&self.collection);
        candidates.keep("simple features", &large_enough.collect());
        if candidates.at_most() <= FEW_CANDIDATES || part.graph.nodes.is_empty() {
            return Ok(candidates);
        }
        let (query, mut containment) = (PreparedGraph::new(part.graph), Containment::default());
        let mut groups = initial_groups(&self.features, &simple);
        // The largest subgraphs and the smallest supergraphs tell the most.
        groups[0].make_contiguous().reverse();
        let test = |feature: usize, relation| match relation {
            Relation::InQuery => containment.test(&self.graphs[feature], &query),
            Relation::ContainsQuery => containment.test(&query, &self.graphs[feature]),
        };
        let answers = cross_filter(&self.features, groups, &mut candidates.unverified, test);
        candidates.funnel.push(("cross filtering", candidates.at_most()));
        if part.is_whole {
            candidates.certain = answers & &candidates.unverified;
            candidates.unverified -= &candidates.certain;
        }
        Ok(candidates)
    }
}
