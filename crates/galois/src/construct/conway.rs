//! Conway polynomials, computed from their definition.
//!
//! Write `f = x^n - a_1 x^(n-1) + a_2 x^(n-2) - ...` with digits `a_i` in `[0, p)`. The Conway polynomial has the
//! lexicographically least digits among the primitive `f` that are *compatible*: for each divisor `d` of `n`, the norm
//! of a root of `f` down to GF(p^d) is a root of the Conway polynomial of degree `d`.
//!
//! Let `L = lcm(p^d - 1)` over the proper divisors `d`. With `a_n` fixed, about one polynomial in `L / (p - 1)` is
//! compatible; and up to conjugacy there are `(p^n - 1) / L` compatible elements. The search scans the polynomials or
//! enumerates the elements (Heath and Loehr), whichever has fewer candidates.

use std::collections::BTreeMap;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::{factorize::Effort, primes::factor_word},
    poly::{Modulus, PolyRing, Scalar, power},
    ring::{FiniteField, Ring},
};

use super::{GaloisField, Group, saturated, sparse};
use crate::{
    FieldPolynomials,
    field::{Representation, export},
};

/// The rule for where the default modulus is the Conway polynomial. It must not change.
pub fn is_quick(p: &Integer, degree: usize) -> bool {
    let is_short = |d| {
        let (polynomials, elements) = candidates(p, d);
        polynomials.min(elements) * (p - Integer::ONE).bits() <= Integer::from(1 << 16)
    };
    degree <= 96 && p.pow(degree) <= Integer::ONE << 96 && divisors(degree).skip(1).all(is_short)
}

/// The Conway polynomial over a prime field of one word.
pub fn polynomial(field: &GaloisField, degree: usize, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    match &field.0 {
        Representation::Binary(ring) => search(field, ring, degree, cx),
        Representation::Word(ring) => search(field, ring, degree, cx),
        _ => unreachable!("a quick search has a small prime"),
    }
}

fn search<P: FieldPolynomials>(
    field: &GaloisField,
    ring: &P,
    degree: usize,
    cx: &Context,
) -> Result<Vec<Integer>, Interrupted> {
    let mut known = BTreeMap::new();
    for degree in divisors(degree) {
        let group = Group::of(field, degree, Effort::Unbounded, cx)?.expect("unbounded effort does not give up");
        let search = Search { field, ring, degree, group, known: &known, p: field.characteristic(), cx };
        let (polynomials, elements) = candidates(&search.p, degree);
        let found = if degree == 1 || polynomials <= elements { search.scan()? } else { search.list_elements()? };
        known.insert(degree, found);
    }
    Ok(export(ring, &known[&degree]))
}

fn divisors(n: usize) -> impl Iterator<Item = usize> {
    (1..=n).filter(move |&d| n.is_multiple_of(d))
}

/// The expected number of polynomials to scan, `L / (p - 1)`, and the number of elements to list, `(p^n - 1) / L`.
fn candidates(p: &Integer, degree: usize) -> (Integer, Integer) {
    let units = |d| p.pow(d) - Integer::ONE;
    let lcm = divisors(degree).filter(|&d| d < degree).map(units).fold(Integer::ONE, |a, b| &a / a.gcd_with(&b) * b);
    (&lcm / units(1), units(degree) / lcm)
}

/// The search in one degree, when the polynomials of its divisors are known.
struct Search<'a, P: PolyRing> {
    field: &'a GaloisField,
    ring: &'a P,
    p: Integer,
    degree: usize,
    group: Group,
    known: &'a BTreeMap<usize, P::Poly>,
    cx: &'a Context<'a>,
}

impl<P: FieldPolynomials> Search<'_, P> {
    /// For each maximal subfield GF(p^d), its Conway polynomial and the exponent `(p^n - 1) / (p^d - 1)` of the norm.
    fn subfields(&self) -> Vec<(&P::Poly, Integer)> {
        let degrees = factor_word(self.degree as u64).into_iter().map(|(prime, _)| self.degree / prime as usize);
        degrees.map(|d| (&self.known[&d], &self.group.order / (self.p.pow(d) - Integer::ONE))).collect()
    }

    /// Multiplies by `(-1)^(n - index)`, which converts between the coefficient of `x^index` and its digit.
    fn alternate(&self, index: usize, value: Scalar<P>) -> Scalar<P> {
        if (self.degree - index) % 2 == 1 { self.ring.base().neg(&value) } else { value }
    }

    fn scan(&self) -> Result<P::Poly, Interrupted> {
        let (ring, base, subfields) = (self.ring, self.ring.base(), self.subfields());
        // Lowest first. The last digit is the norm, which the polynomial of degree one fixes.
        let mut digits = vec![base.zero(); self.degree];
        if let Some(linear) = self.known.get(&1) {
            digits[0] = base.neg(&ring.coefficient(linear, 0));
        }
        'candidates: loop {
            self.cx.check()?;
            let coefficients = digits.iter().enumerate().map(|(index, digit)| self.alternate(index, digit.clone()));
            let modulus = ring.modulus(ring.collect(coefficients.chain([base.one()])));
            for digit in &mut digits[usize::from(self.degree > 1)..] {
                *digit = base.add(digit, &base.one());
                if !base.is_zero(digit) {
                    break;
                }
            }
            for (conway, exponent) in &subfields {
                let norm = power(ring, &modulus, &ring.monomial(1), exponent, self.cx)?;
                let value = ring.coefficients(conway).rfold(P::Poly::default(), |value, coefficient| {
                    let mut value = modulus.mul(&value, &norm);
                    ring.add_shifted(&mut value, &ring.collect([coefficient]), 0);
                    value
                });
                if ring.len(&value) > 0 {
                    continue 'candidates;
                }
            }
            if self.group.is_generated_by_x(ring, &modulus, self.cx)? {
                return Ok(modulus.polynomial().clone());
            }
        }
    }

    fn list_elements(&self) -> Result<P::Poly, Interrupted> {
        let ring = self.ring;
        let primitive = sparse::search(self.field, self.degree, Some(&self.group), self.cx)?;
        let modulus = ring.modulus(ring.from_integers(&primitive));
        let (mut element, count) = self.compatible_element(&primitive, &modulus)?;
        // The elements with the same norms are its multiples by the `count`-th roots of unity.
        let step = power(ring, &modulus, &ring.monomial(1), &(&self.group.order / &count), self.cx)?;
        let mut best: Option<(Vec<Integer>, P::Poly)> = None;
        for _ in 0..saturated(&count) {
            self.cx.check()?;
            element = modulus.mul(&element, &step);
            let f = minimal_polynomial(ring, &modulus, &element);
            let mut digits = Vec::new();
            for (index, coefficient) in ring.coefficients(&f).enumerate().rev() {
                ring.base().coordinates(&self.alternate(index, coefficient), &mut digits);
            }
            if best.as_ref().is_none_or(|best| digits < best.0)
                && ring.degree(&f) == self.degree
                && self.group.is_generated_by_x(ring, &ring.modulus(f.clone()), self.cx)?
            {
                best = Some((digits, f));
            }
        }
        Ok(best.expect("a Conway polynomial exists in every degree").1)
    }

    /// A compatible element of the field that `primitive` defines, and the number of those with the same norms.
    fn compatible_element(
        &self,
        primitive: &[Integer],
        modulus: &P::Modulus,
    ) -> Result<(P::Poly, Integer), Interrupted> {
        let (ring, order) = (self.ring, &self.group.order);
        let extension = GaloisField::new(&self.p, primitive, self.cx.tuning());
        let raise = |base: &P::Poly, exponent: &Integer| power(ring, modulus, base, &exponent.modulo(order), self.cx);
        let roots = |coefficients: Vec<P::Poly>| -> Result<Vec<P::Poly>, Interrupted> {
            let padded = |c| export(ring, c).into_iter().chain(std::iter::repeat(Integer::ZERO)).take(self.degree);
            let found = extension.roots(&coefficients.iter().flat_map(padded).collect::<Vec<_>>(), self.cx)?;
            Ok(found.iter().map(|(root, _)| ring.from_integers(root)).collect())
        };
        let inverse =
            |a: &Integer, m: &Integer| if m.is_one() { Integer::ZERO } else { a.inverse_modulo(m).unwrap_or_default() };

        // Invariant: `element^exponent = value`. Each subfield replaces `exponent` by its gcd with that of the norm.
        let (mut value, mut exponent) = (ring.monomial(0), order.clone());
        for (conway, to_norm) in self.subfields() {
            let common = exponent.gcd_with(&to_norm);
            let (ours, theirs) = (&exponent / &common, &to_norm / &common);
            let (u, wanted) = (inverse(&ours, &theirs), raise(&value, &theirs)?);
            let v = (Integer::ONE - &u * &ours) / &theirs;
            for norm in roots(ring.coefficients(conway).map(|c| ring.collect([c])).collect())? {
                if raise(&norm, &ours)? == wanted {
                    value = modulus.mul(&raise(&value, &u)?, &raise(&norm, &v)?);
                    break;
                }
            }
            exponent = common;
        }

        // Solve `element^exponent = value`: invert the part of `exponent` prime to `value_order`, and take the
        // remaining root, of small degree, by root finding.
        let (value_order, mut coprime) = (order / &exponent, exponent.clone());
        while let Some(shared) = Some(coprime.gcd_with(&value_order)).filter(|shared| !shared.is_one()) {
            coprime /= shared;
        }
        let mut binomial = vec![P::Poly::default(); saturated(&(&exponent / &coprime)) as usize];
        ring.sub_shifted(&mut binomial[0], &raise(&value, &inverse(&coprime, &value_order))?, 0);
        binomial.push(ring.monomial(0));
        Ok((roots(binomial)?.swap_remove(0), exponent))
    }
}

/// The minimal polynomial of an element of a field, by Berlekamp-Massey on the constant terms of its powers.
fn minimal_polynomial<P: FieldPolynomials>(ring: &P, modulus: &P::Modulus, element: &P::Poly) -> P::Poly {
    let field = ring.base();
    let powers = std::iter::successors(Some(ring.monomial(0)), |power| Some(modulus.mul(power, element)));
    let length = 2 * ring.degree(modulus.polynomial());
    let series: Vec<_> = powers.take(length).map(|power| ring.coefficient(&power, 0)).collect();
    // `current` is the shortest recurrence so far; `previous` was the one before it last grew, `gap` steps ago.
    let (mut current, mut previous) = (vec![field.one()], vec![field.one()]);
    let (mut gap, mut previous_inverse) = (0, field.one());
    for step in 0..length {
        gap += 1;
        let terms = current.iter().zip(series[..=step].iter().rev());
        let discrepancy = terms.fold(field.zero(), |sum, (c, s)| field.add(&sum, &field.mul(c, s)));
        if field.is_zero(&discrepancy) {
            continue;
        }
        let before = (2 * (current.len() - 1) <= step).then(|| current.clone());
        current.resize(current.len().max(previous.len() + gap), field.zero());
        let factor = field.mul(&discrepancy, &previous_inverse);
        current[gap..].iter_mut().zip(&previous).for_each(|(c, b)| *c = field.sub(c, &field.mul(b, &factor)));
        if let Some(before) = before {
            (previous, gap, previous_inverse) = (before, 0, field.inverse(&discrepancy).expect("it is not zero"));
        }
    }
    ring.collect(current.into_iter().rev())
}
