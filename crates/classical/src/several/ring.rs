//! Arithmetic on [`Terms`] over Q, a number field or a finite field.
//!
//! The arithmetic is that of a [`Tower`], with a fixed number of variables and a context. A scalar is a polynomial in
//! which no variable occurs.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Value,
    ring::{Integers, Rationals},
    sort::IndirectSort,
    sparse::{Sparse, TermSum},
};
use polyfac_factor::{
    multivariate::{Engine, Terms},
    tower::{Tower, places},
};
use polyfac_galois::GaloisField;
use polyfac_rings::number_field::NumberField;

use crate::{Outcome, parts::primitive};

/// The polynomials in some variables over one field.
pub struct PolynomialRing<'a> {
    /// The field, if it is finite.
    pub field: Option<&'a GaloisField>,
    /// The field, if it is a number field. With neither it is Q.
    pub numbers: Option<&'a NumberField>,
    pub variables: usize,
    /// Whether the field is larger than that of the question.
    pub is_enlarged: bool,
    /// The field, with at most one generator.
    pub model: Tower,
    pub cx: &'a Context<'a>,
}

/// Takes a polynomial to its normal form modulo an ideal.
pub type Reduce<'a> = &'a dyn Fn(Terms) -> Terms;

/// The terms whose exponents `keep` accepts.
pub fn select(f: &Terms, keep: impl Fn(&[u64]) -> bool) -> Terms {
    let (mut kept, mut exponents) = (TermSum::from(Sparse::zero(f.variables())), Vec::new());
    for (term, c) in f.coefficients().iter().enumerate() {
        exponents.clear();
        exponents.extend(f.monomial(term));
        if keep(&exponents) {
            kept.push(&Rationals, exponents.iter().copied(), c.clone());
        }
    }
    kept.finish(&Rationals)
}

/// The least natural residues of a polynomial over Z.
pub fn modulo(f: &Terms, modulus: &Integer) -> Terms {
    f.map(&Rationals, |c| c.numerator().modulo(modulus).into())
}

/// `f` times a power of one variable.
pub fn raised(mut f: Terms, variable: usize, power: u64) -> Terms {
    f.shift(variable, power as i64);
    f
}

/// The leading coefficient in `variable`.
pub fn lead(f: &Terms, variable: usize) -> Terms {
    f.coefficient_of(variable, f.degree(variable))
}

/// The base-2 logarithm of the greatest numerator.
pub fn log_height(f: &Terms) -> f64 {
    f.coefficients().iter().map(|c| c.numerator().log2()).fold(0.0, f64::max)
}

impl<'a> PolynomialRing<'a> {
    /// Over a finite field.
    pub fn new(field: &'a GaloisField, variables: usize, cx: &'a Context<'a>) -> Self {
        let model = Tower::new(Some(field), cx.tuning());
        Self { field: Some(field), numbers: None, variables, is_enlarged: false, model, cx }
    }

    /// The ring of a polynomial over the model of `tower`.
    pub fn of_model(tower: &'a Tower, f: &Terms, cx: &'a Context<'a>) -> Self {
        let (field, numbers) = (tower.finite_field(), tower.number_field());
        let model = tower.model();
        let variables = f.variables() - model.degrees().len();
        Self { field, numbers, variables, is_enlarged: false, model, cx }
    }

    /// The coordinates of a scalar.
    pub fn coordinates(&self) -> usize {
        self.model.degree()
    }

    /// The variables, and the generator if there is one.
    pub fn width(&self) -> usize {
        self.variables + self.model.degrees().len()
    }

    pub fn zero(&self) -> Terms {
        Sparse::zero(self.width())
    }

    pub fn one(&self) -> Terms {
        places::one(self.width())
    }

    pub fn symbol(&self, place: usize) -> Terms {
        places::symbol(self.width(), place)
    }

    /// The scalar with these coordinates.
    pub fn scalar(&self, coordinates: &[Integer]) -> Terms {
        places::align(&places::from_coefficients(coordinates), self.width())
    }

    /// A scalar for each integer.
    pub fn integers(&self, values: &[Integer]) -> Vec<Terms> {
        values.chunks(1).map(|value| self.scalar(value)).collect()
    }

    pub fn is_scalar(&self, f: &Terms) -> bool {
        places::is_free(f, self.variables)
    }

    pub fn add(&self, f: &Terms, g: &Terms) -> Terms {
        self.model.add(f, g)
    }

    pub fn sub(&self, f: &Terms, g: &Terms) -> Terms {
        self.model.sub(f, g)
    }

    pub fn derivative(&self, f: &Terms, variable: usize) -> Terms {
        self.model.derivative(f, variable)
    }

    pub fn mul(&self, f: &Terms, g: &Terms) -> Outcome<Terms> {
        self.cx.check()?;
        Ok(if f.is_empty() || g.is_empty() { self.zero() } else { self.model.mul(f, g, self.cx)? })
    }

    pub fn product<'f>(&self, factors: impl IntoIterator<Item = &'f Terms>) -> Outcome<Terms> {
        factors.into_iter().try_fold(self.one(), |product, f| self.mul(&product, f))
    }

    /// `f / g`, if that is a polynomial. `g` is not zero.
    pub fn quotient(&self, f: &Terms, g: &Terms) -> Outcome<Option<Terms>> {
        Ok(self.model.quotient(f, g, self.cx)?)
    }

    /// `f / g`, for a `g` that divides.
    pub fn exact(&self, f: &Terms, g: &Terms) -> Outcome<Terms> {
        Ok(self.model.divide(f, g, self.cx)?)
    }

    pub fn monic(&self, f: &Terms) -> Outcome<Terms> {
        Ok(self.model.monic(f.clone(), self.cx)?)
    }

    /// Over Q, primitive over Z with a positive leading coefficient; otherwise monic.
    pub fn normalized(&self, f: &Terms) -> Outcome<Terms> {
        if self.field.is_some() || self.numbers.is_some() {
            return self.monic(f);
        }
        let mut f = primitive(f, self.cx)?;
        f.normalize(&Integers(self.cx.tuning()));
        Ok(f.map(&Rationals, |c| c.clone().into()))
    }

    /// The normalised gcd.
    pub fn gcd(&self, f: &Terms, g: &Terms) -> Outcome<Terms> {
        self.normalized(&self.model.gcd(f, g, self.cx)?)
    }

    /// The normalised factors of a polynomial in one variable, each as often as it divides, by ascending degree.
    pub fn univariate_factors(&self, f: &Terms, variable: usize) -> Outcome<Vec<Terms>> {
        let normalized = |(g, multiplicity)| Ok((self.normalized(&g)?, multiplicity));
        let mut powers = self.model.factor(f, self.cx)?.1.into_iter().map(normalized).collect::<Outcome<Vec<_>>>()?;
        powers.sort_indirect_by(|(g, _), (h, _)| {
            g.degree(variable).cmp(&h.degree(variable)).then(places::by_coefficients(g, h))
        });
        Ok(powers.into_iter().flat_map(|(g, multiplicity)| std::iter::repeat_n(g, multiplicity)).collect())
    }

    /// `f` with `value` for the variable or generator number `place`, by Horner's rule.
    pub fn at(&self, f: &Terms, place: usize, value: &Terms) -> Outcome<Terms> {
        let (mut parts, mut sum) = (f.coefficients_in(place), self.zero());
        for power in (0..=f.degree(place)).rev() {
            sum = self.mul(&sum, value)?;
            if let Some((_, part)) = parts.pop_if(|part| part.0 == power) {
                sum = self.add(&sum, &part);
            }
        }
        Ok(sum)
    }

    /// The quotient and the remainder by a `g` that is monic in `x`, with coefficients modulo an ideal.
    pub fn divide(&self, f: Terms, g: &Terms, x: usize, reduce: Reduce) -> Outcome<[Terms; 2]> {
        let (mut quotient, mut rest, degree) = (self.zero(), reduce(f), g.degree(x));
        while !rest.is_empty() && rest.degree(x) >= degree {
            let term = raised(lead(&rest, x), x, rest.degree(x) - degree);
            rest = reduce(self.sub(&rest, &self.mul(&term, g)?));
            quotient = quotient.add(&term, &Rationals);
        }
        Ok([quotient, rest])
    }

    /// `f g` modulo an ideal and an `h` that is monic in `x`.
    pub fn mul_modulo(&self, f: &Terms, g: &Terms, h: &Terms, x: usize, reduce: Reduce) -> Outcome<Terms> {
        let [_, rest] = self.divide(self.mul(f, g)?, h, x, reduce)?;
        Ok(rest)
    }

    /// The inverse of `f` modulo a monic `g` that is coprime to it, both in `x` alone, by Euclid's algorithm.
    pub fn inverse_modulo(&self, f: &Terms, g: &Terms, x: usize) -> Outcome<Terms> {
        let [_, f] = self.divide(f.clone(), g, x, &|f| f)?;
        let (mut last, mut next) = ([g.clone(), self.zero()], [f, self.one()]);
        while !next[0].is_empty() {
            let unit = lead(&next[0], x);
            let monic = [self.exact(&next[0], &unit)?, self.exact(&next[1], &unit)?];
            let [remainder, multiplier] = last;
            let [quotient, rest] = self.divide(remainder, &monic[0], x, &|f| f)?;
            next = [rest, self.sub(&multiplier, &self.mul(&quotient, &monic[1])?)];
            last = monic;
        }
        let [_, inverse] = last;
        Ok(inverse)
    }

    /// A polynomial for a step of an explanation. In an enlarged field it gets an unused variable, so that the new
    /// generator is not printed under the user's name for the old one.
    pub fn shown(&self, f: &Terms) -> Value {
        places::insert(f, f.variables(), usize::from(self.is_enlarged)).into()
    }

    /// Tells what the generator in the steps stands for, if there is one.
    pub fn explain_field(&self, f: &Terms) {
        let modulus = self.model.model_modulus();
        if !modulus.is_empty() {
            explain!(self.cx, Method, "field":
                "Over the field whose generator is a root of {modulus}, the polynomial is {polynomial}.",
                modulus = Value::dense_in(&["θ"], modulus), polynomial = self.shown(f));
        }
    }

    pub fn each_shown<'f>(&self, polynomials: impl IntoIterator<Item = &'f Terms>) -> Value {
        Value::list(polynomials.into_iter().map(|f| self.shown(f)))
    }
}
