//! Between big integers and `f64`: leading bits, digits, and the product of a small matrix by a big one.
//!
//! For the product each big column is cut into columns of digits, short enough that their `f64` product with the
//! small matrix is exact, and the carries are made afterwards. That is one matrix product instead of a big-integer
//! operation for each term.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};
use polyfac_kernels::float::Matrix;

use crate::{dense, thresholds::LEAST_DIGIT_BITS};

/// The `length < 64` bits of `|value|` from bit `start` up.
pub(crate) fn bit_field(value: &Integer, start: usize, length: usize) -> u64 {
    value.word_at(start) & ((1 << length) - 1)
}

/// `value / 2^shift`, which must be below 2^900, with a relative error below `EPSILON`; zero if it is below 2^-900.
pub(crate) fn scaled(value: &Integer, shift: isize) -> f64 {
    let start = value.bits().saturating_sub(63);
    let exponent = start as isize - shift;
    if exponent < -963 {
        return 0.0;
    }
    with_sign_of(value, bit_field(value, start, 63)) * f64::from_bits(((1023 + exponent) as u64) << 52)
}

fn with_sign_of(value: &Integer, magnitude: u64) -> f64 {
    if value.is_negative() { -(magnitude as f64) } else { magnitude as f64 }
}

/// The most bits of an entry in each column. There must be a row.
pub(crate) fn column_bits(rows: &[Vec<Integer>]) -> Vec<usize> {
    let mut bits = vec![0; rows[0].len()];
    for row in rows {
        bits.iter_mut().zip(row).for_each(|(most, entry)| *most = entry.bits().max(*most));
    }
    bits
}

/// `transform * rows`, for a square matrix of integers below 2^53.
pub(crate) fn multiply(
    transform: &Matrix,
    rows: &[Vec<Integer>],
    cx: &Context,
) -> Result<Vec<Vec<Integer>>, Interrupted> {
    let weight = dense::height(transform, cx) as u128 * rows.len() as u128;
    let digit_bits = 52usize.saturating_sub(weight.max(1).ilog2() as usize + 1);
    if digit_bits < LEAST_DIGIT_BITS {
        return multiply_plainly(transform, rows, cx);
    }
    let mut end = 0;
    let mut spans = Vec::new();
    for bits in column_bits(rows) {
        spans.push(end..end + bits.div_ceil(digit_bits));
        end += bits.div_ceil(digit_bits);
    }
    let mut digits = Matrix::zero(rows.len(), end);
    for (i, row) in rows.iter().enumerate() {
        for (entry, span) in row.iter().zip(&spans) {
            for (place, digit) in digits[i][span.clone()].iter_mut().enumerate() {
                *digit = with_sign_of(entry, bit_field(entry, place * digit_bits, digit_bits));
            }
        }
    }
    let mut limbs = Vec::new();
    let product = dense::product(transform, &digits, cx)?;
    let join_row = |row: &[f64]| spans.iter().map(|span| join(&row[span.clone()], digit_bits, &mut limbs)).collect();
    Ok(product.iter().map(join_row).collect())
}

/// The same product, term by term.
pub(crate) fn multiply_plainly(
    transform: &Matrix,
    rows: &[Vec<Integer>],
    cx: &Context,
) -> Result<Vec<Vec<Integer>>, Interrupted> {
    let combine = |factors: &[f64]| {
        cx.check()?;
        let entry = |j: usize| factors.iter().zip(rows).map(|(&factor, row)| &row[j] * factor as i64).sum();
        Ok((0..rows[0].len()).map(entry).collect())
    };
    transform.iter().map(combine).collect()
}

/// `sum(digits[i] * 2^(i * digit_bits))` for signed digits below 2^53. `limbs` is scratch space.
fn join(digits: &[f64], digit_bits: usize, limbs: &mut Vec<u64>) -> Integer {
    limbs.clear();
    // The sum so far is `limbs + 2^(64 limbs.len()) * top`.
    let (mut top, mut place) = (0i128, 0);
    for &digit in digits {
        if place >= 64 {
            limbs.push(top as u64);
            (top, place) = (top >> 64, place - 64);
        }
        top += i128::from(digit as i64) << place;
        place += digit_bits;
    }
    if limbs.is_empty() { top.into() } else { (Integer::from(top) << (64 * limbs.len())) + Integer::from_limbs(limbs) }
}
