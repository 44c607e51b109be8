//! Text to polynomials.
//!
//! `polyfac-text` cuts out a statement (`statement`). Two linear passes over one parser follow: a survey of its syntax,
//! names and domain, and then the evaluation.

mod conjugates;
mod domain;
mod doubts;
mod evaluate;
mod expression;
mod formula;
mod implied;
mod lists;
mod literal;
mod names;
mod statement;
mod survey;

use std::{str::FromStr, sync::Arc};

use polyfac_algebra::{Context, Integer};

use self::{evaluate::Evaluator, names::Names};
use crate::{
    Domain, Error, Options, Polynomial, Result, limits,
    map::Target,
    polynomial::{Arithmetic, Body, PolynomialRing, Product, Sum, scalars::bits},
};

pub use formula::Formula;
pub(crate) use lists::words;
pub(crate) use statement::whole_statement;

/// Texts shorter than this are read on the calling thread alone.
const BYTES_WORTH_THREADS: usize = 1 << 12;

/// Reads polynomials from text.
///
/// It takes `^` or `**`, products without a sign, fractions, exact decimals, Unicode and LaTeX, `f(x) = ...`,
/// equations, and what other systems print: their comments, declarations, constructors and indexed names. Radicals such
/// as `sqrt(2)`, `2^(1/3)` and `I` imply their field. A function such as `sin(x)` is a variable. A reading that is a
/// guess has a [note](Reading::notes).
///
/// ```
/// use polyfac::{Options, Reader};
///
/// let reader = Reader::new().over(&"GF(7)".parse()?).variables(["y", "x"]);
/// let reading = reader.read("f = x**2 + 0.5xy", &Options::new())?;
/// assert_eq!(reading.polynomial.to_string(), "4*y*x + x^2");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    target: Target,
    variables: Option<Vec<String>>,
    notation: Notation,
    /// What the statement at hand declares.
    setting: Option<Arc<polyfac_text::Setting>>,
}

/// How a text gives its polynomial. The lists are in `x`, or in the first of [`Reader::variables`].
///
/// ```
/// use polyfac::{Notation, Options, Reader};
///
/// let reading = Reader::new().notation(Notation::Descending).read("[1, 0, -2]", &Options::new())?;
/// assert_eq!(reading.polynomial.to_string(), "x^2 - 2");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// A formula: `x^2 - 2`.
    #[default]
    Expression,
    /// Coefficients, the constant one first, as NTL writes them: `[-2 0 1]`.
    Ascending,
    /// Coefficients, the leading one first: `[1, 0, -2]`.
    Descending,
    /// The number of coefficients and then each, the constant one first, as FLINT writes them: `3  -2 0 1`.
    Flint,
    /// The exponents of the terms, each with the coefficient one: `8 4 3 1 0`.
    Exponents,
    /// A hexadecimal number whose bit `i` is the coefficient of `x^i`: `0x11b`.
    Hex,
    /// A formula with Singular's short monomials, in which each letter is a variable: `x2y3-4y`.
    Singular,
}

/// A polynomial that was read.
///
/// ```
/// use polyfac::{Options, Reader};
///
/// let reading = Reader::new().read("x^2 + 2xy", &Options::new())?;
/// assert_eq!(reading.notes, ["`xy` was read as x*y"]);
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The polynomial.
    pub polynomial: Polynomial,
    /// How each doubtful part of the text was taken, in words for a person. After a `;` a note says how to write the
    /// other meaning; one without is settled by [`Reader::variables`].
    pub notes: Vec<String>,
}

impl Reader {
    /// Reads expressions, over the smallest domain that holds their coefficients. See [`Reader`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the coefficients in `domain`. See [`Reader`] for an example.
    pub fn over(self, domain: &Domain) -> Self {
        Self { target: Target { domain: Some(domain.clone()), ..self.target }, ..self }
    }

    /// Allows only these variables, in this order, which settles how `xy` is read. See [`Reader`] for an example.
    pub fn variables(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// Keeps the variables that do not occur or that cancel, which are otherwise dropped.
    ///
    /// ```
    /// use polyfac::{Options, Reader};
    ///
    /// let reading = Reader::new().variables(["x", "y"]).keep_variables().read("y + 1", &Options::new())?;
    /// assert_eq!(reading.polynomial.variables(), ["x", "y"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn keep_variables(self) -> Self {
        Self { target: Target { keeps_variables: true, ..self.target }, ..self }
    }

    /// Reads `notation`. See [`Notation`] for an example.
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Reads one polynomial. See [`Reader`] for an example.
    ///
    /// # Errors
    ///
    /// Most have an [`offset`](Error::offset). [`Invalid`](crate::ErrorKind::Invalid) for bad syntax, division by zero
    /// or a coefficient outside the domain; [`Unsupported`](crate::ErrorKind::Unsupported) for a root of a parameter;
    /// [`Limit`](crate::ErrorKind::Limit) if the nesting, an exponent, an integer or the expansion is too large.
    pub fn read(&self, text: &str, options: &Options) -> Result<Reading> {
        run(text, options, |cx| match polyfac_text::is_plain(text) {
            true => self.read_statement_text(text, false, cx),
            false => self.read_only_statement(text, cx),
        })
    }

    /// The polynomial that `formula` stands for, as if it had been written out. See [`Formula`] for an example.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), without offsets.
    pub fn evaluate(&self, formula: &Formula, options: &Options) -> Result<Polynomial> {
        options.run(if formula.len() < BYTES_WORTH_THREADS { 0 } else { formula.len() }, |cx| {
            let domain = self.target.start();
            let names = Names::exactly(&formula.names(), self.declared(&domain)?.as_deref(), &domain)?;
            Self::build(&self.target, &names, cx, |evaluator| formula.send(evaluator, cx))
        })
    }

    /// The image of `f` in this reader's domain and variables, as if it had been written out and read. Each name keeps
    /// its meaning, so a variable may become a generator.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial, Reader};
    ///
    /// let f: Polynomial = "x/2 + a^2".parse()?;
    /// let image = Reader::new().over(&"GF(9)".parse()?).convert(&f, &Options::new())?;
    /// assert_eq!(image.to_string(), "2*x + a + 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), without offsets.
    pub fn convert(&self, f: &Polynomial, options: &Options) -> Result<Polynomial> {
        options.run(f.words(), |cx| {
            let domain = self.target.start();
            let generators = f.domain().symbols().enumerate().filter(|(index, _)| f.domain().radical(*index).is_none());
            let names = f.variables().iter().map(String::as_str).chain(generators.map(|(_, name)| name));
            let own =
                || names.filter(|name| domain.symbols().all(|symbol| symbol != *name)).map(String::from).collect();
            f.mapped(&self.target, self.declared(&domain)?.unwrap_or_else(own), cx)
        })
    }

    /// Reads a formula, without declarations or lists around it.
    pub(crate) fn read_within(&self, text: &str, cx: &Context) -> Result<Reading> {
        self.read_expanded(text, false, cx)
    }

    /// The same reader, for which radicals in the text enlarge the domain.
    pub(crate) fn growing(self) -> Self {
        Self { target: Target { grows: true, ..self.target }, ..self }
    }

    /// Reads the text of a statement, in any notation.
    fn read_statement_text(&self, text: &str, is_terminated: bool, cx: &Context) -> Result<Reading> {
        if matches!(self.notation, Notation::Expression | Notation::Singular) {
            return lists::refuse_bare_list(text).and_then(|()| self.read_expanded(text, is_terminated, cx));
        }
        let domain = self.target.start();
        self.declared(&domain)?;
        let variables = PolynomialRing::checked(&domain, &[self.first_variable()])?.variables.clone();
        let polynomial =
            self.target.build(variables, cx, &|arithmetic, _| read_list(text, self.notation, arithmetic))?;
        Ok(Reading { polynomial, notes: Vec::new() })
    }

    /// The variable of a text that names none.
    fn first_variable(&self) -> &str {
        self.variables.as_ref().and_then(|names| names.first()).map_or("x", String::as_str)
    }

    /// The caller's variables, checked and in their canonical spellings.
    fn declared(&self, domain: &Domain) -> Result<Option<Vec<String>>> {
        let Some(names) = &self.variables else { return Ok(None) };
        Ok(Some(PolynomialRing::checked(domain, &Vec::from_iter(names.iter().map(String::as_str)))?.variables.clone()))
    }

    /// Evaluates what `send` sends.
    fn build<'t>(
        target: &Target,
        names: &Names<'t>,
        cx: &Context,
        send: impl Fn(&mut Evaluator<'_, 't>) -> Result<()>,
    ) -> Result<Polynomial> {
        target.build(names.variables.clone(), cx, &|arithmetic, radicals| {
            let mut evaluator = Evaluator::new(arithmetic, names, radicals);
            send(&mut evaluator).and_then(|()| evaluator.finish())
        })
    }
}

/// Fails as [`Reader::read`] does.
impl FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Reader::new().read(text, &Options::new())?.polynomial)
    }
}

/// Runs one call that reads `text`.
fn run<T>(text: &str, options: &Options, work: impl FnOnce(&Context) -> Result<T>) -> Result<T> {
    options.run(if text.len() < BYTES_WORTH_THREADS { 0 } else { text.len() }, |cx| {
        limits::input(text.len(), cx).and_then(|()| work(cx))
    })
}

fn read_list(text: &str, notation: Notation, arithmetic: Arithmetic) -> Result<Product> {
    let mut sum = Sum::new(&arithmetic);
    let mut bytes = 0;
    lists::terms(text, notation, arithmetic.cx, |exponent, value| {
        arithmetic.cx.check()?;
        bytes += if value.is_zero() { 0 } else { arithmetic.term_bytes(bits(&value)) };
        let monomial = [exponent].into_iter().chain(std::iter::repeat(0)).take(arithmetic.width);
        sum.push(&arithmetic, monomial, arithmetic.scalars.image(value)?);
        limits::bytes(bytes as f64, arithmetic.cx)
    })?;
    sum.finish(&arithmetic)
}

/// The value of an expression such as `2^61 - 1`.
pub(crate) fn integer_expression(text: &str, cx: &Context) -> Result<Integer> {
    let value = Reader::new().read_within(text, cx)?.polynomial;
    match &value.body {
        Body::Sum(f) if f.is_constant() && *value.domain() == Domain::integers() => {
            Ok(f.terms().coefficients().first().cloned().unwrap_or_default())
        }
        _ => Err(Error::invalid("expected an integer")),
    }
}
