//! Horner's rule in fixed point, to a given absolute error.
//!
//! A rounding error at the coefficient of `x^k` is later multiplied by `z^k`. So the unit of the running value is
//! proportional to `1 / |z|^k`, and each step errs by less than three such units. The bound is a priori, so no error is
//! tracked, and the running value is only as long as it has to be.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};

use super::{
    point::{BYTES_PER_BIT, Point, shifted},
    wide::norm,
};

/// The bits of a digit. Sums of thousands of products of two fit 128 bits.
const DIGIT_BITS: i64 = 56;
/// A point with more digits than this is multiplied by subquadratic methods. An estimate.
const MOST_DIGITS: usize = 128;
/// The fractional bits of the point's logarithm.
const FRACTION_BITS: u32 = 32;

/// The real and the imaginary part of one digit. Each is signed, so that a small number has few.
type Digit = [i64; 2];

/// `f(z)`, with an error below `2^tolerance`.
pub fn evaluate(f: &[Integer], z: &Point, tolerance: f64, cx: &Context) -> Result<Point, Interrupted> {
    if z.is_zero() || f.len() < 2 {
        return Ok(Point::from(f.first().cloned().unwrap_or_default()));
    }
    let (wide, last_unit) = (z.wide(), (tolerance - (f.len() as f64).log2()).floor() as i64 - 2);
    let fraction = (norm(wide.parts).log2() * f64::from(1u32 << (FRACTION_BITS - 1))) as i128 + 2;
    let size = (i128::from(wide.exponent) << FRACTION_BITS) + fraction;
    let unit = |k: usize| last_unit + ((-size * k as i128) >> FRACTION_BITS) as i64;
    let longest = f.iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(k, c)| c.bits() as i64 - unit(k)).max();
    cx.afford(BYTES_PER_BIT * longest.unwrap_or(0) as f64)?;
    // From one step to the next the unit grows by this many bits, or by one more.
    let growth = (size >> FRACTION_BITS) as i64;
    let count = ((growth + 1 - z.exponent) as usize).div_ceil(DIGIT_BITS as usize);
    if count > cx.tuning().pick(MOST_DIGITS, 2) {
        let mut value = Point::default();
        for (k, c) in f.iter().enumerate().rev() {
            cx.check()?;
            value = value.times(z, cx.tuning()).rounded(unit(k));
            value.re += shifted(c, -unit(k));
        }
        return Ok(value);
    }
    let multiplier = digits(&z.rounded(growth + 1 - count as i64 * DIGIT_BITS), count);
    let (mut value, mut next, mut work) = (Vec::new(), Vec::new(), 1 << 20);
    for (k, c) in f.iter().enumerate().rev() {
        if work >= 1 << 20 {
            cx.check()?;
            work = 0;
        }
        step(&mut next, &value, &multiplier, unit(k) - unit(k + 1) == growth, c, unit(k));
        std::mem::swap(&mut value, &mut next);
        work += value.len() * count;
    }
    let [re, im] = [0, 1].map(|part| integer(value.iter().map(|digit| digit[part])));
    Ok(Point { re, im, exponent: last_unit })
}

/// `out = value multiplier + c / 2^unit`, with the product doubled on request. All digits of the multiplier are
/// fractional.
#[inline]
fn step(out: &mut Vec<Digit>, value: &[Digit], multiplier: &[Digit], doubled: bool, c: &Integer, unit: i64) {
    let (count, mut carry) = (multiplier.len(), [0i128; 2]);
    let own_len =
        if c.is_zero() { 0 } else { ((c.bits() as i64 - unit).max(0) as usize).div_ceil(DIGIT_BITS as usize) };
    out.clear();
    // A short product: the low columns that are left out add up to a tiny part of a unit.
    for column in count.saturating_sub(2)..=count + value.len().max(own_len) {
        let (first, mut sum) = ((column + 1).saturating_sub(value.len()), [0i128; 2]);
        for index in first..count.min(column + 1) {
            let ([a, b], [c, d]) = (value[column - index].map(i128::from), multiplier[index].map(i128::from));
            sum = [sum[0] + a * c - b * d, sum[1] + a * d + b * c];
        }
        let mut total = [0, 1].map(|part| carry[part] + if doubled { 2 * sum[part] } else { sum[part] });
        if (count..count + own_len).contains(&column) {
            total[0] += i128::from(digit_at(c, unit + (column - count) as i64 * DIGIT_BITS));
        }
        let digit = total.map(|total| (total as i64) << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS));
        carry = [0, 1].map(|part| (total[part] - i128::from(digit[part])) >> DIGIT_BITS);
        if column >= count {
            out.push(digit);
        }
    }
    while out.pop_if(|digit| *digit == [0; 2]).is_some() {}
}

/// The digit of `|a|` that starts at bit `start`, which may be negative, with the sign of `a`.
#[inline]
fn digit_at(a: &Integer, start: i64) -> i64 {
    let word = a.word_at(start.max(0) as usize) << (-start).clamp(0, DIGIT_BITS);
    let digit = word as i64 & ((1 << DIGIT_BITS) - 1);
    if a.is_negative() { -digit } else { digit }
}

/// The mantissas of `z`, which have at most `count` digits.
fn digits(z: &Point, count: usize) -> Vec<Digit> {
    (0..count as i64).map(|index| [&z.re, &z.im].map(|part| digit_at(part, index * DIGIT_BITS))).collect()
}

fn integer(digits: impl ExactSizeIterator<Item = i64>) -> Integer {
    let mut halves = [0, 1].map(|_| vec![0; digits.len() + 1]);
    for (digit, start) in digits.zip((0..).step_by(DIGIT_BITS as usize)) {
        let (limbs, wide) = (&mut halves[usize::from(digit < 0)], u128::from(digit.unsigned_abs()) << (start % 64));
        limbs[start / 64] |= wide as u64;
        limbs[start / 64 + 1] |= (wide >> 64) as u64;
    }
    Integer::from_limbs(&halves[0]) - Integer::from_limbs(&halves[1])
}
