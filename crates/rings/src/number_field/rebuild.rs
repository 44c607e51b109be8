//! Polynomials over a number field from their residues, by rational reconstruction.

use std::convert::Infallible;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational,
    integer::reconstruction::reconstruct_rational,
    integer_poly::center,
    ring::{Integers, Rationals, WordRing},
    sparse::{Remainders, Sparse},
};

use super::{Algebraic, NumberField};
use crate::coordinates::lcm;

/// A fraction is accepted if a random residue would give one as small with probability at most `2^-MARGIN_BITS`.
const MARGIN_BITS: usize = 9;

/// Polynomials, with the generator as their last variable, modulo a growing product of primes.
#[derive(Default)]
pub struct Rebuilt {
    parts: Vec<Remainders>,
    primes: usize,
    /// The number of primes at the next attempt. It grows geometrically, which bounds the cost of the failed ones.
    due: usize,
}

impl Rebuilt {
    /// The bits of the modulus.
    pub fn bits(&self) -> usize {
        self.parts.first().map_or(0, |part| part.modulus.bits())
    }

    /// Takes in the residues at a new prime, and gives the polynomials if all coefficients look like small fractions.
    pub fn add(
        &mut self,
        field: &NumberField,
        prime: &WordRing,
        residues: &[Sparse<u64>],
        cx: &Context,
    ) -> Result<Option<Vec<Sparse<Algebraic>>>, Interrupted> {
        if self.parts.is_empty() {
            self.parts = residues.iter().map(|f| Remainders::new(f.variables())).collect();
        }
        cx.afford(residues.iter().map(Sparse::len).sum::<usize>() as f64 * self.bits() as f64 / 2.0)?;
        self.parts.iter_mut().zip(residues).for_each(|(part, f)| part.add(prime, f, &Integers(cx.tuning())));
        self.primes += 1;
        if self.primes < self.due {
            return Ok(None);
        }
        self.due = self.primes + self.primes / 4;
        self.parts
            .iter()
            .map(|part| polynomial(field, part, cx).transpose())
            .collect::<Option<Result<_, _>>>()
            .transpose()
    }
}

fn polynomial(field: &NumberField, part: &Remainders, cx: &Context) -> Result<Option<Sparse<Algebraic>>, Interrupted> {
    let (Remainders { value, modulus }, mut denominator) = (part, Integer::ONE);
    let mut fractions = Vec::with_capacity(value.len());
    for residue in value.coefficients() {
        let Some(found) = fraction(residue, modulus, &denominator, cx)? else { return Ok(None) };
        let own = Integer::from(found.denominator().clone());
        denominator =
            Some(lcm(denominator, &own)).filter(|common| 3 * common.bits() < 2 * modulus.bits()).unwrap_or(own);
        fractions.push(found);
    }
    let mut fractions = fractions.into_iter();
    Ok(Some(field.gather(&value.map(&Rationals, |_| fractions.next().unwrap_or_default()))))
}

/// Rational reconstruction that first tries the denominator `likely`, which most coefficients share.
fn fraction(
    residue: &Integer,
    modulus: &Integer,
    likely: &Integer,
    cx: &Context,
) -> Result<Option<Rational>, Interrupted> {
    let mut scaled = [(residue * likely).modulo(modulus)];
    center(&mut scaled, modulus);
    if scaled[0].bits() + MARGIN_BITS + modulus.bits().ilog2() as usize <= modulus.bits() {
        return Ok(Some(Rational::from(scaled[0].clone()) / likely));
    }
    Ok(reconstruct_rational(residue, modulus, MARGIN_BITS, cx)?.map(|(n, d)| Rational::from(n) / d))
}

impl NumberField {
    /// Substitutes the generator for the last variable of `f`, whose exponents are below the degree of the field.
    pub fn gather(&self, f: &Sparse<Rational>) -> Sparse<Algebraic> {
        let Ok(gathered) = f.gather::<_, Infallible>(self, &Rational::ZERO, |powers| Ok(self.with_coordinates(powers)));
        gathered
    }

    /// Undoes [`gather`](Self::gather).
    pub fn scatter(&self, f: &Sparse<Algebraic>) -> Sparse<Rational> {
        f.scatter(&Rationals, |c, values| values.extend(c.coordinates()))
    }
}
