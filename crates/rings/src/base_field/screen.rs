//! A quick proof that two polynomials are coprime, from their images in each variable modulo a word prime.
//!
//! A common factor involves some variable. It divides both images in that variable, and keeps its degree there if
//! either polynomial does.

use std::cell::OnceCell;

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer::crt::prime_fields,
    poly::{Dense, gcd::gcd},
    ring::{Batch, Ring, WordRing},
    sparse::{
        Sparse,
        values::{monomial_values, random_unit},
    },
};

use super::{BaseField, Representation};
use crate::Poly;

/// No image is made whose degree passes this many times the number of terms: a sparse gcd costs less. An estimate.
const DEGREE_PER_TERM: u64 = 64;

/// The point at which images are taken.
pub struct Screen {
    ring: Dense<WordRing>,
    point: Vec<u64>,
    is_rational: bool,
}

/// The images of a polynomial, each made when it is first needed.
pub struct Images {
    /// The value of each term at the point.
    values: Vec<u64>,
    /// Each variable that occurs, in order, with its degree.
    images: Vec<(usize, u64, OnceCell<Image>)>,
}

struct Image {
    /// Empty if there is none.
    coefficients: Vec<u64>,
    keeps_degree: bool,
}

impl BaseField {
    /// Whether the value at one point shows that a product of powers is not one. Exponents may be huge.
    pub fn refutes_one<'f>(
        &self,
        powers: impl Iterator<Item = &'f (Poly, i64)>,
        variables: usize,
        cx: &Context,
    ) -> bool {
        let Some(Screen { ring: Dense(field), point, is_rational }) = Screen::new(self, variables, cx) else {
            return false;
        };
        let mut sides = [1; 2];
        for (f, exponent) in powers {
            let terms = if is_rational { f.terms().map(&field, |c| field.integer(c)) } else { f.terms().clone() };
            let values = monomial_values(&field, &terms, &point).into_iter().zip(terms.coefficients());
            let value = values.fold(0, |sum, (a, c)| field.add(&sum, &field.mul(&a, c)));
            for (side, base) in [(*exponent < 0, value), (*exponent > 0, field.integer(f.denominator()))] {
                sides[usize::from(side)] =
                    field.mul(&sides[usize::from(side)], &field.pow(&base, &exponent.unsigned_abs().into()));
            }
        }
        sides[0] != sides[1]
    }
}

impl Screen {
    /// There is one over Q and over a prime field of one word.
    pub fn new(field: &BaseField, variables: usize, cx: &Context) -> Option<Self> {
        let words = match field.representation() {
            Representation::Rationals => prime_fields(cx.tuning()).next()?,
            Representation::Word(ring) => ring.clone(),
            _ => return None,
        };
        let mut random = cx.random();
        let point = (0..variables).map(|_| random_unit(&words, &mut random)).collect();
        Some(Self { ring: Dense(words), point, is_rational: field.prime().is_none() })
    }

    pub fn images(&self, f: &Poly) -> Images {
        match self.is_rational {
            true => self.images_of(f.terms::<Integer>(), |c| self.ring.0.integer(c)),
            false => self.images_of(f.terms::<u64>(), |&c| c),
        }
    }

    fn images_of<E>(&self, f: &Sparse<E>, residue: impl Fn(&E) -> u64) -> Images {
        let (field, mut values) = (&self.ring.0, Vec::from_iter(f.coefficients().iter().map(residue)));
        // In one variable the point would only scale it.
        if self.point.len() > 1 {
            field.mul_vector(&mut values, &monomial_values(field, f, &self.point));
        }
        let degrees = f.exponent_ranges().into_iter().enumerate().filter(|(_, range)| range.1 > 0);
        Images { values, images: degrees.map(|(variable, range)| (variable, range.1, OnceCell::new())).collect() }
    }

    fn image<'a>(&self, (f, own): (&Poly, &'a Images), index: usize) -> &'a Image {
        let (variable, degree, ref image) = own.images[index];
        image.get_or_init(|| {
            if degree / DEGREE_PER_TERM > f.len() as u64 {
                return Image { coefficients: Vec::new(), keeps_degree: false };
            }
            let mut sums = vec![0; degree as usize + 1];
            let add = |(e, value): (u64, &u64)| sums[e as usize] = self.ring.0.add(&sums[e as usize], value);
            match self.is_rational {
                true => f.terms::<Integer>().column(variable).zip(&own.values).for_each(add),
                false => f.terms::<u64>().column(variable).zip(&own.values).for_each(add),
            }
            Image { keeps_degree: sums[degree as usize] != 0, coefficients: self.ring.trimmed(sums) }
        })
    }

    /// Whether the images prove their polynomials coprime. If `g` is irreducible, one of its variables suffices.
    pub fn separates(
        &self,
        f: (&Poly, &Images),
        g: (&Poly, &Images),
        is_irreducible: bool,
        cx: &Context,
    ) -> Result<bool, Interrupted> {
        for (second, own) in g.1.images.iter().enumerate().take(if is_irreducible { 1 } else { usize::MAX }) {
            let Ok(first) = f.1.images.binary_search_by_key(&own.0, |image| image.0) else { continue };
            if !self.are_coprime(self.image(f, first), self.image(g, second), cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn are_coprime(&self, a: &Image, b: &Image, cx: &Context) -> Result<bool, Interrupted> {
        let (field, f, g) = (&self.ring.0, &a.coefficients, &b.coefficients);
        Ok(match g[..] {
            _ if f.is_empty() || g.is_empty() || !(a.keeps_degree || b.keeps_degree) => false,
            // The resultant with `u + v x` is `sum f_i (-u)^i v^(n - i)`.
            [u, v] => {
                let step = |(sum, power), c: &u64| {
                    (field.sub(&field.mul(c, &power), &field.mul(&sum, &u)), field.mul(&power, &v))
                };
                f.iter().rev().fold((0, 1), step).0 != 0
            }
            _ => gcd(&self.ring, f.clone(), g.clone(), cx)?.len() == 1,
        })
    }
}
