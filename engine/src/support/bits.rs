//! Sets of numbers as bits, and bits that look random.

use roaring::RoaringBitmap;

/// The places of the bits that are set, ascending.
#[inline]
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// The set of some numbers, which is made faster if they ascend.
pub fn bitmap_of(numbers: impl Iterator<Item = u32> + Clone) -> RoaringBitmap {
    RoaringBitmap::from_sorted_iter(numbers.clone()).unwrap_or_else(|_| numbers.collect())
}

/// The finaliser of SplitMix64, in which every bit of `word` has a say in every bit of the result.
#[inline]
pub fn mixed(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}
