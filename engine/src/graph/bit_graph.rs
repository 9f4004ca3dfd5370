//! A small graph in which a set of nodes is one register.

use super::{CompactGraph, Node, NodeBits, SHORT_LABELS, word};
use crate::support::sixteen_with;

/// The words and neighbours of one record of up to `64 * W` nodes, loaded as far as they are
/// needed. The next record reuses the memory.
#[derive(Debug, Clone)]
#[repr(align(64))]
pub struct BitGraph<const W: usize> {
    /// For each node and each label of an edge, where such edges lead. It may hold the node itself.
    neighbours: [[[NodeBits<W>; SHORT_LABELS]; 64]; W],
    /// For each node, where its edges on cycles lead. Few searches ask for it.
    on_cycles: [[NodeBits<W>; 64]; W],
    /// Those past the last node are left over from other records.
    words: [[u32; 64]; W],
    nodes: usize,
    has_nodes: bool,
    has_edges: bool,
    has_cycles: bool,
}

impl<const W: usize> Default for BitGraph<W> {
    fn default() -> Self {
        let (neighbours, words) = ([[[NodeBits::NONE; _]; _]; _], [[0; _]; _]);
        let (on_cycles, (has_nodes, has_edges, has_cycles)) =
            ([[NodeBits::NONE; _]; _], <_>::default());
        Self { neighbours, on_cycles, words, nodes: 0, has_nodes, has_edges, has_cycles }
    }
}

impl<const W: usize> BitGraph<W> {
    pub const MOST_NODES: usize = 64 * W;

    /// Makes it ready for another record.
    #[inline(always)]
    pub fn unload(&mut self) {
        (self.has_nodes, self.has_edges, self.has_cycles) = (false, false, false);
    }

    /// The first half of loading, which is enough to reject most records.
    #[inline(always)]
    pub fn load_nodes(&mut self, graph: &CompactGraph) {
        if !std::mem::replace(&mut self.has_nodes, true) {
            self.nodes = graph.node_count();
            graph.read_words(self.words.as_flattened_mut());
        }
    }

    #[inline(always)]
    pub fn load_edges(&mut self, graph: &CompactGraph) {
        if std::mem::replace(&mut self.has_edges, true) {
            return;
        }
        let rows = self.neighbours.as_flattened_mut();
        let row = |node: u8| usize::from(node) % Self::MOST_NODES;
        let label = |low: u8| usize::from(low >> 1) % SHORT_LABELS;
        // No edge has reached a node before its own edge back, so that one can clear its row.
        for [from, to, low] in graph.edges_back() {
            rows[row(to)] = [NodeBits::NONE; _];
            rows[row(to)][label(low)].0[usize::from(from / 64) % W] = 1 << (from % 64);
            rows[row(from)][label(low)].insert(to);
        }
        for &[from, to, low] in graph.further_edges() {
            rows[row(to)][label(low)].insert(from);
            rows[row(from)][label(low)].insert(to);
        }
    }

    #[inline(always)]
    pub fn load_cycles(&mut self, graph: &CompactGraph) {
        if std::mem::replace(&mut self.has_cycles, true) {
            return;
        }
        let rows = self.on_cycles.as_flattened_mut();
        rows[..self.nodes].fill(NodeBits::NONE);
        let mut add = |[from, to, low]: [u8; 3]| {
            for (here, there) in [(from, to), (to, from)] {
                let row = &mut rows[usize::from(here) % Self::MOST_NODES];
                row.0[usize::from(there / 64) % W] |= u64::from(low & 1) << (there % 64);
            }
        };
        graph.edges_back().for_each(&mut add);
        graph.further_edges().iter().copied().for_each(add);
    }

    /// The neighbours of a node over edges on cycles, once those are loaded.
    #[inline(always)]
    pub fn on_cycles(&self, node: u8) -> NodeBits<W> {
        self.on_cycles.as_flattened()[usize::from(node) % Self::MOST_NODES]
    }

    #[inline(always)]
    pub fn all_nodes(&self) -> NodeBits<W> {
        let past = |at: usize| u64::MAX.unbounded_shl(self.nodes.saturating_sub(64 * at) as u32);
        NodeBits(std::array::from_fn(|at| !past(at)))
    }

    /// The neighbours of a node over any edge.
    #[inline(always)]
    pub fn all_neighbours(&self, node: u8) -> NodeBits<W> {
        let mut all = self.neighbours(node).iter().fold(NodeBits::NONE, |all, &some| all | some);
        all.remove(node);
        all
    }

    /// What the word of a node holds of it.
    #[inline(always)]
    pub fn node(&self, node: u8) -> Node {
        word::decode(self.word(node))
    }

    #[inline(always)]
    pub fn word(&self, node: u8) -> u32 {
        self.words.as_flattened()[usize::from(node) % Self::MOST_NODES]
    }

    /// The nodes whose word has `value` under `mask`.
    #[inline(always)]
    pub fn nodes_with(&self, mask: u32, value: u32) -> NodeBits<W> {
        let mut found = NodeBits::NONE;
        for (first, (found, words)) in (0..).step_by(64).zip(found.0.iter_mut().zip(&self.words)) {
            let (sixteens, _) = words.as_chunks();
            let half = |at: usize| {
                let [low, high] = [at, at + 1].map(|it| sixteen_with(&sixteens[it], mask, value));
                u64::from(low) | u64::from(high) << 16
            };
            let nodes = self.nodes - first;
            let all = if nodes > 32 { half(0) | half(2) << 32 } else { half(0) };
            *found = all & !u64::MAX.unbounded_shl(nodes as u32);
            if nodes <= 64 {
                break;
            }
        }
        found
    }

    /// The neighbours of a node, by the label of the edge.
    #[inline(always)]
    pub fn neighbours(&self, node: u8) -> &[NodeBits<W>; SHORT_LABELS] {
        &self.neighbours.as_flattened()[usize::from(node) % Self::MOST_NODES]
    }
}
