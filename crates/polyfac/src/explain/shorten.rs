//! The values of a step as text or LaTeX, each within a few lines.

use polyfac_algebra::{
    IntegerExt, Rational, Value,
    explain::Step,
    ring::Rationals,
    sparse::{Sparse, TermSum},
};
use polyfac_rings::Coordinates;

use crate::{
    Domain,
    polynomial::{PolynomialRing, scalars::bits},
    syntax::Style,
    write::Writer,
};

const LONGEST_NUMBER_BITS: usize = 200;
const MOST_TERMS: usize = 20;
/// The bits of all the coefficients that one polynomial shows.
const MOST_BITS: usize = 800;
const MOST_ITEMS: usize = 24;
const LONGEST_LIST: usize = 400;
/// The generator of the field in which the engine works, which need not be the user's.
const GENERATOR: &str = "θ";

pub struct Printer<'a> {
    ring: &'a PolynomialRing,
    style: Style,
}

impl<'a> Printer<'a> {
    pub fn new(ring: &'a PolynomialRing, style: Style) -> Self {
        Self { ring, style }
    }

    /// The text of a step with its values in their places.
    pub fn sentences(&self, step: &Step) -> String {
        let math = |formula: String| if self.style == Style::Latex { format!("${formula}$") } else { formula };
        let mut out = String::new();
        for (index, part) in step.text.split('$').enumerate() {
            if index % 2 == 1 {
                out += &math(self.formula(part));
                continue;
            }
            for (index, part) in part.split(['{', '}']).enumerate() {
                match step.values.iter().find(|value| index % 2 == 1 && value.0 == part) {
                    Some((_, value)) => out += &math(self.value(value)),
                    None => out += part,
                }
            }
        }
        out
    }

    pub fn value(&self, value: &Value) -> String {
        match value {
            Value::Number(number) => self.number(number),
            Value::Approximate(re, 0.0) => self.rounded(*re),
            Value::Approximate(re, im) => {
                let (sign, unit) = (if *im < 0.0 { '-' } else { '+' }, self.pick("*I", r"\,i"));
                format!("{} {sign} {}{unit}", self.rounded(*re), self.rounded(im.abs()))
            }
            Value::Power(base, exponent) => {
                let exponent =
                    if self.style == Style::Latex { format!("{{{exponent}}}") } else { exponent.to_string() };
                format!("{}^{exponent}", self.number(&base.clone().into()))
            }
            Value::Polynomial(terms) => self.polynomial(terms, &self.space_of(terms.variables())),
            Value::Formula(terms, names) => self.polynomial(terms, &plain(names.iter().copied())),
            Value::List(items) => self.list(items),
        }
    }

    /// A formula in the text of a step. It is written with `*`, `^` and `_`, and with brackets around a long exponent.
    fn formula(&self, text: &str) -> String {
        if self.style == Style::Text {
            return text.into();
        }
        let (mut out, mut raised, mut last) = (String::new(), Vec::new(), ' ');
        for c in text.chars() {
            match c {
                '(' => {
                    raised.push(matches!(last, '^' | '_'));
                    out.push(if raised.last() == Some(&true) { '{' } else { c });
                }
                ')' => out.push(if raised.pop() == Some(true) { '}' } else { c }),
                '*' => out.push(' '),
                _ if c.is_ascii() => out.push(c),
                _ => out += &format!("{} ", crate::syntax::latex::latex(&c.to_string())),
            }
            last = c;
        }
        out
    }

    fn number(&self, number: &Rational) -> String {
        match bits(number) {
            size @ LONGEST_NUMBER_BITS.. => self.words(&format!("(a number of {size} bits)")),
            _ => Writer::new(&plain([]), self.style).sum(&self.constant(number)),
        }
    }

    fn constant(&self, number: &Rational) -> Coordinates {
        if number.is_zero() { Coordinates::zero(0) } else { Coordinates::constant(0, number.clone()) }
    }

    fn rounded(&self, value: f64) -> String {
        if value == 0.0 || (1e-3..1e9).contains(&value.abs()) {
            return format!("{value:.6}").trim_end_matches('0').trim_end_matches('.').into();
        }
        let text = format!("{value:.5e}");
        if self.style == Style::Latex && value.is_finite() { text.replace('e', r" \cdot 10^{") + "}" } else { text }
    }

    /// The names for a polynomial with this many places.
    fn space_of(&self, places: usize) -> PolynomialRing {
        let PolynomialRing { domain, variables } = self.ring;
        let is_named = domain.extended().is_none() || (domain.functions().is_some() && domain.tower().is_simple());
        if is_named && places == variables.len() + domain.symbols().len() {
            return PolynomialRing { domain: domain.exact(), variables: variables.clone() };
        }
        let formal = domain.symbols().take(domain.formal_symbols());
        plain(variables.iter().map(String::as_str).chain(formal).chain(std::iter::repeat(GENERATOR)).take(places))
    }

    fn polynomial(&self, terms: &Coordinates, ring: &PolynomialRing) -> String {
        let (writer, sizes) = (Writer::new(ring, self.style), terms.coefficients().iter().map(bits));
        let height = sizes.clone().max().unwrap_or(0);
        if terms.len() <= MOST_TERMS && height < LONGEST_NUMBER_BITS && sizes.sum::<usize>() <= MOST_BITS {
            return writer.sum(terms);
        }
        let mut start = TermSum::from(Sparse::zero(terms.variables()));
        for (term, value) in terms.coefficients().iter().enumerate().take(3).take_while(|term| bits(term.1) <= 64) {
            start.push(&Rationals, terms.monomial(term), value.clone());
        }
        let start = Some(start.finish(&Rationals)).filter(|start| !start.is_empty());
        let start = start.map_or(String::new(), |start| writer.sum(&start) + " + ");
        let height = terms.coefficients().iter().map(|value| value.numerator().bits()).max();
        let size = format!(" ({} terms of up to {} bits)", terms.len(), height.unwrap_or(0));
        format!("{start}{}{}", self.pick("...", r"\dots"), self.words(&size))
    }

    fn list(&self, items: &[Value]) -> String {
        let (mut shown, mut length) = (Vec::new(), 0);
        for item in items.iter().take(MOST_ITEMS) {
            if length > LONGEST_LIST {
                break;
            }
            length += Self::new(self.ring, Style::Text).value(item).len();
            shown.push(self.value(item));
        }
        if shown.len() < items.len() {
            shown.push(format!("{}{}", self.pick("...", r"\dots"), self.words(&format!(" ({} in all)", items.len()))));
        }
        format!("[{}]", shown.join(self.pick(", ", r",\allowbreak ")))
    }

    fn words(&self, words: &str) -> String {
        if self.style == Style::Latex { format!(r"\text{{{words}}}") } else { words.into() }
    }

    fn pick(&self, text: &'static str, latex: &'static str) -> &'static str {
        if self.style == Style::Latex { latex } else { text }
    }
}

fn plain<'n>(names: impl IntoIterator<Item = &'n str>) -> PolynomialRing {
    PolynomialRing { domain: Domain::rationals(), variables: names.into_iter().map(Into::into).collect() }
}
