//! Counts, for many records at once, how many of a query's bits each has.
//!
//! The counts are bit-sliced: plane `n` of a block holds bit `n` of 512 counts. Rows are added
//! eight at a time by carry-save adders, which take five instructions for each row.

use crate::support::{bits, prefetch_line, with_wide_vectors};

/// How many records a block has.
pub(super) const BLOCK: usize = 512;
/// How many blocks ahead the rows are asked for.
const AHEAD: usize = 6;

/// One bit for each record of a block.
pub(super) type Block = [u64; BLOCK / 64];

#[derive(Default)]
pub(super) struct CommonBits {
    /// The planes of one block, and then those of the next.
    planes: Vec<Block>,
    depth: usize,
}

impl CommonBits {
    /// Counts the bits of these rows, which are all of one length.
    pub fn count(&mut self, rows: &[&[Block]]) {
        let blocks = rows.first().map_or(0, |row| row.len());
        self.depth = (rows.len().max(8).ilog2() + 1) as usize;
        self.planes.clear();
        self.planes.resize(blocks * self.depth, Block::default());
        let (eights, rest) = rows.as_chunks::<8>();
        with_wide_vectors(
            #[inline(always)]
            || {
                for rows in eights {
                    for (at, planes) in self.planes.chunks_exact_mut(self.depth).enumerate() {
                        rows.iter().for_each(|row| prefetch_line(row, at + AHEAD));
                        add_eight(planes, rows, at);
                    }
                }
                for (at, planes) in self.planes.chunks_exact_mut(self.depth).enumerate() {
                    for row in rest {
                        prefetch_line(row, at + AHEAD);
                        add(planes, row[at]);
                    }
                }
            },
        );
    }

    /// Calls `visit` with the place and the count of each record of a block that has `least` bits
    /// or more.
    #[inline]
    pub fn at_least(&self, block: usize, least: u32, mut visit: impl FnMut(usize, u32)) {
        if least >> self.depth != 0 {
            return;
        }
        let planes = &self.planes[block * self.depth..][..self.depth];
        let mut enough = [u64::MAX; BLOCK / 64];
        for (bit, plane) in planes.iter().enumerate() {
            enough = match least >> bit & 1 {
                1 => lanewise(|it| enough[it] & plane[it]),
                _ => lanewise(|it| enough[it] | plane[it]),
            };
        }
        for (lane, word) in enough.into_iter().enumerate() {
            for bit in bits(word) {
                let digits = planes.iter().rev().map(|plane| (plane[lane] >> bit & 1) as u32);
                visit(64 * lane + bit, digits.fold(0, |count, digit| count << 1 | digit));
            }
        }
    }
}

#[inline(always)]
fn lanewise(word: impl Fn(usize) -> u64) -> Block {
    let mut block = Block::default();
    for (lane, place) in block.iter_mut().enumerate() {
        *place = word(lane);
    }
    block
}

/// Adds `a` and `b` to a plane, and returns the carry.
#[inline(always)]
fn carry_save(plane: &mut Block, a: &Block, b: &Block) -> Block {
    let either = lanewise(|it| a[it] ^ b[it]);
    let carry = lanewise(|it| a[it] & b[it] | either[it] & plane[it]);
    *plane = lanewise(|it| plane[it] ^ either[it]);
    carry
}

#[inline(always)]
fn add_eight(planes: &mut [Block], rows: &[&[Block]; 8], at: usize) {
    let (low, higher) = planes.split_at_mut(3);
    let (mut units, mut twos, mut fours) = (low[0], low[1], low[2]);
    let a = carry_save(&mut units, &rows[0][at], &rows[1][at]);
    let b = carry_save(&mut units, &rows[2][at], &rows[3][at]);
    let first = carry_save(&mut twos, &a, &b);
    let c = carry_save(&mut units, &rows[4][at], &rows[5][at]);
    let d = carry_save(&mut units, &rows[6][at], &rows[7][at]);
    let second = carry_save(&mut twos, &c, &d);
    add(higher, carry_save(&mut fours, &first, &second));
    low.copy_from_slice(&[units, twos, fours]);
}

#[inline(always)]
fn add(planes: &mut [Block], mut carry: Block) {
    for plane in planes {
        let before = *plane;
        *plane = lanewise(|it| before[it] ^ carry[it]);
        carry = lanewise(|it| before[it] & carry[it]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_are_those_of_a_plain_loop_for_any_number_of_rows() {
        let (mut rng, mut counts) = (fastrand::Rng::with_seed(5), CommonBits::default());
        for length in (1..40).chain([63, 64, 65, 300]) {
            let mut row =
                |_| [(); 2].map(|()| [!0, 0, 1, 2, 3, 4, 5, 6].map(|it| it | rng.u64(..)));
            let rows: Vec<[Block; 2]> = (0..length).map(&mut row).collect();
            counts.count(&Vec::from_iter(rows.iter().map(|row| &row[..])));
            let count =
                |at: usize| rows.iter().filter(move |it| it[1][at / 64] >> (at % 64) & 1 == 1);
            for least in [0, length / 2, length, length + 1, 4096] {
                let mut found = Vec::new();
                counts.at_least(1, least, |at, count| found.push((at, count)));
                let all = (0..BLOCK).map(|at| (at, count(at).count() as u32));
                assert_eq!(found, Vec::from_iter(all.filter(|it| it.1 >= least)));
            }
        }
    }
}
