//! Over Q: images modulo random word primes, Chinese remainders and rational reconstruction.

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Rational, Tuning,
    context::Random,
    integer::{primes::is_prime_word, reconstruction::reconstruct_rational},
    ring::{Integers, Rationals, Ring, WordRing, height},
    sparse::{Remainders, Sparse},
};
use polyfac_factor::dispatch::{self, Depth};
use polyfac_rings::{BaseField, Coordinates, coordinates};
use rand::Rng;

use super::{
    Failure, Number, Operations, Pattern, Result, Split,
    ground::{Ground, Images, Powers},
    oracle::{Site, product},
    solver::{Solver, constant},
    source::Source,
};

/// Primes are drawn from `[2^48, 2^49)`, where the vector kernels take them. There are more than `2^42`.
const PRIME_BITS: f64 = 48.0;
const PRIME_COUNT_BITS: f64 = 42.0;
/// The first prime of an interpolation is 1 modulo `2^SMOOTH_BITS`.
const SMOOTH_BITS: u32 = 42;
/// A reconstructed number is accepted if it is this many bits shorter than the modulus.
const MARGIN_BITS: usize = 12;

/// Q, as a [`Ground`].
pub struct OverRationals(pub Tuning);

impl OverRationals {
    /// The field of a random prime that is one modulo `2^twos`.
    fn prime_site(&self, twos: u32, random: &mut Random) -> Site<WordRing> {
        loop {
            let candidate = random.random_range(1u64 << 48..1 << 49) >> twos << twos | 1;
            if is_prime_word(candidate) {
                return Site { field: WordRing::new(candidate, self.0), generator: 0 };
            }
        }
    }
}

impl Ground for OverRationals {
    type Ring = Rationals;
    type Field = WordRing;

    const LINES_KEEP_FACTORS: bool = true;

    fn ring(&self) -> &Rationals {
        &Rationals
    }

    fn site(&self, random: &mut Random) -> Site<WordRing> {
        self.prime_site(1, random)
    }

    /// The union bound for two events: the prime divides a fixed non-zero coefficient, or the point is a zero of the
    /// image (Schwartz-Zippel).
    fn doubt(&self, degree: f64, height: f64) -> f64 {
        height / PRIME_BITS / PRIME_COUNT_BITS.exp2() + degree / PRIME_BITS.exp2()
    }

    fn height(&self, coefficients: &[Rational]) -> f64 {
        let bits = coefficients.iter().map(|c| c.numerator().bits()).max().unwrap_or(0);
        (bits + 2 * coordinates::denominator(coefficients).bits()) as f64 + (coefficients.len() as f64 + 1.0).log2()
    }

    fn coordinate_bits(&self, wanted: usize) -> f64 {
        wanted as f64
    }

    fn coordinate(&self, wanted: usize, random: &mut Random) -> Rational {
        let limbs = Vec::from_iter((0..wanted.div_ceil(64)).map(|_| random.random::<u64>()));
        (Integer::from_limbs(&limbs) >> (64 * limbs.len() - wanted)).into()
    }

    fn number(&self, c: &Rational) -> Number {
        vec![c.clone()]
    }

    fn factor(&self, f: &Coordinates, cx: &Context) -> Result<Powers<Self>> {
        let field = BaseField::RATIONALS;
        let powers = dispatch::split(&field, &field.gather(f, cx)?, Depth::Factors, cx)?.1;
        Ok(powers.into_iter().map(|(factor, count)| (field.scatter(&factor), count)).collect())
    }

    fn recover<T>(
        &self,
        bound: f64,
        smooth: bool,
        mut images: impl FnMut(&Site<WordRing>) -> Result<Images<Self>>,
        mut accept: impl FnMut(Vec<Coordinates>) -> Result<Option<T>>,
        cx: &Context,
    ) -> Result<T> {
        let (ring, mut random, mut known) = (Integers(self.0), cx.random(), Vec::<Remainders>::new());
        let (mut count, mut next_trial) = (0usize, 1);
        loop {
            cx.check()?;
            let site = self.prime_site(if smooth && count == 0 { SMOOTH_BITS } else { 1 }, &mut random);
            if known.first().is_some_and(|first| site.field.integer(&first.modulus) == 0) {
                continue;
            }
            let images = images(&site)?;
            count += 1;
            cx.afford(images.iter().map(Sparse::len).sum::<usize>() as f64 * (160 + 16 * count) as f64)?;
            known.resize_with(images.len(), || Remainders::new(images[0].variables()));
            known.iter_mut().zip(&images).for_each(|(known, image)| known.add(&site.field, image, &ring));
            if count < next_trial {
                continue;
            }
            next_trial = count + count / 4 + 1;
            let candidates = known.iter().map(|known| fractions(known, cx)).collect::<Result<Option<Vec<_>>>>()?;
            if let Some(answer) = candidates.map(&mut accept).transpose()?.flatten() {
                return Ok(answer);
            } else if count as f64 * PRIME_BITS > 2.0 * bound + 512.0 {
                return Err(Failure::TooHigh);
            }
        }
    }
}

/// Rational reconstruction of each coefficient, after multiplying it by the denominators found so far.
fn fractions(known: &Remainders, cx: &Context) -> Result<Option<Coordinates>> {
    let (Remainders { value, modulus }, mut denominator) = (known, Integer::ONE);
    if height(value.coefficients()) + MARGIN_BITS <= modulus.bits() {
        return Ok(Some(value.map(&Rationals, |c| c.clone().into())));
    }
    let mut found = Vec::with_capacity(value.len());
    for c in value.coefficients() {
        cx.check()?;
        let Some((above, below)) = reconstruct_rational(&(c * &denominator), modulus, MARGIN_BITS, cx)? else {
            return Ok(None);
        };
        denominator *= below;
        if denominator.bits() > modulus.bits() {
            return Ok(None);
        }
        found.push(Rational::from(above) / &denominator);
    }
    let mut found = found.into_iter();
    Ok(Some(value.map(&Rationals, |_| found.next().expect("each term has one"))))
}

impl Operations for Solver<'_, OverRationals> {
    fn evaluate(&self, point: &[Number]) -> Result<Coordinates> {
        self.value(|site| point.iter().map(|c| site.embed(c)).collect(), self.ground.height(&point.concat()))
    }

    fn interpolate(&self) -> Result<Coordinates> {
        self.terms()
    }

    fn factor(&self) -> Result<Split> {
        let (unit, mut powers) = self.factors()?;
        // A polynomial with a coefficient one is primitive once its denominators are cleared.
        let mut scales = Vec::new();
        for (f, multiplicity) in &mut powers {
            let denominator = Rational::from(coordinates::denominator(f.coefficients()));
            f.scale(&Rationals, &denominator);
            scales.push((denominator, *multiplicity));
        }
        Ok((constant(&Rationals, self.source.variables, unit / product(&Rationals, scales.into_iter())), powers))
    }

    fn pattern(&self) -> Result<Pattern> {
        self.shape()
    }

    fn factor_boxes(&self) -> Result<Vec<(Arc<Source>, usize)>> {
        if self.source.is_factor() {
            return Ok(vec![(self.source.clone(), 1)]);
        }
        Ok(self.true_pencil()?.map_or(Vec::new(), |pencil| self.boxes(pencil, std::iter::repeat(Rational::ONE), None)))
    }
}
