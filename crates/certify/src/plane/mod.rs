//! A plane on which a polynomial in several variables over a finite field stays irreducible.
//!
//! By Bertini's theorem most planes do, once the field is large enough. The number of absolute factors divides the
//! degree `n` in the kept variable, so an extension of a degree prime to `n` splits nothing. The image at one point is
//! factored and lifted, and the checker's own equations say whether the precision is enough.

mod lift;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    context::Random,
    integer::primes::gcd_word,
    poly::Dense,
    ring::{FiniteField, Ring},
    sort::IndirectSort,
};
use polyfac_galois::{GaloisField, construct};
use polyfac_rings::{BaseField, Coordinates, with_finite_field};
use polyfac_verify::format::{Evidence, Plane};

use super::{Failure, Prover, decimals, fixed_stream};

/// The first attempt asks for a field with about `2 n` points, and each later one for four times as many.
const ATTEMPTS: usize = 24;
/// An attempt takes the best of this many points for each degree. About one image in `n` is irreducible, and then the
/// checker has no series to multiply.
const POINTS_PER_DEGREE: u64 = 4;
const MOST_POINTS: u64 = 1024;

/// The coordinates of an element of the extension.
type Element = Vec<Integer>;

pub(super) fn find(prover: &Prover, p: &Integer, f: &Coordinates, occurring: &[usize]) -> Result<Evidence, Failure> {
    let (cx, variables, mut random) = (prover.cx, prover.variables(f), fixed_stream());
    // An irreducible polynomial is no p-th power, so its derivative in some variable is not zero.
    let is_separable = |&x: &usize| f.column(x).any(|power| !(Integer::from(power) % p).is_zero());
    let x = occurring.iter().copied().filter(is_separable).min_by_key(|&x| f.degree(x)).ok_or(Failure::NotFound)?;
    let others = |term| f.monomial(term).take(variables).fold(0, u64::saturating_add) - f.exponent(term, x);
    let (n, other_degree) = (f.degree(x), (0..f.len()).map(others).max().unwrap_or(0));
    // A resultant shows that this many equations always suffice on a good plane. Mostly two do.
    let (most_rows, mut rows) = (other_degree.saturating_mul(2 * n), 2);

    for attempt in 0..ATTEMPTS {
        let extension = Extension::new(prover, p, n, n.ilog2() as usize + 1 + 2 * attempt)?;
        let Some((point, factors)) = extension.best_point(f, x, &mut random, cx)? else { continue };
        let (slopes, precision) = match factors.len() {
            1 => (vec![extension.field.zero().to_vec(); variables], 1),
            _ => (extension.random_point(variables, &mut random), other_degree.saturating_add(1 + rows.min(most_rows))),
        };
        extension.afford(n, precision, cx)?;
        let lifted = with_finite_field!(extension.native, |field| {
            let (ring, plane) = (Dense(field.clone()), (&point[..], &slopes[..], &extension.generators[..]));
            lift::factors(&ring, &lift::image(&ring, f, x, plane, precision as usize, cx)?, &factors, cx)?
        });

        let number = |element: &Element| element.iter().rfold(Integer::ZERO, |sum, digit| sum * p + digit).to_string();
        let numbers = |elements: &Vec<Element>| elements.iter().map(number).collect();
        let evidence = Evidence::Plane(Plane {
            modulus: decimals(&extension.modulus),
            generators: numbers(&extension.generators),
            variable: x,
            point: numbers(&point),
            slopes: numbers(&slopes),
            precision,
            factors: lifted.iter().map(|factor| factor.iter().map(numbers).collect()).collect(),
        });
        if prover.is_accepted(f, &evidence)? {
            return Ok(evidence);
        }
        rows = if precision > 1 { rows.saturating_mul(2).max(other_degree) } else { rows };
    }
    Err(Failure::NotFound)
}

/// An extension of the field of the coefficients.
struct Extension {
    field: GaloisField,
    native: BaseField,
    modulus: Vec<Integer>,
    /// The image of the prover's generator, if it has one.
    generators: Vec<Element>,
}

impl Extension {
    /// The smallest with at least `2^bits` elements whose degree over the prover's field is prime to `n`.
    fn new(prover: &Prover, p: &Integer, n: u64, bits: usize) -> Result<Self, Failure> {
        let (cx, base) = (&prover.cx.quiet(), GaloisField::new(p, &[], prover.cx.tuning()));
        let own = prover.moduli.first().map(|modulus| super::primitive(&prover.cleared(modulus), cx)).transpose()?;
        let own_degree = own.as_ref().map_or(1, |modulus| modulus.len() - 1);
        let mut step = 1;
        while p.pow(own_degree * step).bits() <= bits || gcd_word(step as u64, n) > 1 {
            step += 1;
        }
        let modulus = match step {
            1 => own.clone().unwrap_or_else(|| vec![Integer::ZERO, Integer::ONE]),
            _ => construct::sparsest(&base, own_degree * step, cx)?,
        };
        let field = GaloisField::new(p, &modulus, cx.tuning());
        let generator = match own {
            None => None,
            Some(_) if step == 1 && own_degree > 1 => Some((0..own_degree).map(|i| u8::from(i == 1).into()).collect()),
            Some(own) => Some(field.least_root(&own, cx)?),
        };
        Ok(Self {
            native: BaseField::of(field.clone(), cx.tuning()),
            field,
            modulus,
            generators: generator.into_iter().collect(),
        })
    }

    /// Fails unless an image of this degree and precision fits in memory.
    fn afford(&self, degree: u64, precision: u64, cx: &Context) -> Result<(), Interrupted> {
        let element = 64.0 * self.field.degree() as f64 + self.field.order().log2();
        cx.afford((degree as f64 + 1.0) * precision as f64 * element)
    }

    /// Draws coordinates, not elements, so that the certificate does not depend on the field's representation.
    fn random_point(&self, variables: usize, random: &mut Random) -> Vec<Element> {
        let p = self.field.characteristic();
        let mut element =
            || (0..self.field.degree()).map(|_| Integer::from(rand::Rng::random::<u64>(random)) % &p).collect();
        (0..variables).map(|_| element()).collect()
    }

    /// A point where `f` keeps its degree in `x` and is square-free, and its monic factors there as flat vectors.
    fn best_point(
        &self,
        f: &Coordinates,
        x: usize,
        random: &mut Random,
        cx: &Context,
    ) -> Result<Option<Fibre>, Interrupted> {
        self.afford(f.degree(x), 1, cx)?;
        let mut best: Option<Fibre> = None;
        for _ in 0..(POINTS_PER_DEGREE * f.degree(x)).min(MOST_POINTS) {
            let point = self.random_point(f.variables() - self.generators.len(), random);
            let image = with_finite_field!(self.native, |field| {
                let ring = Dense(field.clone());
                let rows = lift::image(&ring, f, x, (&point, &point, &self.generators), 1, cx)?;
                lift::coordinates(&ring, &rows[0]).concat()
            });
            if (image.len() / self.field.degree()) as u64 <= f.degree(x) {
                continue;
            }
            let factors = self.field.factor(&image, None, &cx.quiet())?.factors;
            let is_better = best.as_ref().is_none_or(|(_, fewest)| factors.len() < fewest.len());
            if is_better && factors.iter().all(|factor| factor.multiplicity == 1) {
                let mut factors: Vec<_> = factors.into_iter().map(|factor| factor.coefficients).collect();
                factors.sort_indirect_by(Ord::cmp);
                if best.insert((point, factors)).1.len() == 1 {
                    break;
                }
            }
        }
        Ok(best)
    }
}

/// A point, and the factors of the image there.
type Fibre = (Vec<Element>, Vec<Vec<Integer>>);
