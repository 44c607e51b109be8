//! Domains from numbers and polynomials, without a spelling.

use polyfac_algebra::IntegerExt;

use crate::{
    Domain, Error, Integer, Options, Polynomial, Result,
    domain::{Place, require_prime},
    limits,
};

impl Domain {
    /// GF(prime^degree). An extension has the generator `a` and the [default modulus](Self::modulus).
    ///
    /// ```
    /// use polyfac::{Domain, Options};
    ///
    /// let options = Options::new();
    /// let base = Domain::finite_field(7, 1, &options)?;
    /// let [i] = base.variables(["i"])?;
    /// assert_eq!(base.adjoin_root(&(&i * &i + 1), &options)?.to_string(), "GF(7)[i]/(i^2 + 1)");
    /// assert_eq!(base.adjoin_parameter("t")?, "GF(7)(t)".parse()?);
    /// assert_eq!(base.algebraic_closure()?, "GF(7)bar".parse()?);
    /// assert_eq!(Domain::padics(7, &options)?, "Qp(7)".parse()?);
    /// assert_eq!([Domain::reals(), Domain::complexes()], ["R".parse()?, "C".parse()?]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if `prime` is no prime or the degree is zero;
    /// [`Limit`](crate::ErrorKind::Limit) if the order passes 2^16 bits.
    pub fn finite_field(prime: impl Into<Integer>, degree: usize, options: &Options) -> Result<Self> {
        options.run(degree, |cx| {
            let prime = prime.into().0;
            require_prime(&prime, cx)?;
            limits::field_bits(((prime.log2() * degree as f64) as usize).saturating_add(1))?;
            if degree == 0 {
                return Err(Error::invalid("the degree must be at least 1"));
            }
            Self::of_order(prime, degree, "a".into(), cx)
        })
    }

    /// R. See [`finite_field`](Self::finite_field) for an example.
    pub fn reals() -> Self {
        Self::rationals_at(Place::Real)
    }

    /// C. See [`finite_field`](Self::finite_field) for an example.
    pub fn complexes() -> Self {
        Self::rationals_at(Place::Complex)
    }

    /// Q_p. See [`finite_field`](Self::finite_field) for an example and the errors.
    pub fn padics(prime: impl Into<Integer>, options: &Options) -> Result<Self> {
        let prime = prime.into().0;
        options.run(0, |cx| require_prime(&prime, cx)).map(|()| Self::rationals_at(Place::Prime(prime)))
    }

    /// The field of a root of `modulus`, whose variable names the new generator. Z counts as Q. See
    /// [`finite_field`](Self::finite_field) for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) unless the modulus has one variable and is irreducible over this field,
    /// and for a closure, R, C or Q_p. [`Limit`](crate::ErrorKind::Limit) if the degree is too large.
    pub fn adjoin_root(&self, modulus: &Polynomial, options: &Options) -> Result<Self> {
        options.run(modulus.words(), |cx| {
            let (field, modulus) = (self.extensible()?, modulus.trimmed());
            modulus.require_one_variable("a modulus")?;
            let [_, modulus] = Polynomial::zero(&field)?.join(&modulus, cx)?.1.map(|f| f.into_owned());
            if *modulus.domain() != field {
                return Err(Error::invalid(format!("the modulus is over {}, not {field}", modulus.domain())));
            }
            field.with_root(&modulus.expand_within(cx)?, cx)
        })
    }

    /// The field of rational functions in a new parameter. See [`finite_field`](Self::finite_field) for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) if `name` is not a free name, if the field has algebraic functions, and
    /// for a closure, R, C or Q_p.
    pub fn adjoin_parameter(&self, name: &str) -> Result<Self> {
        self.extensible()?.with_parameter(name)
    }

    /// The algebraic closure. See [`finite_field`](Self::finite_field) for an example.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for a closure, R, C or Q_p;
    /// [`Unsupported`](crate::ErrorKind::Unsupported) for a function field.
    pub fn algebraic_closure(&self) -> Result<Self> {
        self.extensible()?.closure()
    }

    fn extensible(&self) -> Result<Self> {
        if self.is_closed() || self.completion().is_some() {
            return Err(Error::invalid("a closure, R, C or Q_p cannot be extended"));
        }
        limits::symbols(self.symbols().len() + 1).map(|()| self.fractions())
    }
}
