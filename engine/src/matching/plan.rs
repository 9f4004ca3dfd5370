//! A compiled pattern: a list of steps, each of which places one node.
//!
//! `planner` makes a plan, and `run` or `run_bits` follows it.

use super::atom_mask::AtomMask;
use super::stereo::StereoConstraint;
use super::truth_table::TruthTable;
use super::{EdgeTest, NodeTest, Property, Test};
use crate::graph::{Detail, NodeId};

/// An edge from the node of a step back to a node placed earlier.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct BackEdge {
    /// The earlier step.
    pub step: u16,
    /// A bit for each value of the low four bits of a link (label, on a cycle) that passes.
    pub accepted: u16,
    /// The position of the edge in the pattern.
    pub edge: u16,
}

impl BackEdge {
    /// Whether an edge with this label passes, if it lies on a cycle as it must.
    #[inline(always)]
    pub fn accepts_label(self, label: usize) -> bool {
        self.accepted >> (2 * label) & 0b11 != 0
    }
}

#[derive(Debug, Clone)]
pub(super) struct Step {
    pub atom_mask: AtomMask,
    /// The edge along which nodes are tried. The first node of a component has none.
    pub parent_edge: Option<BackEdge>,
    /// The other edges back, as a range of [`Plan::closures`].
    pub closures: std::ops::Range<u16>,
    /// Whether the mask leaves part of the node's test open.
    pub needs_check: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Plan {
    pub steps: Vec<Step>,
    pub closures: Vec<BackEdge>,
    /// The whole test of each step, and of each edge of the pattern.
    pub checks: Vec<CompiledTest>,
    pub edge_tests: Vec<EdgeTest>,
    /// The pattern node that each step places.
    pub nodes: Vec<NodeId>,
    pub marks: Vec<StereoConstraint>,
    /// Masks that several steps ask for, each with the number of nodes that must pass it.
    pub quotas: Vec<(AtomMask, u32)>,
    /// `None` if it has too many steps, or a recursive pattern that has, or that has stereo marks.
    pub bit_plan: Option<BitPlan>,
}

/// The same steps, for a record in which a set of nodes is one register.
#[derive(Debug, Clone)]
pub(super) struct BitPlan {
    /// The different masks, each with the number of nodes that must pass it. The likeliest to fail
    /// is first.
    pub domains: Vec<(AtomMask, u32)>,
    pub steps: Vec<BitStep>,
    /// The most that is asked of a node.
    pub detail: Detail,
    /// Whether some test asks which edges lie on cycles.
    pub needs_cycles: bool,
    /// Whether some test of a node looks beyond its word, and so needs the whole record.
    pub looks_around: bool,
}

impl BitPlan {
    pub const MOST_STEPS: usize = 64;
}

#[derive(Debug, Clone, Copy)]
pub(super) struct BitStep {
    /// The place of its mask in [`BitPlan::domains`].
    pub domain: u8,
    /// Nearly every step has one or two edges back with one label each. They are then here as the
    /// earlier step and the label, one edge twice, so that following them takes no branch.
    pub back_edges: Option<[(u8, u8); 2]>,
    pub needs_check: bool,
}

impl Plan {
    /// All the edges from the node of a step back to earlier ones.
    #[inline(always)]
    pub fn back_edges(&self, step: &Step) -> impl Iterator<Item = BackEdge> {
        let closures = &self.closures[step.closures.start.into()..step.closures.end.into()];
        step.parent_edge.into_iter().chain(closures.iter().copied())
    }
}

/// A test of a node with its recursive patterns compiled.
pub(super) type CompiledTest = Test<CompiledFact>;

#[derive(Debug, Clone)]
pub(super) enum CompiledFact {
    Within(Property, i32, i32),
    /// A test that a mask or a table decides, as long as the record's values fit their words.
    Masked(AtomMask, NodeTest),
    Tabulated(Box<TruthTable>, NodeTest),
    Anchors(Box<Plan>),
}
