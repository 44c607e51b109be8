//! The factors of a polynomial modulo a power of a prime ideal `(p, h(a))`, for a factor `h` of the field's modulus.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    integer_poly::{self, IntPoly},
    poly::{Dense, PolyRing},
    ring::Integers,
};
use polyfac_galois::GaloisField;
use polyfac_rings::number_field::Algebraic;

use crate::local::{distinct_factors, residues, trimmed};

type Result<T> = std::result::Result<T, Interrupted>;
/// A polynomial whose coefficients are [`Residues`], lowest first.
pub type Image = Vec<IntPoly>;

/// Polynomials in the generator modulo an integer and a monic polynomial.
pub struct Residues {
    integers: Dense<Integers>,
    pub modulus: Integer,
    pub polynomial: IntPoly,
}

impl Residues {
    pub fn new(modulus: &Integer, polynomial: &[Integer], cx: &Context) -> Self {
        Self {
            integers: integer_poly::ring(cx.tuning()),
            modulus: modulus.clone(),
            polynomial: residues(polynomial, modulus),
        }
    }

    pub fn reduce(&self, mut a: IntPoly) -> IntPoly {
        while a.len() >= self.polynomial.len() {
            let lead = a.pop().unwrap_or_default() % &self.modulus;
            let start = a.len() + 1 - self.polynomial.len();
            a[start..].iter_mut().zip(&self.polynomial).for_each(|(c, h)| *c -= &lead * h);
        }
        residues(&a, &self.modulus)
    }

    pub fn mul(&self, a: &IntPoly, b: &IntPoly) -> IntPoly {
        self.reduce(self.integers.mul(a, b))
    }

    /// The image of an `f` whose denominators are units.
    fn image(&self, f: &[Algebraic]) -> Image {
        let inverse = |c: &Algebraic| c.denominator().inverse_modulo(&self.modulus).expect("the prime is good");
        f.iter().map(|c| self.mul(c.numerator(), &vec![inverse(c)])).collect()
    }

    pub fn product(&self, f: &Image, g: &Image, cx: &Context) -> Result<Image> {
        let mut product = vec![Vec::new(); (f.len() + g.len()).saturating_sub(1)];
        for (i, a) in f.iter().enumerate() {
            cx.check()?;
            g.iter()
                .zip(&mut product[i..])
                .for_each(|(b, sum)| self.integers.add_shifted(sum, &self.integers.mul(a, b), 0));
        }
        Ok(product.into_iter().map(|c| self.reduce(c)).collect())
    }

    /// The quotient and the remainder by a monic `g`.
    pub fn divide(&self, mut f: Image, g: &Image, cx: &Context) -> Result<[Image; 2]> {
        let degree = g.len() - 1;
        for top in (degree..f.len()).rev() {
            cx.check()?;
            let lead = self.reduce(std::mem::take(&mut f[top]));
            g.iter()
                .zip(&mut f[top - degree..top])
                .for_each(|(b, c)| self.integers.sub_shifted(c, &self.integers.mul(&lead, b), 0));
            f[top] = lead;
        }
        let quotient = f.split_off(degree.min(f.len()));
        Ok([quotient, f.into_iter().map(|c| self.reduce(c)).collect()])
    }

    /// Hensel's step. `g` divides `f` to half this precision, and `inverse` is that of its cofactor, modulo `g`, to a
    /// quarter. Both get twice as exact.
    fn improve(&self, f: &Image, g: &mut Image, inverse: &mut Image, cx: &Context) -> Result<()> {
        let [cofactor, error] = self.divide(f.clone(), g, cx)?;
        let times = |a: &Image, b: &Image| self.divide(self.product(a, b, cx)?, g, cx).map(|[_, rest]| rest);
        let excess = times(&times(inverse, &cofactor)?, inverse)?;
        for (c, excess) in inverse.iter_mut().zip(&excess) {
            *c = self.reduce(self.integers.sub(&self.integers.mul(c, &vec![2.into()]), excess));
        }
        for (correction, c) in times(&error, inverse)?.iter().zip(g) {
            self.integers.add_shifted(c, correction, 0);
            *c = residues(c, &self.modulus);
        }
        Ok(())
    }

    /// The coordinates that a [`GaloisField`] takes.
    fn flat(&self, f: &Image) -> Vec<Integer> {
        let width = self.polynomial.len() - 1;
        f.iter().flat_map(|c| (0..width).map(|i| c.get(i).cloned().unwrap_or_default())).collect()
    }

    fn nested(&self, flat: &[Integer]) -> Image {
        flat.chunks(self.polynomial.len() - 1).map(|c| trimmed(c.to_vec())).collect()
    }

    fn field(&self, cx: &Context) -> GaloisField {
        GaloisField::new(&self.modulus, &self.polynomial, cx.tuning())
    }
}

/// The monic factors of a polynomial modulo a power of one prime ideal.
pub struct LocalFactorization {
    pub ring: Residues,
    pub factors: Vec<Image>,
}

impl LocalFactorization {
    /// The factors modulo `(prime, h)`, if they are distinct.
    pub fn new(f: &[Algebraic], prime: &Integer, h: &[Integer], cx: &Context) -> Result<Option<Self>> {
        let ring = Residues::new(prime, h, cx);
        let factors = distinct_factors(&ring.field(cx), &ring.flat(&ring.image(f)), cx)?;
        Ok(factors.map(|factors| Self { factors: factors.iter().map(|g| ring.nested(g)).collect(), ring }))
    }

    /// From modulo the prime to modulo its power `precision`, to which `h` has been lifted.
    pub fn lift(mut self, f: &[Algebraic], h: &[Integer], precision: usize, cx: &Context) -> Result<Self> {
        let (prime, field, image) = (self.ring.modulus.clone(), self.ring.field(cx), self.ring.image(f));
        explain!(cx, Method, "modular factors": "Modulo {prime} and {ideal}, the factors are {factors}.",
            prime = &prime, ideal = self.shown_ideal(), factors = self.shown_factors());
        let mut inverses = Vec::new();
        for g in &self.factors {
            let [cofactor, _] = self.ring.divide(image.clone(), g, cx)?;
            let inverse = field.inverse_modulo(&self.ring.flat(&cofactor), &self.ring.flat(g), cx)?;
            let mut inverse = self.ring.nested(&inverse.expect("the factors are distinct"));
            inverse.resize(g.len() - 1, Vec::new());
            inverses.push(inverse);
        }
        for halvings in (0..precision.next_power_of_two().ilog2()).rev() {
            self.ring = Residues::new(&prime.pow(precision.div_ceil(1 << halvings)), h, cx);
            let image = self.ring.image(f);
            self.factors
                .iter_mut()
                .zip(&mut inverses)
                .try_for_each(|(g, inverse)| self.ring.improve(&image, g, inverse, cx))?;
        }
        explain!(cx, Method, "lift": "Hensel's lemma gives {factors} modulo {modulus} and {ideal}.",
            factors = self.shown_factors(), modulus = Value::Power(prime, precision), ideal = self.shown_ideal());
        Ok(self)
    }

    fn shown_ideal(&self) -> Value {
        Value::dense_in(&["θ"], &self.ring.polynomial)
    }

    fn shown_factors(&self) -> Value {
        Value::list(self.factors.iter().map(|g| Value::flat(&self.ring.flat(g), self.ring.polynomial.len() - 1)))
    }
}
