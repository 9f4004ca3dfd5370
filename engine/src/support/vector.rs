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

/// Asks for the start and the end of `bytes` to be brought into the cache, without waiting for it.
#[inline(always)]
pub fn prefetch(bytes: &[u8]) {
    for at in [0, bytes.len() / 2, bytes.len().saturating_sub(1)] {
        prefetch_line(bytes, at);
    }
}

/// The same for the start of one item, which may lie past the end.
#[inline(always)]
pub fn prefetch_line<T: Copy>(items: &[T], at: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch reads nothing.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(at).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::hint::black_box(items.get(at).copied());
}

/// A bit for each of 16 words that has `value` under `mask`.
#[inline(always)]
pub fn sixteen_with(words: &[u32; 16], mask: u32, value: u32) -> u16 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE2.
    return unsafe {
        use std::arch::x86_64::*;
        let (mask, value) = (_mm_set1_epi32(mask as i32), _mm_set1_epi32(value as i32));
        let [a, b, c, d]: [__m128i; 4] = bytemuck::cast(*words);
        let equal = |four| _mm_cmpeq_epi32(_mm_and_si128(four, mask), value);
        let halves = (_mm_packs_epi32(equal(a), equal(b)), _mm_packs_epi32(equal(c), equal(d)));
        _mm_movemask_epi8(_mm_packs_epi16(halves.0, halves.1)) as u16
    };
    #[cfg(not(target_arch = "x86_64"))]
    return words_one_by_one(words, mask, value) as u16;
}

/// A bit for each of 16 numbers that is `wanted`.
#[inline(always)]
pub fn sixteen_equal(numbers: &[u16; 16], wanted: u16) -> u16 {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE2.
    return unsafe {
        use std::arch::x86_64::*;
        let [low, high]: [__m128i; 2] = bytemuck::cast(*numbers);
        let equal = |eight| _mm_cmpeq_epi16(eight, _mm_set1_epi16(wanted as i16));
        _mm_movemask_epi8(_mm_packs_epi16(equal(low), equal(high))) as u16
    };
    #[cfg(not(target_arch = "x86_64"))]
    return numbers.iter().rfold(0, |bits, &number| bits << 1 | u16::from(number == wanted));
}

/// Pushes an item if it is wanted. Unlike an `if`, this takes no branch that could be mispredicted.
#[inline(always)]
pub fn push_if<T: Copy>(items: &mut Vec<T>, item: T, is_wanted: bool) {
    items.push(item);
    items.truncate(items.len() - usize::from(!is_wanted));
}

/// Pushes `owner` with each of `count` numbers from `first` on. Up to four take no branch, so a
/// loop over the arcs of many nodes becomes one flat loop over such pairs.
#[inline(always)]
pub fn push_range(pairs: &mut Vec<[u32; 2]>, owner: u32, first: u32, count: u32) {
    let end = pairs.len() + count as usize;
    pairs.extend_from_slice(&[0, 1, 2, 3].map(|it| [owner, first + it]));
    if count > 4 {
        pairs.extend((4..count).map(|it| [owner, first + it]));
    }
    pairs.truncate(end);
}

/// Appends what `make` gives for each source and says is wanted, without any branch.
#[inline(always)]
pub fn extend_where<S, T: Copy>(items: &mut Vec<T>, sources: &[S], make: impl Fn(&S) -> (T, bool)) {
    items.reserve(sources.len());
    let (before, room, mut kept) = (items.len(), items.spare_capacity_mut(), 0);
    for source in sources {
        let (item, is_wanted) = make(source);
        room[kept].write(item);
        kept += usize::from(is_wanted);
    }
    // SAFETY: `kept` has passed a place only after that was written.
    unsafe { items.set_len(before + kept) };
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
            if let Some(sixteen) = words.first_chunk() {
                let wanted = words_one_by_one(sixteen, mask, value) as u16;
                assert_eq!(sixteen_with(sixteen, mask, value), wanted);
                let numbers = sixteen.map(|word| u16::from(word & mask == value) << 15);
                assert_eq!(sixteen_equal(&numbers, 1 << 15), wanted);
            }
        }
    }
}
