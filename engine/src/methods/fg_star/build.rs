//! Builds FG-index and the feature index (Algorithm 1, and section 3.3.3 for the sets).

use std::collections::BTreeMap;

use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use super::closed::FrequentLattice;
use super::features::FeatureIndex;
use super::id::FgId;
use super::nested::{Builder, Level};
use crate::graph::RecordId;
use crate::index::IndexError;
use crate::methods::own_index::{
    DistinctEdge, PreparedGraph, TableRange, TableWriter, mined_fragments,
};
use crate::store::Collection;
use crate::support::Progress;

/// δ, as the paper recommends it (section 7.2.4).
pub(super) const TOLERANCE: f64 = 0.1;

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    /// The frequent subgraphs, in graph set order.
    pub members: Vec<Member>,
    pub root: Level,
    /// The edge index: the records of each distinct edge that is not frequent.
    pub infrequent_edges: BTreeMap<DistinctEdge, TableRange>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Member {
    pub fragment: u32,
    /// Its first supergraph in its cluster, unless it is closed.
    pub supergraph: Option<FgId>,
    /// The records that contain it and not that supergraph.
    pub records: TableRange,
}

pub(super) fn build(
    collection: &Collection,
    progress: &Progress,
    out: &mut TableWriter,
) -> Result<Stored, IndexError> {
    let index = collection.index();
    let fragments = mined_fragments(index, 0, progress)?;
    let (lattice, all) =
        (FrequentLattice::new(&fragments), Vec::from_iter((0..fragments.len() as u32).map(FgId)));
    let clusters = lattice.clusters(&all, TOLERANCE);
    let graphs: Vec<_> = fragments.iter().map(|it| PreparedGraph::new(it.graph.clone())).collect();
    let features = FeatureIndex::new(index.tree(), fragments.iter().map(|it| it.id));

    progress.begin("Clustering the frequent subgraphs", 2 * all.len() as u64);
    let builder = Builder {
        lattice: &lattice,
        graphs: &graphs,
        features: &features,
        nesting_size: clusters.len(),
        progress,
    };
    let root = builder.level(&clusters, TOLERANCE, 0)?;
    let mut supergraphs = vec![None; all.len()];
    for (closed, closure) in &clusters {
        for graph in closure {
            let mut children = lattice.children[graph.place()].iter().copied();
            supergraphs[graph.place()] =
                children.find(|it| it == closed || closure.binary_search(it).is_ok());
        }
    }
    let mut members = Vec::new();
    for (fragment, supergraph) in fragments.iter().zip(supergraphs) {
        let mut records = index.records(fragment.id)?;
        if let Some(supergraph) = supergraph {
            records -= index.records(fragments[supergraph.place()].id)?;
        }
        members.push(Member { fragment: fragment.id.0, supergraph, records: out.set(&records)? });
        progress.advance(1)?;
    }

    let mut edges = records_by_edge(collection, progress)?;
    for frequent in
        graphs.iter().take_while(|it| it.size() == 1).flat_map(|it| it.edge_counts.keys())
    {
        edges.remove(frequent);
    }
    let infrequent_edges = edges.into_iter().map(|(edge, records)| Ok((edge, out.set(&records)?)));
    Ok(Stored {
        members,
        root,
        infrequent_edges: infrequent_edges.collect::<Result<_, IndexError>>()?,
    })
}

/// Read from the records, because mining a sample may have missed an edge.
fn records_by_edge(
    collection: &Collection,
    progress: &Progress,
) -> Result<BTreeMap<DistinctEdge, RoaringBitmap>, IndexError> {
    let (covered, ignore_edge_labels) =
        (collection.index().covered(), collection.parameters().ignore_edge_labels);
    progress.begin("Listing the edges", covered.into());
    let mut edges = BTreeMap::<_, RoaringBitmap>::new();
    for record in 0..covered {
        let graph = collection.graphs().get(RecordId(record)).to_graph();
        for edge in DistinctEdge::each_of(&graph, ignore_edge_labels) {
            // It is there already if the record has the edge twice.
            let _ = edges.entry(edge).or_default().try_push(record);
        }
        progress.advance(1)?;
    }
    Ok(edges)
}
