//! Natural numbers as slices of 64-bit limbs, lowest first, for moduli of a few words.

use std::cmp::Ordering;

use crate::word::Modulus;

/// `a += b`, where `a` is at least as long. Returns the carry.
#[inline(always)]
pub fn add_assign(a: &mut [u64], b: &[u64]) -> bool {
    ripple(a, b, u64::overflowing_add)
}

/// `a -= b`, where `a` is at least as long. Returns the borrow.
#[inline(always)]
pub fn sub_assign(a: &mut [u64], b: &[u64]) -> bool {
    ripple(a, b, u64::overflowing_sub)
}

#[inline(always)]
fn ripple(a: &mut [u64], b: &[u64], operation: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    let (low, high) = a.split_at_mut(b.len());
    let mut carry = false;
    for (a, &b) in low.iter_mut().zip(b) {
        let (partial, first) = operation(*a, b);
        let (result, second) = operation(partial, carry.into());
        (*a, carry) = (result, first | second);
    }
    for a in high {
        if !carry {
            break;
        }
        (*a, carry) = operation(*a, 1);
    }
    carry
}

/// Compares numbers of one length.
#[inline(always)]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.iter().rev().cmp(b.iter().rev())
}

/// `a += b times`, over the length of `b`. Returns the carry.
#[inline(always)]
pub fn add_multiple(a: &mut [u64], b: &[u64], times: u64) -> u64 {
    a.iter_mut().zip(b).fold(0, |carry, (a, &b)| {
        let sum = u128::from(b) * u128::from(times) + u128::from(*a) + u128::from(carry);
        *a = sum as u64;
        (sum >> 64) as u64
    })
}

/// `sum += a b`. `sum` is longer than both together, and does not overflow.
#[inline(always)]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut overflow = 0;
    for (row, &times) in b.iter().enumerate() {
        let (low, high) = sum[row..].split_at_mut(a.len());
        let top = u128::from(add_multiple(low, a, times)) + u128::from(high[0]) + overflow;
        (high[0], overflow) = (top as u64, top >> 64);
    }
    add_assign(&mut sum[a.len() + b.len()..], &[overflow as u64]);
}

/// `sum += a b`, as far as `sum` reaches. Columns keep the carries in registers, which pays on long operands.
pub fn add_product_by_columns(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b, mut carry) = (trimmed(a), trimmed(b), 0u128);
    let (columns, rest) = sum.split_at_mut(sum.len().min(a.len() + b.len()));
    for (k, limb) in columns.iter_mut().enumerate() {
        let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        let (mut low, mut high) = (carry + u128::from(*limb), 0u64);
        for (&a, &b) in a[first..end].iter().zip(b[k + 1 - end..k + 1 - first].iter().rev()) {
            let overflow;
            (low, overflow) = low.overflowing_add(u128::from(a) * u128::from(b));
            high += u64::from(overflow);
        }
        (*limb, carry) = (low as u64, low >> 64 | u128::from(high) << 64);
    }
    if !rest.is_empty() {
        add_assign(rest, &[carry as u64]);
    }
}

/// Without leading zeros.
#[inline(always)]
pub fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

/// Divides `a` by a word in place, and returns the remainder.
pub fn divide_by_word(a: &mut [u64], divisor: &Modulus) -> u64 {
    a.iter_mut().rfold(0, |rest, limb| {
        let (quotient, rest) = divisor.divide(u128::from(rest) << 64 | u128::from(*limb));
        *limb = quotient;
        rest
    })
}

/// The 64 bits of `a` from bit `start` on, with zeros beyond its end.
#[inline(always)]
pub fn word_at(a: &[u64], start: usize) -> u64 {
    let limb = |index: usize| a.get(index).copied().unwrap_or(0);
    join(limb(start / 64), limb(start / 64 + 1), start % 64)
}

/// The 64 bits of two limbs from bit `start < 64` on.
#[inline(always)]
pub(crate) fn join(low: u64, high: u64, start: usize) -> u64 {
    low >> start | high << 1 << (63 - start)
}

/// A divisor, prepared for schoolbook division.
#[derive(Clone, Debug)]
pub struct Divisor {
    limbs: Vec<u64>,
    /// `2^(64 n) - divisor`: adding its multiples subtracts the divisor's.
    negated: Vec<u64>,
    shift: usize,
    /// The top 128 bits: as a modulus, and the word after it.
    top: Modulus,
    next: u64,
}

impl Divisor {
    /// `limbs` are at least two, and the last is not zero.
    pub fn new(limbs: &[u64]) -> Self {
        let (n, shift) = (limbs.len(), limbs[limbs.len() - 1].leading_zeros() as usize);
        let mut negated = vec![0; n];
        sub_assign(&mut negated, limbs);
        let (top, next) = (shifted(limbs, n - 1, shift), shifted(limbs, n - 2, shift));
        Self { limbs: limbs.to_vec(), negated, shift, top: Modulus::new(top), next }
    }

    /// The divisor.
    #[inline(always)]
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// Leaves the remainder in the first `n` limbs of `a` and the quotient above them, where `n` is the divisor's
    /// length. The top `n` limbs of `a` must be less than the divisor: a last limb of zero ensures it.
    #[inline(always)]
    pub fn divide(&self, a: &mut [u64], n: usize) {
        let (limbs, negated) = (&self.limbs[..n], &self.negated[..n]);
        for start in (0..a.len() - n).rev() {
            let window = &mut a[start..][..n + 1];
            let (high, middle) = (shifted(window, n, self.shift), shifted(window, n - 1, self.shift));
            if high == 0 && middle < self.top.value() {
                continue;
            }
            // Knuth's estimate from three limbs by two: right, or one too large.
            let (mut quotient, mut rest) = if high < self.top.value() {
                let (quotient, rest) = self.top.divide(u128::from(high) << 64 | u128::from(middle));
                (quotient, u128::from(rest))
            } else {
                (u64::MAX, u128::from(middle) + u128::from(high))
            };
            let low = shifted(window, n - 2, self.shift);
            while rest >> 64 == 0 && u128::from(quotient) * u128::from(self.next) > (rest << 64 | u128::from(low)) {
                (quotient, rest) = (quotient - 1, rest + u128::from(self.top.value()));
            }
            let carry = add_multiple(window, negated, quotient);
            if window[n].wrapping_add(carry) != quotient {
                add_assign(&mut window[..n], limbs);
                quotient -= 1;
            }
            window[n] = quotient;
        }
    }
}

/// Limb `index` of `a` shifted left by less than a limb.
#[inline(always)]
fn shifted(a: &[u64], index: usize, shift: usize) -> u64 {
    let below = if index == 0 { 0 } else { a[index - 1] };
    ((u128::from(a[index]) << 64 | u128::from(below)) << (shift & 63) >> 64) as u64
}
