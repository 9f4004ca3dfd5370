//! The records of one stripe that are in a set, as bytes that are read in place.
//!
//! A dense set is its bitmap. A sparse one is shorter than that: the number of its members (`u16`),
//! a width (`u8`), and the gaps between the members as Rice codes of that width, which come within
//! a few percent of the entropy. The empty set has no bytes.

use crate::support::bits;

/// Decoding is slower than a bitmap, so it has to save at least this share of the room.
const WORTH_CODING: f64 = 0.2;

/// Appends the set whose bitmap is `words`.
pub(super) fn encode(words: &[u64], may_code: bool, out: &mut Vec<u8>) {
    let count = members(words);
    if count == 0 {
        return;
    }
    let start = out.len();
    if may_code && count < 64 * words.len() / 4 {
        let mean_gap = (64 * words.len() - count) / count;
        encode_gaps(words, count as u16, mean_gap.ilog2(), out);
        if ((out.len() - start) as f64) < (1.0 - WORTH_CODING) * size_of_val(words) as f64 {
            return;
        }
    }
    out.truncate(start);
    out.extend(bytemuck::cast_slice(words));
}

fn encode_gaps(words: &[u64], count: u16, width: u32, out: &mut Vec<u8>) {
    out.extend(count.to_le_bytes());
    out.push(width as u8);
    let (start, mut bit, mut next) = (out.len(), 0, 0);
    let most_bits = ((64 * words.len()) >> width) + usize::from(count) * (1 + width as usize);
    out.resize(start + most_bits / 8 + 9, 0);
    // The bits of the last byte that has any, which the next code may share.
    let (mut last_byte, mut shared) = (0, 0);
    for member in ones(words) {
        let gap = member - next;
        // The high part of the gap in zeros, a one, and then its low bits.
        bit += gap >> width;
        let kept = if bit / 8 == last_byte { shared } else { 0 };
        let code = kept | (1 | (gap as u64 & ((1 << width) - 1)) << 1) << (bit % 8);
        out[start + bit / 8..][..8].copy_from_slice(&code.to_le_bytes());
        let end = bit + 1 + width as usize;
        (last_byte, shared) = (end / 8, code >> (8 * (end / 8 - bit / 8)));
        (bit, next) = (end, member + 1);
    }
    out.truncate(start + bit.div_ceil(8));
}

/// Adds the members of an encoded set to a bitmap.
#[inline(always)]
pub(super) fn add_to(words: &mut [u64], set: &[u8]) {
    if set.len() == size_of_val(words) {
        words.iter_mut().zip(dense(set)).for_each(|(word, other)| *word |= other);
    } else if let [low, high, width, codes @ ..] = set {
        let (width, mut bit, mut member) = (u32::from(*width % 32), 0, 0);
        for _ in 0..u16::from_le_bytes([*low, *high]) {
            let mut window = peek(codes, bit);
            while window as u32 == 0 && bit < 8 * codes.len() {
                (bit, member) = (bit + 32, member + (32 << width));
                window = peek(codes, bit);
            }
            let zeros = window.trailing_zeros() % 32;
            member +=
                (zeros as usize) << width | (window >> (zeros + 1)) as usize & ((1 << width) - 1);
            if let Some(word) = words.get_mut(member / 64) {
                *word |= 1 << (member % 64);
            }
            (bit, member) = (bit + (zeros + 1 + width) as usize, member + 1);
        }
    }
}

/// The words of a set that is stored as its bitmap.
#[inline(always)]
pub(super) fn dense(set: &[u8]) -> impl Iterator<Item = u64> {
    set.as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes))
}

/// At least 57 bits from `bit` on, with zeros past the end.
#[inline(always)]
fn peek(bytes: &[u8], bit: usize) -> u64 {
    let rest = bytes.get(bit / 8..).unwrap_or_default();
    let word = rest.first_chunk().map_or_else(
        || rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        |&chunk| u64::from_le_bytes(chunk),
    );
    word >> (bit % 8)
}

#[inline(always)]
pub(super) fn members(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

pub(super) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(at, &word)| bits(word).map(move |bit| 64 * at + bit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_every_density_come_back() {
        let mut rng = fastrand::Rng::with_seed(5);
        for words in [1, 2, 9, 1024] {
            for count in [0, 1, 2, 10, 100, 1_000, 8_000, 15_000, 200_000] {
                // Crowding the members at the end makes the first gap far longer than the rest.
                for least in [0, 60 * words] {
                    let mut set = vec![0_u64; words];
                    for member in (0..count).map(|_| rng.usize(least..64 * words)) {
                        set[member / 64] |= 1 << (member % 64);
                    }
                    let (mut bytes, mut decoded) = (Vec::new(), vec![0; words]);
                    encode(&set, true, &mut bytes);
                    add_to(&mut decoded, &bytes);
                    assert_eq!(decoded, set);
                    assert!(bytes.len() <= (8 * words).min(3 + 3 * members(&set)));
                }
            }
        }
    }
}
