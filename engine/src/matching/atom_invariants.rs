//! All that can be said of a node without following its edges, and what a pattern asks of that.
//!
//! A collection has only some thousands of different portraits, so an index can list the records
//! of each, and a test of any shape can be tried on the portraits before any record is read.

use bytemuck::{Pod, Zeroable};

use super::atom_mask::AtomMask;
use super::plan::{Check, Fact, Plan};
use super::{Property, Test};
use crate::graph::{FlatGraph, NodeId};

/// The properties that a portrait holds, in its stored order.
const PORTRAYED: [Property; 13] = {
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
    values: [i32; PORTRAYED.len()],
}

impl AtomInvariants {
    pub fn of(graph: &FlatGraph, node: NodeId) -> Self {
        Self {
            word: graph.words[usize::from(node)],
            values: PORTRAYED.map(|it| it.of(graph, node)),
        }
    }

    /// The portrait of most nodes follows from their word, which is then given here. It is far
    /// quicker to look up.
    #[inline]
    pub fn telling_word(graph: &FlatGraph, node: NodeId) -> Option<u32> {
        let is_usual = |link: crate::graph::Link| graph.label(link.to) != super::facts::HYDROGEN;
        let is_told = !graph.is_wide()
            && (1..=3).contains(&graph.degree(node))
            && graph.links(node).all(is_usual);
        is_told.then(|| graph.words[usize::from(node)])
    }

    pub fn word(&self) -> u32 {
        self.word
    }

    fn value(&self, property: Property) -> Option<i32> {
        match property {
            Property::InRing => self.value(Property::RingBonds).map(|bonds| bonds.min(1)),
            _ => Some(self.values[PORTRAYED.iter().position(|&it| it == property)?]),
        }
    }
}

/// What one node of a pattern asks for. Every hit has a node that meets it.
#[derive(Debug, Clone, Copy)]
pub struct AtomPredicate<'a> {
    sieve: AtomMask,
    check: &'a Check,
}

impl<'a> AtomPredicate<'a> {
    /// The demands of a plan's steps, and of the recursive patterns that those cannot do without.
    pub(super) fn collect(plan: &'a Plan, predicates: &mut Vec<Self>) {
        for (step, check) in plan.steps.iter().zip(&plan.checks) {
            let is_repeat = |earlier: &Self| earlier.sieve == step.sieve && !step.needs_check;
            if !predicates.iter().any(is_repeat) {
                predicates.push(Self { sieve: step.sieve, check });
            }
            let parts =
                if let Test::All(parts) = check { parts } else { std::slice::from_ref(check) };
            for part in parts {
                if let Test::Is(Fact::Anchors(inner)) = part {
                    Self::collect(inner, predicates);
                }
            }
        }
    }

    /// The mask and value that the word of every node that meets it has.
    pub fn bits(&self) -> (u32, u32) {
        (self.sieve.mask, self.sieve.value)
    }

    /// Whether a node with this portrait meets it, or `None` if that hangs on more.
    pub fn is_met_by(&self, portrait: &AtomInvariants) -> Option<bool> {
        if !self.sieve.passes(portrait.word) {
            return Some(false);
        }
        self.check.evaluate(&|fact| match fact {
            &Fact::Within(property, low, high) => {
                Some((low..=high).contains(&portrait.value(property)?))
            }
            Fact::Sieved(_, test) | Fact::Listed(_, test) => test.decide(&|it| portrait.value(it)),
            Fact::Anchors(plan) => {
                let anchor =
                    AtomPredicate { sieve: plan.steps.first()?.sieve, check: &plan.checks[0] };
                anchor
                    .is_met_by(portrait)
                    .filter(|&is_met| !is_met || (plan.steps.len() == 1 && plan.marks.is_empty()))
            }
        })
    }
}
