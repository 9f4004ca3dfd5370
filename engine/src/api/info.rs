//! A collection in numbers.

use crate::store::Collection;

/// The counts, index parameters and sizes of a collection.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// How many records of the input could not be read.
    pub skipped: u64,
    /// How many were loaded with a warning.
    pub warnings: u64,
    /// How many have been removed.
    pub removed: u64,
    /// How many were added after the index was built.
    pub delta: u64,
    /// How many segments the records lie in.
    pub segments: usize,
    /// How many records had too many embeddings to be indexed. Every search verifies them.
    pub over_budget: u64,
    /// The share of the records that a frequent fragment occurs in.
    pub alpha: f64,
    /// Frequent fragments with more edges than this are read from disk on demand.
    pub beta: usize,
    /// The size of the largest fragment to mine.
    pub max_edges: usize,
    /// Whether every edge matches every edge.
    pub ignore_edge_labels: bool,
    /// The size up to which fragments were mined. Below `max_edges`, the budget ran out.
    pub mined_edges: usize,
    /// How many fragments A²F holds.
    pub frequent: usize,
    /// How many fragments A²I holds.
    pub discriminative: usize,
    /// The size of everything that is stored.
    pub bytes: u64,
    /// The size of the graphs, which searches read.
    pub graph_bytes: u64,
    /// The size of the names, source text and fields.
    pub text_bytes: u64,
    /// The size of the main index.
    pub index_bytes: u64,
    /// The part of it that is the MF-index of A²F.
    pub mf_bytes: u64,
    /// The part that is the DF-index of A²F.
    pub df_bytes: u64,
    /// The part that is A²I.
    pub a2i_bytes: u64,
    /// The part that is the screen and the atom index.
    pub screen_bytes: u64,
    /// The version of the format in which it is stored.
    pub format_version: u32,
}

impl Info {
    pub(super) fn of(collection: &Collection) -> Self {
        let (parameters, index) = (collection.parameters(), collection.index().summary());
        let sizes = collection.sizes();
        Self {
            skipped: collection.skipped(),
            warnings: collection.warnings(),
            removed: collection.removed(),
            delta: collection.delta(),
            segments: collection.graphs().segments().len(),
            over_budget: index.unindexed,
            alpha: parameters.alpha,
            beta: parameters.beta,
            max_edges: parameters.max_edges,
            ignore_edge_labels: parameters.ignore_edge_labels,
            mined_edges: index.mined_edges,
            frequent: index.frequent,
            discriminative: index.discriminative,
            bytes: sizes.total,
            graph_bytes: sizes.graphs,
            text_bytes: sizes.text,
            index_bytes: sizes.index,
            mf_bytes: index.sizes.mf_bytes,
            df_bytes: index.sizes.df_bytes,
            a2i_bytes: index.sizes.a2i_bytes,
            screen_bytes: index.sizes.screen_bytes,
            format_version: collection.format_version(),
        }
    }
}
