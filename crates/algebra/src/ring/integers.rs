//! The ring Z. Polynomials are multiplied as packed integers (Kronecker substitution).

use polyfac_kernels::limbs::word_at;

use super::{Ring, Vectors, schoolbook};
use crate::{
    Integer, IntegerExt,
    bigint::long,
    tuning::{Crossovers, Rates, Tuning},
};

/// The integers.
#[derive(Clone, Copy, Debug)]
pub struct Integers(pub Tuning);

impl Ring for Integers {
    type Element = Integer;

    fn integer(&self, n: &Integer) -> Integer {
        n.clone()
    }
    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }
    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        long::mul(a, b, self.0)
    }
    fn inverse(&self, a: &Integer) -> Option<Integer> {
        (a.bits() == 1).then(|| a.clone())
    }
}

impl Vectors for Integers {
    type Word = Integer;

    #[inline]
    fn width(&self) -> usize {
        1
    }
    fn load(&self, words: &[Integer]) -> Integer {
        words[0].clone()
    }
    fn store(&self, element: Integer, words: &mut [Integer]) {
        words[0] = element;
    }
    fn tuning(&self) -> Tuning {
        self.0
    }
    fn crossovers(&self) -> Crossovers {
        self.0.multiword_crossovers(2)
    }
    fn rates(&self) -> Rates {
        self.0.multiword_rates(2)
    }

    fn add_vector(&self, a: &mut [Integer], b: &[Integer]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a += b);
    }

    fn sub_vector(&self, a: &mut [Integer], b: &[Integer]) {
        a.iter_mut().zip(b).for_each(|(a, b)| *a -= b);
    }

    fn cross(&self, a: &[Integer], b: &[Integer]) -> Integer {
        a.iter().zip(b.iter().rev()).fold(Integer::ZERO, |sum, (a, b)| sum + self.mul(a, b))
    }

    fn convolve(&self, out: &mut [Integer], start: usize, a: &[Integer], b: &[Integer]) {
        let shorter = a.len().min(b.len());
        if shorter < self.0.packing_len() {
            return schoolbook(self, out, start, a, b);
        }
        // A slot holds a coefficient of the product and its sign.
        let slot = height(a) + height(b) + shorter.ilog2() as usize + 2;
        let packed = pack(a, slot);
        let other = (!std::ptr::eq(a, b)).then(|| pack(b, slot));
        unpack(&self.mul(&packed, other.as_ref().unwrap_or(&packed)), slot, start, out);
    }
}

/// The most bits in a coefficient.
pub fn height(f: &[Integer]) -> usize {
    f.iter().map(Integer::bits).max().unwrap_or(0)
}

/// `f(2^slot)`, for coefficients that fit their slots.
fn pack(f: &[Integer], slot: usize) -> Integer {
    let mut parts = [(); 2].map(|()| vec![0u64; (f.len() * slot).div_ceil(64) + 1]);
    for (index, coefficient) in f.iter().enumerate() {
        let part = &mut parts[usize::from(coefficient.is_negative())][index * slot / 64..];
        for (k, &limb) in coefficient.limbs().iter().enumerate() {
            let shifted = u128::from(limb) << (index * slot % 64);
            part[k] |= shifted as u64;
            part[k + 1] |= (shifted >> 64) as u64;
        }
    }
    Integer::from_limbs(&parts[0]) - Integer::from_limbs(&parts[1])
}

/// The balanced digits in base `2^slot`, from number `start` on. Each is less than half the base in size.
fn unpack(packed: &Integer, slot: usize, start: usize, out: &mut [Integer]) {
    let (mut digit, limbs) = (vec![0; slot.div_ceil(64)], packed.limbs());
    let spare_bits = 64 * digit.len() - slot;
    for (out, index) in out.iter_mut().zip(start..) {
        // A slot's top bit is set iff the balanced digits up to it sum to a negative number, and so borrow from the
        // next.
        let negative = packed.test_bit((index + 1) * slot - 1);
        let borrowed = index > 0 && packed.test_bit(index * slot - 1);
        for (k, limb) in digit.iter_mut().enumerate() {
            *limb = word_at(&limbs, index * slot + 64 * k) ^ if negative { u64::MAX } else { 0 };
        }
        digit[slot.div_ceil(64) - 1] &= u64::MAX >> spare_bits;
        let size = Integer::from_limbs(&digit) + u8::from(negative != borrowed);
        *out = if negative == packed.is_negative() { size } else { -size };
    }
}
