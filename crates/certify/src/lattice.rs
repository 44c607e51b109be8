//! A certificate of irreducibility over Q: short vectors in the dual of van Hoeij's lattice `[vH02]`.
//!
//! The knapsack that factors discards vectors as it goes, so its last basis proves nothing alone. Each short vector of
//! the dual lattice is by itself a linear equation that all true factors satisfy, and one reduction gives all of them.
//!
//! A column is a random linear combination of the coefficients of `f g' / g`, for the local factors `g`. A single
//! coefficient often fails to exclude some false subsets, while a combination very likely excludes what any of them
//! does. With `r` local factors the cost is one LLL in about `9 r / 8` dimensions, on columns with O(r^2) bits in all.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    hensel::lifted,
    poly::{Dense, PolyRing, division::quotient},
    sort::IndirectSort,
    with_residues,
};
use polyfac_factor::integer::{LiftError, lift};
use polyfac_lattice::{Parameters, reduce};
use polyfac_verify::format::Lattice;
use rand::Rng;

use super::{Failure, decimals, fixed_stream};

/// Each attempt has a quarter more bits than the last, and wider weights.
const ATTEMPTS: usize = 16;
/// Local factors for each column. More columns make the entries shorter and the lattice larger.
const FACTORS_PER_COLUMN: usize = 8;

/// `f` is primitive and irreducible, and has `count` distinct factors modulo `prime`.
pub(super) fn find(f: &[Integer], prime: u32, count: usize, cx: &Context) -> Result<Lattice, Failure> {
    let (degree, width, mut random) = (f.len() - 1, 1 + count / FACTORS_PER_COLUMN, fixed_stream());
    let dimension = (count + width) as f64;
    // LLL loses about 0.03 bits for each dimension, and the 1-norm is up to `sqrt(dimension)` times the 2-norm.
    let mut total_bits = 16.0 + dimension * (0.03 * dimension + dimension.log2() / 2.0 + 1.5);
    let coefficient_bound = degree * f.iter().map(Integer::magnitude).sum::<Integer>();
    for attempt in 0..ATTEMPTS {
        let (depth, range) = (total_bits as usize / width, 8i32 << attempt);
        let column = |_| (0..degree).map(|_| random.random_range(-range..=range)).collect();
        let columns: Vec<Vec<i32>> = (0..width).map(column).collect();
        let bits = (&coefficient_bound * degree * range).bits() + depth;
        cx.afford((count * degree) as f64 * (bits as f64 / 8.0 + 24.0))?;
        let precision = (bits as f64 / f64::from(prime).log2()) as usize + 1;

        let mut factors: Vec<_> = match lift(f, &prime.into(), precision, &cx.quiet()) {
            Ok(lifted) => lifted.factors.into_iter().map(|factor| factor.coefficients).collect(),
            Err(LiftError::Interrupted(cause)) => return Err(cause.into()),
            Err(_) => return Err(Failure::NotFound),
        };
        factors.sort_indirect_by(Ord::cmp);
        let modulus = Integer::from(prime).pow(precision);
        let vectors = short_vectors(&column_values(f, &factors, &columns, &modulus, cx)?, &modulus, depth, cx)?;
        if vectors.len() + 1 == count + width {
            let precision = u32::try_from(precision).map_err(|_| Interrupted::TooLarge)?;
            let [factors, vectors] = [factors, vectors].map(|rows| rows.iter().map(|row| decimals(row)).collect());
            return Ok(Lattice { prime, precision, factors, columns, vectors });
        }
        total_bits *= 1.25;
    }
    Err(Failure::NotFound)
}

/// For each local factor `g`, the value of each column on `f g' / g`.
fn column_values(
    f: &[Integer],
    factors: &[Vec<Integer>],
    columns: &[Vec<i32>],
    modulus: &Integer,
    cx: &Context,
) -> Result<Vec<Vec<Integer>>, Interrupted> {
    with_residues!(modulus, cx.tuning(), |ring| {
        let ring = Dense(ring);
        let f = ring.from_integers(f);
        cx.map(factors, |g| {
            cx.check()?;
            let g = ring.from_integers(g);
            let derivative = lifted(&ring, &ring.mul(&quotient(&ring, &f, &g), &ring.derivative(&g)));
            let value = |weights: &Vec<i32>| derivative.iter().zip(weights).map(|(c, w)| c * w).sum::<Integer>();
            Ok(columns.iter().map(|weights| value(weights).modulo(modulus)).collect())
        })
    })
}

/// The multipliers of those vectors of a reduced basis that the checker will find short, given that the bound of each
/// column is at most `modulus / 2^depth`. Only the leading bits of the values enter the lattice.
fn short_vectors(
    values: &[Vec<Integer>],
    modulus: &Integer,
    depth: usize,
    cx: &Context,
) -> Result<Vec<Vec<Integer>>, Interrupted> {
    let (count, width) = (values.len(), values[0].len());
    let guard = count.ilog2() as usize + 5;
    cx.afford(((count + width) as f64).powi(2) * (64.0 + depth as f64 / 4.0))?;
    let one = Integer::ONE << (depth + guard);
    let mut rows = vec![vec![Integer::ZERO; width + count]; count + width];
    for (i, row) in values.iter().enumerate() {
        rows[i][width + i] = one.clone();
        for (j, value) in row.iter().enumerate() {
            rows[count + j][width + i] = value * &one / modulus;
        }
    }
    (0..width).for_each(|j| rows[count + j][j] = Integer::ONE << guard);

    let size = |entries: &[Integer]| entries.iter().map(Integer::magnitude).sum::<Integer>();
    // Truncating the values changes each of the `count` entries by less than the 1-norm of the multipliers.
    let is_short = |row: &Vec<Integer>| size(row) + count * (size(&row[..width]) >> guard) < one;
    let short = reduce(rows, Parameters::default(), cx)?.into_iter().filter(is_short);
    Ok(short.map(|row| row[..width].iter().map(|entry| entry >> guard).collect()).collect())
}
