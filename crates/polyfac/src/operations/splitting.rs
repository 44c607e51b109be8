//! Splitting fields.

use std::borrow::Cow;

use std::sync::Arc;

use polyfac_factor::{
    dispatch::Depth,
    splitting::{self, PastLimit, Splitting},
};
use polyfac_rings::Tower;

use crate::{
    Domain, Error, Options, Polynomial, Result, Root,
    polynomial::{PolynomialRing, Product},
};

/// The smallest field in which a polynomial has all its roots. See [`Polynomial::splitting_field`] for an example.
#[derive(Clone, Debug)]
pub struct SplittingField {
    domain: Domain,
    modulus: Polynomial,
    degree: usize,
    roots: Vec<Root>,
    embedding: Vec<(String, Polynomial)>,
}

impl SplittingField {
    /// The field, with one generator over Q or GF(p). See [`Polynomial::splitting_field`] for an example.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The monic minimal polynomial of that generator. See [`Polynomial::splitting_field`] for an example.
    pub fn modulus(&self) -> &Polynomial {
        &self.modulus
    }

    /// The degree over Q or GF(p). See [`Polynomial::splitting_field`] for an example.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// All the roots. See [`Polynomial::splitting_field`] for an example.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The name of each generator of the field of the coefficients, and its value in this one.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let field = "x^2 - sqrt(2)".parse::<Polynomial>()?.splitting_field(4, &Options::new())?;
    /// let (name, value) = &field.embedding()[0];
    /// assert_eq!(format!("{name} = {value}"), "sqrt(2) = a^2");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    pub fn embedding(&self) -> &[(String, Polynomial)] {
        &self.embedding
    }
}

impl Polynomial {
    /// The splitting field over Q, a number field or a finite field, if its degree over the prime field is at most
    /// `max_degree`.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let field = "x^3 - 2".parse::<Polynomial>()?.splitting_field(100, &Options::new())?;
    /// assert_eq!((field.degree(), field.roots().len()), (6, 3));
    /// assert_eq!(field.domain().to_string(), format!("Q[a]/({})", field.modulus()));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`roots`](Self::roots). [`Invalid`](crate::ErrorKind::Invalid) for a quotient and over a closure;
    /// [`Unsupported`](crate::ErrorKind::Unsupported) over a function field; [`Limit`](crate::ErrorKind::Limit), with a
    /// message that says how far the work got, if the degree is greater.
    pub fn splitting_field(&self, max_degree: usize, options: &Options) -> Result<SplittingField> {
        if let Cow::Owned(f) = self.trimmed() {
            return f.splitting_field(max_degree, options);
        }
        options.run(self.words().saturating_mul(self.words()), |cx| {
            let given = self.domain();
            if given.functions().is_some() {
                return Err(Error::unsupported("splitting fields are not supported over function fields"));
            } else if given.is_closed() || given.completion().is_some() {
                return Err(Error::invalid(
                    "no splitting field is built over a closure, R, C or Q_p: work over the field of the coefficients",
                ));
            }
            let product = self.with_roots("a splitting field")?;
            if product.is_quotient() {
                return Err(Product::not_a_polynomial());
            }
            let powers = self.split(Depth::Factors, None, cx)?.1;
            let found =
                splitting::splitting_field(given.tower(), &Vec::from_iter(powers.iter().map(|f| &f.0)), max_degree, cx);
            let Splitting { field, generators, roots } = found?.map_err(|PastLimit { reached, roots, needed }| {
                let all: u64 = powers.iter().map(|(f, _)| f.degree(0)).sum();
                Error::limit(format!(
                    "the splitting field has degree at least {needed}, which passes the limit of {max_degree}; \
                     a field of degree {reached} holds {roots} of the {all} distinct roots"
                ))
            })?;

            let (degree, base) = (field.degree(), given.prime_subfield());
            let (mut modulus, mut tower) = (base.field().from_integers(field.modulus()), Tower::from(field));
            if degree == 1 {
                modulus = base.field().variable(1, 0);
                tower = tower.extend(&modulus, cx)?;
            }
            let (domain, modulus) = base.with_root_in(&self.ring.free_name(), modulus, tower, cx)?;
            let ring = Arc::new(PolynomialRing { domain: domain.clone(), variables: Vec::new() });
            let roots =
                roots.into_iter().map(|(value, index)| Root::new(ring.polynomial(value), powers[index].1 as u64));
            let embedding = given.symbols().zip(generators).map(|(name, value)| (name.into(), ring.polynomial(value)));
            Ok(SplittingField { domain, modulus, degree, roots: roots.collect(), embedding: embedding.collect() })
        })
    }
}
