//! Seeded random graphs with the four settings by which the papers describe their synthetic data.
//!
//! A graph's edge count is drawn around the mean, and the density then gives its node count. It is
//! a random tree with random further edges, so it is connected. Labels are equally likely.

use std::io::{self, Write};

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::graph::{Edge, Graph, Label, MAX_NODES, Node, NodeId};
use crate::support::Progress;

/// What to generate. The default is the smallest synthetic set of the GBLENDER paper (section 5).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Synthetic {
    /// How many graphs.
    pub count: u32,
    /// Their mean number of edges. Each has from half to one and a half times as many.
    pub edges: usize,
    /// The share of the pairs of nodes that are joined. A connected graph of `e` edges cannot be
    /// sparser than a tree, whose density is `2 / (e + 1)`.
    pub density: f64,
    /// How many node labels there are, and how many edge labels.
    pub labels: Label,
    pub edge_labels: Label,
    pub seed: u64,
}

impl Default for Synthetic {
    fn default() -> Self {
        Self { count: 20_000, edges: 30, density: 0.1, labels: 10, edge_labels: 1, seed: 1 }
    }
}

impl Synthetic {
    /// Even as a tree, the largest graph then has no more nodes than a record may have.
    const MOST_EDGES: usize = MAX_NODES / 2;

    /// Names the first setting that is out of range.
    pub fn validate(&self) -> Result<(), String> {
        let Self { count, edges, density, labels, edge_labels, .. } = *self;
        if count == 0 {
            return Err("count is at least 1".to_owned());
        }
        if !(1..=Self::MOST_EDGES).contains(&edges) {
            return Err(format!("edges is from 1 to {}, not {edges}", Self::MOST_EDGES));
        }
        if !(density > 0.0 && density <= 1.0) {
            return Err(format!("density is above 0 and at most 1, not {density}"));
        }
        if labels == 0 || edge_labels == 0 {
            return Err("labels and edge-labels are at least 1".to_owned());
        }
        Ok(())
    }

    /// Writes the graphs as gSpan text. Cancelling ends it with an error.
    pub fn write(&self, out: impl Write, progress: &Progress) -> io::Result<()> {
        self.validate().map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        let (mut out, mut rng) = (io::BufWriter::new(out), Rng::with_seed(self.seed));
        progress.begin("Generating graphs", self.count.into());
        for number in 1..=self.count {
            let graph = self.graph(&mut rng);
            writeln!(out, "t # {number}")?;
            for (id, node) in graph.nodes.iter().enumerate() {
                writeln!(out, "v {id} {}", node.label)?;
            }
            for Edge { from, to, label } in graph.edges {
                writeln!(out, "e {from} {to} {label}")?;
            }
            progress.advance(1).map_err(io::Error::other)?;
        }
        out.flush()
    }

    fn graph(&self, rng: &mut Rng) -> Graph {
        // Drawn as `u16`, so that a seed gives the same graphs whatever the width of `usize`.
        let spread = (self.edges / 2) as u16;
        let edges = self.edges as u16 - spread + (rng.u16(..=spread) + rng.u16(..=spread));
        let nodes_at = |density: f64| 0.5 + (0.25 + 2.0 * f64::from(edges) / density).sqrt();
        // Rounding at random keeps the mean density true for small graphs too.
        let nodes = (nodes_at(self.density) + rng.f64()) as NodeId;
        let nodes = nodes.clamp(nodes_at(1.0).ceil() as NodeId, edges + 1);
        let mut graph = Graph::default();
        graph.nodes.extend((0..nodes).map(|_| Node::labelled(rng.u16(..self.labels))));
        let mut joined = FxHashSet::with_capacity_and_hasher(edges.into(), <_>::default());
        while graph.edges.len() < edges.into() {
            let new_node = graph.edges.len() as NodeId + 1;
            let to = if new_node < nodes { new_node } else { rng.u16(1..nodes) };
            let from = rng.u16(..if new_node < nodes { to } else { nodes });
            if from < to && joined.insert((from, to)) {
                graph.edges.push(Edge { from, to, label: rng.u16(..self.edge_labels) });
            }
        }
        graph
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::components;

    #[test]
    fn graphs_are_connected_and_have_the_means_that_were_asked_for() {
        for (edges, density) in [(30, 0.1), (30, 0.5), (15, 0.3), (200, 0.9), (1, 1.0)] {
            let (settings, mut rng) =
                (Synthetic { edges, density, ..<_>::default() }, Rng::with_seed(1));
            let graphs: Vec<_> = (0..500).map(|_| settings.graph(&mut rng)).collect();
            assert!(graphs.iter().all(|it| components(it.nodes.len(), it.ends()).len() == 1));
            let mean = |of: fn(f64, f64) -> f64| {
                let each = graphs.iter().map(|it| of(it.nodes.len() as f64, it.edges.len() as f64));
                each.sum::<f64>() / 500.0
            };
            assert!((mean(|_, edges| edges) / edges as f64 - 1.0).abs() < 0.03);
            let found = mean(|nodes, edges| 2.0 * edges / (nodes * (nodes - 1.0)));
            assert!((found / density - 1.0).abs() < 0.03, "{found} for {density}");
        }
    }

    #[test]
    fn the_seed_alone_decides_the_text() {
        let text = |seed| {
            let (settings, mut text) = (Synthetic { count: 9, seed, ..<_>::default() }, Vec::new());
            settings.write(&mut text, &Progress::default()).map(|()| text).unwrap()
        };
        assert!(text(1) == text(1) && text(1) != text(2));
    }
}
