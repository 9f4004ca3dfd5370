//! Turns the test of a node into one mask and comparison of its word, and whatever is left over.

use super::{NodeFact, NodeTest, Property, Test};
use crate::graph::{Environment, Field};

/// Bits that the word of every node that passes a test has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct AtomMask {
    pub mask: u32,
    pub value: u32,
}

impl AtomMask {
    #[inline]
    pub fn passes(self, word: u32) -> bool {
        word & self.mask == self.value
    }

    /// Asks for all of `bits`.
    pub fn bits(bits: u32) -> Self {
        Self { mask: bits, value: bits }
    }

    /// Asks for both, or is `None` where no word has both.
    pub fn and(self, other: Self) -> Option<Self> {
        let agree = (self.value ^ other.value) & self.mask & other.mask == 0;
        agree.then_some(Self { mask: self.mask | other.mask, value: self.value | other.value })
    }

    fn or(self, other: Self) -> Self {
        let mask = self.mask & other.mask & !(self.value ^ other.value);
        Self { mask, value: self.value & mask }
    }
}

/// The mask of a test, and whether it says all that the test does about a record whose values
/// fit their words.
pub(super) fn mask_of(test: &NodeTest) -> (AtomMask, bool) {
    let nothing_known = (AtomMask::default(), false);
    match test {
        Test::Any => (AtomMask::default(), true),
        &Test::Is(NodeFact::Within(property, low, high)) => {
            within(property, low, high).unwrap_or(nothing_known)
        }
        Test::Is(NodeFact::Anchors(pattern)) => {
            pattern.nodes.first().map_or(nothing_known, |anchor| (mask_of(anchor).0, false))
        }
        Test::Not(inner) => match **inner {
            Test::Is(NodeFact::Within(
                flag @ (Property::Aromatic | Property::InRing),
                low,
                high,
            )) if low == high && (0..=1).contains(&low) => {
                within(flag, 1 - low, 1 - low).unwrap_or(nothing_known)
            }
            _ => nothing_known,
        },
        Test::All(tests) => {
            tests.iter().map(mask_of).fold((AtomMask::default(), true), |(a, all), (b, whole)| {
                a.and(b).map_or((a, false), |both| (both, all && whole))
            })
        }
        Test::OneOf(tests) => {
            let shared = tests.iter().map(|test| mask_of(test).0).reduce(AtomMask::or);
            (shared.unwrap_or_default(), false)
        }
    }
}

fn within(property: Property, low: i32, high: i32) -> Option<(AtomMask, bool)> {
    let field = match property {
        Property::Label => Field::LABEL,
        Property::Aromatic => Field::AROMATIC,
        Property::Charge => Field::CHARGE,
        Property::Hydrogens => Field::HYDROGENS,
        Property::Valence => Field::VALENCE,
        Property::RingCount => Field::RING_COUNT,
        Property::SmallestRing => Field::SMALLEST_RING,
        Property::InRing => {
            let (outside, inside) = ((low..=high).contains(&0), (low..=high).contains(&1));
            let value = if inside { Environment::ON_CYCLE } else { 0 };
            return (outside != inside)
                .then_some((AtomMask { mask: Environment::ON_CYCLE, value }, true));
        }
        Property::Degree => {
            let (mask, value) = Environment::degree_bits(low, high);
            return Some((AtomMask { mask, value }, low == high && (2..=3).contains(&low)));
        }
        _ => return None,
    };
    (low == high)
        .then(|| (AtomMask { mask: field.mask(), value: field.encode(low) }, field.fits(low)))
}
