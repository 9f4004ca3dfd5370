//! One node in 32 bits, so that most tests of a node are one mask and one comparison.
//!
//! The low bits hold the node's own fields, each cut to a width that fits nearly every atom. The
//! high bits sum up its environment. This layout is part of the stored format.

use super::{Label, Node};

/// Where one field of a [`Node`] lies in the word.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Field {
    shift: u32,
    bits: u32,
    /// The least value that fits.
    least: i32,
}

impl Field {
    pub const LABEL: Self = Self { shift: 0, bits: 7, least: 0 };
    pub const AROMATIC: Self = Self { shift: 7, bits: 1, least: 0 };
    pub const CHARGE: Self = Self { shift: 8, bits: 2, least: -1 };
    pub const HYDROGENS: Self = Self { shift: 10, bits: 2, least: 0 };
    pub const VALENCE: Self = Self { shift: 12, bits: 3, least: 0 };
    pub const RING_COUNT: Self = Self { shift: 15, bits: 2, least: 0 };
    pub const SMALLEST_RING: Self = Self { shift: 17, bits: 3, least: 0 };

    pub const fn mask(self) -> u32 {
        ((1 << self.bits) - 1) << self.shift
    }

    /// The bits for `value`. One that does not fit wraps, so equal values still have equal bits.
    #[inline]
    pub fn encode(self, value: i32) -> u32 {
        ((value.wrapping_sub(self.least) as u32) << self.shift) & self.mask()
    }

    #[inline]
    pub fn decode(self, word: u32) -> i32 {
        ((word & self.mask()) >> self.shift) as i32 + self.least
    }

    pub fn fits(self, value: i32) -> bool {
        self.decode(self.encode(value)) == value
    }
}

pub(super) fn encode(node: &Node) -> u32 {
    Field::LABEL.encode(node.label.into())
        | Field::AROMATIC.encode(node.aromatic.into())
        | Field::CHARGE.encode(node.charge.into())
        | Field::HYDROGENS.encode(node.hydrogens.into())
        | Field::VALENCE.encode(node.valence.into())
        | Field::RING_COUNT.encode(node.ring_count.into())
        | Field::SMALLEST_RING.encode(node.smallest_ring.into())
}

#[inline]
pub(super) fn decode(word: u32) -> Node {
    Node {
        label: Field::LABEL.decode(word) as Label,
        aromatic: Field::AROMATIC.decode(word) == 1,
        charge: Field::CHARGE.decode(word) as i8,
        isotope: 0,
        hydrogens: Field::HYDROGENS.decode(word) as u8,
        valence: Field::VALENCE.decode(word) as u8,
        ring_count: Field::RING_COUNT.decode(word) as u8,
        smallest_ring: Field::SMALLEST_RING.decode(word) as u16,
    }
}

/// Sums up the edges at a node as bits that more edges can only add to. The bits of a query node
/// are therefore all set in every node that it can be mapped to.
#[derive(Debug, Default)]
pub(crate) struct Environment {
    bits: u32,
    edges: usize,
    cycle_edges: usize,
}

impl Environment {
    pub const ON_CYCLE: u32 = 1 << 20;
    const THREE_ON_CYCLES: u32 = 1 << 21;
    const TWO_EDGES: u32 = 1 << 22;
    const THREE_EDGES: u32 = 1 << 23;
    const FOUR_EDGES: u32 = 1 << 24;
    const FIRST_EDGE_CLASS: u32 = 1 << 25;
    const FIRST_NEIGHBOUR_CLASS: u32 = 1 << 28;

    /// Adds an edge. A label that a query leaves open is `None`.
    pub fn add(&mut self, edge: Option<Label>, neighbour: Option<Label>, on_cycle: bool) {
        self.edges += 1;
        self.cycle_edges += usize::from(on_cycle);
        if let Some(label) = edge {
            // Single bonds, multiple bonds and aromatic bonds.
            self.bits |= Self::FIRST_EDGE_CLASS << [0, 1, 1, 2][usize::from(label % 4)];
        }
        // Nearly every atom has a carbon beside it, so carbon gets no bit.
        if let Some(label) = neighbour.filter(|&label| label != 6) {
            let class = match label {
                7 => 0,
                8 => 1,
                16 => 2,
                0..=5 => label % 4,
                _ => 3,
            };
            self.bits |= Self::FIRST_NEIGHBOUR_CLASS << class;
        }
    }

    /// The mask and value that every node with `low` to `high` edges has.
    pub fn degree_bits(low: i32, high: i32) -> (u32, u32) {
        let steps = [(2, Self::TWO_EDGES), (3, Self::THREE_EDGES), (4, Self::FOUR_EDGES)];
        steps.into_iter().fold((0, 0), |(mask, value), (edges, bit)| {
            let (set, clear) = (low >= edges, high < edges);
            (mask | (bit * u32::from(set || clear)), value | (bit * u32::from(set)))
        })
    }

    pub fn bits(&self) -> u32 {
        let flag = |holds: bool, bit: u32| if holds { bit } else { 0 };
        self.bits
            | flag(self.cycle_edges >= 1, Self::ON_CYCLE)
            | flag(self.cycle_edges >= 3, Self::THREE_ON_CYCLES)
            | flag(self.edges >= 2, Self::TWO_EDGES)
            | flag(self.edges >= 3, Self::THREE_EDGES)
            | flag(self.edges >= 4, Self::FOUR_EDGES)
    }
}
