//! Discrete logarithms of many elements at once.
//!
//! In a large subgroup of order `2^k` they are read off eight bits at a time (Pohlig and Hellman). Elsewhere `T`
//! logarithms below `R` take about `sqrt(R T)` baby steps and as many giant steps (Shanks).

use std::collections::HashMap;

use polyfac_algebra::{
    Context, Integer, IntegerExt,
    ring::Batch,
    sparse::values::{powers, random_unit},
};

use super::{Failure, Result, oracle::elements};

/// The subgroup is used if `k` is in this range, or can be cut down to it.
const SUBGROUP_BITS: std::ops::RangeInclusive<usize> = 24..=48;
const WINDOW_BITS: usize = 8;
const MOST_BABY_STEPS: u64 = 1 << 22;
/// The memory for a baby step in the hash table. An estimate, as is the next.
const ENTRY_BYTES: usize = 40;
/// A logarithm may take about as long as an evaluation: this many giant steps.
const GIANT_STEPS: f64 = 256.0;
/// The order of a random element is seldom more than this many bits shorter than that of the field.
const ORDER_SLACK_BITS: f64 = 8.0;

/// A base for discrete logarithms, and the choice of algorithm.
pub struct Logarithms<'a, F: Batch> {
    field: &'a F,
    pub base: F::Element,
    /// `k`, if the base has the order `2^k`.
    bits: Option<usize>,
}

impl<'a, F: Batch> Logarithms<'a, F> {
    /// A random base for logarithms up to `least`, or more.
    pub fn new(field: &'a F, least: u64, cx: &Context) -> Self {
        let (units, mut random) = (field.order() - Integer::ONE, cx.random());
        let k = (0..*SUBGROUP_BITS.end()).take_while(|&bit| !units.test_bit(bit)).count();
        if !SUBGROUP_BITS.contains(&k) || least >> k > 0 {
            return Self { field, base: random_unit(field, &mut random), bits: None };
        }
        loop {
            let base = field.pow(&random_unit(field, &mut random), &(&units >> k));
            if field.pow(&base, &(Integer::ONE << (k - 1))) != field.one() {
                return Self { field, base, bits: Some(k) };
            }
        }
    }

    /// The range in which `count` logarithms are cheap.
    pub fn reach(&self, count: usize) -> f64 {
        let steps = (count as f64 * GIANT_STEPS).min(MOST_BABY_STEPS as f64) * GIANT_STEPS;
        self.bits.map_or(steps.min((self.field.order().log2() - ORDER_SLACK_BITS).exp2()), |k| (k as f64).exp2())
    }

    /// The logarithm of each value. It is unlucky if one is not below `range`.
    pub fn of(&self, values: Vec<u64>, range: u64, cx: &Context) -> Result<Vec<u64>> {
        let logarithms = match self.bits {
            Some(k) => self.by_windows(values, k, cx)?,
            None => self.by_steps(&values, range, cx)?,
        };
        logarithms.iter().all(|&logarithm| logarithm < range).then_some(logarithms).ok_or(Failure::Unlucky)
    }

    fn by_windows(&self, mut values: Vec<u64>, k: usize, cx: &Context) -> Result<Vec<u64>> {
        let (field, width) = (self.field, self.field.width());
        let digits = self.table(&field.pow(&self.base, &(Integer::ONE << (k - WINDOW_BITS))), 1 << WINDOW_BITS);
        let (mut logarithms, mut copy) = (vec![0; values.len() / width], values.clone());
        for shift in (0..k).step_by(WINDOW_BITS) {
            cx.check()?;
            let (bits, mut top) = (WINDOW_BITS.min(k - shift), values.clone());
            for _ in shift + bits..k {
                copy.copy_from_slice(&top);
                field.mul_vector(&mut top, &copy);
            }
            let undo = powers(field, &field.pow(&self.base, &((1u64 << k) - (1 << shift)).into()), 1 << bits);
            for ((top, out), logarithm) in top.chunks_exact(width).zip(copy.chunks_mut(width)).zip(&mut logarithms) {
                let digit = digits.get(&key(top)).ok_or(Failure::Unlucky)? >> (WINDOW_BITS - bits);
                out.copy_from_slice(&undo[digit as usize * width..][..width]);
                *logarithm |= digit << shift;
            }
            field.mul_vector(&mut values, &copy);
        }
        Ok(logarithms)
    }

    fn by_steps(&self, values: &[u64], range: u64, cx: &Context) -> Result<Vec<u64>> {
        let (field, width) = (self.field, self.field.width());
        let steps = (range.saturating_mul((values.len() / width) as u64).isqrt()).clamp(1, range.min(MOST_BABY_STEPS));
        cx.afford(steps as f64 * (8 * width + ENTRY_BYTES) as f64)?;
        let (table, mut words) = (self.table(&self.base, steps as usize), vec![0; width]);
        let giant = field.inverse(&field.pow(&self.base, &steps.into())).expect("the base is a unit");
        let logarithm = |mut value: F::Element| {
            for (count, passed) in (0..range).step_by(steps as usize).enumerate() {
                if count % 1024 == 0 {
                    cx.check()?;
                }
                field.store(value.clone(), &mut words);
                if let Some(rest) = table.get(&key(&words)) {
                    return Ok(passed + rest);
                }
                value = field.mul(&value, &giant);
            }
            Err(Failure::Unlucky)
        };
        elements(field, values).map(logarithm).collect()
    }

    fn table(&self, base: &F::Element, len: usize) -> HashMap<u64, u64> {
        powers(self.field, base, len).chunks_exact(self.field.width()).map(key).zip(0..).collect()
    }
}

/// A hash of an element, injective on one word. A collision gives a wrong candidate, which the identity test rejects.
fn key(words: &[u64]) -> u64 {
    words.iter().fold(0, |key: u64, word| key.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(*word))
}
