//! Musser's degree sets: the degree of a factor over Z is a subset sum of the degrees of the factors modulo each prime.

use smallvec::SmallVec;

/// A set of degrees from zero to that of the polynomial, as bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DegreeSet(SmallVec<[u64; 2]>);

impl DegreeSet {
    /// The multiples of `step` up to `degree`.
    pub fn multiples(step: usize, degree: usize) -> Self {
        let mut words = SmallVec::from_elem(0, degree / 64 + 1);
        (0..=degree).step_by(step).for_each(|d| words[d / 64] |= 1 << (d % 64));
        Self(words)
    }

    /// Intersects the set with the subset sums of `degrees`.
    pub fn restrict(&mut self, degrees: impl Iterator<Item = usize>) {
        let mut sums: SmallVec<[u64; 2]> = SmallVec::from_elem(0, self.0.len());
        sums[0] = 1;
        for degree in degrees {
            let (words, bits) = (degree / 64, degree % 64);
            for index in (words..sums.len()).rev() {
                let below = if index > words { sums[index - words - 1] } else { 0 };
                sums[index] |= ((u128::from(sums[index - words]) << 64 | u128::from(below)) << bits >> 64) as u64;
            }
        }
        self.0.iter_mut().zip(sums).for_each(|(word, sums)| *word &= sums);
    }

    /// The intersection with the bit mask `bits`, for a set whose degrees are below 64.
    pub fn narrowed(&self, bits: u64) -> Self {
        Self(SmallVec::from_slice(&[self.0[0] & bits]))
    }

    /// Whether a factor may have this degree.
    pub fn contains(&self, degree: usize) -> bool {
        self.0[degree / 64] >> (degree % 64) & 1 == 1
    }

    /// How many degrees a proper factor may have.
    pub fn proper(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum::<usize>() - 2
    }
}
