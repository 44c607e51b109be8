//! The minimal polynomial of a number that is known to some digits, by lattice reduction `[KLL88]`.
//!
//! A polynomial with a root in the disc is a short vector in a lattice made of the rounded powers of its centre. Some
//! vector is always short, so a candidate of degree `d` and height `h` is accepted only if `(2 h + 1)^(d + 1)` is far
//! below `1 / radius`. The digits of a complex number count once and not twice: on a rational line or circle, one part
//! is matched for free. The precision and the degree both start small, which keeps the cost near that of the answer.

use std::f64::consts::LOG2_10;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer_poly::{IntPoly, make_primitive},
    ring::height,
};
use polyfac_lattice::{Parameters, reduce};

use super::{cluster::derivatives, horner::evaluate, point::Point};
use crate::integer;

/// The bits by which the precision must exceed `(d + 1) log2(2 h + 1)`.
const MARGIN_BITS: f64 = 16.0;
/// The bits of the first lattices.
const FIRST_BITS: f64 = 160.0;
/// The memory for an entry of a lattice, without its digits. An estimate.
const ENTRY_BYTES: f64 = 100.0;

/// What the digits show.
#[derive(Clone, Debug, PartialEq)]
pub enum Relation {
    /// An irreducible polynomial with a root in the disc.
    Found {
        /// Primitive, with a positive leading coefficient.
        polynomial: IntPoly,
        /// The decimal digits of precision beyond those that some polynomial of this size would match by chance.
        spare_digits: usize,
    },
    /// No polynomial up to this degree and height has one. The degree may be zero.
    Excluded {
        /// The degree.
        degree: usize,
        /// The bound on the coefficients.
        height: Integer,
    },
}

/// The disc of radius `2^radius` that holds the number or its inverse, with `|center| <= 1` up to rounding.
struct Disc {
    center: Point,
    radius: f64,
}

/// Searches up to degree `most`, for a number within one unit of each part of `parts * 10^exponent`.
pub fn relation(parts: &[Integer; 2], exponent: i64, most: usize, cx: &Context) -> Result<Relation, Interrupted> {
    let whole = Point { re: parts[0].clone(), im: parts[1].clone(), exponent: 0 };
    let mut answer = Relation::Excluded { degree: 0, height: Integer::ZERO };
    // A polynomial with the root `z` has a height of about `max(|z|, 1 / |z|)` or more, which the precision must
    // exceed.
    let significant = whole.size();
    if significant < (significant + exponent as f64 * LOG2_10).abs() + 4.0 {
        return Ok(answer);
    }
    let power = Integer::from(10).pow(exponent.unsigned_abs() as usize);
    let (mut above, mut below) = match exponent {
        ..0 => (whole, Point::from(power)),
        _ => (whole.times(&power.into(), cx.tuning()), Point::from(Integer::ONE)),
    };
    let mut radius = exponent as f64 * LOG2_10 + if parts[1].is_zero() { 0.1 } else { 0.6 };
    let inverted = above.size() > below.size();
    if inverted {
        radius -= 2.0 * (above.size() - below.size()) + (1.0 - (1.0 - significant).exp2()).log2();
        std::mem::swap(&mut above, &mut below);
    }
    let center = above.over(&below, radius.floor() as i64 - 8, cx.tuning());
    let disc = Disc { center, radius };
    let mut bits = 0.0;
    while bits < -radius {
        bits = f64::max(2.0 * bits, FIRST_BITS).min(-radius);
        let last = most.min((bits / if bits < -radius { 4.0 } else { 1.6 }) as usize);
        let growing =
            std::iter::successors(Some(1usize), |degree| Some(degree + (1 << degree.ilog2().saturating_sub(1))));
        for degree in growing.take_while(|&degree| degree < last).chain((last > 0).then_some(last)) {
            cx.report("searching for a relation", degree, last);
            let rows = reduce(disc.lattice(degree, bits, cx)?, Parameters::default(), &cx.quiet())?;
            if let Some((mut polynomial, spare)) = disc.best_factor(rows[0][..=degree].to_vec(), cx)? {
                if inverted {
                    polynomial.reverse();
                    make_primitive(&mut polynomial);
                }
                return Ok(Relation::Found { polynomial, spare_digits: (spare / LOG2_10) as usize });
            }
            let height = least_orthogonal_size(&rows) - (2.0 * (degree + 1) as f64).log2() - 0.1;
            if bits == -radius && height >= 0.0 {
                answer = Relation::Excluded { degree, height: Integer::ONE << height as usize };
            }
        }
    }
    Ok(answer)
}

impl Disc {
    /// The powers are scaled so that, for every number in the disc, each entry is right to one unit. A relation of
    /// height `h` is then a vector no longer than `2 h (degree + 1)`.
    fn lattice(&self, degree: usize, bits: f64, cx: &Context) -> Result<Vec<Vec<Integer>>, Interrupted> {
        cx.afford((degree as f64 + 3.0).powi(2) * (ENTRY_BYTES + bits / degree as f64) + degree as f64 * bits)?;
        let scale = (bits - (4.0 * degree as f64).log2() - 2.0 * degree as f64 * self.radius.exp2()).floor() as i64;
        let (unit, mut rows) = (-scale - 32, Vec::new());
        let (z, mut power) = (self.center.rounded(unit), Point::from(Integer::ONE).rounded(unit));
        for index in 0..=degree {
            cx.check()?;
            let parts = [&power.re, &power.im].map(|part| (part + (1u64 << 31)) >> 32);
            rows.push((0..=degree).map(|k| Integer::from(u8::from(k == index))).chain(parts).collect());
            power = power.times(&z, cx.tuning()).rounded(unit);
        }
        Ok(rows)
    }

    /// An irreducible factor of `f` that passes the margin and a first-order test for a root in the disc, and its spare
    /// bits.
    fn best_factor(&self, mut f: IntPoly, cx: &Context) -> Result<Option<(IntPoly, f64)>, Interrupted> {
        while f.pop_if(|c| c.is_zero()).is_some() {}
        for factor in integer::factor(&f, &cx.quiet())?.factors.into_iter().map(|factor| factor.coefficients) {
            let height = factor.iter().map(Integer::magnitude).max().unwrap_or_default();
            let spare = -self.radius - factor.len() as f64 * ((height << 1usize) + Integer::ONE).log2();
            if spare > MARGIN_BITS && !factor[0].is_zero() && self.is_near_root(&factor, cx)? {
                return Ok(Some((factor, spare)));
            }
        }
        Ok(None)
    }

    fn is_near_root(&self, f: &[Integer], cx: &Context) -> Result<bool, Interrupted> {
        let slope = evaluate(&derivatives(f).nth(1).unwrap_or_default(), &self.center, self.radius, cx)?.size();
        Ok(slope.is_finite()
            && evaluate(f, &self.center, slope + self.radius - 8.0, cx)?.size() < slope + self.radius + 0.1)
    }
}

/// `log2` of the least Gram-Schmidt norm of a reduced basis: a lower bound for every non-zero vector of the lattice.
fn least_orthogonal_size(rows: &[Vec<Integer>]) -> f64 {
    let (mut done, mut least) = (Vec::<Vec<f64>>::new(), f64::INFINITY);
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for row in rows {
        let scale = height(row) as i64;
        let double = |c: &Integer| Point::from(c.clone()).wide().in_units(scale, 0)[0];
        let mut row: Vec<f64> = row.iter().map(double).collect();
        for unit in done.iter().chain(&done) {
            let share = dot(&row, unit);
            row.iter_mut().zip(unit).for_each(|(c, u)| *c -= share * u);
        }
        let length = dot(&row, &row).sqrt();
        least = least.min(length.log2() + scale as f64);
        done.push(row.into_iter().map(|c| c / length).collect());
    }
    least
}
