//! Adjoining a root, with a primitive element for the larger field from Trager's square-free norm `[Tra76]`.
//!
//! Let `y` generate the model and `m(b) = 0`. If the norm `N(z)` of `m(z - c(y))` is square-free, `b + c(y)` is a
//! primitive element with minimal polynomial `N`. Let `C(z, y) = N(z) / m(z - c(y))`. At `z = b + c(y)` it vanishes for
//! every conjugate of `y` but `y` itself, so `y = L(y C) / L(C)` for any non-zero linear form `L` on the model.

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational,
    ring::Rationals,
    sparse::{Sparse, TermSum},
};
use polyfac_galois::GaloisField;
use polyfac_rings::number_field::NumberField;

use super::{Model, Simple, Table, Tower, places};
use crate::multivariate::{Engine, Terms, number_field_engine};

/// A model with a root adjoined.
pub struct Adjoined {
    /// The larger model.
    pub field: Tower,
    /// From the smaller model to the larger.
    pub embedding: Table,
    /// The root, in the larger model.
    pub root: Terms,
    /// The larger model's generator, as a linear polynomial in the root over the smaller model.
    generator: Terms,
}

impl Tower {
    /// The tower with one more generator: a root of a monic irreducible `m` in one variable, which is not checked.
    pub fn extend(&self, m: &Terms, cx: &Context) -> Result<Self, Interrupted> {
        let (count, degree) = (self.degrees.len(), m.degree(0) as usize);
        if count == 0 && degree > 1 {
            return Ok(self.with_root(m, cx));
        }
        let (degrees, total) = ([&self.degrees[..], &[degree]].concat(), self.degree() * degree);
        cx.afford(200.0 * (total as f64).powi(2))?;
        let (model, modulus) = (self.model(), self.import(m, cx)?);
        let Adjoined { field, embedding, root, generator } = model.adjoin(&modulus, cx)?;

        let mut forward = Vec::new();
        for index in 0..self.degree() {
            let monomial = Sparse::term(&Vec::from_iter(places::exponents(index, &self.degrees)), Rational::ONE);
            forward.extend(field.progression(embedding.apply(&self.import(&monomial, cx)?, cx)?, &root, degree, cx)?);
        }
        let (mut backward, mut power) = (Vec::new(), places::one(modulus.variables()));
        for _ in 0..total {
            backward.push(places::relocate(&self.export(power.clone(), cx)?, 0, count));
            power = model.mul(&power, &generator, cx)?;
            power = model.sub(&power, &model.mul(&power.coefficient_of(0, degree as u64), &modulus, cx)?);
        }

        let newest = if degree == 1 { self.neg(&m.coefficient_of(0, 0)) } else { places::symbol(count + 1, 0) };
        let older = self.generators.iter().map(|generator| places::insert(generator, count, 1));
        let generators = older.chain([places::relocate(&newest, 0, count)]).collect();
        Ok(Self { generators, ..field.presented(degrees, &forward, &backward) })
    }

    /// For a model: the model that also has a root of a monic irreducible `m` in one variable.
    pub fn adjoin(&self, m: &Terms, cx: &Context) -> Result<Adjoined, Interrupted> {
        let width = m.variables();
        if m.degree(0) == 1 {
            let old = self.generators.first().cloned().unwrap_or_else(|| places::one(0));
            let root = self.root(m);
            let (embedding, generator) = (self.embedding(self, &old, cx)?, places::align(&old, width));
            return Ok(Adjoined { field: self.clone(), embedding, root, generator });
        }
        let base = self.prime_field(cx);
        let (offset, larger, old) = match self.degrees[..] {
            [] => (Sparse::zero(1), base.with_root(m, cx), places::one(1)),
            _ => self.primitive_element(&base, m, cx)?,
        };
        let (field, mut generator) = (larger.model(), self.add(&places::symbol(width, 0), &offset));
        let embedding = self.embedding(&field, &larger.import(&old, cx)?, cx)?;
        let sum = larger.import(&places::symbol(1, 0), cx)?;
        let root = field.sub(&sum, &embedding.apply(&places::align(&offset, width - 1), cx)?);
        generator.scale(&Rationals, &(Rational::ONE / &sum.coefficients()[0]));
        Ok(Adjoined { field, embedding, root, generator })
    }

    /// For a model: the map into `larger` that sends its generator to `image`.
    pub fn embedding(&self, larger: &Self, image: &Terms, cx: &Context) -> Result<Table, Interrupted> {
        let powers = larger.progression(places::one(larger.degrees.len()), image, self.degree(), cx)?;
        Ok(Table::new(&self.degrees, &larger.degrees, self.prime(), &powers))
    }

    /// Element `number` of a sequence of distinct polynomials over the prime field in the symbol at `place`: 0, 1, -1,
    /// 2, ... in characteristic zero, and otherwise the one whose coefficients are the base-`p` digits of `number`.
    pub fn small_element(&self, number: u64, width: usize, place: usize) -> Terms {
        let digits: Vec<Integer> = match self.prime().map(|p| p.to_word().unwrap_or(u64::MAX)) {
            None => vec![Integer::from(number.div_ceil(2)) * if number % 2 == 1 { 1 } else { -1 }],
            Some(p) => {
                let shifted = std::iter::successors(Some(number), |rest| (*rest >= p).then_some(rest / p));
                shifted.map(|rest| (rest % p).into()).collect()
            }
        };
        places::from_coefficients(&digits).substitute(width, |old, new| new[place] = old[0])
    }

    /// The offset `c(y)`, the field of `b + c(y)` over the prime field `base`, and `y` in it.
    fn primitive_element(&self, base: &Self, m: &Terms, cx: &Context) -> Result<(Terms, Self, Terms), Interrupted> {
        for number in 0.. {
            let offset = self.small_element(number, 2, 1);
            // A constant term in `c` would only shift the norm. Over GF(p), `c` runs through the model modulo GF(p).
            let offset = places::times_monomial(offset, &[0, 1]);
            let shifted = self.translate(m, 0, &self.neg(&offset), cx)?;
            let norm = match shifted.coefficients().iter().all(Rational::is_int) {
                true => self.norm(&shifted, cx)?,
                false => self.norm_by_traces(base, &shifted, cx)?,
            };
            if !base.gcd(&norm, &base.derivative(&norm, 0), cx)?.is_constant() {
                continue;
            }
            let larger = base.with_root(&norm, cx);
            let cofactor = self.divide(&places::insert(&norm, 1, 1), &shifted, cx)?;
            let form = |f: &Terms| places::first(&f.coefficient_of(1, self.degree() as u64 - 1), 1);
            let old = larger.divide(&form(&self.mul(&cofactor, &places::symbol(2, 1), cx)?), &form(&cofactor), cx)?;
            return Ok((offset, larger, old));
        }
        unreachable!("few offsets fail")
    }

    /// For a number field: the norm of a monic `f`, by Newton's identities. A resultant would carry the denominator of
    /// `f` to the power of the degree, though most of it cancels.
    fn norm_by_traces(&self, base: &Self, f: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let degree = self.degree() * f.degree(0) as usize;
        let traces = base.power_sums(&places::from_coefficients(self.model_modulus()), self.degree(), cx)?;
        let trace = |c: &Terms| {
            let terms = c.column(1).zip(c.coefficients());
            let products = terms.flat_map(|(e, c)| traces[e as usize].coefficients().iter().map(move |t| t * c));
            products.fold(Rational::ZERO, |sum, product| sum + product)
        };
        let sums: Vec<Rational> = self.power_sums(f, degree + 1, cx)?.iter().map(trace).collect();
        let (mut found, mut norm) = (vec![Rational::ONE], TermSum::from(Sparse::term(&[degree as u64], Rational::ONE)));
        for k in 1..=degree {
            cx.check()?;
            let sum = (1..=k).fold(Rational::ZERO, |sum, i| sum - &sums[i] * &found[k - i]);
            found.push(sum / Rational::from(k));
            norm.push(&Rationals, [(degree - k) as u64], found[k].clone());
        }
        Ok(norm.finish(&Rationals))
    }

    /// In characteristic zero: the first `count` sums of powers of the roots of a monic `f` in one variable.
    fn power_sums(&self, f: &Terms, count: usize, cx: &Context) -> Result<Vec<Terms>, Interrupted> {
        let (degree, parts) = (f.degree(0) as usize, f.coefficients_in(0));
        let integer = |n: usize| Sparse::constant(f.variables(), Rational::from(n));
        let mut sums = vec![integer(degree)];
        for k in 1..count {
            let (mut sum, last) = (Sparse::zero(f.variables()), integer(k));
            for (depth, c) in parts.iter().map(|(power, c)| (degree - *power as usize, c)) {
                if (1..=k).contains(&depth) {
                    sum = self.sub(&sum, &self.mul(c, if depth == k { &last } else { &sums[k - depth] }, cx)?);
                }
            }
            sums.push(sum);
        }
        Ok(sums)
    }

    /// For a prime field: the field of a root of a monic irreducible `m` of degree two or more.
    fn with_root(&self, m: &Terms, cx: &Context) -> Self {
        let degree = m.degree(0) as usize;
        if let Some(p) = self.prime() {
            let field = GaloisField::new(p, &places::coordinates(m, &[degree + 1]), cx.tuning());
            return Self::new(Some(&field), cx.tuning());
        }
        let scale = integral_scale(m);
        let field =
            NumberField::new(places::coordinates(&places::with_roots_times(m, &scale), &[degree + 1]), cx.tuning());
        let (modulus, engine) = (field.modulus().clone(), number_field_engine(&field));
        let model = Self::of_model(Arc::new(Model { field: Simple::Numbers(field), prime: None, modulus, engine }));
        if scale.is_one() {
            return model;
        }
        let scaled = |ratio: Rational| {
            let powers = std::iter::successors(Some(Rational::ONE), move |power| Some(power * &ratio));
            Vec::from_iter((0..degree as u64).zip(powers).map(|(exponent, c)| Sparse::term(&[exponent], c)))
        };
        model.presented(vec![degree], &scaled(Rational::ONE / &scale), &scaled(scale))
    }

    /// This model as a tower with these `degrees`. `forward` and `backward` are the images of the two monomial bases.
    fn presented(self, degrees: Vec<usize>, forward: &[Terms], backward: &[Terms]) -> Self {
        let there = Table::new(&degrees, &self.degrees, self.prime(), forward);
        let back = Table::new(&self.degrees, &degrees, self.prime(), backward);
        Self { degrees, tables: Some(Arc::new([there, back])), ..self }
    }

    /// `first` times the first `count` powers of `ratio`.
    fn progression(&self, first: Terms, ratio: &Terms, count: usize, cx: &Context) -> Result<Vec<Terms>, Interrupted> {
        let mut terms = vec![first];
        while terms.len() < count {
            terms.push(self.mul(&terms[terms.len() - 1], ratio, cx)?);
        }
        Ok(terms)
    }
}

/// A small integer `d` such that `d b` is an algebraic integer for a root `b` of a monic `m` over Q. It divides the
/// common denominator, and is often far smaller.
fn integral_scale(m: &Terms) -> Rational {
    let (degree, mut scale) = (m.degree(0), Integer::ONE);
    for (exponent, c) in m.column(0).zip(m.coefficients()).filter(|(_, c)| !c.is_int()) {
        let depth = (degree - exponent) as usize;
        let missing = Integer::from((c * scale.pow(depth)).denominator().clone());
        let root = missing.floor_root(depth as _);
        scale *= if root.pow(depth) == missing { root } else { missing };
    }
    scale.into()
}
