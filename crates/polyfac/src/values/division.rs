//! Division with remainder, and powers modulo a polynomial.

use polyfac_algebra::{Context, IntegerExt};

use crate::{Error, Integer, Options, Polynomial, Result, polynomial::Product};

impl Polynomial {
    /// `[q, r]` with `self = q * divisor + r`, over Q if Z does not hold them. In one variable `r` has a lower degree
    /// than the divisor. In several, the divisor's leading monomial in lexicographic order divides no term of `r`.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("x^3 + 3".parse()?, "x^2 - 1".parse()?);
    /// assert_eq!(f.div_rem(&g, &Options::new())?.map(|part| part.to_string()), ["x", "x + 3"]);
    /// assert!(f.div_exact(&g, &Options::new()).is_err());
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`checked_div`](Self::checked_div) and [`expand`](Self::expand).
    pub fn div_rem(&self, divisor: &Self, options: &Options) -> Result<[Self; 2]> {
        options.run(self.words().max(divisor.words()), |cx| self.div_rem_within(divisor, cx))
    }

    /// The quotient by a divisor that leaves no remainder. See [`div_rem`](Self::div_rem) for an example.
    ///
    /// # Errors
    ///
    /// As [`div_rem`](Self::div_rem), and [`Invalid`](crate::ErrorKind::Invalid) if it leaves one.
    pub fn div_exact(&self, divisor: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(divisor.words()), |cx| {
            match self.is_product() && !self.has_poles() && !divisor.has_poles() {
                true => Some(self.over(divisor, cx)?).filter(|quotient| !quotient.has_poles()).ok_or_else(inexact),
                false => self.exact_quotient(divisor, cx),
            }
        })
    }

    /// The [remainder](Self::div_rem) of a power. A negative exponent needs one variable.
    ///
    /// ```
    /// use polyfac::{Domain, Options};
    ///
    /// let options = Options::new();
    /// let [x] = Domain::finite_field(2, 1, &options)?.variables(["x"])?;
    /// let modulus = x.pow(3, &options)? + &x + 1;
    /// assert_eq!(x.pow_mod(7u128 << 100, &modulus, &options)?.to_string(), "1");
    /// assert_eq!(x.pow_mod(-1, &modulus, &options)?.to_string(), "x^2 + 1");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`div_rem`](Self::div_rem), and [`Invalid`](crate::ErrorKind::Invalid) for a negative power of a polynomial
    /// that shares a factor with the modulus.
    pub fn pow_mod(&self, exponent: impl Into<Integer>, modulus: &Self, options: &Options) -> Result<Self> {
        options.run(modulus.words(), |cx| {
            let (exponent, (ring, [f, modulus])) = (exponent.into().0, self.join(modulus, cx)?);
            let (modulus, mut base) = (modulus.expand_within(cx)?, f.remainder(&modulus, cx)?);
            if exponent.is_negative() {
                let [common, inverse, _] = base.bezout_within(&modulus, "a modular inverse", cx)?;
                if common.total_degree() != Some(0) {
                    return Err(Error::invalid("there is no inverse: the polynomial shares a factor with the modulus"));
                }
                base = inverse;
            }
            let (exponent, field) = (exponent.magnitude(), ring.domain.field());
            if let (Some(galois), Some(f), Some(g)) = (field.galois(), base.plain(cx)?, modulus.plain(cx)?)
                && field.is_flat(&g, cx)
                && !g.is_constant()
            {
                let power = galois.power_modulo(&field.to_flat(&f, cx)?, &exponent, &field.to_flat(&g, cx)?, cx)?;
                return Ok(ring.univariate(power));
            }
            let mut power = ring.integer(1, cx)?.remainder(&modulus, cx)?;
            for bit in (0..exponent.bits()).rev() {
                power = power.times(&power, cx)?.remainder(&modulus, cx)?;
                if exponent.test_bit(bit) {
                    power = power.times(&base, cx)?.remainder(&modulus, cx)?;
                }
            }
            Ok(power)
        })
    }

    pub(crate) fn remainder(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        self.div_rem_within(divisor, cx).map(|[_, rest]| rest)
    }

    pub(crate) fn div_rem_within(&self, divisor: &Self, cx: &Context) -> Result<[Self; 2]> {
        let (ring, [f, g]) = self.join(divisor, cx)?;
        if g.is_zero() {
            return Err(ring.arithmetic(cx).scalars.division_by_zero());
        } else if ring.domain.functions().is_some() {
            return f.expand_within(cx)?.long_division(&g.expand_within(cx)?, cx);
        }
        let (f, g) = (f.cancelled_fraction(cx)?.0, g.cancelled_fraction(cx)?.0);
        ring.check_degree(f.leading_exponent(), cx)?;
        Ok(ring.domain.field().div_rem(&f, &g, cx)?.map(|part| ring.holding(part)))
    }

    pub(crate) fn exact_quotient(&self, divisor: &Self, cx: &Context) -> Result<Self> {
        let (ring, [f, g]) = self.join(divisor, cx)?;
        let quotient = if ring.domain.functions().is_some() || g.is_zero() {
            let [quotient, rest] = f.div_rem_within(&g, cx)?;
            rest.is_zero().then_some(quotient)
        } else {
            let (f, g) = (f.cancelled_fraction(cx)?.0, g.cancelled_fraction(cx)?.0);
            ring.domain.field().quotient(&f, &g, cx)?.map(|terms| ring.holding(terms))
        };
        quotient.ok_or_else(inexact)
    }

    /// Over a function field: removes the greatest term that the divisor's leading monomial divides, while there is one.
    fn long_division(self, divisor: &Self, cx: &Context) -> Result<[Self; 2]> {
        let (ring, count, lead) = (&divisor.ring, divisor.variables().len(), divisor.leading_coefficient(cx)?);
        let (least, monic) =
            (Vec::from_iter(divisor.fraction(cx)?.0.monomial(0).take(count)), divisor.over(&lead, cx)?);
        let (mut rest, mut quotient) = (self, Vec::new());
        loop {
            let (above, below) = rest.fraction(cx)?;
            let divisible = above.select(&|exponents| exponents.iter().zip(&least).all(|(own, least)| own >= least));
            if divisible.is_empty() {
                return Ok([ring.sum(quotient.into_iter(), cx)?.over(&lead, cx)?, rest]);
            }
            let excess = Vec::from_iter(divisible.monomial(0).zip(&least).map(|(own, least)| own - least));
            let term =
                Product::quotient([divisible.lead_in(count).times_monomial(&excess), below], ring.domain.tower());
            let term = ring.expand(term, cx)?;
            rest = rest.minus(&term.times(&monic, cx)?, cx)?;
            quotient.push(term.as_product().into_owned());
        }
    }
}

fn inexact() -> Error {
    Error::invalid("the division is not exact: it leaves a remainder")
}
