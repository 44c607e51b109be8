//! All that this crate assumes of its target: the clock, and the width of the words of big integers.

use std::ops::Deref;
pub use std::time::Instant;

use smallvec::SmallVec;

/// Whether a deadline was set and has passed. Without one the clock is never read: on `wasm32-unknown-unknown` that
/// would panic.
#[inline]
pub(crate) fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// The 64-bit limbs of an integer: a plain slice on a 64-bit target, and a copy on a 32-bit one. Portable code borrows
/// it, as in `f(&n.limbs())`.
pub type Limbs<'a> = <dashu_int::Word as Word>::Limbs<'a>;

/// A word of `dashu`. Its `force_bits = "64"` is no way round 32-bit words: it does not compile with 32-bit pointers.
pub trait Word: Sized + 'static {
    /// See [`Limbs`].
    type Limbs<'a>: Deref<Target = [u64]>;

    /// The limbs of the number with these words, lowest first.
    fn join(words: &[Self]) -> Self::Limbs<'_>;
    /// The words of the number with these limbs.
    fn split(limbs: &[u64]) -> impl Deref<Target = [Self]>;
}

impl Word for u64 {
    type Limbs<'a> = &'a [u64];

    #[inline]
    fn join(words: &[u64]) -> &[u64] {
        words
    }
    #[inline]
    fn split(limbs: &[u64]) -> impl Deref<Target = [u64]> {
        limbs
    }
}

impl Word for u32 {
    type Limbs<'a> = SmallVec<[u64; 4]>;

    fn join(words: &[u32]) -> Self::Limbs<'_> {
        words.chunks(2).map(|pair| pair.iter().rfold(0, |limb, &word| limb << 32 | u64::from(word))).collect()
    }
    fn split(limbs: &[u64]) -> impl Deref<Target = [u32]> {
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect::<SmallVec<[u32; 8]>>()
    }
}

#[cfg(test)]
mod tests {
    use super::Word;

    #[test]
    fn half_words_pair_up() {
        assert_eq!(*u32::join(&[1, 2, 3]), [2 << 32 | 1, 3]);
        assert_eq!(*u32::split(&[2 << 32 | 1, 3]), [1, 2, 3, 0]);
    }
}
