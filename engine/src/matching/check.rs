//! What is left of a node's test after its sieve, compiled so that little of it is interpreted.

use super::atom_mask::{AtomMask, sieve_of};
use super::plan::Plan;
use super::run::{Exhausted, FirstMatch, Scratch};
use super::{AtomStatistics, NodeFact, NodeTest, Property, Test};
use crate::graph::{Field, FlatGraph, NodeId};

/// A test of a node with its recursive patterns compiled.
pub(super) type Check = Test<Fact>;

#[derive(Debug, Clone)]
pub(super) enum Fact {
    Within(Property, i32, i32),
    /// A test that a sieve or a table settles, as long as the record's values fit their words.
    Sieved(AtomMask, NodeTest),
    Listed(Box<Table>, NodeTest),
    Anchors(Box<Plan>),
}

/// The outcome of a test for each label, aromaticity, charge and hydrogen count that a word can
/// hold. Those are its low 12 bits: the label picks the bit, and the other three pick the row.
#[derive(Debug, Clone)]
pub(super) struct Table([u128; 32]);

impl Table {
    /// `None` if the test asks for anything else.
    fn of(test: &NodeTest) -> Option<Self> {
        let fold = |tests: &[NodeTest], start, join: fn(u128, u128) -> u128| {
            tests.iter().try_fold(Self([start; _]), |all, test| {
                let next = Self::of(test)?;
                Some(Self(std::array::from_fn(|row| join(all.0[row], next.0[row]))))
            })
        };
        match *test {
            Test::Any => Some(Self([u128::MAX; _])),
            Test::Is(NodeFact::Within(Property::Label, low, high)) => {
                Some(Self([(low.max(0)..=high.min(127)).map(|label| 1 << label).sum(); _]))
            }
            Test::Is(NodeFact::Within(property, low, high)) => {
                let field = match property {
                    Property::Aromatic => Field::AROMATIC,
                    Property::Charge => Field::CHARGE,
                    Property::Hydrogens => Field::HYDROGENS,
                    _ => return None,
                };
                let holds = |row| (low..=high).contains(&field.decode((row as u32) << 7));
                Some(Self(std::array::from_fn(|row| if holds(row) { u128::MAX } else { 0 })))
            }
            Test::Is(NodeFact::Anchors(_)) => None,
            Test::Not(ref test) => Some(Self(Self::of(test)?.0.map(|row| !row))),
            Test::All(ref tests) => fold(tests, u128::MAX, |a, b| a & b),
            Test::OneOf(ref tests) => fold(tests, 0, |a, b| a | b),
        }
    }

    #[inline]
    fn passes(&self, word: u32) -> bool {
        self.0[(word >> 7) as usize % 32] >> (word % 128) & 1 == 1
    }
}

impl Check {
    pub(super) fn compile(test: &NodeTest, statistics: &AtomStatistics) -> Self {
        if let (sieve, true) = sieve_of(test) {
            return Self::Is(Fact::Sieved(sieve, test.clone()));
        }
        if let Some(table) = Table::of(test) {
            return Self::Is(Fact::Listed(Box::new(table), test.clone()));
        }
        // The parts that one table can hold come first, and recursive patterns last.
        let parts = |tests: &[NodeTest], join: fn(Vec<NodeTest>) -> NodeTest| {
            let (listed, others): (Vec<_>, _) =
                tests.iter().cloned().partition(|it| Table::of(it).is_some());
            let listed = (!listed.is_empty()).then(|| join(listed));
            let mut checks: Vec<_> =
                listed.iter().chain(&others).map(|it| Self::compile(it, statistics)).collect();
            checks.sort_by_key(Self::is_recursive);
            checks
        };
        match test {
            Test::Any => Self::Any,
            &Test::Is(NodeFact::Within(property, low, high)) => {
                Self::Is(Fact::Within(property, low, high))
            }
            Test::Is(NodeFact::Anchors(pattern)) => {
                Self::Is(Fact::Anchors(Box::new(Plan::new(pattern, statistics, true))))
            }
            Test::Not(test) => Self::Not(Box::new(Self::compile(test, statistics))),
            Test::All(tests) => Self::All(parts(tests, Test::All)),
            Test::OneOf(tests) => Self::OneOf(parts(tests, Test::OneOf)),
        }
    }

    fn is_recursive(&self) -> bool {
        match self {
            Self::Any => false,
            Self::Is(fact) => matches!(fact, Fact::Anchors(_)),
            Self::Not(check) => check.is_recursive(),
            Self::All(checks) | Self::OneOf(checks) => checks.iter().any(Self::is_recursive),
        }
    }

    /// Whether a node passes. `inner` and `budget` are for the recursive patterns.
    #[inline]
    pub(super) fn passes(
        &self,
        graph: &FlatGraph,
        node: NodeId,
        inner: &mut Option<Box<Scratch>>,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        let word = graph.words[usize::from(node)];
        match self {
            Self::Is(Fact::Sieved(sieve, _)) if !graph.is_wide() => Ok(sieve.passes(word)),
            // A large ring is enough to make a record wide, and most queries ask only for labels.
            &Self::Is(Fact::Sieved(_, Test::Is(NodeFact::Within(Property::Label, low, high)))) => {
                Ok((low..=high).contains(&graph.label(node).into()))
            }
            Self::Is(Fact::Listed(table, _)) if !graph.is_wide() => Ok(table.passes(word)),
            Self::Is(Fact::Anchors(plan))
                if plan.steps.first().is_some_and(|it| !it.sieve.passes(word)) =>
            {
                Ok(false)
            }
            _ => self.interpret(graph, node, inner, budget),
        }
    }

    #[inline(never)]
    fn interpret(
        &self,
        graph: &FlatGraph,
        node: NodeId,
        inner: &mut Option<Box<Scratch>>,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        Ok(match self {
            Self::Any => true,
            Self::Is(Fact::Within(property, low, high)) => {
                (*low..=*high).contains(&property.of(graph, node))
            }
            Self::Is(Fact::Sieved(_, test) | Fact::Listed(_, test)) => {
                test.decide(&|property| Some(property.of(graph, node))) == Some(true)
            }
            Self::Is(Fact::Anchors(plan)) => plan.run(
                graph,
                node..node + 1,
                inner.get_or_insert_default(),
                budget,
                &mut FirstMatch,
            )?,
            Self::Not(check) => !check.passes(graph, node, inner, budget)?,
            Self::All(checks) | Self::OneOf(checks) => {
                let decisive = matches!(self, Self::OneOf(_));
                for check in checks {
                    if check.passes(graph, node, inner, budget)? == decisive {
                        return Ok(decisive);
                    }
                }
                !decisive
            }
        })
    }
}
