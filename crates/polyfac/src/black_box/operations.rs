//! What a black box can be asked.

use std::{borrow::Borrow, sync::Arc};

use polyfac_algebra::{Context, Rational, ring::Rationals, sort::IndirectSort};
use polyfac_black_box::{self as engine, CALLBACK_HEIGHT, Failure, Number, Operations, Source};
use polyfac_rings::{Coordinates, Poly};

use super::{BlackBox, Body};
use crate::{Domain, Error, Factor, Factorization, Options, Polynomial, Result, guard, limits};

/// The degrees and multiplicities of the irreducible factors of a [`BlackBox`].
///
/// ```
/// use polyfac::{BlackBox, Options};
///
/// let text = "polyfac circuit 1\n variables x y z\n s = x + y*z\n return s^3*(x^2 - y^2)";
/// let pattern = BlackBox::from_circuit(text, None, &Options::new())?.pattern(&Options::new())?;
/// assert_eq!(pattern.factors, [(1, 1), (1, 1), (2, 3)]);
/// assert_eq!((pattern.is_zero, pattern.error_bits), (false, 64));
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// The total degree and the multiplicity of each factor, in ascending order. A constant has none.
    pub factors: Vec<(usize, usize)>,
    /// Whether the polynomial is zero.
    pub is_zero: bool,
    /// The pattern is wrong with a chance of at most two to the minus this.
    pub error_bits: u32,
}

impl BlackBox {
    /// The irreducible factors, under the default [`Options`]. See [`BlackBox`] for an example.
    ///
    /// Total degree `D` and at most `T` terms in a factor take about `T D^2` evaluations.
    ///
    /// # Errors
    ///
    /// [`Limit`](crate::ErrorKind::Limit) if the bound on the degree or on the coefficients passes its limit, or if a
    /// step would need too much memory. [`Invalid`](crate::ErrorKind::Invalid) if a callback fails or is not the
    /// polynomial that it was said to be. [`Unsupported`](crate::ErrorKind::Unsupported) if the field of a callback has
    /// too few points for its degree.
    pub fn factor(&self) -> Result<Factorization> {
        self.factor_with(&Options::new())
    }

    /// The irreducible factors. See [`Options`] for an example of those.
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor).
    pub fn factor_with(&self, options: &Options) -> Result<Factorization> {
        options.method.require_default("a black box")?;
        if let Body::Known(f) = &self.body {
            return f.factor_with(options);
        }
        let cx = self.context(options)?;
        let (unit, powers) = self.run(&cx, |operations| operations.factor())?;
        let powers = powers.iter().map(|(f, multiplicity)| Ok((self.import(f, &cx)?, *multiplicity as i64)));
        let powers = self.ring.sorted(powers.collect::<Result<_>>()?, &cx)?.into_iter();
        let factors = powers.map(|(f, multiplicity)| Factor::new(self.ring.polynomial(f), multiplicity));
        let answer = Factorization::new(self.ring.polynomial(self.import(&unit, &cx)?), factors.collect());
        Ok(Factorization { error_bits: Some(Self::ERROR_BITS), ..answer })
    }

    /// The degrees and multiplicities of the factors, at a cost that does not depend on their numbers of terms. See
    /// [`Pattern`] for an example.
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor).
    pub fn pattern(&self, options: &Options) -> Result<Pattern> {
        options.method.require_default("a black box")?;
        let factors = match &self.body {
            Body::Known(f) if f.is_zero() => None,
            Body::Known(_) => {
                let entry = |(factor, count): (Self, usize)| (factor.degree_bound() as usize, count);
                Some(self.factor_boxes(options)?.into_iter().map(entry).collect())
            }
            Body::Source(_) => self.run(&self.context(options)?, |operations| operations.pattern())?,
        };
        Ok(Pattern { is_zero: factors.is_none(), factors: factors.unwrap_or_default(), error_bits: Self::ERROR_BITS })
    }

    /// A black box for each irreducible factor, with its multiplicity, in the order of the [`Pattern`].
    ///
    /// Each is the factor times a constant, which is fixed for that box but differs from call to call; so over Z it is
    /// a black box over Q. Its [`degree_bound`](Self::degree_bound) is its degree, and [`factor`](Self::factor) gives
    /// it in normal form. One value takes about `D^2 / 2` values of this box, whose total degree is `D`.
    ///
    /// ```
    /// use polyfac::{BlackBox, Options};
    ///
    /// let text = "polyfac circuit 1\n variables x y z\n s = x + y + z\n t = s^9 + x\n return t*(x - y)^2";
    /// let boxes = BlackBox::from_circuit(text, None, &Options::new())?.factor_boxes(&Options::new())?;
    /// let [(small, 2), (large, 1)] = &boxes[..] else { panic!() };
    /// assert_eq!(small.factor()?.factors()[0].polynomial().to_string(), "x - y");
    /// assert_eq!(large.degree_bound(), 9);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor).
    pub fn factor_boxes(&self, options: &Options) -> Result<Vec<(Self, usize)>> {
        options.method.require_default("a black box")?;
        if let Body::Known(f) = &self.body {
            if f.has_poles() || f.domain().is_closed() {
                return Err(Error::unsupported(
                    "a quotient, or a determinant over a closure, has no pattern: factor it",
                ));
            }
            let boxed = |(factor, count): (&Polynomial, i64)| (Self::known(factor.clone()), count as usize);
            let mut boxes = Vec::from_iter(f.factor_with(options)?.into_iter().map(boxed));
            boxes.sort_indirect_by_key(|(factor, count)| (factor.degree_bound(), *count));
            return Ok(boxes);
        }
        let boxes = self.run(&self.context(options)?, |operations| operations.factor_boxes())?;
        let ring = self.ring.over(&self.domain().fractions());
        Ok(boxes.into_iter().map(|(source, count)| (Self::new(ring.clone(), source), count)).collect())
    }

    /// The polynomial as a sum of terms, from a few evaluations for each term.
    ///
    /// ```
    /// use polyfac::{BlackBox, Options};
    ///
    /// let text = "polyfac circuit 1\n variables x y\n u = x^50000\n return (u - y)*(u + y)";
    /// let circuit = BlackBox::from_circuit(text, None, &Options::new())?;
    /// assert_eq!(circuit.interpolate(&Options::new())?.to_string(), "x^100000 - y^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor).
    pub fn interpolate(&self, options: &Options) -> Result<Polynomial> {
        if let Body::Known(f) = &self.body {
            return f.cancel(options);
        }
        let cx = self.context(options)?;
        Ok(self.ring.polynomial(self.import(&self.run(&cx, |operations| operations.interpolate())?, &cx)?))
    }

    /// The value, as a constant, at a point with one constant for each variable.
    ///
    /// ```
    /// use polyfac::{BlackBox, Options, Polynomial};
    ///
    /// let text = "polyfac circuit 1\n variables x y\n return x^2 - y";
    /// let circuit = BlackBox::from_circuit(text, None, &Options::new())?;
    /// let point: [Polynomial; 2] = ["1/2".parse()?, "3".parse()?];
    /// assert_eq!(circuit.evaluate(point, &Options::new())?.to_string(), "-11/4");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if the point has the wrong length, if a coordinate is not a constant of
    /// the domain or of its fractions, or if a callback fails. [`Limit`](crate::ErrorKind::Limit) if the value may be
    /// too large.
    pub fn evaluate(
        &self,
        point: impl IntoIterator<Item = impl Borrow<Polynomial>>,
        options: &Options,
    ) -> Result<Polynomial> {
        if let Body::Known(f) = &self.body {
            return f.evaluate(point, options);
        }
        let cx = options.context(usize::MAX)?;
        let point = point.into_iter().map(|c| self.number(c.borrow(), &cx)).collect::<Result<Vec<_>>>()?;
        let (found, wanted) = (point.len(), self.variables().len());
        if found != wanted {
            return Err(Error::invalid(format!("the point has {found} coordinates, but needs {wanted}")));
        }
        let bits = point.iter().flatten().map(crate::polynomial::scalars::bits).max().unwrap_or(0);
        self.require_height(self.degree_bound() as f64 * bits as f64, &cx)?;
        let value = self.run(&cx, |operations| operations.evaluate(&point))?;
        let is_integral = value.coefficients().iter().all(Rational::is_int);
        let ring = if is_integral { self.ring.clone() } else { self.ring.over(&self.domain().fractions()) };
        Ok(ring.polynomial(ring.domain.field().gather(&value, &cx)?))
    }

    /// The coordinates of a constant.
    fn number(&self, c: &Polynomial, cx: &Context) -> Result<Number> {
        let field = self.domain().fractions();
        if c.domain().fractions() != field && c.domain().fractions() != Domain::rationals() {
            return Err(Error::invalid(format!("a coordinate is over {}, not {field}", c.domain())));
        }
        let moved = (c.domain().fractions() != field).then(|| c.in_domain(&field, cx)).transpose()?;
        let c = moved.as_ref().unwrap_or(c);
        if !c.expanded(cx)?.is_constant() {
            return Err(Error::invalid("a coordinate must be a constant").within(&c.to_string()));
        }
        let mut coordinates = c.coordinates(cx)?.in_last_variables(1).to_dense(&Rationals, 0);
        coordinates.resize(field.field().degree(), Rational::ZERO);
        Ok(coordinates)
    }

    fn source(&self) -> &Arc<Source> {
        let Body::Source(source) = &self.body else { unreachable!("a known value is not evaluated by a program") };
        source
    }

    /// The context of an operation that interpolates.
    fn context<'a>(&self, options: &'a Options) -> Result<Context<'a>> {
        let cx = options.context(usize::MAX)?;
        limits::degree(self.degree_bound(), &cx)?;
        self.require_height(0.0, &cx)?;
        Ok(cx)
    }

    fn require_height(&self, more: f64, cx: &Context) -> Result<()> {
        if self.domain().prime().is_some() { Ok(()) } else { limits::integer_bits(self.source().height + more, cx) }
    }

    fn import(&self, terms: &Coordinates, cx: &Context) -> Result<Poly> {
        if *self.domain() == Domain::integers() && !terms.coefficients().iter().all(Rational::is_int) {
            return Err(Domain::not_integral());
        }
        self.domain().field().gather(terms, cx).map_err(Error::from)
    }

    fn run<T>(&self, cx: &Context, job: impl Fn(&dyn Operations) -> std::result::Result<T, Failure>) -> Result<T> {
        let (degree, domain) = (self.degree_bound(), self.domain());
        guard::contain(|| Ok(job(&*engine::operations(self.source(), domain.field().galois(), cx))))?.map_err(|failure| match failure {
            Failure::Interrupted(reason) => reason.into(),
            Failure::Callback(message) => Error::invalid(format!("the callback failed: {message}")),
            Failure::NotPolynomial => {
                Error::invalid(format!("the callback is not a polynomial of total degree at most {degree}"))
            }
            Failure::TooHigh => Error::invalid(format!(
                "the callback's values modulo different primes fit no coefficients of up to {CALLBACK_HEIGHT} bits"
            )),
            Failure::SmallField if domain.prime().is_none() => {
                Error::limit("the degree or the coefficients may be too large to be tested modulo word primes")
            }
            Failure::SmallField => {
                Error::unsupported(format!("{domain} has too few points for a callback of degree {degree}"))
            }
            Failure::Unlucky => Error::invalid(
                "no attempt fitted the values: the black box is not one polynomial, or its field has too few points",
            ),
        })
    }
}
