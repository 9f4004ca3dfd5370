//! The settings with which an index is built.

use serde::{Deserialize, Serialize};

use crate::mining::Thresholds;

/// The settings with which an index is built. They change its speed and size, never an answer,
/// except for `ignore_edge_labels`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Parameters {
    /// α: the share of the records that a frequent fragment occurs in, at least.
    pub alpha: f64,
    /// β: frequent fragments of up to this many edges are held in memory, and larger ones on disk.
    pub beta: usize,
    /// The size of the largest fragment that is mined.
    pub max_edges: usize,
    /// Every edge matches every edge.
    pub ignore_edge_labels: bool,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { alpha: 0.1, beta: 8, max_edges: 10, ignore_edge_labels: false }
    }
}

impl Parameters {
    const MOST_EDGES: usize = 100;

    /// Names the first setting that is out of range.
    pub fn validate(&self) -> Result<(), String> {
        let Self { alpha, beta, max_edges, .. } = *self;
        if !(alpha > 0.0 && alpha <= 1.0) {
            return Err(format!(
                "alpha is a share of the records, above 0 and at most 1, not {alpha}"
            ));
        }
        if beta == 0 {
            return Err("beta is a number of edges, at least 1".to_owned());
        }
        if !(1..=Self::MOST_EDGES).contains(&max_edges) {
            return Err(format!("max-edges is from 1 to {}, not {max_edges}", Self::MOST_EDGES));
        }
        Ok(())
    }

    pub(super) fn thresholds(&self) -> Thresholds {
        let Self { alpha, max_edges, ignore_edge_labels, .. } = *self;
        Thresholds { alpha, max_edges, ignore_edge_labels }
    }
}
