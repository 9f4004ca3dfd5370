//! Decides which ways to grow the fragments of one size are worth counting.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{FragmentId, FragmentKind, FragmentTree};
use crate::graph::{Code, CodeEdge, Graph};

impl FragmentTree {
    /// The largest subgraphs of a connected graph, if every one of them is a frequent fragment.
    pub fn frequent_parents(&self, graph: &Graph) -> Option<Vec<FragmentId>> {
        let mut parents = Vec::new();
        for edge in (0..graph.edges.len()).filter(|_| graph.edges.len() > 1) {
            // What is disconnected without this edge has no code, and is no fragment.
            if let Some(code) = Code::of(&graph.without_edge(edge)) {
                parents.push(
                    self.find(&code).filter(|&id| self[id].kind() == FragmentKind::Frequent)?,
                );
            }
        }
        parents.sort_unstable();
        parents.dedup();
        Some(parents)
    }
}

/// The largest subgraphs of each extension that is worth counting, and `None` for the others.
pub(super) type Decisions = FxHashMap<CodeEdge, Option<Vec<FragmentId>>>;

/// Decides once, for all threads, which extensions are worth counting.
pub(super) struct Pruner<'a> {
    tree: &'a FragmentTree,
    open: Vec<(Code, Mutex<Decisions>)>,
}

impl<'a> Pruner<'a> {
    pub fn new(tree: &'a FragmentTree, open: &[FragmentId]) -> Self {
        Self { tree, open: open.iter().map(|&id| (tree.code(id), Mutex::default())).collect() }
    }

    /// Whatever its support, an extension is kept only under its minimum code, and only if it
    /// will be frequent or discriminative (Theorem 1).
    pub fn accepts(&self, open: usize, edge: CodeEdge) -> bool {
        let (parent, decisions) = &self.open[open];
        let mut decisions = decisions.lock().unwrap_or_else(PoisonError::into_inner);
        let decide = || {
            let code = Code { first: parent.first, edges: [&parent.edges[..], &[edge]].concat() };
            code.is_minimum().then(|| self.tree.frequent_parents(&code.graph()))?
        };
        decisions.entry(edge).or_insert_with(decide).is_some()
    }

    /// The decisions for each open fragment.
    pub fn into_decisions(self) -> impl Iterator<Item = Decisions> + use<> {
        self.open.into_iter().map(|(_, it)| it.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// One thread's supports of the extensions of the open fragments. `None` where one is not counted.
pub(super) type Supports = FxHashMap<(u32, CodeEdge), Option<u32>>;
