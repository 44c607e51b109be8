//! Several variables over Z: a univariate image is factored over Z, and its factors are lifted modulo word primes.
//!
//! By Hilbert's irreducibility theorem they are almost always the images of the true factors. Few primes are needed,
//! since their number depends only on the height of the true factors.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    integer::crt::{Images, MARGIN_BITS, PRIME_BITS, prime_fields},
    integer_poly::IntPoly,
    poly::{Dense, PolyRing},
    ring::{FiniteField, Integers, Rationals, Ring, height},
    sparse::{Remainders, Sparse},
};
use rand::Rng;

use super::{
    DensePowers, FactoringRing,
    images::{Scaled, Support},
    problem::{AtPrime, Outcome, Plan, Problem, View, is_squarefree},
};

type Poly = Sparse<Integer>;

/// From this degree in another variable, the image over Z has such large coefficients that a few images modulo a prime
/// cost less.
const STEEP_DEGREE: usize = 1000;

/// The integers, as a [`FactoringRing`].
pub struct OverIntegers(pub Integers);

impl FactoringRing for OverIntegers {
    type Ring = Integers;

    fn ring(&self) -> &Integers {
        &self.0
    }

    fn characteristic(&self) -> u64 {
        u64::MAX
    }

    fn factor_univariate(&self, f: Vec<Integer>, cx: &Context) -> Result<DensePowers<Self>, Interrupted> {
        let factors = crate::integer::factor(&f, cx)?.factors;
        Ok(factors.into_iter().map(|factor| (factor.coefficients, factor.multiplicity)).collect())
    }

    fn pth_root(&self, _: &Poly) -> Poly {
        unreachable!("the characteristic is zero")
    }

    fn shown(&self, f: &Poly) -> Value {
        f.map(&Rationals, |c| c.clone().into()).into()
    }

    fn attempt(&self, problem: &Problem<Self>, number: usize, cx: &Context) -> Result<Outcome<Self>, Interrupted> {
        let Problem { f, support, .. } = problem;
        if support.others.iter().any(|column| column.degree >= cx.tuning().pick(STEEP_DEGREE, 9))
            && has_irreducible_residue(f, support, cx)?
        {
            return Ok(Outcome::Single);
        }
        let point = small_point(support, number, cx);
        let image = evaluate(f, support, &point, cx)?;
        if image[support.main.degree].is_zero() {
            return Ok(Outcome::Unlucky);
        }
        // A repeated factor is detected modulo a prime, which is cheaper than over Z.
        let ring = Dense(prime_fields(cx.tuning()).nth(number).expect("the list is endless"));
        if !is_squarefree(&ring, &ring.from_integers(&image), cx)? {
            return Ok(Outcome::Repeated);
        }
        let (pieces, multiplicities): (Vec<_>, Vec<_>) =
            self.factor_univariate(image, &cx.quiet())?.into_iter().unzip();
        super::explain_image(self, problem, &point, &pieces, cx);
        match multiplicities[..] {
            [1] => Ok(Outcome::Single),
            _ if multiplicities.iter().any(|&multiplicity| multiplicity > 1) => Ok(Outcome::Repeated),
            _ => self.lift(problem, &point, &pieces, number, cx),
        }
    }
}

/// Whether one of a few images modulo a prime is irreducible. For a typical `f` of degree `n`, one in `n` is.
fn has_irreducible_residue(f: &Poly, support: &Support, cx: &Context) -> Result<bool, Interrupted> {
    let mut random = cx.random();
    for ring in prime_fields(cx.tuning()).map(Dense).take(3 * support.main.degree.min(12)) {
        let point: Vec<u64> = support.others.iter().map(|_| ring.0.random(&mut random)).collect();
        let scaled = Scaled::new(&ring.0, support, f.coefficients().iter().map(|c| ring.0.integer(c)), &point);
        let image = ring.monic(scaled.univariate(&ring, &support.main));
        if ring.degree(&image) == support.main.degree && polyfac_galois::is_irreducible(&ring, &image, &cx.quiet())? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A random point of small integers. Its range grows with `sqrt(terms)`, about the number of a factor's coefficients
/// that must not vanish there.
pub(super) fn small_point(support: &Support, number: usize, cx: &Context) -> Vec<u64> {
    let (mut random, bits) = (cx.random(), cx.tuning().pick(4 + support.len().ilog2() as usize / 2, 1) + 2 * number);
    support.others.iter().map(|_| random.random_range(1 << bits.min(46)..2 << bits.min(46))).collect()
}

impl OverIntegers {
    fn lift(
        &self,
        problem: &Problem<Self>,
        point: &[u64],
        pieces: &[IntPoly],
        number: usize,
        cx: &Context,
    ) -> Result<Outcome<Self>, Interrupted> {
        let (Problem { f, support, .. }, mut agreed, mut parts) = (problem, None, Vec::new());
        // Gelfond's bound on a factor, which is then multiplied by at most a coefficient of `f`.
        let degrees: usize = support.others.iter().chain([&support.main]).map(|column| column.degree).sum();
        let bound = || 2 * height(f.coefficients()) + degrees + f.len().ilog2() as usize + MARGIN_BITS + 2;
        for field in prime_fields(cx.tuning()).skip(number) {
            let ring = Dense(field);
            let view = View { ring: &ring, embed: &|c| ring.0.integer(c), point };
            let local = pieces.iter().map(|piece| ring.from_integers(piece)).collect();
            let (plan, residues) = match problem.modulo(self, &view, local, &mut agreed, cx)? {
                AtPrime::BadPrime => continue,
                AtPrime::Ended(outcome) => return Ok(outcome),
                AtPrime::Found(plan, residues) => (plan, residues),
            };
            if parts.is_empty() {
                let Some(all) = self.multipliers(problem, &plan, point, pieces, cx)? else { break };
                let wanted = agreed.iter().flat_map(|agreed| &agreed.wanted);
                parts = wanted.map(|&block| (Remainders::new(f.variables()), all[block].clone())).collect();
            }
            for ((part, multiplier), mut residue) in parts.iter_mut().zip(residues) {
                residue.scale(&ring.0, &ring.0.integer(multiplier));
                part.add(&ring.0, &residue, &self.0);
            }
            let bits = parts[0].0.modulus.bits();
            let spare = bits - parts.iter().map(|(part, _)| height(part.value.coefficients())).max().unwrap_or(0);
            if spare > MARGIN_BITS {
                let factors = parts.iter().map(|(part, _)| part.value.clone()).collect();
                if let Some(outcome) = problem.complete(self, &plan, factors, cx)? {
                    return Ok(outcome);
                }
            }
            // A margin of a whole prime means that the coefficients have stabilised: more primes would not change them.
            if spare > PRIME_BITS || bits > bound() {
                break;
            }
        }
        Ok(Outcome::Unlucky)
    }

    /// For each block, a multiple of the integer content `c_i` of its factor's leading coefficient. `prod c_i` is
    /// known, and the leading coefficients of the pieces give a divisor `s_i` of each `c_i`; the result is
    /// `s_i prod (c_j / s_j)`.
    fn multipliers(
        &self,
        problem: &Problem<Self>,
        plan: &Plan<Self>,
        point: &[u64],
        pieces: &[IntPoly],
        cx: &Context,
    ) -> Result<Option<Vec<Integer>>, Interrupted> {
        let (content, mut shares) = (problem.lead(self, cx)?.unit.magnitude(), vec![Integer::ONE; plan.leads.len()]);
        for ((share, lead), block) in shares.iter_mut().zip(&plan.leads).zip(&plan.planes.blocks) {
            if content.bits() > cx.tuning().pick(12, 0) {
                let value = &evaluate(lead, &Support::new(lead, &problem.frame, cx)?, point, cx)?[0];
                let seen: Integer = block.iter().filter_map(|&piece| pieces[piece].last()).product();
                *share = &seen / seen.gcd_with(value);
            }
        }
        let rest = content.exact_quotient(&shares.iter().product());
        Ok(rest.map(|rest| shares.iter().map(|share| share * &rest).collect()))
    }
}

/// The image in the main variable at a point of small integers, with all its coefficients.
fn evaluate(f: &Poly, support: &Support, point: &[u64], cx: &Context) -> Result<IntPoly, Interrupted> {
    let largest = point.iter().copied().max().unwrap_or(1) as f64;
    let bits =
        height(f.coefficients()) as f64 + support.total_degree() as f64 * largest.log2() + (f.len() as f64).log2();
    let mut images = Images::new(support.main.degree + 1);
    cx.afford(bits * images.values.len() as f64)?;
    for ring in prime_fields(cx.tuning()).map(Dense) {
        cx.check()?;
        let scaled = Scaled::new(&ring.0, support, f.coefficients().iter().map(|c| ring.0.integer(c)), point);
        let mut residues = scaled.univariate(&ring, &support.main);
        residues.resize(images.values.len(), 0);
        images.add(&ring.0, &residues);
        if images.modulus.bits() as f64 > bits + 3.0 {
            break;
        }
    }
    Ok(images.values)
}
