//! The search for certificates of irreducibility, in the format that the checker reads.
//!
//! All the searching is here, so that the checker needs none. Choices come from a fixed random stream, which makes the
//! evidence the same for every seed. `docs/certificates.md` says why each kind is sound.

mod lattice;
mod line;
mod norm;
mod patterns;
mod plane;

use polyfac_algebra::{
    Context, Integer, Interrupted, context::Random, integer_poly::make_primitive, ring::Integers, sparse::Sparse,
};
use polyfac_rings::{Coordinates, coordinates};
use polyfac_verify::{
    Budget, Error,
    format::{self, Evidence, Field, Generator},
};
use rand::SeedableRng;

/// Why there is no evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The search was stopped.
    Interrupted(Interrupted),
    /// The checker was stopped while it tried a candidate.
    Checker(Error),
    /// Every attempt failed, as it must if the polynomial is reducible.
    NotFound,
}

impl From<Interrupted> for Failure {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

/// Finds evidence over one field. The exponents of a term are those of the variables and then of the generators.
pub struct Prover<'a> {
    prime: Option<Integer>,
    /// Each in one variable and the generators before it.
    moduli: Vec<Coordinates>,
    field: Field,
    cx: &'a Context<'a>,
}

impl<'a> Prover<'a> {
    /// Over GF(p), or Q.
    pub fn new(prime: Option<Integer>, cx: &'a Context<'a>) -> Self {
        let characteristic = prime.clone().unwrap_or_default().to_string();
        Self { prime, moduli: Vec::new(), field: Field { characteristic, generators: Vec::new() }, cx }
    }

    /// Extends the field by a root of a monic irreducible `modulus`. GF(p) may be extended once.
    pub fn adjoin(&mut self, name: String, modulus: Coordinates) -> Result<(), Failure> {
        let evidence = self.evidence(&modulus)?;
        self.field.generators.push(Generator { name, modulus: written(&modulus), evidence });
        self.moduli.push(modulus);
        Ok(())
    }

    /// The field, with the evidence that it is one.
    pub fn into_field(self) -> Field {
        self.field
    }

    /// The evidence for an irreducible `f`.
    pub fn evidence(&self, f: &Coordinates) -> Result<Evidence, Failure> {
        self.cx.check()?;
        let variables = self.variables(f);
        let is_linear = |term| f.monomial(term).take(variables).fold(0, u64::saturating_add) <= 1;
        if (0..f.len()).all(is_linear) {
            return Ok(Evidence::Linear);
        }
        let occurring: Vec<usize> = (0..variables).filter(|&variable| f.degree(variable) > 0).collect();
        match (&self.prime, &occurring[..]) {
            (Some(_), [_]) => Ok(Evidence::Frobenius),
            (Some(p), _) => plane::find(self, p, f, &occurring),
            (None, &[variable]) => {
                let univariate = self.cleared(f).substitute(1 + self.moduli.len(), |old, new| {
                    new[0] = old[variable];
                    new[1..].copy_from_slice(&old[variables..]);
                });
                self.univariate(&univariate)?.ok_or(Failure::NotFound)
            }
            (None, _) => line::find(self, f, &occurring),
        }
    }

    /// The evidence for an `f` in one variable in characteristic zero, unless it is reducible.
    fn univariate(&self, f: &Sparse<Integer>) -> Result<Option<Evidence>, Failure> {
        match f.degree(0) {
            1 => Ok(Some(Evidence::Linear)),
            _ if self.moduli.is_empty() => rational(&primitive(f, self.cx)?, self.cx),
            _ => norm::find(self, f),
        }
    }

    fn variables<E>(&self, f: &Sparse<E>) -> usize {
        f.variables() - self.moduli.len()
    }

    /// A multiple of `f` with integer coefficients.
    fn cleared(&self, f: &Coordinates) -> Sparse<Integer> {
        let common = coordinates::denominator(f.coefficients());
        f.map(&Integers(self.cx.tuning()), |c| coordinates::numerator_over(c, &common))
    }

    /// Whether the checker takes `evidence` for `f`.
    fn is_accepted(&self, f: &Coordinates, evidence: &Evidence) -> Result<bool, Failure> {
        let check = |budget: &Budget| {
            polyfac_verify::irreducible(&self.field, self.variables(f), &written(f), evidence, budget)
        };
        match with_budget(self.cx, check) {
            Ok(()) => Ok(true),
            Err(Error::False(_)) => Ok(false),
            Err(error) => Err(Failure::Checker(error)),
        }
    }
}

/// Runs the checker under the limits, the deadline and the cancellation of `cx`.
pub fn with_budget<T>(cx: &Context, check: impl FnOnce(&Budget) -> T) -> T {
    let limits = cx.limits();
    check(&Budget::new(limits.degree, limits.integer_bits, limits.memory, &|| cx.check().is_err()))
}

/// A polynomial as a certificate holds it.
pub fn written<E: ToString>(f: &Sparse<E>) -> format::Polynomial {
    f.coefficients().iter().enumerate().map(|(term, c)| (c.to_string(), f.monomial(term).collect())).collect()
}

/// The evidence for a primitive `f` over Q, unless it is reducible.
fn rational(f: &[Integer], cx: &Context) -> Result<Option<Evidence>, Failure> {
    if !polyfac_factor::integer::is_irreducible(f, &cx.quiet())? {
        return Ok(None);
    }
    Ok(Some(match patterns::find(f, cx)? {
        patterns::Outcome::Enough(primes) => Evidence::Patterns(primes),
        patterns::Outcome::Fewest { prime, count } => Evidence::Lattice(lattice::find(f, prime, count, cx)?),
    }))
}

/// The primitive part of an `f` in which only the first variable occurs.
fn primitive(f: &Sparse<Integer>, cx: &Context) -> Result<Vec<Integer>, Interrupted> {
    cx.afford(f.degree(0) as f64 * size_of::<Integer>() as f64)?;
    let mut dense = f.to_dense(&Integers(cx.tuning()), 0);
    make_primitive(&mut dense);
    Ok(dense)
}

fn fixed_stream() -> Random {
    Random::seed_from_u64(0)
}

fn decimals(values: &[Integer]) -> Vec<String> {
    values.iter().map(Integer::to_string).collect()
}
