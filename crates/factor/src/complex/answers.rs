//! Roots, and factors over R and C, in decimal digits.

use std::{
    collections::{BTreeMap, BTreeSet},
    f64::consts::LOG2_10,
};

use polyfac_algebra::{
    Context, Integer, Interrupted, Rational,
    ring::Rationals,
    sparse::{Sparse, TermSum},
};
use polyfac_rings::Coordinates;

use super::{
    ball::Ball,
    decimal::{Rounded, bits_for},
    embedding::{Embedding, Expression, Zero, precisions},
    point::Point,
    wide::{extent, power_of_two, sub},
};

/// `log2` of a distance, a little over three units of the last digit, beyond which two rounded discs are disjoint.
const CLEARANCE: f64 = 1.7;

/// The roots of some coprime square-free polynomials in one variable, each with the index of its polynomial. They have
/// at least this many digits, and more where their discs would meet or one would wrongly look real.
pub fn roots(
    embedding: &mut Embedding,
    parts: &[Coordinates],
    digits: usize,
    cx: &Context,
) -> Result<Vec<(Rounded, usize)>, Interrupted> {
    let mut zeros = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        zeros.extend(embedding.zeros(part, cx)?.into_iter().map(|zero| (zero, digits, index)));
    }
    cx.report("refining the roots", 0, 0);
    explain!(cx, Complex, "refinement":
        "Newton's method takes each root to {digits} digits, and to more where two discs would meet.",
        digits = digits);
    loop {
        cx.afford(zeros.iter().map(|(_, digits, _)| 4.0 * *digits as f64).sum())?;
        let found = cx.map(&mut zeros, |(zero, digits, _)| {
            let center = zero.ball(bits_for(*digits), cx)?.center;
            Ok((Rounded::new(&center, *digits), center))
        })?;
        let mirrored = zeros.iter().zip(&found).filter(|(entry, _)| entry.0.paired).map(|(_, own)| own.1.conjugate());
        let centers: Vec<Point> = found.iter().map(|own| own.1.clone()).chain(mirrored).collect();
        let crowded = crowded(&centers, found.iter().map(|own| own.0.exponent as f64 * LOG2_10 + CLEARANCE), cx)?;
        let looks_real = |&index: &usize| found[index].0.parts[1].is_zero() && !zeros[index].0.is_real();
        let crowded: BTreeSet<usize> = (0..zeros.len()).filter(looks_real).chain(crowded).collect();
        if crowded.is_empty() {
            let both = |((rounded, _), (zero, _, index)): ((Rounded, Point), (Zero, usize, usize))| {
                zero.paired.then(|| rounded.conjugate()).into_iter().chain([rounded]).map(move |root| (root, index))
            };
            return Ok(found.into_iter().zip(zeros).flat_map(both).collect());
        }
        crowded.into_iter().for_each(|index| zeros[index].1 *= 2);
    }
}

/// The indices `i` for which another point is within `2^reaches[i]` of point `i`. Zero is exact, and is never listed.
fn crowded(points: &[Point], reaches: impl Iterator<Item = f64>, cx: &Context) -> Result<Vec<usize>, Interrupted> {
    let (rough, mut crowded) = (Vec::from_iter(points.iter().map(Point::wide)), Vec::new());
    for (index, reach) in reaches.enumerate().filter(|&(index, _)| !points[index].is_zero()) {
        cx.check()?;
        let (own, scale) = (rough[index].parts, rough[index].exponent);
        let plainly_far = power_of_two((reach as i64 + 2 - scale).max(-40));
        let is_near = |other: usize| {
            extent(sub(own, rough[other].in_units(scale, 60))) < plainly_far
                && other != index
                && points[index].minus(&points[other]).size() < reach
        };
        crowded.extend((0..points.len()).any(is_near).then_some(index));
    }
    Ok(crowded)
}

/// The conjugates of a monic `factor`, with rounded coefficients. Its exponents are those of the variables, the
/// radicals and a root of the square-free `modulus`; theirs are those of the variables and of `i`. With `real`, the
/// field must be real, and complex conjugate factors are multiplied together.
pub fn factors(
    embedding: &mut Embedding,
    modulus: &Coordinates,
    factor: &Coordinates,
    digits: usize,
    real: bool,
    cx: &Context,
) -> Result<Vec<Coordinates>, Interrupted> {
    let (variables, mut coefficients) = (factor.variables() - modulus.variables(), Vec::new());
    for (mut monomial, part) in factor.collect(&|place, exponent| if place < variables { exponent } else { 0 }) {
        let part = part.in_last_variables(modulus.variables()).move_variable(modulus.variables() - 1, 0);
        monomial.truncate(variables);
        coefficients.push((monomial, Expression::new(&part, cx)?));
    }
    let (mut pending, mut factors, needed) = (embedding.zeros(modulus, cx)?, Vec::new(), bits_for(digits) + 2.0);
    cx.afford(modulus.degree(0) as f64 * (coefficients.len() as f64).powi(1 + i32::from(real)) * (needed + 200.0))?;
    explain!(cx, Complex, "refinement": "Newton's method refines the roots until each coefficient has {digits} digits.",
        digits = digits);
    let polynomial =
        |terms: RoundedTerms| gaussian(terms.into_iter().map(|(key, value)| (key, value.fractions())), variables);
    for bits in precisions(32.0).map(|spare| needed + spare) {
        let radicals = embedding.radicals(bits, cx)?;
        let attempts = cx.map(pending, |mut zero| {
            let (x, mut terms) = (zero.ball(bits, cx)?, Vec::new());
            for (monomial, expression) in &coefficients {
                let value = expression.value(&x, &radicals, bits, cx)?;
                // Only a root that is exactly zero makes a coefficient vanish, and then that is exact too.
                if value.radius > value.center.size() - needed {
                    return Ok(Err(zero));
                }
                terms.push((monomial.clone(), value));
            }
            if zero.paired && real {
                return Ok(Ok(vec![times_conjugate(&terms, digits, cx)?]));
            }
            let own = Vec::from_iter(terms.into_iter().map(|(key, value)| (key, Rounded::new(&value.center, digits))));
            let other = zero.paired.then(|| own.iter().map(|(key, value)| (key.clone(), value.conjugate())).collect());
            Ok(Ok(other.into_iter().chain([own]).collect()))
        })?;
        pending = Vec::new();
        for attempt in attempts {
            match attempt {
                Ok(found) => factors.extend(found.into_iter().map(polynomial)),
                Err(zero) => pending.push(zero),
            }
        }
        if pending.is_empty() {
            break;
        }
    }
    Ok(factors)
}

type RoundedTerms = Vec<(Vec<u64>, Rounded)>;

/// `g conj(g)`. A coefficient may cancel to zero, so its digits are counted from the largest of its summands.
fn times_conjugate(terms: &[(Vec<u64>, Ball)], digits: usize, cx: &Context) -> Result<RoundedTerms, Interrupted> {
    let mut sums = BTreeMap::new();
    for (left, a) in terms {
        cx.check()?;
        for (right, b) in terms {
            let (monomial, product) =
                (left.iter().zip(right).map(|(m, n)| m + n), a.times(&b.conjugate(), cx.tuning()));
            let (sum, size) = sums.entry(monomial.collect()).or_insert((Point::default(), f64::NEG_INFINITY));
            (*sum, *size) =
                (sum.plus(&Point { im: Integer::ZERO, ..product.center.clone() }), size.max(product.center.size()));
        }
    }
    Ok(sums.into_iter().rev().map(|(monomial, (sum, size))| (monomial, Rounded::beside(&sum, size, digits))).collect())
}

/// The sum of some monomials, each times a real and an imaginary part. The last place is the imaginary unit.
pub fn gaussian(terms: impl IntoIterator<Item = (Vec<u64>, [Rational; 2])>, variables: usize) -> Coordinates {
    let mut sum = TermSum::from(Sparse::zero(variables + 1));
    for (monomial, parts) in terms {
        for (power, part) in parts.into_iter().enumerate().rev() {
            sum.push(&Rationals, monomial.iter().copied().chain([power as u64]), part);
        }
    }
    sum.finish(&Rationals)
}
