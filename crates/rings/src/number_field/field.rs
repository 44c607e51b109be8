//! Number fields Q[a]/(m), for a monic irreducible `m` over Z. No integral basis is ever needed.

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational, Tuning,
    integer::crt::{Images, MARGIN_BITS, prime_fields},
    integer_poly::{self, IntPoly},
    poly::{Dense, PolyRing, gcd},
    ring::{Field, Integers, Ring, WordRing, height},
};
use smallvec::SmallVec;

use super::places::Primes;
use crate::coordinates::{cleared, lcm};

/// A number field.
#[derive(Clone, Debug)]
pub struct NumberField {
    integers: Dense<Integers>,
    modulus: Arc<IntPoly>,
    pub(super) primes: Arc<Primes>,
}

/// A polynomial in the generator over a positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Algebraic {
    numerator: IntPoly,
    denominator: Integer,
}

impl Algebraic {
    /// Lowest first, without leading zeros, and shorter than the modulus.
    pub fn numerator(&self) -> &IntPoly {
        &self.numerator
    }

    /// Positive, and prime to the content of the numerator.
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The image modulo a prime, unless that divides the denominator.
    pub fn reduce(&self, ring: &Dense<WordRing>) -> Option<Vec<u64>> {
        let mut image = ring.from_integers(&self.numerator);
        if !self.denominator.is_one() {
            ring.scale(&mut image, &ring.0.inverse(&ring.0.integer(&self.denominator))?);
        }
        Some(image)
    }

    /// The coefficients of the powers of the generator, as far as the last that is not zero.
    pub fn coordinates(&self) -> impl DoubleEndedIterator<Item = Rational> + ExactSizeIterator {
        self.numerator.iter().map(|c| Rational::from(c.clone()) / &self.denominator)
    }
}

impl NumberField {
    /// `modulus` is monic, irreducible and of degree at least one. That is not checked.
    pub fn new(modulus: IntPoly, tuning: Tuning) -> Self {
        Self { integers: integer_poly::ring(tuning), modulus: Arc::new(modulus), primes: Arc::default() }
    }

    /// The field of a root `r` of an irreducible `f`, and `r`. The generator is the algebraic integer `lc(f) r`.
    pub fn with_root(f: &[Integer], tuning: Tuning) -> (Self, Algebraic) {
        let (lead, mut modulus, mut power) = (&f[f.len() - 1], vec![Integer::ONE; f.len()], Integer::ONE);
        for (scaled, c) in modulus.iter_mut().zip(f).rev().skip(1) {
            *scaled = c * &power;
            power *= lead;
        }
        let field = Self::new(modulus, tuning);
        let root = field.element(vec![Integer::ZERO, Integer::ONE], lead.clone());
        (field, root)
    }

    /// The minimal polynomial of the generator.
    pub fn modulus(&self) -> &IntPoly {
        &self.modulus
    }

    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The back end and the thresholds.
    pub fn tuning(&self) -> Tuning {
        self.integers.tuning()
    }

    /// `numerator(a) / denominator`, for any polynomial and a denominator that is not zero.
    pub fn element(&self, numerator: IntPoly, mut denominator: Integer) -> Algebraic {
        let mut numerator = self.reduce(numerator);
        if !denominator.is_one() {
            let mut common = denominator.magnitude();
            let _ = numerator.iter().any(|c| {
                common = common.gcd_with(c);
                common.is_one()
            });
            let common = if denominator.is_negative() { -common } else { common };
            if !common.is_one() {
                numerator.iter_mut().chain([&mut denominator]).for_each(|c| *c /= &common);
            }
        }
        Algebraic { numerator, denominator }
    }

    /// The element with these coefficients of the powers of the generator, at most as many as the degree.
    pub fn with_coordinates(&self, coordinates: &[Rational]) -> Algebraic {
        let (numerator, denominator) = cleared(coordinates);
        Algebraic { numerator: self.integers.trimmed(numerator), denominator }
    }

    /// `sum weights[i] elements[i]`.
    pub fn combination(&self, weights: &[Rational], elements: &[Algebraic]) -> Algebraic {
        let below = |(weight, a): (&Rational, &Algebraic)| &a.denominator * weight.denominator();
        let denominator = weights.iter().zip(elements).map(below).fold(Integer::ONE, |common, own| lcm(common, &own));
        let mut sum = vec![Integer::ZERO; self.degree()];
        for (weight, a) in weights.iter().zip(elements).filter(|(weight, _)| !weight.is_zero()) {
            let scale = weight.numerator() * (&denominator / below((weight, a)));
            sum.iter_mut().zip(&a.numerator).for_each(|(sum, c)| *sum += c * &scale);
        }
        self.element(sum, denominator)
    }

    /// The remainder by the modulus.
    pub fn reduce(&self, mut f: IntPoly) -> IntPoly {
        let degree = self.degree();
        while f.len() > degree
            && let Some(lead) = f.pop()
        {
            let start = f.len() - degree;
            for (c, m) in f[start..].iter_mut().zip(&*self.modulus).filter(|(_, m)| !m.is_zero() && !lead.is_zero()) {
                *c -= &lead * m;
            }
        }
        self.integers.trimmed(f)
    }

    /// The inverse, unless `a` is zero. For the numerator `b`, both `N(b)` and `N(b) / b` are integral: they are found
    /// by Chinese remaindering, with primes added until `b (N(b) / b) = N(b)` holds exactly.
    pub fn inverse_within(&self, a: &Algebraic, cx: &Context) -> Result<Option<Algebraic>, Interrupted> {
        match &a.numerator[..] {
            [] => return Ok(None),
            [only] => return Ok(Some(self.element(vec![a.denominator.clone()], only.clone()))),
            _ => {}
        }
        let mut images = Images::new(self.degree() + 1);
        for ring in prime_fields(self.tuning()).map(Dense) {
            cx.check()?;
            let (image, modulus) = (ring.from_integers(&a.numerator), ring.from_integers(&self.modulus));
            let Some(mut residues) = gcd::inverse_modulo(&ring, &image, &modulus, cx)? else { continue };
            let norm = gcd::resultant(&ring, modulus, image, cx)?;
            ring.scale(&mut residues, &norm);
            residues.resize(self.degree(), 0);
            residues.push(norm);
            images.add(&ring.0, &residues);
            if height(&images.values) + 2 * MARGIN_BITS < images.modulus.bits() {
                let (cofactor, norm) = images.values.split_at(self.degree());
                let cofactor = self.integers.trimmed(cofactor.to_vec());
                if self.reduce(self.integers.mul(&cofactor, &a.numerator)) == norm {
                    return Ok(Some(
                        self.element(cofactor.iter().map(|c| c * &a.denominator).collect(), norm[0].clone()),
                    ));
                }
            }
        }
        unreachable!("the primes outlast any norm")
    }

    fn combine(&self, a: &Algebraic, b: &Algebraic, subtract: bool) -> Algebraic {
        let (mut sum, mut other, mut denominator) = (a.numerator.clone(), None, a.denominator.clone());
        if a.denominator != b.denominator {
            denominator = lcm(denominator, &b.denominator);
            let factors: SmallVec<[_; 2]> = [a, b].iter().map(|term| &denominator / &term.denominator).collect();
            sum.iter_mut().for_each(|c| *c *= &factors[0]);
            other = Some(b.numerator.iter().map(|c| c * &factors[1]).collect());
        }
        let other = other.as_ref().unwrap_or(&b.numerator);
        if subtract {
            self.integers.sub_shifted(&mut sum, other, 0)
        } else {
            self.integers.add_shifted(&mut sum, other, 0)
        }
        self.element(sum, denominator)
    }
}

impl Ring for NumberField {
    type Element = Algebraic;

    fn integer(&self, n: &Integer) -> Algebraic {
        Algebraic { numerator: Vec::from_iter((!n.is_zero()).then(|| n.clone())), denominator: Integer::ONE }
    }
    fn is_zero(&self, a: &Algebraic) -> bool {
        a.numerator.is_empty()
    }
    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        self.combine(a, b, false)
    }
    fn sub(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        self.combine(a, b, true)
    }
    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        self.element(self.integers.mul(&a.numerator, &b.numerator), &a.denominator * &b.denominator)
    }
    fn inverse(&self, a: &Algebraic) -> Option<Algebraic> {
        self.inverse_within(a, &Context::default()).ok()?
    }
}

impl Field for NumberField {}
