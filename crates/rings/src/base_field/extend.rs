//! Adjoining a root, with a primitive element for the larger field from Trager's square-free norm `[Tra76]`.
//!
//! Let `y` generate the field and `m(b) = 0`. If the norm `N(z)` of `m(z - c(y))` is square-free, `b + c(y)` is a
//! primitive element with minimal polynomial `N`. Let `C(z, y) = N(z) / m(z - c(y))`. At `z = b + c(y)` it vanishes for
//! every conjugate of `y` but `y` itself, so `y = L(y C) / L(C)` for any non-zero linear form `L` on the field.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted, Rational};

use super::BaseField;
use crate::{Coordinates, Poly, coordinates, number_field::NumberField, table::Table};

/// A field with a root adjoined.
pub struct Adjoined {
    /// From the smaller field into the larger.
    pub inclusion: Inclusion,
    /// The root, as a constant of the larger field.
    pub root: Poly,
    /// The larger field's generator, as a linear polynomial in the root over the smaller field.
    pub(crate) generator: Poly,
}

/// A homomorphism from one field into another.
pub struct Inclusion {
    from: BaseField,
    /// The larger field.
    pub field: BaseField,
    table: Table,
}

impl Inclusion {
    /// The one that sends the generator of `from`, if it has one, to the constant `image`.
    pub fn new(from: &BaseField, field: BaseField, image: &Poly, cx: &Context) -> Result<Self, Interrupted> {
        let powers = field.progression(field.one(0), image, from.degree(), cx)?;
        Ok(Self {
            table: Table::new(&from.degrees(), &field.degrees(), from.prime(), &powers),
            from: from.clone(),
            field,
        })
    }

    /// Maps each coefficient of `f`.
    pub fn apply(&self, f: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
        self.field.gather(&self.table.apply(&self.from.scatter(f), &|| cx.check())?, cx)
    }
}

impl BaseField {
    /// The field that also has a root of a monic irreducible `m` in one variable.
    pub fn adjoin(&self, m: &Poly, cx: &Context) -> Result<Adjoined, Interrupted> {
        if m.degree(0) == 1 {
            let inclusion = Inclusion::new(self, self.clone(), &self.generator(0), cx)?;
            return Ok(Adjoined { inclusion, root: self.root(m), generator: self.generator(1) });
        }
        let (offset, norm, old) = match self.generators() {
            0 => (self.zero(1), self.scatter(m), None),
            _ => self.primitive_element(m, cx)?,
        };
        let (field, scale) = self.with_root(&norm, cx);
        // The value at the primitive element, which is the new generator over `scale`.
        let value = |f: &Coordinates| {
            let mut f = coordinates::with_roots_times(f, &scale);
            f.scale(&polyfac_algebra::ring::Rationals, &(Rational::ONE / scale.pow(f.degree(0) as _)));
            field.gather(&f, cx)
        };
        let old = match old {
            Some([above, below]) => field.divide(&value(&above)?, &value(&below)?, cx)?,
            None => field.one(0),
        };
        let inclusion = Inclusion::new(self, field.clone(), &old, cx)?;
        let root = field.sub(&value(&coordinates::symbol(1, 0))?, &inclusion.apply(&offset.in_first_variables(0), cx)?);
        let generator = self.mul(&self.add(&self.variable(1, 0), &offset), &self.scalar(1, &scale), cx)?;
        Ok(Adjoined { inclusion, root, generator })
    }

    /// The coefficients, lowest first, of entry `number` in a sequence of distinct polynomials over the prime field:
    /// 0, 1, -1, 2, ... in characteristic zero, and otherwise the base-`p` digits of `number`.
    pub fn small_polynomial(&self, number: u64) -> Vec<Integer> {
        let Some(p) = self.prime().map(|p| p.to_word().unwrap_or(u64::MAX)) else {
            return vec![Integer::from(number.div_ceil(2)) * if number % 2 == 1 { 1 } else { -1 }];
        };
        let shifted = std::iter::successors(Some(number), |rest| (*rest >= p).then_some(rest / p));
        shifted.map(|rest| (rest % p).into()).collect()
    }

    /// The generator as a polynomial in so many variables; one for a prime field.
    pub fn generator(&self, variables: usize) -> Poly {
        self.element(variables, &[Integer::ZERO, Integer::ONE][1 - self.generators()..])
    }

    /// The degree of the generator, if there is one.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        vec![self.degree(); self.generators()]
    }

    /// The offset `c(y)`, the norm `N`, and the numerator and denominator of `y` as polynomials in a root of `N`.
    fn primitive_element(&self, m: &Poly, cx: &Context) -> Result<PrimitiveElement, Interrupted> {
        let base = self.prime_field(cx);
        for number in 0.. {
            // A constant term in `c` would only shift the norm. Over GF(p), `c` runs through the field modulo GF(p).
            let offset = self.element(1, &[vec![Integer::ZERO], self.small_polynomial(number)].concat());
            let shifted = self.translate(m, 0, &self.neg(&offset), cx)?;
            let norm = match self.scatter(&shifted).coefficients().iter().all(Rational::is_int) {
                true => self.norm(&shifted, cx)?,
                false => self.norm_by_traces(&shifted, cx)?,
            };
            if !base.gcd(&norm, &base.derivative(&norm, 0), cx)?.is_constant() {
                continue;
            }
            let norm = base.scatter(&norm);
            let cofactor = self.divide(&self.embed(&norm, cx)?, &shifted, cx)?;
            let form = |f: &Poly| self.scatter(f).coefficient_of(1, self.degree() as u64 - 1).in_first_variables(1);
            return Ok((offset, norm, Some([form(&self.mul(&cofactor, &self.generator(1), cx)?), form(&cofactor)])));
        }
        unreachable!("few offsets fail")
    }

    /// The field of a root `b` of a monic irreducible `m` over the prime field, of degree two or more, and the scale `d`
    /// for which `d b` is its generator.
    pub(crate) fn with_root(&self, m: &Coordinates, cx: &Context) -> (Self, Rational) {
        let scale = integral_scale(m);
        let modulus = coordinates::to_integers(&coordinates::with_roots_times(m, &scale));
        match self.prime() {
            Some(p) => (Self::finite(p, &modulus, cx.tuning()), scale),
            None => (NumberField::new(modulus, cx.tuning()).into(), scale),
        }
    }

    /// The coordinates of the constant `first` times the first `count` powers of `ratio`.
    pub(crate) fn progression(
        &self,
        mut first: Poly,
        ratio: &Poly,
        count: usize,
        cx: &Context,
    ) -> Result<Vec<Coordinates>, Interrupted> {
        let mut terms = vec![self.scatter(&first)];
        while terms.len() < count {
            first = self.mul(&first, ratio, cx)?;
            terms.push(self.scatter(&first));
        }
        Ok(terms)
    }
}

type PrimitiveElement = (Poly, Coordinates, Option<[Coordinates; 2]>);

/// A small integer `d` such that `d b` is an algebraic integer for a root `b` of a monic `m`. It divides the common
/// denominator, and is often far smaller.
fn integral_scale(m: &Coordinates) -> Rational {
    let (degree, mut scale) = (m.degree(0), Integer::ONE);
    for (exponent, c) in m.column(0).zip(m.coefficients()).filter(|(_, c)| !c.is_int()) {
        let depth = (degree - exponent) as usize;
        let missing = Integer::from((c * scale.pow(depth)).denominator().clone());
        let root = missing.floor_root(depth as _);
        scale *= if root.pow(depth) == missing { root } else { missing };
    }
    scale.into()
}
