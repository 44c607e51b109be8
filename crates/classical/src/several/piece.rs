//! From a square-free polynomial to pieces that are primitive and separable in a main variable.
//!
//! The gcd with the derivative in `x` is the product of the factors whose own derivative vanishes: the content, and in
//! characteristic `p` the polynomials in `x^p`. Each of those has a derivative in some later variable.

use polyfac_algebra::{Context, Value};
use polyfac_rings::{BaseField, Poly};

use super::{BETTER, ring::PolynomialRing};
use crate::{Outcome, require};

/// A normalised polynomial that is coprime to its derivative in `x`.
#[derive(Clone)]
pub struct Piece {
    pub f: Poly,
    pub x: usize,
    /// Every other variable that occurs, and at least one.
    pub others: Vec<usize>,
}

/// Gives the normalised irreducible factors of a piece of degree at least two in `x`.
pub type Method = fn(&PolynomialRing, &Piece) -> Outcome<Vec<Poly>>;

/// A method as an algorithm of the catalog.
pub fn run(method: Method, f: &Poly, field: &BaseField, cx: &Context) -> Outcome<Vec<Poly>> {
    let ring = PolynomialRing::new(field, f.variables(), cx);
    ring.explain_field(f);
    factor(method, &ring, ring.normalized(f)?)
}

/// The irreducible factors of a normalised square-free `rest`.
pub fn factor(method: Method, ring: &PolynomialRing, mut rest: Poly) -> Outcome<Vec<Poly>> {
    let (cx, mut factors) = (ring.cx, Vec::new());
    for x in 0..ring.variables {
        let derivative = ring.derivative(&rest, x);
        if derivative.is_empty() {
            continue;
        }
        let common = ring.gcd(&rest, &derivative)?;
        let f = ring.exact(&rest, &common)?;
        rest = common;
        if !rest.is_constant() {
            explain!(cx, Method, "content":
                "The gcd with the derivative in {variable} is {content}. It is set aside, and {part} is left.",
                variable = ring.shown(&ring.variable(x)), content = ring.shown(&rest), part = ring.shown(&f));
        }
        let others = Vec::from_iter((0..ring.variables).filter(|&y| y != x && f.degree(y) > 0));
        if f.degree(x) == 1 {
            explain!(cx, Method, "irreducible":
                "{factor} is irreducible: it is linear in {variable}, and has no content.",
                factor = ring.shown(&f), variable = ring.shown(&ring.variable(x)));
            factors.push(f);
        } else if others.is_empty() {
            let found = ring.univariate_factors(&f, x)?;
            explain!(cx, Method, "one variable": "{part} is in one variable, and its factors are {factors}.",
                part = ring.shown(&f), factors = ring.each_shown(&found));
            factors.extend(found);
        } else {
            factors.extend(method(ring, &Piece { f, x, others })?);
        }
    }
    Ok(factors)
}

impl Piece {
    /// The degree in `x`.
    pub fn degree(&self) -> u64 {
        self.f.degree(self.x)
    }

    /// The degree in each other variable.
    pub fn degrees(&self) -> Vec<u64> {
        self.others.iter().map(|&y| self.f.degree(y)).collect()
    }

    /// The total degree of a monomial in the other variables.
    pub fn order(&self, exponents: &[u64]) -> u64 {
        self.others.iter().map(|&y| exponents[y]).sum()
    }

    /// The total degree in the other variables.
    pub fn other_degree(&self) -> u64 {
        let order = |term| self.others.iter().map(|&y| self.f.exponent(term, y)).sum();
        (0..self.f.len()).map(order).max().unwrap_or(0)
    }

    /// `g` without the terms of total degree `precision` or more in the other variables.
    pub fn truncated(&self, g: &Poly, precision: u64) -> Poly {
        g.select(&|exponents| self.order(exponents) < precision)
    }

    /// The number of monomials in the other variables up to a total degree.
    pub fn monomials(&self, degree: u64) -> f64 {
        (1..=self.others.len()).map(|i| (degree as f64 + i as f64) / i as f64).product()
    }

    /// A bound on the monomials in the other variables that a factor has, wherever the origin is.
    pub fn cells(&self) -> f64 {
        self.monomials(self.other_degree()).min(self.degrees().iter().map(|&d| d as f64 + 1.0).product())
    }

    /// Refuses unless the degrees and the dense size are moderate.
    pub fn require_size(&self, most_degree: f64, most_terms: f64) -> Outcome<()> {
        require("the degree", self.degree().max(self.other_degree()) as f64, most_degree, BETTER)?;
        require("the number of dense terms", (self.degree() + 1) as f64 * self.cells(), most_terms, BETTER)
    }

    /// `g` with the other variables at `point`.
    pub fn at(&self, ring: &PolynomialRing, g: &Poly, point: &[Poly]) -> Outcome<Poly> {
        self.others
            .iter()
            .zip(point)
            .try_fold(g.clone(), |g, (&y, value)| Ok(ring.field.compose(&g, y, value, ring.cx)?))
    }

    /// The image at `point`, if it keeps its degree and is square-free.
    pub fn image(&self, ring: &PolynomialRing, point: &[Poly]) -> Outcome<Option<Poly>> {
        let image = self.at(ring, &self.f, point)?;
        let is_good =
            image.degree(self.x) == self.degree() && ring.gcd(&image, &ring.derivative(&image, self.x))?.is_constant();
        Ok(is_good.then_some(image))
    }

    /// `g(x, y + point)` if `join` is [`PolynomialRing::add`], and `g(x, y - point)` if it is [`PolynomialRing::sub`].
    pub fn moved<'a>(
        &self,
        ring: &PolynomialRing<'a>,
        g: &Poly,
        point: &[Poly],
        join: fn(&PolynomialRing<'a>, &Poly, &Poly) -> Poly,
    ) -> Outcome<Poly> {
        let mut moves = self.others.iter().zip(point).filter(|(_, value)| !value.is_empty());
        moves.try_fold(g.clone(), |g, (&y, value)| {
            Ok(ring.field.compose(&g, y, &join(ring, &ring.variable(y), value), ring.cx)?)
        })
    }

    /// The other variables, for a step of an explanation.
    pub fn shown_others(&self, ring: &PolynomialRing) -> Value {
        Value::list(self.others.iter().map(|&y| ring.shown(&ring.variable(y))))
    }

    /// Tells that it is irreducible, and gives it.
    pub fn whole(self, ring: &PolynomialRing) -> Poly {
        explain!(ring.cx, Method, "irreducible": "So {factor} is irreducible.", factor = ring.shown(&self.f));
        self.f
    }
}
