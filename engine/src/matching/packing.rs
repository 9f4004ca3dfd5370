//! Decides whether the components of a pattern fit into a record side by side.
//!
//! Plain backtracking tries every order of equal components and every symmetry of each, which takes
//! minutes for `CC.CC.CC.CC.CC`. Here a component is only the sets of nodes that it can lie on. The
//! lowest free node is either covered by one of those sets or given up, and a state that has failed
//! once is remembered.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::Scratch;
use super::plan::Plan;
use super::run::Exhausted;
use crate::graph::{FlatGraph, NodeId};

/// The most nodes that a record may have to be packed.
pub(super) const MOST_NODES: usize = 256;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct NodeSet([u64; MOST_NODES / 64]);

impl NodeSet {
    fn of(nodes: &[NodeId]) -> Self {
        let mut set = Self::default();
        nodes.iter().for_each(|&node| set.0[usize::from(node / 64)] |= 1 << (node % 64));
        set
    }

    fn with(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] | other.0[at]))
    }

    fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & !other.0[at]))
    }

    fn is_within(self, other: Self) -> bool {
        self.without(other) == Self::default()
    }

    fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    fn lowest(self) -> Self {
        let mut lowest = Self::default();
        if let Some(at) = self.0.iter().position(|&word| word != 0) {
            lowest.0[at] = 1 << self.0[at].trailing_zeros();
        }
        lowest
    }
}

struct Packing<'a> {
    /// For each kind of component, the sets that it can lie on.
    places: &'a [Vec<NodeSet>],
    failed: FxHashSet<(NodeSet, Vec<u32>)>,
    budget: &'a mut u32,
}

/// Whether `graph` holds all the components, each as many times as stated, on nodes of their own.
pub(super) fn pack(
    components: &[(Plan, u32)],
    graph: &FlatGraph,
    scratch: &mut Scratch,
    budget: &mut u32,
) -> Result<bool, Exhausted> {
    let (mut places, mut wanted) = (Vec::new(), Vec::new());
    for (plan, copies) in components {
        let mut sets = Vec::new();
        plan.run(graph, graph.node_ids(), scratch, budget, &mut |image: &[NodeId]| {
            sets.push(NodeSet::of(image));
            ControlFlow::Continue(())
        })?;
        sets.sort_unstable();
        sets.dedup();
        // Components that were written differently may still have the same places.
        match places.iter().position(|earlier| *earlier == sets) {
            Some(kind) => wanted[kind] += copies,
            None => {
                places.push(sets);
                wanted.push(*copies);
            }
        }
    }
    let everything = NodeSet([u64::MAX; _]);
    Packing { places: &places, failed: FxHashSet::default(), budget }.fits(everything, &mut wanted)
}

impl Packing<'_> {
    fn fits(&mut self, free: NodeSet, wanted: &mut [u32]) -> Result<bool, Exhausted> {
        if wanted.iter().all(|&copies| copies == 0) {
            return Ok(true);
        }
        let Some(free) = self.usable(free, wanted)? else { return Ok(false) };
        if !self.failed.insert((free, wanted.to_vec())) {
            return Ok(false);
        }
        let (node, places) = (free.lowest(), self.places);
        for (kind, sets) in places.iter().enumerate() {
            for &set in sets {
                if wanted[kind] > 0 && node.is_within(set) && set.is_within(free) {
                    wanted[kind] -= 1;
                    if self.fits(free.without(set), wanted)? {
                        return Ok(true);
                    }
                    wanted[kind] += 1;
                }
            }
        }
        self.fits(free.without(node), wanted)
    }

    /// The free nodes that a wanted component can still cover, or `None` if they are too few.
    fn usable(&mut self, free: NodeSet, wanted: &[u32]) -> Result<Option<NodeSet>, Exhausted> {
        let (mut usable, mut needed) = (NodeSet::default(), 0);
        for (sets, &copies) in self.places.iter().zip(wanted).filter(|(_, copies)| **copies > 0) {
            *self.budget = self.budget.checked_sub(1 + sets.len() as u32 / 8).ok_or(Exhausted)?;
            let left = sets.iter().copied().filter(|set| set.is_within(free));
            let Some(covered) = left.reduce(NodeSet::with) else { return Ok(None) };
            let nodes = copies * sets[0].len();
            if covered.len() < nodes {
                return Ok(None);
            }
            (usable, needed) = (usable.with(covered), needed + nodes);
        }
        Ok((usable.len() >= needed).then_some(usable))
    }
}
