//! The field of definition of an absolute factor, from its images modulo primes.
//!
//! A random integer combination of the factor's coefficients generates the field. Modulo each prime, the conjugate
//! through the smooth point gives a root of its minimal polynomial. Chinese remaindering gives a root modulo the
//! product of the primes, and LLL `[LLL82]` recovers the polynomial from that one root.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::crt::{Images, prime_fields},
    integer_poly::{IntPoly, make_primitive},
    poly::{Dense, PolyRing},
    ring::{Ring, WordRing, height},
    sparse::Sparse,
};
use polyfac_lattice::Parameters;
use polyfac_rings::number_field::{Algebraic, NumberField};
use rand::Rng;

use super::Image;
use crate::{
    integer,
    multivariate::{self, OverField},
};

/// A relation is accepted if it is this many bits shorter than the shortest that a random residue would have.
const MARGIN_BITS: usize = 10;

pub(super) enum Found {
    AbsolutelyIrreducible,
    /// A field whose degree bounds the number of conjugates, and the image of a factor over it, if that is known.
    Field(NumberField, Option<Vec<Algebraic>>),
}

/// The field of an absolute factor, or a proof of absolute irreducibility. `None` if a prime or the sum was unlucky.
pub(super) fn find(
    f: &Sparse<Integer>,
    image: &Image,
    number: usize,
    cx: &Context,
) -> Result<Option<Found>, Interrupted> {
    let (degree, mut roots, mut due) = (image.polynomial.len() - 1, Images::new(1), 0);
    let (mut weights, mut conjugates, mut random) = (Vec::new(), 0, cx.random());
    for field in prime_fields(cx.tuning()).skip(8 * number) {
        let ring = Dense(field);
        let Some(factor) = through_smooth_point(f, image, &ring, cx)? else { continue };
        let own = factor.degree(image.main) as usize;
        if 2 * own > degree {
            return Ok(Some(Found::AbsolutelyIrreducible));
        }
        if own == 1 && degree > cx.tuning().pick(6, 2) {
            // The factor is linear in the main variable, so a root of the image generates its field.
            let (field, root) = NumberField::with_root(&image.polynomial, cx.tuning());
            let piece = vec![field.neg(&root), field.one()];
            return Ok(Some(Found::Field(field, Some(piece))));
        }
        if weights.is_empty() {
            let most = 1 + number as i64;
            weights = (0..factor.len())
                .map(|_| random.random_range(1..=most + 1) * (random.random_range(0..2) * 2 - 1))
                .collect();
            conjugates = degree / own;
        }
        if own * conjugates != degree || weights.len() != factor.len() {
            return Ok(None);
        }
        let term = |(c, weight): (&u64, &i64)| ring.0.mul(c, &ring.0.integer(&(*weight).into()));
        roots.add(
            &ring.0,
            &[factor.coefficients().iter().zip(&weights).map(term).fold(0, |sum, term| ring.0.add(&sum, &term))],
        );
        if roots.modulus.bits() >= due {
            due = roots.modulus.bits() * 5 / 4;
            if let Some(minimal) = relation(&roots, conjugates, cx)? {
                let is_good = minimal.len() == conjugates + 1 && integer::is_irreducible(&minimal, &cx.quiet())?;
                return Ok(is_good.then(|| Found::Field(NumberField::with_root(&minimal, cx.tuning()).0, None)));
            }
        }
    }
    unreachable!("the primes do not end")
}

/// The monic factor modulo a prime that passes through a simple root of the image, if the image has one.
fn through_smooth_point(
    f: &Sparse<Integer>,
    image: &Image,
    ring: &Dense<WordRing>,
    cx: &Context,
) -> Result<Option<Sparse<u64>>, Interrupted> {
    cx.check()?;
    let (field, univariate, cx) = (&ring.0, ring.monic(ring.from_integers(&image.polynomial)), &cx.quiet());
    if univariate.len() < image.polynomial.len() || !polyfac_galois::is_squarefree(ring, &univariate, cx)? {
        return Ok(None);
    }
    let Some(linear) = polyfac_galois::factor_squarefree(ring, univariate, 1, cx)?.0.pop() else { return Ok(None) };
    let (mut point, mut reduced) = (image.point.clone(), f.map(field, |c| field.integer(c)));
    point[image.main] = field.neg(&linear[0]);
    reduced.normalize(field);
    let vanishes = |g: &Sparse<u64>| {
        let value = |(term, &c): (usize, &u64)| {
            g.monomial(term).zip(&point).fold(c, |value, (e, &x)| field.mul(&value, &field.modulus().pow(x, e)))
        };
        g.coefficients().iter().enumerate().map(value).fold(0, |sum, value| field.add(&sum, &value)) == 0
    };
    Ok(multivariate::factor(&OverField::new(field.clone()), reduced, cx)?
        .into_iter()
        .map(|power| power.0)
        .find(vanishes))
}

/// A primitive polynomial of at most this degree with the given modular root, if LLL finds one too short to be chance.
fn relation(root: &Images, degree: usize, cx: &Context) -> Result<Option<IntPoly>, Interrupted> {
    let (mut rows, mut power) = (vec![vec![Integer::ZERO; degree + 1]; degree + 1], Integer::ONE);
    rows[0][0] = root.modulus.clone();
    for (index, row) in rows.iter_mut().enumerate().skip(1) {
        power = (power * &root.values[0]).modulo(&root.modulus);
        (row[0], row[index]) = (-&power, Integer::ONE);
    }
    let mut shortest = polyfac_lattice::reduce(rows, Parameters::default(), &cx.quiet())?.swap_remove(0);
    while shortest.pop_if(|c| c.is_zero()).is_some() {}
    let is_short = (height(&shortest) + 1) * (degree + 1) + MARGIN_BITS < root.modulus.bits();
    make_primitive(&mut shortest);
    Ok(is_short.then_some(shortest))
}
