//! Partial fractions.
//!
//! For a power `p^e` in the denominator `D`, the numerator over it is `N (D / p^e)^-1` modulo `p^e`. Its digits in base
//! `p` stand over the powers of `p`.

use std::fmt;

use polyfac_algebra::Context;

use crate::{
    Error, Factor, Method, Options, Polynomial, Result, limits, polynomial::PolynomialRing, syntax::Style,
    write::Writer,
};

/// A polynomial plus fractions over powers of irreducibles. See [`Polynomial::apart`] for an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartialFractions {
    /// The part that has no pole in the variable.
    pub polynomial: Polynomial,
    /// Those that are not zero: in the order of their factors, and then of their exponents.
    pub fractions: Vec<PartialFraction>,
}

/// `numerator / factor^exponent`. See [`Polynomial::apart`] for an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartialFraction {
    /// Of lower degree than the factor. Other variables may be in its denominator.
    pub numerator: Polynomial,
    /// An irreducible factor of the denominator.
    pub factor: Polynomial,
    /// A positive exponent.
    pub exponent: usize,
    /// Over an algebraic closure, the fraction stands for its sum over the roots of this; see [`Factor::field`].
    pub field: Option<Polynomial>,
}

impl Polynomial {
    /// The partial fractions in the first variable. Any other variable counts as a parameter.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let answer = "(x^3 + 3)/(x^2 - 1)".parse::<Polynomial>()?.apart(&Options::new())?;
    /// assert_eq!(answer.to_string(), "x + 2/(x - 1) - 1/(x + 1)");
    /// assert_eq!(answer.to_latex(), r"x + \frac{2}{\left(x - 1\right)} - \frac{1}{\left(x + 1\right)}");
    /// assert_eq!(answer.fractions[0].factor.to_string(), "x - 1");
    /// let answer = "y/(x^2 + x*y)".parse::<Polynomial>()?.apart_in("y", &Options::new())?;
    /// assert_eq!(answer.to_string(), "1/x - 1/(x + y)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor). [`Unsupported`](crate::ErrorKind::Unsupported) over R, C and Q_p.
    pub fn apart(&self, options: &Options) -> Result<PartialFractions> {
        options.run(self.words(), |cx| self.trimmed().apart_at(0, cx))
    }

    /// The partial fractions in `variable`. See [`apart`](Self::apart) for an example.
    ///
    /// # Errors
    ///
    /// As [`apart`](Self::apart), and [`Invalid`](crate::ErrorKind::Invalid) if it has no such variable.
    pub fn apart_in(&self, variable: &str, options: &Options) -> Result<PartialFractions> {
        let (index, trimmed) = (self.ring.index_of(variable)?, self.trimmed());
        let (f, index) = if trimmed.variables() == [variable] { (&*trimmed, 0) } else { (self, index) };
        options.run(self.words(), |cx| f.apart_at(index, cx))
    }

    fn apart_at(&self, index: usize, cx: &Context) -> Result<PartialFractions> {
        if self.domain().completion().is_some() {
            return Err(Error::unsupported("partial fractions need an exact field, not R, C or Q_p; Qbar is one"));
        }
        let f = self.lowest(cx)?;
        if !f.has_poles() {
            return Ok(PartialFractions { polynomial: f.expand_within(cx)?, fractions: Vec::new() });
        }
        // The way to the ring in one variable, and back. Over a closure, a factor brings a larger field.
        let (product, is_same) = (f.as_product().into_owned(), f.variables().len() == 1);
        let open = |g: &Self| g.ring.over(&g.domain().open().fractions());
        let on_line = |g: &Self| {
            let g = g.in_ring(&open(g)).into_owned();
            if is_same { Ok(g) } else { g.mapped_into(&g.ring.in_one_variable(index, cx)?, cx)?.expand_within(cx) }
        };
        let back =
            |g: Self, like: &Self| if is_same { Ok(g) } else { g.mapped_into(&open(like), cx)?.cancel_within(cx) };

        let [above, below] = f.ring.parts(product.clone(), cx)?;
        let (above, below) = (on_line(&above)?, on_line(&below)?);
        let ([whole, above], mut fractions) = (above.div_rem_within(&below, cx)?, Vec::new());
        let poles = Self::new(f.ring.clone(), product.into_fraction().1, cx)?.factor_by(Method::default(), cx)?.factors;
        for Factor { polynomial, multiplicity, field, .. } in
            poles.into_iter().filter(|own| own.polynomial.mentions(index))
        {
            let factor = on_line(&polynomial)?;
            let power = factor.power(&multiplicity.into(), cx)?;
            let inverse = below.exact_quotient(&power, cx)?.remainder(&power, cx)?.inverse_modulo(&power, cx)?;
            let (mut rest, first) =
                (above.remainder(&power, cx)?.times(&inverse, cx)?.remainder(&power, cx)?, fractions.len());
            for exponent in (1..=multiplicity as usize).rev() {
                let digit;
                [rest, digit] = rest.div_rem_within(&factor, cx)?;
                if !digit.is_zero() {
                    let (numerator, factor, field) = (back(digit, &polynomial)?, polynomial.clone(), field.clone());
                    fractions.push(PartialFraction { numerator, factor, exponent, field });
                }
            }
            fractions[first..].reverse();
        }
        Ok(PartialFractions { polynomial: back(whole, &f)?, fractions })
    }
}

impl PolynomialRing {
    /// The ring in one of the variables, over the field of the others.
    fn in_one_variable(&self, index: usize, cx: &Context) -> Result<Self> {
        let mut others = self.variables.clone();
        let variables = vec![others.remove(index)];

        limits::symbols(self.domain.symbols().len() + others.len())?;
        Ok(Self { domain: self.domain.with_parameters(&others, cx)?, variables })
    }
}

impl PartialFractions {
    /// The sum as LaTeX, for math mode. See [`Polynomial::apart`] for an example.
    pub fn to_latex(&self) -> String {
        self.write(Style::Latex)
    }

    fn write(&self, style: Style) -> String {
        let written = |f: &Polynomial| Writer::new(&f.ring, style).polynomial(f);
        let fraction = |PartialFraction { numerator, factor, exponent, field }: &PartialFraction| {
            let below = vec![(written(factor), -(*exponent as i64))];
            let term = Writer::new(&factor.ring, style).product(&written(numerator), below);
            match (field.as_ref().map(written), style) {
                (None, _) => term,
                (Some(field), Style::Text) => format!("sum({term}, {field} = 0)"),
                (Some(field), Style::Latex) => format!(r"\sum_{{{field} = 0}} {term}"),
            }
        };
        let whole = (!self.polynomial.is_zero() || self.fractions.is_empty()).then(|| written(&self.polynomial));
        let joined = |sum: String, term: String| match term.strip_prefix('-') {
            Some(size) => sum + " - " + size,
            None => sum + " + " + &term,
        };
        whole.into_iter().chain(self.fractions.iter().map(fraction)).reduce(joined).unwrap_or_default()
    }
}

impl fmt::Display for PartialFractions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write(Style::Text))
    }
}
