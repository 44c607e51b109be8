//! The arithmetic of a [`BaseField`], with a fixed number of variables and a context. A scalar is a constant polynomial.

use polyfac_algebra::{Context, Integer, IntegerExt, Tuning, Value, ring::Integers, sort::IndirectSort};
use polyfac_factor::dispatch::{self, Depth};
use polyfac_rings::{BaseField, Poly};

use crate::Outcome;

/// The polynomials in some variables over one field.
#[derive(Clone, Copy)]
pub struct PolynomialRing<'a> {
    pub field: &'a BaseField,
    pub variables: usize,
    /// Whether the field is larger than that of the question.
    pub is_enlarged: bool,
    pub cx: &'a Context<'a>,
}

/// Takes a polynomial to its normal form modulo an ideal.
pub type Reduce<'a> = &'a dyn Fn(Poly) -> Poly;

/// The least natural residues of a polynomial over Z.
pub fn modulo(f: &Poly, modulus: &Integer) -> Poly {
    f.terms::<Integer>().map(&Integers(Tuning::default()), |c| c.modulo(modulus)).into()
}

/// The leading coefficient in `variable`.
pub fn lead(f: &Poly, variable: usize) -> Poly {
    f.coefficient_of(variable, f.degree(variable))
}

impl<'a> PolynomialRing<'a> {
    pub fn new(field: &'a BaseField, variables: usize, cx: &'a Context<'a>) -> Self {
        Self { field, variables, is_enlarged: false, cx }
    }

    /// The coordinates of a scalar.
    pub fn coordinates(&self) -> usize {
        self.field.degree()
    }

    pub fn zero(&self) -> Poly {
        self.field.zero(self.variables)
    }

    pub fn one(&self) -> Poly {
        self.field.one(self.variables)
    }

    pub fn variable(&self, index: usize) -> Poly {
        self.field.variable(self.variables, index)
    }

    /// The scalar with these coordinates.
    pub fn scalar(&self, coordinates: &[Integer]) -> Poly {
        self.field.element(self.variables, coordinates)
    }

    /// A scalar for each integer.
    pub fn integers(&self, values: &[Integer]) -> Vec<Poly> {
        values.chunks(1).map(|value| self.scalar(value)).collect()
    }

    pub fn add(&self, f: &Poly, g: &Poly) -> Poly {
        self.field.add(f, g)
    }

    pub fn sub(&self, f: &Poly, g: &Poly) -> Poly {
        self.field.sub(f, g)
    }

    pub fn derivative(&self, f: &Poly, variable: usize) -> Poly {
        self.field.derivative(f, variable)
    }

    pub fn mul(&self, f: &Poly, g: &Poly) -> Outcome<Poly> {
        Ok(self.field.mul(f, g, self.cx)?)
    }

    pub fn product<'f>(&self, factors: impl IntoIterator<Item = &'f Poly>) -> Outcome<Poly> {
        factors.into_iter().try_fold(self.one(), |product, f| self.mul(&product, f))
    }

    /// `f / g`, if that is a polynomial. `g` is not zero.
    pub fn quotient(&self, f: &Poly, g: &Poly) -> Outcome<Option<Poly>> {
        Ok(self.field.quotient(f, g, self.cx)?)
    }

    /// `f / g`, for a `g` that divides.
    pub fn exact(&self, f: &Poly, g: &Poly) -> Outcome<Poly> {
        Ok(self.field.divide(f, g, self.cx)?)
    }

    pub fn monic(&self, f: &Poly) -> Outcome<Poly> {
        Ok(self.field.monic(f.clone(), self.cx)?)
    }

    /// Over Q, primitive over Z with a positive leading coefficient; otherwise monic.
    pub fn normalized(&self, f: &Poly) -> Outcome<Poly> {
        let [_, f] = self.field.normalize(f.clone(), self.cx)?;
        Ok(f)
    }

    /// The normalised gcd.
    pub fn gcd(&self, f: &Poly, g: &Poly) -> Outcome<Poly> {
        self.normalized(&self.field.gcd(f, g, self.cx)?)
    }

    /// The normalised factors of a polynomial in one variable, each as often as it divides, by ascending degree.
    pub fn univariate_factors(&self, f: &Poly, variable: usize) -> Outcome<Vec<Poly>> {
        let mut powers = dispatch::split(self.field, f, Depth::Factors, self.cx)?.1;
        powers.sort_indirect_by(|(g, _), (h, _)| {
            g.degree(variable).cmp(&h.degree(variable)).then(self.field.compare(g, h))
        });
        Ok(powers.into_iter().flat_map(|(g, multiplicity)| std::iter::repeat_n(g, multiplicity)).collect())
    }

    /// The quotient and the remainder by a `g` that is monic in `x`, with coefficients modulo an ideal.
    pub fn divide(&self, f: Poly, g: &Poly, x: usize, reduce: Reduce) -> Outcome<[Poly; 2]> {
        let (mut quotient, mut rest, degree) = (self.zero(), reduce(f), g.degree(x));
        while !rest.is_empty() && rest.degree(x) >= degree {
            let term = lead(&rest, x).shifted(x, (rest.degree(x) - degree) as i64);
            rest = reduce(self.sub(&rest, &self.mul(&term, g)?));
            quotient = self.add(&quotient, &term);
        }
        Ok([quotient, rest])
    }

    /// `f g` modulo an ideal and an `h` that is monic in `x`.
    pub fn mul_modulo(&self, f: &Poly, g: &Poly, h: &Poly, x: usize, reduce: Reduce) -> Outcome<Poly> {
        let [_, rest] = self.divide(self.mul(f, g)?, h, x, reduce)?;
        Ok(rest)
    }

    /// The inverse of `f` modulo a monic `g` that is coprime to it, both in `x` alone.
    pub fn inverse_modulo(&self, f: &Poly, g: &Poly, x: usize) -> Outcome<Poly> {
        let [f, g] = [f, g].map(|f| f.substitute(1, &|old, new| new[0] = old[x]));
        Ok(self.field.inverse_modulo(&f, &g, self.cx)?.substitute(self.variables, &|old, new| new[x] = old[0]))
    }

    /// A polynomial for a step of an explanation. In an enlarged field it gets an unused variable, so that the new
    /// generator is not printed under the user's name for the old one.
    pub fn shown(&self, f: &Poly) -> Value {
        let f = self.field.scatter(f);
        f.in_first_variables(f.variables() + usize::from(self.is_enlarged)).into()
    }

    /// Tells what the generator in the steps stands for, if there is one.
    pub fn explain_field(&self, f: &Poly) {
        let modulus = self.field.modulus();
        if !modulus.is_empty() {
            explain!(self.cx, Method, "field":
                "Over the field whose generator is a root of {modulus}, the polynomial is {polynomial}.",
                modulus = Value::dense_in(&["θ"], modulus), polynomial = self.shown(f));
        }
    }

    pub fn each_shown<'f>(&self, polynomials: impl IntoIterator<Item = &'f Poly>) -> Value {
        Value::list(polynomials.into_iter().map(|f| self.shown(f)))
    }
}
