//! Greatest common divisors, with cofactors and Bezout coefficients, and least common multiples.

use polyfac_algebra::{Context, Integer, IntegerExt};

use crate::{Domain, Options, Polynomial, Result};

impl Polynomial {
    /// The greatest common divisor: monic over a field; over Z, with the common content and a positive leading
    /// coefficient. The operands meet as in [arithmetic](Polynomial#arithmetic).
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("4x^2 - 4".parse()?, "6x + 6".parse()?);
    /// let options = Options::new();
    /// assert_eq!(f.gcd(&g, &options)?.to_string(), "2*x + 2");
    /// assert_eq!(f.cofactors(&g, &options)?.map(|part| part.to_string()), ["2*x + 2", "2*x - 2", "3"]);
    /// assert_eq!(f.lcm(&g, &options)?.to_string(), "12*x^2 - 12");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`expand`](Self::expand); [`Invalid`](crate::ErrorKind::Invalid) if there is no common domain;
    /// [`Limit`](crate::ErrorKind::Limit) if a degree in one variable passes 10^7, or a step would need too much
    /// memory.
    pub fn gcd(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| self.gcd_within(other, cx))
    }

    /// The gcd, and the quotients of both by it; all are zero for two zeros. See [`gcd`](Self::gcd) for an example and
    /// the errors.
    pub fn cofactors(&self, other: &Self, options: &Options) -> Result<[Self; 3]> {
        options.run(self.words().max(other.words()), |cx| self.cofactors_within(other, cx))
    }

    /// The least common multiple, normalised like the gcd. See [`gcd`](Self::gcd) for an example and the errors.
    pub fn lcm(&self, other: &Self, options: &Options) -> Result<Self> {
        options.run(self.words().max(other.words()), |cx| {
            let [common, _, rest] = self.cofactors_within(other, cx)?;
            let multiple = self.expand_within(cx)?.times(&rest, cx)?;
            if multiple.is_zero() {
                return Ok(multiple);
            } else if *common.domain() != Domain::integers() {
                return multiple.over(&multiple.leading_coefficient(cx)?, cx);
            }
            let is_negative = multiple.expanded(cx)?.terms::<Integer>().coefficients()[0].is_negative();
            Ok(if is_negative { multiple.negated() } else { multiple })
        })
    }

    /// `[g, s, t]` with `g = s * self + t * other`, where `g` is the monic gcd, and `s` has the least degree. It needs
    /// one variable, and works over Q for Z.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let (f, g): (Polynomial, Polynomial) = ("x^2 + 1".parse()?, "x - 1".parse()?);
    /// assert_eq!(f.bezout(&g, &Options::new())?.map(|part| part.to_string()), ["1", "1/2", "-1/2*x - 1/2"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`gcd`](Self::gcd), and [`Invalid`](crate::ErrorKind::Invalid) in several variables.
    pub fn bezout(&self, other: &Self, options: &Options) -> Result<[Self; 3]> {
        options.run(self.words().max(other.words()), |cx| self.bezout_within(other, "Bezout coefficients", cx))
    }

    pub(crate) fn gcd_within(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (ring, [first, second]) = self.join(other, cx)?;
        let ((f, _), (g, _)) = (first.cancelled_fraction(cx)?, second.cancelled_fraction(cx)?);
        ring.check_degree(f.leading_exponent().max(g.leading_exponent()), cx)?;
        let gcd = match ring.domain.functions() {
            Some(field) => field.gcd(&f, &g, cx),
            None if ring.domain == Domain::integers() => ring.domain.field().gcd_of_numerators(&f, &g, cx),
            None => ring.domain.field().gcd(&f, &g, cx),
        };
        ring.normalized(gcd?, cx)
    }

    fn cofactors_within(&self, other: &Self, cx: &Context) -> Result<[Self; 3]> {
        let common = self.gcd_within(other, cx)?;
        let cofactor = |f: &Self| if common.is_zero() { Ok(common.clone()) } else { f.exact_quotient(&common, cx) };
        let [first, second] = [cofactor(self)?, cofactor(other)?];
        Ok([common, first, second])
    }

    /// `task` names what needs one variable, for the error.
    pub(crate) fn bezout_within(&self, other: &Self, task: &str, cx: &Context) -> Result<[Self; 3]> {
        let (f, g) = (self.trimmed(), other.trimmed());
        let (ring, [f, g]) = f.join(&g, cx)?;
        let ring = ring.over(&ring.domain.fractions());
        let (zero, one) = (ring.integer(0, cx)?, ring.integer(1, cx)?);
        one.require_one_variable(task)?;
        let [common, a, b] = f.in_ring(&ring).cofactors_within(&g, cx)?;
        let [s, t] = match b.total_degree() {
            _ if common.is_zero() => [zero.clone(), zero],
            None => [one.over(&a, cx)?, zero],
            Some(0) => [zero, one.over(&b, cx)?],
            Some(_) => {
                let s = a.inverse_modulo(&b, cx)?;
                let t = one.minus(&s.times(&a, cx)?, cx)?.exact_quotient(&b, cx)?;
                [s, t]
            }
        };
        Ok([common, s, t])
    }

    /// The inverse modulo a polynomial of positive degree, to which it is prime. Both are sums in one ring, which has
    /// one variable. Over a function field it takes Euclid's algorithm, with monic remainders.
    pub(crate) fn inverse_modulo(&self, modulus: &Self, cx: &Context) -> Result<Self> {
        let (ring, field) = (&modulus.ring, modulus.domain().field());
        if let (Some(f), Some(g)) = (self.plain(cx)?, modulus.plain(cx)?) {
            return Ok(ring.holding(field.inverse_modulo(&f, &field.monic(g.into_owned(), cx)?, cx)?));
        }
        let (mut old, mut new) = ([modulus.clone(), ring.integer(0, cx)?], [self.clone(), ring.integer(1, cx)?]);
        while !new[0].is_zero() {
            let lead = new[0].leading_coefficient(cx)?;
            let [divisor, cofactor] = [new[0].over(&lead, cx)?, new[1].over(&lead, cx)?];
            let [quotient, rest] = old[0].div_rem_within(&divisor, cx)?;
            new = [rest, old[1].minus(&quotient.times(&cofactor, cx)?, cx)?];
            old = [divisor, cofactor];
        }
        old[1].remainder(modulus, cx)
    }
}
