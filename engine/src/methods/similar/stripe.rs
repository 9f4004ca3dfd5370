//! The fingerprints of up to 65,536 records, stored by bit and not by record.
//!
//! The records lie in the order of their numbers of bits, in blocks of 512. A record with `b` bits
//! is at most `min(a, b) / max(a, b)` like a query with `a` (Swamidass and Baldi, J. Chem. Inf.
//! Model. 47 (2007) 302), so a search reads only a range of blocks, and of those only the rows of
//! the query's bits.
//!
//! | Table | Type |
//! |---|---|
//! | For each of the 2,048 bits, a row of blocks | 64 bytes a block |
//! | For each record, its place in the stripe and its number of bits | 2 `u16` |
//! | For each block, the least and the greatest of those numbers | 2 `u16` |

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::common_bits::{BLOCK, Block, CommonBits};
use super::nearest::Nearest;
use crate::chem::{FINGERPRINT_BITS, Fingerprint};
use crate::support::{Blob, Corrupt};

pub(super) const STRIPE: usize = 1 << 16;

/// Where a stripe lies in its file.
#[derive(Serialize, Deserialize)]
pub(super) struct Stripe {
    offset: usize,
    first: u32,
    records: u32,
}

impl Stripe {
    /// Writes the fingerprints of the records from `first` on at `offset`, which it advances.
    pub fn write(
        first: u32,
        fingerprints: &[Fingerprint],
        offset: &mut usize,
        out: &mut dyn Write,
    ) -> io::Result<Self> {
        let places = (0..=u16::MAX).zip(fingerprints);
        let mut records: Vec<_> = places.map(|(place, it)| [place, it.count() as u16]).collect();
        records.sort_by_key(|&[_, bits]| bits);
        let blocks = records.len().div_ceil(BLOCK);
        let mut rows = vec![Block::default(); FINGERPRINT_BITS * blocks];
        for (at, &[place, _]) in records.iter().enumerate() {
            for bit in fingerprints[usize::from(place)].bits() {
                rows[bit * blocks + at / BLOCK][at % BLOCK / 64] |= 1 << (at % 64);
            }
        }
        let ranges =
            Vec::from_iter(records.chunks(BLOCK).map(|it| [it[0][1], it[it.len() - 1][1]]));
        records.extend(ranges);
        // The next stripe starts on a line of the cache, too.
        records.resize(records.len().next_multiple_of(size_of::<Block>() / 4), [0; 2]);
        let stripe = Self { offset: *offset, first, records: fingerprints.len() as u32 };
        for table in [bytemuck::cast_slice(&rows), bytemuck::cast_slice(&records)] {
            out.write_all(table)?;
            *offset += table.len();
        }
        Ok(stripe)
    }

    /// Offers `nearest` the records that may be good enough for a query with these `bits`.
    pub fn search(
        &self,
        blob: &Blob,
        bits: &[usize],
        counts: &mut CommonBits,
        nearest: &mut Nearest,
    ) -> Result<(), Corrupt> {
        let (length, blocks) = (self.records as usize, (self.records as usize).div_ceil(BLOCK));
        let start = |bit: usize| self.offset.saturating_add(bit * blocks * size_of::<Block>());
        let tables = blob.values::<[u16; 2]>(start(FINGERPRINT_BITS), length + blocks)?;
        let (records, ranges) = tables.split_at(length);
        let is_possible = |&[least, most]: &[u16; 2]| {
            nearest.least_common(least.into()) <= u32::from(most).min(bits.len() as u32)
        };
        let (Some(first), Some(last)) =
            (ranges.iter().position(is_possible), ranges.iter().rposition(is_possible))
        else {
            return Ok(());
        };
        let row = |&bit: &usize| {
            blob.values(start(bit).saturating_add(first * size_of::<Block>()), last + 1 - first)
        };
        counts.count(&bits.iter().map(row).collect::<Result<Vec<_>, _>>()?);

        // The best records tend to be of the query's size, and raise the bar for the others.
        let middle = ranges.partition_point(|&[_, most]| usize::from(most) < bits.len());
        let middle = middle.clamp(first, last);
        let outwards = (0..=last - first).flat_map(|it| [middle + it, middle.wrapping_sub(it + 1)]);
        for block in outwards.filter(|block| (first..=last).contains(block)) {
            let least = nearest.least_common(ranges[block][0].into());
            counts.at_least(block - first, least, |at, common| {
                if let Some(&[place, bits]) = records.get(block * BLOCK + at) {
                    nearest.offer(self.first.wrapping_add(place.into()), common, bits.into());
                }
            });
        }
        nearest.settle();
        Ok(())
    }
}
