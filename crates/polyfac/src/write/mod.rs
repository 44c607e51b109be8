//! Polynomials and products as text or LaTeX. Both read back.

mod domain;
mod fraction;

use std::{
    borrow::Cow,
    fmt::{self, Write},
};

use polyfac_algebra::{IntegerExt, integer::fraction_parts, sort::IndirectSort};
use polyfac_rings::{Coordinates, Poly};

use crate::{
    Domain, Polynomial,
    domain::Radical,
    polynomial::{Body, PolynomialRing, Product},
    syntax::{Style, decimal, latex},
};

impl Style {
    /// What opens a product over conjugates.
    pub fn conjugates(self) -> &'static str {
        if self == Self::Text { "prod(" } else { r"\prod_{" }
    }

    /// The product of `factor` over the roots of `field`.
    pub fn product_over_roots(self, factor: &Polynomial, field: &Polynomial) -> String {
        let [factor, field] = [factor, field].map(|f| Writer::new(&f.ring, self).polynomial(f));
        match self {
            Self::Text => format!("{}{factor}, {field} = 0)", self.conjugates()),
            Self::Latex => format!(r"{}{field} = 0}} \left({factor}\right)", self.conjugates()),
        }
    }
}

impl Polynomial {
    /// The polynomial as LaTeX, for math mode. See [`Polynomial`] for an example.
    pub fn to_latex(&self) -> String {
        Writer::new(&self.ring, Style::Latex).polynomial(self)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Writer::new(&self.ring, Style::Text).polynomial(self))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {}", self.domain())
    }
}

pub struct Writer<'a> {
    domain: &'a Domain,
    style: Style,
    variables: usize,
    /// The name of each place.
    names: Vec<Cow<'a, str>>,
    in_decimals: bool,
}

impl<'a> Writer<'a> {
    pub fn new(ring: &'a PolynomialRing, style: Style) -> Self {
        let names = ring.variables.iter().map(String::as_str).chain(ring.domain.symbols());
        let names = match style {
            Style::Text => names.map(Cow::from).collect(),
            Style::Latex => latex::distinct(&Vec::from_iter(names)).map(Cow::from).collect(),
        };
        Self { domain: &ring.domain, style, variables: ring.variables.len(), names, in_decimals: false }
    }

    /// Whether to write with a point the fractions that allow it.
    pub fn in_decimals(self, in_decimals: bool) -> Self {
        Self { in_decimals, ..self }
    }

    pub fn polynomial(&self, polynomial: &Polynomial) -> String {
        let product = match &polynomial.body {
            Body::Sum(f) => return self.native(f),
            Body::Fraction(fraction) => return self.fraction(fraction),
            Body::Product(product) => product,
        };
        let Product { scalar, monomial, pieces } = &**product;
        if pieces.is_empty() && !product.is_quotient() && !scalar.is_zero() {
            let exponents = Vec::from_iter((0..self.names.len()).map(|place| product.exponent(place) as u64));
            return self.sum(&Coordinates::term(&exponents, scalar.clone()));
        }
        let mut monomial = monomial.clone();
        monomial.sort_indirect_by_key(|&(place, _)| (place < self.variables, place));
        let symbols = monomial.iter().map(|&(place, exponent)| match self.radical(place) {
            Some(radical) => (radical.written(exponent as u64, self.style), 1),
            None => (self.names[place].to_string(), exponent),
        });
        let pieces = pieces.iter().map(|(piece, exponent)| (self.native(piece), *exponent));
        self.product(
            &self.native(&self.domain.field().scalar(self.variables + self.domain.formal_symbols(), scalar)),
            symbols.chain(pieces).collect(),
        )
    }

    /// `unit` times powers of sums that are already written. Negative powers go below the line.
    pub fn product(&self, unit: &str, mut powers: Vec<(String, i64)>) -> String {
        if unit == "1" && matches!(powers[..], [(_, 1)]) {
            return powers.swap_remove(0).0;
        }
        if powers.is_empty() {
            return unit.into();
        }
        let written = |positive: bool| {
            powers.iter().filter(move |power| (power.1 > 0) == positive).map(|(base, exponent)| {
                let is_call = self.style == Style::Text && base.starts_with(self.style.conjugates());
                let is_atom = is_call || self.names.iter().any(|name| name == base);
                let mut out = if is_atom { base.clone() } else { self.bracket(base) };
                self.exponent(&mut out, exponent.unsigned_abs());
                out
            })
        };
        let (mut above, below): (Vec<_>, Vec<_>) = (written(true).collect(), written(false).collect());
        let (sign, size) = unit.strip_prefix('-').filter(|_| !is_sum(unit)).map_or(("", unit), |size| ("-", size));
        if size != "1" || above.is_empty() {
            above.insert(0, if is_sum(size) { self.bracket(size) } else { size.into() });
        }
        let above = above.join(self.times());
        match self.style {
            _ if below.is_empty() => format!("{sign}{above}"),
            Style::Text => format!("{sign}{above}/{}", below.join("/")),
            Style::Latex => format!(r"{sign}\frac{{{above}}}{{{}}}", below.join(" ")),
        }
    }

    fn native(&self, f: &Poly) -> String {
        self.sum(&self.domain.tower().coordinates(f))
    }

    /// Terms that differ only in the symbols share their power of the variables: `(a + 1)*x`.
    pub fn sum(&self, terms: &Coordinates) -> String {
        let variables = self.variables;
        let mut out = String::new();
        let mut start = 0;
        while start < terms.len() {
            let shared = terms.monomial(start).take(variables);
            let end = (start + 1..terms.len()).find(|&i| terms.first_difference(i) < variables);
            let group = start..end.unwrap_or(terms.len());
            start = group.end;
            if group.len() == 1 || shared.clone().all(|exponent| exponent == 0) {
                group.for_each(|i| self.term(&mut out, terms, i, 0));
                continue;
            }
            let mut coefficient = String::new();
            group.for_each(|i| self.term(&mut coefficient, terms, i, variables));
            out += if out.is_empty() { "" } else { " + " };
            out += &self.bracket(&coefficient);
            self.powers(&mut out, shared.enumerate(), self.times());
        }
        if out.is_empty() { "0".into() } else { out }
    }

    /// Appends a term with its sign, leaving out the places before `first_place`.
    fn term(&self, out: &mut String, terms: &Coordinates, term: usize, first_place: usize) {
        let (numerator, denominator) = fraction_parts(&terms.coefficients()[term]);
        *out += match (out.is_empty(), numerator.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = numerator.magnitude();
        let implied = size.is_one() && denominator.is_one() && terms.monomial(term).skip(first_place).any(|e| e > 0);
        let digits = self.in_decimals.then(|| decimal::terminating(&size, &denominator, self.style)).flatten();
        // Writing to a string cannot fail.
        let _ = match (digits, self.style) {
            _ if implied => Ok(()),
            (Some(digits), _) => out.write_str(&digits),
            _ if denominator.is_one() => write!(out, "{size}"),
            (_, Style::Text) => write!(out, "{size}/{denominator}"),
            (_, Style::Latex) => write!(out, r"\frac{{{size}}}{{{denominator}}}"),
        };
        let constants = self.variables + self.domain.formal_symbols();
        let places = (constants..self.names.len()).chain(self.variables..constants).chain(first_place..self.variables);
        self.powers(
            out,
            places.map(|place| (place, terms.exponent(term, place))),
            if implied { "" } else { self.times() },
        );
    }

    fn powers(&self, out: &mut String, powers: impl Iterator<Item = (usize, u64)>, mut separator: &'static str) {
        for (place, exponent) in powers.filter(|power| power.1 > 0) {
            let (separator, radical) = (std::mem::replace(&mut separator, self.times()), self.radical(place));
            let Some(formula) = radical.map(|radical| radical.written(exponent, self.style)) else {
                out.extend([separator, &self.names[place]]);
                self.exponent(out, exponent);
                continue;
            };
            let joins_digits = separator == " " && formula.starts_with(|c: char| c.is_ascii_digit());
            out.extend([if joins_digits { r" \cdot " } else { separator }, &formula]);
        }
    }

    /// The radical at `place`, unless it has a name.
    fn radical(&self, place: usize) -> Option<&Radical> {
        self.domain.radical(place.checked_sub(self.variables)?).filter(|radical| !radical.is_imaginary_unit())
    }

    fn exponent(&self, out: &mut String, exponent: u64) {
        let _ = match self.style {
            _ if exponent == 1 => Ok(()),
            Style::Text => write!(out, "^{exponent}"),
            Style::Latex => write!(out, "^{{{exponent}}}"),
        };
    }

    fn bracket(&self, inner: &str) -> String {
        match self.style {
            Style::Text => format!("({inner})"),
            Style::Latex => format!(r"\left({inner}\right)"),
        }
    }

    fn times(&self) -> &'static str {
        if self.style == Style::Text { "*" } else { " " }
    }
}

/// Whether a written formula has a sign between terms, outside all brackets.
fn is_sum(formula: &str) -> bool {
    let mut depth = 0;
    formula.bytes().enumerate().any(|(index, byte)| {
        depth += i64::from(matches!(byte, b'(' | b'{')) - i64::from(matches!(byte, b')' | b'}'));
        depth == 0 && index > 0 && matches!(byte, b'+' | b'-') && formula.as_bytes()[index - 1] == b' '
    })
}
