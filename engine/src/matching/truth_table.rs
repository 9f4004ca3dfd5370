//! A test of a node as a table that its word indexes, for the lists and negations that no mask
//! holds.

use super::{NodeFact, NodeTest, Property, Test};
use crate::graph::Field;

/// The outcome of a test for each label, aromaticity, charge and hydrogen count that a word can
/// hold. Those are its low 12 bits: the label picks the bit, and the other three pick the row.
#[derive(Debug, Clone)]
pub(super) struct TruthTable([u128; 32]);

impl TruthTable {
    /// `None` if the test asks for anything else.
    pub fn of(test: &NodeTest) -> Option<Self> {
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
    pub fn passes(&self, word: u32) -> bool {
        self.0[(word >> 7) as usize % 32] >> (word % 128) & 1 == 1
    }
}
