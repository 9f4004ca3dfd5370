//! A pattern made ready for matching, and the ways to run it on a record.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use super::packing::{self, pack};
use super::plan::Plan;
use super::planner::compile_plan;
use super::run::{Exhausted, FirstMatch, Observer};
use super::stereo::may_share_a_group;
use super::{AtomPredicate, AtomStatistics, Pattern, Scratch};
use crate::graph::{FlatGraph, NodeId, RecordGraph, components};

/// How many nodes may be placed in one record before it is given up as undecided. A drawn query
/// takes some tens on a drug.
pub const STEP_BUDGET: u32 = 5_000_000;
/// The same for all the tests of one search together, which may have thousands of patterns.
pub const RECORD_BUDGET: u32 = 10 * STEP_BUDGET;

/// Most records that hold all components show it within this many steps, which is quicker than
/// packing.
const FIRST_TRY: u32 = 100;
/// On bit sets a step is cheaper, and packing would first have to unpack the record.
const FIRST_TRY_ON_BITS: u32 = 600;

/// Whether a record contains a pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Hit,
    Miss,
    /// The step budget ran out.
    Undecided,
}

/// One move of the backtracking search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// A node of the pattern is put on a node of the record.
    Place { node: NodeId, on: NodeId },
    /// It does not fit there.
    Reject { node: NodeId, on: NodeId },
    /// It is taken off again, because nothing fits after it.
    BackOut { node: NodeId },
    /// Every node is placed.
    Match,
}

/// A compiled pattern.
#[derive(Debug, Clone)]
pub struct Matcher {
    whole: Plan,
    /// The different components, largest first, each with its number of copies. Empty for one
    /// component.
    components: Vec<(Plan, u32)>,
}

impl Matcher {
    pub fn new(pattern: &Pattern, statistics: &AtomStatistics) -> Self {
        let whole = compile_plan(pattern, statistics, false);
        let mut kinds: Vec<(Pattern, u32)> = Vec::new();
        if whole.steps.iter().filter(|step| step.parent_edge.is_none()).count() > 1 {
            for nodes in components(pattern.nodes.len(), pattern.ends()) {
                let component = pattern.part(&nodes, |_| true);
                match kinds.iter_mut().find(|(kind, _)| *kind == component) {
                    Some((_, copies)) => *copies += 1,
                    None => kinds.push((component, 1)),
                }
            }
            kinds.sort_by_key(|(kind, _)| Reverse(kind.nodes.len()));
        }
        let components =
            kinds.iter().map(|(kind, copies)| (compile_plan(kind, statistics, false), *copies));
        Self { whole, components: components.collect() }
    }

    /// What the nodes of the pattern ask for.
    pub fn predicates(&self) -> Vec<AtomPredicate<'_>> {
        let mut predicates = Vec::new();
        AtomPredicate::collect(&self.whole, &mut predicates);
        predicates
    }

    /// Whether `graph` contains the pattern.
    pub fn test(&self, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        within_budget(scratch, |scratch, budget| {
            if self.components.is_empty() {
                return self.whole.run(graph, graph.node_ids(), scratch, budget, &mut FirstMatch);
            }
            for (component, _) in &self.components {
                if !component.run(graph, graph.node_ids(), scratch, budget, &mut FirstMatch)? {
                    return Ok(false);
                }
            }
            self.test_side_by_side(graph, scratch, budget)
        })
    }

    /// The same for a stored record, which is seldom unpacked for it.
    #[inline]
    pub fn test_record(&self, graph: &mut RecordGraph, scratch: &mut Scratch) -> Verdict {
        within_budget(scratch, |scratch, budget| {
            if self.components.is_empty() {
                return self.whole.has_match(graph, scratch, budget);
            }
            if let Ok(is_found) = self.whole.has_match(graph, scratch, &mut { FIRST_TRY_ON_BITS }) {
                return Ok(is_found);
            }
            for (component, _) in &self.components {
                if !component.has_match(graph, scratch, budget)? {
                    return Ok(false);
                }
            }
            self.test_side_by_side(&graph.flat.get(), scratch, budget)
        })
    }

    /// Whether the components, each of which is in `graph`, fit into it together.
    fn test_side_by_side(
        &self,
        graph: &FlatGraph,
        scratch: &mut Scratch,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        if graph.node_count() > packing::MOST_NODES {
            return self.whole.run(graph, graph.node_ids(), scratch, budget, &mut FirstMatch);
        }
        let mut first_try = FIRST_TRY;
        self.whole.run(graph, graph.node_ids(), scratch, &mut first_try, &mut FirstMatch).or_else(
            |_| match pack(&self.components, graph, scratch, budget)? {
                // Packing turns a stereo group over for each component by itself.
                true if may_share_a_group(&self.whole.marks, graph) => {
                    self.whole.run(graph, graph.node_ids(), scratch, budget, &mut FirstMatch)
                }
                packs => Ok(packs),
            },
        )
    }

    /// Calls `visit` with each match, as the record's node for each node of the pattern, until it
    /// breaks. `Hit` means that it did, and `Miss` that it has seen every match.
    pub fn for_each_match(
        &self,
        graph: &FlatGraph,
        scratch: &mut Scratch,
        mut visit: impl FnMut(&[NodeId]) -> ControlFlow<()>,
    ) -> Verdict {
        let mut by_node = vec![0; self.whole.nodes.len()];
        let mut observer = |image: &[NodeId]| {
            for (&node, &on) in self.whole.nodes.iter().zip(image) {
                by_node[usize::from(node)] = on;
            }
            visit(&by_node)
        };
        within_budget(scratch, |scratch, budget| {
            self.whole.run(graph, graph.node_ids(), scratch, budget, &mut observer)
        })
    }

    /// The moves of the search for a first match, which stops after `placements` nodes are placed.
    pub fn trace(&self, graph: &FlatGraph, mut placements: u32) -> Vec<Move> {
        let mut trace = MoveRecorder { nodes: &self.whole.nodes, moves: Vec::new() };
        // The moves say how it ended.
        let _ = self.whole.run(
            graph,
            graph.node_ids(),
            &mut Scratch::default(),
            &mut placements,
            &mut trace,
        );
        trace.moves
    }
}

/// Runs a search with the steps that it may take, and charges them to the allowance.
#[inline]
fn within_budget(
    scratch: &mut Scratch,
    search: impl FnOnce(&mut Scratch, &mut u32) -> Result<bool, Exhausted>,
) -> Verdict {
    let given = scratch.allowance.map_or(STEP_BUDGET, |left| left.min(STEP_BUDGET));
    let mut budget = given;
    let (verdict, unused) = match search(scratch, &mut budget) {
        Ok(true) => (Verdict::Hit, budget),
        Ok(false) => (Verdict::Miss, budget),
        Err(Exhausted) => (Verdict::Undecided, 0),
    };
    if let Some(left) = &mut scratch.allowance {
        *left -= given - unused;
    }
    verdict
}

struct MoveRecorder<'a> {
    nodes: &'a [NodeId],
    moves: Vec<Move>,
}

impl Observer for MoveRecorder<'_> {
    const SEES_ALL: bool = true;

    fn matched(&mut self, _image: &[NodeId]) -> ControlFlow<()> {
        self.moves.push(Move::Match);
        ControlFlow::Break(())
    }

    fn placed(&mut self, step: usize, on: NodeId) {
        self.moves.push(Move::Place { node: self.nodes[step], on });
    }

    fn rejected(&mut self, step: usize, on: NodeId) {
        self.moves.push(Move::Reject { node: self.nodes[step], on });
    }

    fn backed_out(&mut self, step: usize) {
        self.moves.push(Move::BackOut { node: self.nodes[step] });
    }
}
