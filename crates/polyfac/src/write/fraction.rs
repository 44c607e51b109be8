//! Sums over a function field, with each coefficient in lowest terms.

use polyfac_algebra::{Context, Rational, ring::Rationals};
use polyfac_rings::coordinates;

use super::{Writer, is_sum};
use crate::{polynomial::Fraction, syntax::Style};

impl Writer<'_> {
    pub(super) fn fraction(&self, [numerator, denominator]: &Fraction) -> String {
        let (mut out, variables, cx) = (String::new(), self.variables, Context::default());
        let Some(field) = self.domain.functions().filter(|_| !denominator.is_constant()) else {
            return self.native(numerator);
        };
        for (monomial, part) in numerator.collect(&|place, exponent| if place < variables { exponent } else { 0 }) {
            let lowest = field.cancel(part.clone(), denominator.clone(), &cx);
            let [above, below] = lowest.unwrap_or_else(|_| [part, denominator.clone()]);
            let term = match below.is_constant() {
                true => self.native(&above.times_monomial(&monomial)),
                false => {
                    let mut term = self.ratio([above, below]);
                    self.powers(&mut term, monomial.into_iter().enumerate(), self.times());
                    term
                }
            };
            match term.strip_prefix('-') {
                _ if out.is_empty() => out = term,
                Some(size) => out.extend([" - ", size]),
                None => out.extend([" + ", &term]),
            }
        }
        out
    }

    /// A quotient of sums with integer coefficients, with its sign in front.
    fn ratio(&self, pair: Fraction) -> String {
        let mut pair = pair.map(|f| self.domain.tower().coordinates(&f));
        let common =
            Rational::from(coordinates::denominator(&[pair[0].coefficients(), pair[1].coefficients()].concat()));
        let is_negative = pair[0].coefficients()[0] < Rational::ZERO;
        pair[0].scale(&Rationals, &if is_negative { -&common } else { common.clone() });
        pair[1].scale(&Rationals, &common);
        let (sign, [above, below]) = (if is_negative { "-" } else { "" }, pair.map(|terms| self.sum(&terms)));
        if self.style == Style::Latex {
            return format!(r"{sign}\frac{{{above}}}{{{below}}}");
        }
        let above = if is_sum(&above) { self.bracket(&above) } else { above };
        let below = if below.contains([' ', '*']) { self.bracket(&below) } else { below };
        format!("{sign}{above}/{below}")
    }
}
