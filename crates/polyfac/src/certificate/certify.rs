//! From a factorisation to its certificate.

use polyfac_algebra::{Context, Rational, sparse::Sparse};
use polyfac_certify::{Failure, Prover, written};
use polyfac_rings::Coordinates;
use polyfac_verify::{format, is_name};

use super::{Certificate, from_checker};
use crate::{
    Domain, Error, Factorization, Options, Polynomial, Result, error::excerpt, limits, polynomial::Arithmetic,
};

impl Polynomial {
    /// The irreducible factors and their proof, under the default [`Options`].
    ///
    /// There are certificates over Z, Q, GF(q) and number fields, in any number of variables. The certificate is the
    /// same for every seed and number of threads.
    ///
    /// ```
    /// use polyfac::Polynomial;
    ///
    /// let (answer, certificate) = "x^3 + y^3".parse::<Polynomial>()?.certify()?;
    /// assert_eq!(answer.to_string(), "(x + y)*(x^2 - x*y + y^2)");
    /// assert!(certificate.verify()?.is_proved());
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor) and [`to_quotient`](Self::to_quotient), since the certificate holds the polynomial
    /// multiplied out. [`Unsupported`](crate::ErrorKind::Unsupported) over any other domain, or a finite field with
    /// several generators.
    pub fn certify(&self) -> Result<(Factorization, Certificate)> {
        self.certify_with(&Options::new())
    }

    /// The irreducible factors and their proof. See [`certify`](Self::certify) and [`Options`] for examples.
    ///
    /// # Errors
    ///
    /// As [`certify`](Self::certify).
    pub fn certify_with(&self, options: &Options) -> Result<(Factorization, Certificate)> {
        options.run(self.words(), |cx| {
            let domain = self.domain();
            require_certificates(domain)?;
            let (above, below) = self.as_product().into_owned().into_fraction();
            let (above, below) =
                (self.ring.expand(above, cx)?.coordinates(cx)?, self.ring.expand(below, cx)?.coordinates(cx)?);
            let answer = self.factor_by(options.method, cx)?;

            let failed = |failure| match failure {
                Failure::Interrupted(cause) => cause.into(),
                Failure::Checker(error) => from_checker(error, cx),
                Failure::NotFound => Error::limit("no proof of irreducibility was found within the limit on effort"),
            };
            let write = |f: &Coordinates| {
                limits::bytes(f.len() as f64 * (64.0 + 8.0 * f.variables() as f64), cx).map(|()| written(f))
            };
            let (mut variables, mut prover) = (self.plain_names(), Prover::new(domain.prime().cloned(), cx));
            for (name, modulus) in variables.split_off(self.variables().len()).into_iter().zip(moduli(domain, cx)?) {
                prover.adjoin(name, modulus).map_err(failed)?;
            }
            let mut factors = Vec::new();
            for (index, (factor, multiplicity)) in answer.into_iter().enumerate() {
                cx.report("proving the factors irreducible", index, answer.factors().len());
                let terms = factor.coordinates(cx)?;
                let evidence = prover.evidence(&terms).map_err(failed)?;
                factors.push(format::Factor { polynomial: write(&terms)?, multiplicity, evidence });
            }
            let is_whole = below.is_constant() && below.coefficients() == [Rational::ONE];
            let certificate = format::Certificate {
                format: format::FORMAT.into(),
                version: format::VERSION,
                field: prover.into_field(),
                variables,
                polynomial: write(&above)?,
                denominator: (!is_whole).then(|| write(&below)).transpose()?,
                unit: write(&answer.unit().coordinates(cx)?)?,
                factors,
            };
            Ok((answer, Certificate(certificate)))
        })
    }

    /// The names of the variables and the generators. One that the format lacks, like `sqrt(2)`, becomes `a1`, `a2`, ...
    fn plain_names(&self) -> Vec<String> {
        let names: Vec<&str> = self.variables().iter().map(|name| &**name).chain(self.domain().symbols()).collect();
        let mut fresh = (1..).map(|index| format!("a{index}")).filter(|name| !names.contains(&&**name));
        names.iter().filter_map(|&name| if is_name(name) { Some(name.into()) } else { fresh.next() }).collect()
    }
}

fn require_certificates(domain: &Domain) -> Result<()> {
    let is_finite_tower = domain.prime().is_some() && domain.symbols().len() > 1;
    if domain.completion().is_none() && !domain.is_closed() && domain.functions().is_none() && !is_finite_tower {
        return Ok(());
    }
    Err(Error::unsupported(format!(
        "there is no certificate over {}: only over Z, Q, number fields, and finite fields with at most one generator",
        excerpt(&domain.to_string())
    )))
}

/// The monic modulus of each generator, in one variable and the generators before it: its first power that is not
/// reduced, less what that reduces to.
fn moduli(domain: &Domain, cx: &Context) -> Result<Vec<Coordinates>> {
    let (arithmetic, count, tower) = (Arithmetic::new(domain, 0, cx), domain.symbols().len(), domain.tower());
    let modulus = |index: usize| {
        let mut exponents = vec![0; count];
        exponents[index] = tower.degrees()[index] as u64;
        let power = Sparse::term(&exponents, Rational::ONE);
        Ok(power.sub(&tower.coordinates(&arithmetic.import(&power)?), &arithmetic.scalars).substitute(
            1 + index,
            |old, new| {
                new[0] = old[index];
                new[1..].copy_from_slice(&old[..index]);
            },
        ))
    };
    (0..count).map(modulus).collect()
}
