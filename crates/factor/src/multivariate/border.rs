//! [`Terms`], the form in which polynomials enter and leave this crate, and the operations on it for every domain.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Rational, Tuning,
    ring::{Integers, Rationals, Ring},
    sparse::{self, Sparse, TermSum},
};
use polyfac_galois::GaloisField;
use polyfac_rings::number_field::NumberField;

use super::{FactoringRing, OverField, OverIntegers, OverNumbers, Poly, finite::Extensible};

/// A polynomial over the prime field. Over an extension its last variable is the generator, with exponents below the
/// degree of the field; in characteristic `p` its coefficients are integers in `[0, p)`.
pub type Terms = Sparse<Rational>;

/// A constant times powers of pairwise coprime normalised polynomials, in no particular order.
pub type Split = (Terms, Vec<(Terms, usize)>);

/// The operations over one domain. Z and Q share theirs.
pub trait Engine: Send + Sync {
    /// The product.
    fn mul(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted>;
    /// `f / g`, if that is a polynomial. `g` is not zero, and over Q it is monic.
    fn quotient(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Option<Terms>, Interrupted>;
    /// The irreducible factors of an `f` that is not zero.
    fn factor(&self, f: &Terms, cx: &Context) -> Result<Split, Interrupted>;
    /// The square-free parts of an `f` that is not zero.
    fn squarefree(&self, f: &Terms, cx: &Context) -> Result<Split, Interrupted>;
    /// The normalised gcd; in characteristic zero, that of the numerators over Z.
    fn gcd(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted>;
    /// The resultant in `variable`.
    fn resultant(&self, f: &Terms, g: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted>;
    /// The discriminant in a `variable` that occurs.
    fn discriminant(&self, f: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted>;
}

/// The engine of a finite field, or else of Z and Q.
pub fn engine(field: Option<&GaloisField>, tuning: Tuning) -> Box<dyn Engine> {
    match field {
        None => Box::new(OverIntegers(Integers(tuning))),
        Some(field) => polyfac_galois::with_batch_field!(field, tuning, |field| Box::new(OverField::new(field))),
    }
}

/// The engine of a number field. Its polynomials have the generator as their last variable, even in degree one.
pub fn number_field_engine(field: &NumberField) -> Box<dyn Engine> {
    Box::new(OverNumbers(field.clone()))
}

/// A domain whose polynomials convert to and from [`Terms`].
pub trait Exchange: FactoringRing {
    /// A numerator and a positive denominator.
    fn import(&self, f: &Terms, cx: &Context) -> Result<(Poly<Self>, Integer), Interrupted>;
    /// `f / denominator`.
    fn export(&self, f: &Poly<Self>, denominator: &Integer) -> Terms;

    /// The unit of `f`, and the result of `split` on the normalised `f`.
    fn split(
        &self,
        f: &Terms,
        split: impl FnOnce(Poly<Self>) -> Result<Vec<(Poly<Self>, usize)>, Interrupted>,
        cx: &Context,
    ) -> Result<Split, Interrupted> {
        let (mut f, denominator) = self.import(f, cx)?;
        let unit = Sparse::constant(f.variables(), f.normalize_within(self.ring(), cx)?);
        let powers = split(f)?.into_iter().map(|(base, exponent)| (self.export(&base, &Integer::ONE), exponent));
        Ok((self.export(&unit, &denominator), powers.collect()))
    }
}

impl<D: Exchange + Send> Engine for D {
    fn mul(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let ((f, below_f), (g, below_g)) = (self.import(f, cx)?, self.import(g, cx)?);
        Ok(self.export(&f.mul(&g, self.ring(), cx)?, &(below_f * below_g)))
    }

    fn quotient(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Option<Terms>, Interrupted> {
        let ((mut f, below_f), (g, below_g)) = (self.import(f, cx)?, self.import(g, cx)?);
        f.scale(self.ring(), &self.ring().integer(&below_g));
        Ok(f.exact_quotient(&g, self.ring(), cx)?.map(|quotient| self.export(&quotient, &below_f)))
    }

    fn factor(&self, f: &Terms, cx: &Context) -> Result<Split, Interrupted> {
        self.split(f, |f| super::factor(self, f, cx), cx)
    }

    fn squarefree(&self, f: &Terms, cx: &Context) -> Result<Split, Interrupted> {
        self.split(f, |f| sparse::squarefree(self.ring(), &f, cx), cx)
    }

    fn gcd(&self, f: &Terms, g: &Terms, cx: &Context) -> Result<Terms, Interrupted> {
        let [gcd, ..] = sparse::gcd(self.ring(), &self.import(f, cx)?.0, &self.import(g, cx)?.0, cx)?;
        Ok(self.export(&gcd, &Integer::ONE))
    }

    fn resultant(&self, f: &Terms, g: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted> {
        let ((f, below_f), (g, below_g)) = (self.import(f, cx)?, self.import(g, cx)?);
        let denominator = power(&below_f, g.degree(variable), cx)? * power(&below_g, f.degree(variable), cx)?;
        Ok(self.export(&sparse::resultant(self.ring(), &f, &g, variable, cx)?, &denominator))
    }

    fn discriminant(&self, f: &Terms, variable: usize, cx: &Context) -> Result<Terms, Interrupted> {
        let (f, below) = self.import(f, cx)?;
        let denominator = power(&below, 2 * f.degree(variable) - 2, cx)?;
        Ok(self.export(&sparse::discriminant(self.ring(), &f, variable, cx)?, &denominator))
    }
}

fn power(base: &Integer, exponent: u64, cx: &Context) -> Result<Integer, Interrupted> {
    cx.afford(4.0 * base.log2() * exponent as f64)?;
    Ok(if base.is_one() { Integer::ONE } else { base.pow(exponent as usize) })
}

impl Exchange for OverIntegers {
    fn import(&self, f: &Terms, cx: &Context) -> Result<(Poly<Self>, Integer), Interrupted> {
        let mut common = Integer::ONE;
        for value in f.coefficients().iter().filter(|value| !value.is_int()) {
            cx.check()?;
            let denominator = Integer::from(value.denominator().clone());
            common *= &denominator / denominator.gcd_with(&common);
            cx.afford(f.len() as f64 * common.log2() / 4.0)?;
        }
        let numerator = |c: &Rational| match common.is_one() {
            true => c.numerator().clone(),
            false => c.numerator() * (&common / c.denominator()),
        };
        Ok((f.map(self.ring(), numerator), common))
    }

    fn export(&self, f: &Poly<Self>, denominator: &Integer) -> Terms {
        f.map(
            &Rationals,
            |c| if denominator.is_one() { c.clone().into() } else { Rational::from(c.clone()) / denominator },
        )
    }
}

impl Exchange for OverNumbers {
    fn import(&self, f: &Terms, _: &Context) -> Result<(Poly<Self>, Integer), Interrupted> {
        Ok((self.0.gather(f), Integer::ONE))
    }

    fn export(&self, f: &Poly<Self>, _: &Integer) -> Terms {
        self.0.scatter(f)
    }
}

impl<F: Extensible> Exchange for OverField<F> {
    fn import(&self, f: &Terms, _: &Context) -> Result<(Poly<Self>, Integer), Interrupted> {
        let field = self.ring();
        if field.degree() == 1 {
            return Ok((f.map(field, |c| field.integer(c.numerator())), Integer::ONE));
        }
        let (variables, mut coordinates) = (f.variables() - 1, vec![Integer::ZERO; field.degree()]);
        let mut sum = TermSum::from(Sparse::zero(variables));
        for (term, c) in f.coefficients().iter().enumerate() {
            coordinates[f.exponent(term, variables) as usize] = c.numerator().clone();
            if term + 1 == f.len() || f.first_difference(term + 1) < variables {
                sum.push(field, f.monomial(term).take(variables), field.element(&coordinates));
                coordinates.fill(Integer::ZERO);
            }
        }
        Ok((sum.finish(field), Integer::ONE))
    }

    fn export(&self, f: &Poly<Self>, _: &Integer) -> Terms {
        let (field, mut coordinates) = (self.ring(), Vec::new());
        let has_generator = field.degree() > 1;
        let mut sum = TermSum::from(Sparse::zero(f.variables() + usize::from(has_generator)));
        for (term, c) in f.coefficients().iter().enumerate() {
            field.coordinates(c, &mut coordinates);
            for (power, coordinate) in coordinates.drain(..).enumerate().rev() {
                sum.push(&Rationals, f.monomial(term).chain(has_generator.then_some(power as u64)), coordinate.into());
            }
        }
        sum.finish(&Rationals)
    }
}
