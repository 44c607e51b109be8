//! Factoring by Trager's norms `[Tra76]`, one level at a time, down to polynomials over the constants.
//!
//! The norm of an irreducible is a power of one irreducible `h`. So for each `h^e` in the norm of `f`, `gcd(f, h)`
//! collects some factors of `f`, and is irreducible if `e = 1`. Over an inseparable level `e = 1` never occurs. But if
//! `f` is separable in `x`, the field of each factor of `gcd(f, h)` has at least the separable degree of `h`. By
//! counting degrees, the gcd is irreducible if `e insep(h) = insep(level)`, for the inseparable degrees, and almost
//! every shift of `x` achieves this. If `f` is inseparable in every variable it is `g(x^p)`, and each factor of `g`
//! inflates to an irreducible or a `p`-th power.

use polyfac_algebra::{Context, IntegerExt, Interrupted, sort::IndirectSort};
use polyfac_rings::{FunctionField, Poly, Powers};

use crate::dispatch::{self, Depth, Split};

/// An estimate for the norm, for each degree of the polynomial.
const BYTES_PER_DEGREE: f64 = 1000.0;

/// The leading coefficient of an `f` that is not zero, and its normal factors. Several square-free parts may share a
/// multiplicity.
pub fn split(field: &FunctionField, f: &Poly, depth: Depth, cx: &Context) -> Result<Split, Interrupted> {
    let mut powers = match (depth, field.generators()) {
        (Depth::Squarefree, 0) => field.constants().squarefree_parts(f, cx)?,
        (_, height) => Trager(field).factor_at(field.normal(field.import(f, cx)?.0, cx)?, height, cx)?,
    };
    powers.retain(|power| !field.is_scalar(&power.0));
    let exported = powers.into_iter().map(|(base, count)| Ok((field.normal(field.export(base, cx)?, cx)?, count)));
    Ok((f.lead_in(field.variables(f)), exported.collect::<Result<_, Interrupted>>()?))
}

struct Trager<'a>(&'a FunctionField);

impl Trager<'_> {
    /// The normal factors of a normal `f` over the first `height` levels.
    fn factor_at(&self, f: Poly, height: usize, cx: &Context) -> Result<Powers, Interrupted> {
        if height == 0 {
            explain!(cx, FunctionField, "parameters":
                "{polynomial} is factored over the constants, with the parameters as variables.",
                polynomial = self.0.constants().scatter(&f));
            let mut powers = dispatch::monic_factors(self.0.constants(), &f, cx)?;
            powers.retain(|power| !self.0.is_scalar(&power.0));
            return Ok(powers);
        }
        if self.0.height(&f) == height {
            return self.split(f, height, cx);
        }
        let mut powers = Vec::new();
        for (part, times) in self.factor_at(f, height - 1, cx)? {
            powers.extend(self.split(part, height, cx)?.into_iter().map(|(factor, count)| (factor, count * times)));
        }
        Ok(powers)
    }

    fn split(&self, f: Poly, height: usize, cx: &Context) -> Result<Powers, Interrupted> {
        let (ring, variables) = (self.0.constants(), self.0.variables(&f));
        match f.total_degree(variables) {
            0 => return Ok(Vec::new()),
            1 => return Ok(vec![(f, 1)]),
            degree => cx.afford(BYTES_PER_DEGREE * degree as f64)?,
        }
        let separable = (0..variables).filter(|&v| !ring.derivative(&f, v).is_empty());
        let Some(main) = separable.min_by_key(|&v| f.degree(v)) else { return self.inflated(&f, height, cx) };

        // Most norms are square-free, which saves the gcd with the derivative.
        let (mut powers, mut rest, first) = (Vec::new(), f, self.first_shift(height));
        if self.inseparability(self.0.modulus(height - 1), height - 1) == 1 {
            let number = first(&rest);
            powers.extend(
                self.by_norm(&mut rest, main, height, number, false, cx)?.into_iter().map(|factor| (factor, 1)),
            );
        }
        let mut common = self.0.common_divisor(rest.clone(), ring.derivative(&rest, main), cx)?;
        let mut simple = self.0.divide(&rest, &common, cx)?;
        for number in first(&simple).. {
            if self.0.is_scalar(&simple) {
                break;
            }
            for factor in self.by_norm(&mut simple, main, height, number, true, cx)? {
                let mut multiplicity = 1;
                while let Some(quotient) = self.0.quotient(&common, &factor, cx)? {
                    (common, multiplicity) = (quotient, multiplicity + 1);
                }
                powers.push((factor, multiplicity));
            }
        }
        powers.extend(self.factor_at(common, height, cx)?);
        Ok(powers)
    }

    /// The first shift to try. Zero is skipped for an `f` over the level below, whose norm is just a power of `f`.
    fn first_shift(&self, height: usize) -> impl Fn(&Poly) -> u64 {
        move |f| u64::from(self.0.height(f) < height && self.0.modulus(height - 1).degree(height - 1) > 1)
    }

    /// Divides out of `f` the factors that its norm proves irreducible, after the shift with this `number`.
    fn by_norm(
        &self,
        f: &mut Poly,
        main: usize,
        height: usize,
        number: u64,
        is_separable: bool,
        cx: &Context,
    ) -> Result<Vec<Poly>, Interrupted> {
        let (ring, width, variables) = (self.0.constants(), f.variables(), self.0.variables(f));
        let (modulus, variable) = (self.0.modulus(height - 1).in_last_variables(width), variables + height - 1);
        let parameter = variables + self.0.generators();
        let offset = ring.from_integers(&ring.small_polynomial(number));
        let offset = offset.substitute(width, &|old, new| (new[parameter], new[variable]) = (old[0], 1));
        let shift =
            |f: &Poly, offset: &Poly| self.0.normal(self.0.reduce(ring.translate(f, main, offset, cx)?, cx)?, cx);
        let (mut rest, back) = (shift(f, &offset)?, ring.neg(&offset));
        let norm = self.0.normal(self.0.reduce(ring.resultant(&modulus, &rest, variable, cx)?, cx)?, cx)?;

        explain!(cx, FunctionField, "norm":
            "After a shift by {shift}, the norm is {norm}. Gcds with its factors give those of the polynomial.",
            shift = ring.scatter(&offset), norm = ring.scatter(&norm));
        let (mut norms, wanted) = (self.factor_at(norm, height - 1, cx)?, self.inseparability(&modulus, variable));
        let count = norms.len();
        norms.retain(|(h, e)| *e == 1 || (is_separable && *e as u64 * self.inseparability(h, main) == wanted));
        norms.sort_indirect_by_key(|(h, _)| h.len());
        let mut factors = Vec::new();
        for (h, _) in norms {
            let factor =
                if factors.len() + 1 == count { rest.clone() } else { self.0.common_divisor(rest.clone(), h, cx)? };
            rest = self.0.divide(&rest, &factor, cx)?;
            factors.push(shift(&factor, &back)?);
        }
        if !factors.is_empty() {
            *f = shift(&rest, &back)?;
        }
        Ok(factors)
    }

    /// The factors of an `f` in the `p`-th powers of the variables.
    fn inflated(&self, f: &Poly, height: usize, cx: &Context) -> Result<Powers, Interrupted> {
        let (p, variables) = (self.word_characteristic().expect("a derivative vanishes"), self.0.variables(f));
        let rescaled = |f: &Poly, change: &dyn Fn(u64) -> u64| {
            f.substitute(f.variables(), &|old, new| {
                new.copy_from_slice(old);
                new[..variables].iter_mut().for_each(|exponent| *exponent = change(*exponent));
            })
        };
        let inflate = |(factor, multiplicity): (Poly, usize)| {
            let factor = rescaled(&factor, &|exponent| exponent * p);
            Ok(match self.0.pth_root(&factor, height, p, cx)? {
                Some(root) => (self.0.normal(root, cx)?, multiplicity * p as usize),
                None => (factor, multiplicity),
            })
        };
        self.factor_at(rescaled(f, &|exponent| exponent / p), height, cx)?.into_iter().map(inflate).collect()
    }

    /// The greatest power of the characteristic that divides each exponent at a `variable` that occurs.
    fn inseparability(&self, f: &Poly, variable: usize) -> u64 {
        let Some(p) = self.word_characteristic() else { return 1 };
        let powers = std::iter::successors(Some(1u64), |power| power.checked_mul(p));
        powers
            .take_while(|power| f.column(variable).all(|exponent| exponent.is_multiple_of(*power)))
            .last()
            .unwrap_or(1)
    }

    fn word_characteristic(&self) -> Option<u64> {
        self.0.constants().prime()?.to_word()
    }
}
