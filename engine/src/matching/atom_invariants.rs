//! All that can be said of a node without following its edges, and what a pattern asks of that.
//!
//! A collection has only some thousands of different sets of invariants, so an index can list the
//! records of each, and a test of any shape can be tried on those before any record is read.

use bytemuck::{Pod, Zeroable};

use super::atom_mask::AtomMask;
use super::plan::{CompiledFact, CompiledTest, Plan};
use super::{Property, Test};
use crate::graph::{FlatGraph, NodeId};

/// The properties that [`AtomInvariants`] holds, in their stored order.
const PROPERTIES: [Property; 13] = {
    use Property::*;
    [
        Label,
        Aromatic,
        Charge,
        Isotope,
        Hydrogens,
        ImplicitHydrogens,
        Degree,
        HeavyDegree,
        Connections,
        Valence,
        RingCount,
        SmallestRing,
        RingBonds,
    ]
};

/// A node apart from its record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct AtomInvariants {
    word: u32,
    values: [i32; PROPERTIES.len()],
}

impl AtomInvariants {
    pub fn of(graph: &FlatGraph, node: NodeId) -> Self {
        Self {
            word: graph.words[usize::from(node)],
            values: PROPERTIES.map(|it| it.of(graph, node)),
        }
    }

    /// The invariants of most nodes follow from their word, which is then given here. It is far
    /// quicker to look up.
    #[inline]
    pub fn determining_word(graph: &FlatGraph, node: NodeId) -> Option<u32> {
        let is_usual = |link: crate::graph::Link| graph.label(link.to) != super::facts::HYDROGEN;
        let is_determined = !graph.is_wide()
            && (1..=3).contains(&graph.degree(node))
            && graph.links(node).all(is_usual);
        is_determined.then(|| graph.words[usize::from(node)])
    }

    pub fn word(&self) -> u32 {
        self.word
    }

    fn value(&self, property: Property) -> Option<i32> {
        match property {
            Property::InRing => self.value(Property::RingBonds).map(|bonds| bonds.min(1)),
            _ => Some(self.values[PROPERTIES.iter().position(|&it| it == property)?]),
        }
    }
}

/// What one node of a pattern asks for. Every hit has a node that satisfies it.
#[derive(Debug, Clone, Copy)]
pub struct AtomPredicate<'a> {
    atom_mask: AtomMask,
    check: &'a CompiledTest,
}

impl<'a> AtomPredicate<'a> {
    /// The predicates of a plan's steps, and of the recursive patterns that those cannot do
    /// without.
    pub(super) fn collect(plan: &'a Plan, predicates: &mut Vec<Self>) {
        for (step, check) in plan.steps.iter().zip(&plan.checks) {
            let is_repeat =
                |earlier: &Self| earlier.atom_mask == step.atom_mask && !step.needs_check;
            if !predicates.iter().any(is_repeat) {
                predicates.push(Self { atom_mask: step.atom_mask, check });
            }
            let parts =
                if let Test::All(parts) = check { parts } else { std::slice::from_ref(check) };
            for part in parts {
                if let Test::Is(CompiledFact::Anchors(inner)) = part {
                    Self::collect(inner, predicates);
                }
            }
        }
    }

    /// The mask and value that the word of every node that satisfies it has.
    pub fn bits(&self) -> (u32, u32) {
        (self.atom_mask.mask, self.atom_mask.value)
    }

    /// Whether a node with these invariants satisfies it, or `None` if that depends on more.
    pub fn is_satisfied_by(&self, invariants: &AtomInvariants) -> Option<bool> {
        if !self.atom_mask.passes(invariants.word) {
            return Some(false);
        }
        self.check.evaluate(&|fact| match fact {
            &CompiledFact::Within(property, low, high) => {
                Some((low..=high).contains(&invariants.value(property)?))
            }
            CompiledFact::Masked(_, test) | CompiledFact::Tabulated(_, test) => {
                test.decide(&|it| invariants.value(it))
            }
            CompiledFact::Anchors(plan) => {
                let anchor = AtomPredicate {
                    atom_mask: plan.steps.first()?.atom_mask,
                    check: &plan.checks[0],
                };
                anchor.is_satisfied_by(invariants).filter(|&is_satisfied| {
                    !is_satisfied || (plan.steps.len() == 1 && plan.marks.is_empty())
                })
            }
        })
    }
}
