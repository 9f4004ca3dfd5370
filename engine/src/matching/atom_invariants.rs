//! All that can be said of a node without following its edges, and what a pattern asks of that.
//!
//! A collection has only some thousands of different sets of invariants, so an index can list the
//! records of each, and a test of any shape can be tried on those before any record is read.

use bytemuck::{Pod, Zeroable};

use super::atom_mask::AtomMask;
use super::facts::HYDROGEN;
use super::plan::{CompiledFact, CompiledTest, Plan};
use super::{Property, Test};
use crate::graph::{Field, FlatGraph, NodeId};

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

    /// Each node of a graph, with its word if its invariants [follow](Self::follows_from_word) from
    /// that. A word is far quicker to look up.
    #[inline]
    pub fn determining_words<'a>(
        graph: &FlatGraph<'a>,
    ) -> impl Iterator<Item = (NodeId, Option<u32>)> + use<'a> {
        let is_hydrogen = |&word: &u32| Field::LABEL.decode(word) == i32::from(HYDROGEN);
        let (graph, is_usual) = (*graph, !graph.is_wide() && !graph.words.iter().any(is_hydrogen));
        (0..).zip(graph.words).map(move |(node, &word)| {
            (node, (is_usual & (1..=3).contains(&graph.degree(node))).then_some(word))
        })
    }

    /// Whether every node with this word has these invariants, if it has one to three edges in a
    /// record that is not wide and has no hydrogen as a node.
    pub fn follows_from_word(&self) -> bool {
        let fields = [
            (Property::Label, Field::LABEL),
            (Property::Charge, Field::CHARGE),
            (Property::Hydrogens, Field::HYDROGENS),
            (Property::Valence, Field::VALENCE),
            (Property::RingCount, Field::RING_COUNT),
            (Property::SmallestRing, Field::SMALLEST_RING),
        ];
        fields
            .iter()
            .all(|&(property, field)| self.value(property) == Some(field.decode(self.word)))
            && self.value(Property::Isotope) == Some(0)
            && matches!(self.value(Property::Degree), Some(1..=3))
            && self.value(Property::Degree) == self.value(Property::HeavyDegree)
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
