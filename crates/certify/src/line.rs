//! A line on which a polynomial in several variables stays irreducible, in characteristic zero.
//!
//! By Hilbert's theorem most lines do. Over Q the line runs along the variable of least degree, which gives the
//! smallest image. Over a number field, and where the checker cannot rule out a content, every variable moves.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    ring::Integers,
    sparse::{Sparse, TermSum},
};
use polyfac_rings::Coordinates;
use polyfac_verify::format::{Evidence, Line};
use rand::Rng;

use super::{Failure, Prover, fixed_stream};

/// The range of the coordinates doubles with every second attempt.
const ATTEMPTS: usize = 96;
/// The attempts along one variable.
const ALONG_AN_AXIS: usize = 48;

pub(super) fn find(prover: &Prover, f: &Coordinates, occurring: &[usize]) -> Result<Evidence, Failure> {
    let (integral, variables, mut random) = (prover.cleared(f), prover.variables(f), fixed_stream());
    let axis = occurring.iter().copied().min_by_key(|&variable| f.degree(variable)).ok_or(Failure::NotFound)?;
    for attempt in 0..ATTEMPTS {
        let (range, along_axis) = (1i64 << (attempt / 2), prover.moduli.is_empty() && attempt < ALONG_AN_AXIS);
        let (mut point, mut slopes) = (vec![0; variables], vec![0; variables]);
        for &variable in occurring {
            (point[variable], slopes[variable]) = match along_axis {
                true if variable == axis => (0, 1),
                true => (random.random_range(-range..=range), 0),
                false => (random.random_range(-range..=range), random.random_range(1..=range)),
            };
        }
        let moving = |term| f.monomial(term).zip(&slopes).filter(|(_, slope)| **slope != 0).map(|(power, _)| power);
        let degree = (0..f.len()).map(|term| moving(term).fold(0, u64::saturating_add)).max();
        let image = restrict(&integral, &point, &slopes, prover.cx)?;
        if Some(image.degree(0)) == degree
            && let Some(evidence) = prover.univariate(&image)?
        {
            let line = Evidence::Line(Line { point, slopes, evidence: Box::new(evidence) });
            if !along_axis || prover.is_accepted(f, &line)? {
                return Ok(line);
            }
        }
    }
    Err(Failure::NotFound)
}

/// `f(point + slopes t)`, in `t` and the generators.
fn restrict(f: &Sparse<Integer>, point: &[i64], slopes: &[i64], cx: &Context) -> Result<Sparse<Integer>, Interrupted> {
    let (ring, width) = (Integers(cx.tuning()), 1 + f.variables() - point.len());
    let line = |(&start, &slope): (&i64, &i64)| Sparse::from_dense(&ring, width, 0, [start.into(), slope.into()]);
    let (values, mut sum) = (Vec::from_iter(point.iter().zip(slopes).map(line)), TermSum::from(Sparse::zero(width)));
    for (term, c) in f.coefficients().iter().enumerate() {
        cx.check()?;
        let generators: Vec<u64> = [0].into_iter().chain(f.monomial(term).skip(point.len())).collect();
        let mut image = Sparse::term(&generators, c.clone());
        for (value, power) in values.iter().zip(f.monomial(term)).filter(|(_, power)| *power > 0) {
            image = image.mul(&value.pow(power, &ring, cx)?, &ring, cx)?;
        }
        sum.add(&ring, image);
    }
    Ok(sum.finish(&ring))
}
