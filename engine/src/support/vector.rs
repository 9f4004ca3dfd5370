//! The few places where a processor's own instructions pay. Each has a portable counterpart.
#![allow(unsafe_code)]

/// Runs `work` compiled for the widest vectors that this processor has. Only what is inlined into
/// it profits, so its loops are `#[inline(always)]`.
#[inline]
pub fn with_wide_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has just been seen to have these features.
        return unsafe { wide(work) };
    }
    work()
}

/// Asks for the start of `words` to be brought into the cache, without waiting for it.
#[inline]
pub fn prefetch(words: &[u32]) {
    const WORDS_PER_LINE: usize = 16;
    const LINES: usize = 8;
    for word in words.iter().step_by(WORDS_PER_LINE).take(LINES).chain(words.last()) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 processor has SSE, and a prefetch reads nothing.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(word).cast());
        }
        #[cfg(not(target_arch = "x86_64"))]
        std::hint::black_box(*word);
    }
}

/// A bit for each of at most 64 words that has `value` under `mask`.
#[inline]
pub fn words_with(words: &[u32], mask: u32, value: u32) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(&last) = words.last_chunk::<4>() {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 processor has SSE2.
        let four = |four: [u32; 4]| unsafe {
            let masked = _mm_and_si128(bytemuck::cast(four), _mm_set1_epi32(mask as i32));
            let equal = _mm_cmpeq_epi32(masked, _mm_set1_epi32(value as i32));
            _mm_movemask_ps(_mm_castsi128_ps(equal)) as u64
        };
        let whole = words.as_chunks().0.iter().rev().fold(0, |bits, &it| bits << 4 | four(it));
        return whole | four(last) << (words.len() - 4);
    }
    words_one_by_one(words, mask, value)
}

fn words_one_by_one(words: &[u32], mask: u32, value: u32) -> u64 {
    words.iter().rev().fold(0, |bits, word| bits << 1 | u64::from(word & mask == value))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_find_the_same_words_at_every_length() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..=64 {
            let words: Vec<_> = (0..length).map(|_| rng.u32(..)).collect();
            let (mask, value) = (0x8000_0001, 0x8000_0000);
            assert_eq!(words_with(&words, mask, value), words_one_by_one(&words, mask, value));
        }
    }
}
