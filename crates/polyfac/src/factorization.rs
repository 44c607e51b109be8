//! The answer to factoring.

use std::{fmt, slice};

use crate::{Polynomial, syntax::Style, write::Writer};

/// A unit times powers of factors.
///
/// Factors are sorted by total degree, then by their leading term (`x` before `y`), then by their coefficients from the
/// leading one down. Terms are in lexicographic order. Over Z and Q factors are primitive with a positive leading
/// coefficient, and the unit holds the sign and the content; over other fields they are monic.
/// Zero has the unit zero and no factors.
///
/// Over R, C and Q_p the unit is exact and the factors are rounded to the domain's
/// [precision](crate::Domain::with_precision). They are polynomials over Q or Q(I), and distinct ones may look alike.
///
/// ```
/// use polyfac::Polynomial;
///
/// let answer = "2 - 2x^2".parse::<Polynomial>()?.factor()?;
/// assert_eq!(answer.to_string(), "-2*(x - 1)*(x + 1)");
/// assert_eq!(answer.to_latex(), r"-2 \left(x - 1\right) \left(x + 1\right)");
/// assert_eq!((answer.unit().to_string(), answer.factors().len()), ("-2".into(), 2));
/// for (factor, multiplicity) in &answer {
///     assert_eq!((factor.coefficients()?.len(), multiplicity), (2, 1));
/// }
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factorization {
    pub(crate) unit: Polynomial,
    pub(crate) factors: Vec<Factor>,
    /// Whether the factors are rounded, and so are shown with a decimal point.
    pub(crate) in_decimals: bool,
    pub(crate) error_bits: Option<u32>,
}

/// One factor, with its multiplicity.
///
/// ```
/// use polyfac::Polynomial;
///
/// let answer = "1/(x + 1)^2".parse::<Polynomial>()?.factor()?;
/// let factor = &answer.factors()[0];
/// assert_eq!(factor.polynomial().to_string(), "x + 1");
/// assert_eq!((factor.multiplicity(), factor.is_split()), (-2, true));
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factor {
    pub(crate) polynomial: Polynomial,
    pub(crate) multiplicity: i64,
    pub(crate) split: bool,
    pub(crate) field: Option<Polynomial>,
    /// The ramification index and the residue degree.
    pub(crate) local: Option<[usize; 2]>,
}

/// The factors of a [`Factorization`], each with its multiplicity; see there for an example.
#[derive(Clone, Debug)]
pub struct Factors<'a>(slice::Iter<'a, Factor>);

impl Factorization {
    pub(crate) fn new(unit: Polynomial, factors: Vec<Factor>) -> Self {
        Self { unit, factors, in_decimals: false, error_bits: None }
    }

    /// The constant in front. See [`Factorization`] for an example.
    pub fn unit(&self) -> &Polynomial {
        &self.unit
    }

    /// The factors, in order. See [`Factorization`] for an example.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// `Some(n)` if the answer is wrong with a chance of at most `2^-n`, as that of a [`BlackBox`](crate::BlackBox) may
    /// be; see there for an example. `None` if it is certain.
    pub fn error_bits(&self) -> Option<u32> {
        self.error_bits
    }

    /// The product as LaTeX, for math mode. See [`Factorization`] for an example.
    pub fn to_latex(&self) -> String {
        self.write(Style::Latex)
    }

    fn write(&self, style: Style) -> String {
        let writer = Writer::new(&self.unit.ring, style);
        let written = |Factor { polynomial, field, .. }: &Factor| match field {
            None if self.in_decimals => Writer::new(&polynomial.ring, style).in_decimals(true).polynomial(polynomial),
            None => writer.polynomial(polynomial),
            Some(field) => style.product_over_roots(polynomial, field),
        };
        let powers = self.factors.iter().map(|factor| (written(factor), factor.multiplicity));
        writer.product(&writer.polynomial(&self.unit), powers.collect())
    }
}

impl Factor {
    /// An irreducible one.
    pub(crate) fn new(polynomial: Polynomial, multiplicity: i64) -> Self {
        Self { polynomial, multiplicity, split: true, field: None, local: None }
    }

    /// The factor itself. See [`Factor`] for an example.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// Its exponent: never zero, and negative in a denominator. See [`Factor`] for an example.
    pub fn multiplicity(&self) -> i64 {
        self.multiplicity
    }

    /// Whether it was split into irreducibles, and so is one. It is false for the rest that
    /// [`factor_up_to`](Polynomial::factor_up_to) leaves and for the parts from
    /// [`squarefree`](Polynomial::squarefree), which may or may not be irreducible. See [`Factor`] for an example.
    pub fn is_split(&self) -> bool {
        self.split
    }

    /// Over an algebraic closure, one factor stands for all its conjugates. This is then the minimal polynomial of the
    /// generator of the smallest field that holds it, over the field of the coefficients; `None` if that is enough.
    ///
    /// ```
    /// use polyfac::{Options, Reader};
    ///
    /// let f = Reader::new().over(&"Qbar".parse()?).read("x^2 + y^2", &Options::new())?.polynomial;
    /// let answer = f.factor()?;
    /// assert_eq!(answer.to_string(), "prod(x - a*y, a^2 + 1 = 0)");
    /// assert_eq!(answer.factors()[0].polynomial().to_string(), "x - a*y");
    /// assert_eq!(answer.factors()[0].field().unwrap().to_string(), "a^2 + 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn field(&self) -> Option<&Polynomial> {
        self.field.as_ref()
    }

    /// Over Q_p, the ramification index of the field of a root.
    ///
    /// ```
    /// use polyfac::{Options, Reader};
    ///
    /// let answer = Reader::new().over(&"Qp(3)".parse()?).read("x^4 + 9", &Options::new())?.polynomial.factor()?;
    /// let factor = &answer.factors()[0];
    /// assert_eq!((factor.ramification_index(), factor.residue_degree()), (Some(2), Some(2)));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn ramification_index(&self) -> Option<usize> {
        self.local.map(|local| local[0])
    }

    /// Over Q_p, the degree of that field's residue field. See [`ramification_index`](Self::ramification_index).
    pub fn residue_degree(&self) -> Option<usize> {
        self.local.map(|local| local[1])
    }
}

impl fmt::Display for Factorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.write(Style::Text))
    }
}

impl<'a> IntoIterator for &'a Factorization {
    type Item = (&'a Polynomial, i64);
    type IntoIter = Factors<'a>;

    fn into_iter(self) -> Factors<'a> {
        Factors(self.factors.iter())
    }
}

impl<'a> Iterator for Factors<'a> {
    type Item = (&'a Polynomial, i64);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|factor| (&factor.polynomial, factor.multiplicity))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Factors<'_> {}
