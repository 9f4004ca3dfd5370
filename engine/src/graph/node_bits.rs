//! A set of the nodes of a small graph, which fits a register.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr};

/// A bit for each of `64 * W` nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NodeBits<const W: usize>(pub [u64; W]);

impl<const W: usize> NodeBits<W> {
    pub const NONE: Self = Self([0; W]);
    pub const ALL: Self = Self([u64::MAX; W]);

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    #[inline(always)]
    pub fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    #[inline(always)]
    pub fn insert(&mut self, node: u8) {
        self.0[usize::from(node / 64) % W] |= 1 << (node % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, node: u8) {
        self.0[usize::from(node / 64) % W] &= !(1 << (node % 64));
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] & !other.0[at]))
    }

    /// Itself or no node, without a branch.
    #[inline(always)]
    pub fn only_if(self, is_wanted: bool) -> Self {
        Self(self.0.map(|word| word & u64::from(is_wanted).wrapping_neg()))
    }

    /// Its nodes, ascending.
    #[inline(always)]
    pub fn nodes(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || (!self.is_empty()).then(|| self.pop()))
    }

    /// Takes the lowest node out. It must not be empty.
    #[inline(always)]
    pub fn pop(&mut self) -> u8 {
        let at = self.0[..W - 1].iter().take_while(|&&word| word == 0).count();
        let bit = self.0[at].trailing_zeros();
        self.0[at] &= self.0[at] - 1;
        (64 * at as u32 + bit) as u8
    }
}

impl<const W: usize> BitAnd for NodeBits<W> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] & other.0[at]))
    }
}

impl<const W: usize> BitOr for NodeBits<W> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(from_fn(|at| self.0[at] | other.0[at]))
    }
}
