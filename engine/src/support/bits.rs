//! Sets of numbers as bits.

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
