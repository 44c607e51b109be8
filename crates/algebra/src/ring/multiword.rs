//! The integers modulo a number of two limbs or more, in flat limbs.
//!
//! Sums of products are reduced once. Polynomials are multiplied in a residue system, or, for a very long modulus, as
//! packed integers.

use std::sync::Arc;

use polyfac_kernels::{
    cache::Once,
    limbs::{self, Divisor},
    ntt::{MultiwordMatrix, MultiwordTransform},
};
use rand::Rng;
use smallvec::SmallVec;

use super::{
    Field, FiniteField, Fork, Matrix, Product, Residues, Ring, Shape, Spectrum, Transform, Vectors, schoolbook,
    several_words,
    vectors::{kernel_matrix, plain_matrix},
};
use crate::{
    Integer, IntegerExt,
    bigint::long::{self, Reciprocal},
    context::Random,
    tuning::{Crossovers, Rates, Tuning},
};

/// An element of a ring with flat storage.
pub type Words = SmallVec<[u64; 4]>;

/// Up to this many limbs, products go by rows.
const ROW_LIMBS: usize = 8;

/// The integers modulo a long number. It may be used as a [`Field`] only if the modulus is prime.
#[derive(Clone, Debug)]
pub struct MultiwordRing(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    modulus: Integer,
    divisor: Divisor,
    /// The bits that a residue has in its last limb, if the modulus is a power of two.
    mask: Option<u64>,
    tuning: Tuning,
    reciprocal: Once<Reciprocal>,
    system: Once<Arc<MultiwordTransform>>,
}

/// Evaluates `$body` with `$width` as a constant where it is small, so that the loops over limbs unroll.
macro_rules! unrolled {
    ($value:expr, |$width:ident| $body:expr) => {
        unrolled!(@cases $value, $width, $body, 2 3 4 5 6 8)
    };
    (@cases $value:expr, $width:ident, $body:expr, $($case:literal)*) => {
        match $value {
            $($case => {
                let $width = $case;
                $body
            })*
            $width => $body,
        }
    };
}

impl MultiwordRing {
    /// The modulus is at least `2^64`.
    pub fn new(modulus: Integer, tuning: Tuning) -> Self {
        let divisor = Divisor::new(&modulus.limbs());
        let is_power = modulus.trailing_zeros() == Some(modulus.bits() - 1);
        let mask = modulus.limbs().last().filter(|_| is_power).map(|last| last - 1);
        Self(Arc::new(Shared { modulus, divisor, mask, tuning, reciprocal: Once::new(), system: Once::new() }))
    }

    fn system(&self) -> Option<&Arc<MultiwordTransform>> {
        let Shared { modulus, divisor, tuning, system, .. } = &*self.0;
        (modulus.bits() <= tuning.residue_system_bits().min(MultiwordTransform::MOST_BITS))
            .then(|| system.get_or_init(|| Arc::new(MultiwordTransform::new(tuning.backend(), divisor))))
    }

    fn is_long(&self) -> bool {
        self.width() > self.0.tuning.schoolbook_limbs()
    }

    /// The residue of a natural number.
    fn reduce(&self, number: &[u64]) -> Words {
        let Shared { modulus, divisor, mask, tuning, reciprocal, .. } = &*self.0;
        let width = self.width();
        let mut rest =
            if number.len() < width || (number.len() == width && limbs::compare(number, divisor.limbs()).is_lt()) {
                Words::from_slice(number)
            } else if let Some(mask) = mask {
                let mut rest = Words::from_slice(&number[..width]);
                rest[width - 1] &= mask;
                rest
            } else if self.is_long() && number.len() > width + tuning.schoolbook_limbs() {
                let reciprocal = reciprocal.get_or_init(|| Reciprocal::new(modulus.clone(), *tuning));
                Words::from_slice(&reciprocal.divide(&Integer::from_limbs(number)).1.limbs())
            } else {
                let mut number = SmallVec::<[u64; 128]>::from_slice(number);
                number.push(0);
                divisor.divide(&mut number, width);
                Words::from_slice(&number[..width])
            };
        rest.resize(width, 0);
        rest
    }

    /// `sum a b`, reduced once.
    #[inline(always)]
    fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = (&'a [u64], &'a [u64])>) -> Words {
        if self.is_long() {
            return self.reduce(&pairs.map(|(a, b)| long::mul_limbs(a, b, self.0.tuning)).sum::<Integer>().limbs());
        }
        if self.width() > self.0.tuning.pick(ROW_LIMBS, 2) {
            let len = if self.0.mask.is_some() { self.width() } else { 2 * self.width() + 1 };
            let mut sum = SmallVec::<[u64; 128]>::from_elem(0, len);
            pairs.for_each(|(a, b)| limbs::add_product_by_columns(&mut sum, a, b));
            return self.reduce(limbs::trimmed(&sum));
        }
        unrolled!(self.width(), |width| {
            let sum = &mut [0; 2 * ROW_LIMBS + 2][..2 * width + 2];
            for (a, b) in pairs {
                limbs::add_product(sum, &a[..width], &b[..width]);
            }
            self.0.divisor.divide(sum, width);
            Words::from_slice(&sum[..width])
        })
    }
}

impl Ring for MultiwordRing {
    type Element = Words;

    several_words!(Ring);

    fn one(&self) -> Words {
        let mut one = self.zero();
        one[0] = 1;
        one
    }

    fn integer(&self, n: &Integer) -> Words {
        let rest = self.reduce(&n.limbs());
        if n.is_negative() { self.neg(&rest) } else { rest }
    }

    fn inverse(&self, a: &Words) -> Option<Words> {
        Some(self.integer(&self.lift(a).inverse_modulo(&self.0.modulus)?))
    }
}

impl Residues for MultiwordRing {
    fn lift(&self, a: &Words) -> Integer {
        Integer::from_limbs(a)
    }
}

impl Field for MultiwordRing {}

impl FiniteField for MultiwordRing {
    fn characteristic(&self) -> Integer {
        self.0.modulus.clone()
    }

    fn degree(&self) -> usize {
        1
    }

    /// Uniform to within `2^-64`.
    fn random(&self, random: &mut Random) -> Words {
        self.reduce(&(0..=self.width()).map(|_| random.random()).collect::<Vec<u64>>())
    }

    fn element(&self, coordinates: &[Integer]) -> Words {
        self.integer(&coordinates[0])
    }

    fn coordinates(&self, a: &Words, out: &mut Vec<Integer>) {
        out.push(self.lift(a));
    }
}

impl Vectors for MultiwordRing {
    several_words!(Vectors);

    #[inline]
    fn width(&self) -> usize {
        self.0.divisor.limbs().len()
    }
    fn tuning(&self) -> Tuning {
        self.0.tuning
    }
    fn crossovers(&self) -> Crossovers {
        self.0.tuning.multiword_crossovers(self.width())
    }
    fn rates(&self) -> Rates {
        self.0.tuning.multiword_rates(self.width())
    }

    fn add_vector(&self, a: &mut [u64], b: &[u64]) {
        unrolled!(self.width(), |width| {
            let modulus = &self.0.divisor.limbs()[..width];
            for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
                if limbs::add_assign(a, b) || limbs::compare(a, modulus).is_ge() {
                    limbs::sub_assign(a, modulus);
                }
            }
        })
    }

    fn sub_vector(&self, a: &mut [u64], b: &[u64]) {
        unrolled!(self.width(), |width| {
            let modulus = &self.0.divisor.limbs()[..width];
            for (a, b) in a.chunks_exact_mut(width).zip(b.chunks_exact(width)) {
                if limbs::sub_assign(a, b) {
                    limbs::add_assign(a, modulus);
                }
            }
        })
    }

    fn combine(&self, a: &mut [u64], keep: &Words, terms: &[(&Words, &[u64])]) {
        let (width, scaled) = (self.width(), *keep != self.one());
        for (index, a) in a.chunks_exact_mut(width).enumerate() {
            let terms = terms.iter().map(|(c, b)| (&c[..], &b[index * width..][..width]));
            let sum = self.sum_of_products(scaled.then_some((&keep[..], &*a)).into_iter().chain(terms));
            if scaled { self.store(sum, a) } else { self.add_vector(a, &sum) }
        }
    }

    fn cross(&self, a: &[u64], b: &[u64]) -> Words {
        if a.is_empty() {
            return self.zero();
        }
        let (width, mut done) = (self.width(), 0);
        self.sum_of_products(std::iter::from_fn(|| {
            done += width;
            Some((a.get(done - width..done)?, &b[a.len() - done..][..width]))
        }))
    }

    fn convolve(&self, out: &mut [u64], start: usize, a: &[u64], b: &[u64]) {
        let (width, tuning) = (self.width(), self.0.tuning);
        if !self.is_long() || a.len().min(b.len()) < 3 * width {
            return schoolbook(self, out, start, a, b);
        }
        // In Newton's iteration the coefficients of one side are half as long as the modulus.
        let longest = |f: &[u64]| f.chunks(width).map(|c| limbs::trimmed(c).len()).fold(1, usize::max);
        let slot = longest(a) + longest(b) + 1;
        let pack = |f: &[u64]| {
            let mut packed = vec![0; f.len() / width * slot];
            for (slot, c) in packed.chunks_mut(slot).zip(f.chunks(width).map(limbs::trimmed)) {
                slot[..c.len()].copy_from_slice(c);
            }
            packed
        };
        let product = long::mul_limbs(&pack(a), &pack(b), tuning);
        let product = product.limbs();
        let mut slots = product.chunks(slot).skip(start);
        out.chunks_exact_mut(width)
            .for_each(|out| self.store(self.reduce(limbs::trimmed(slots.next().unwrap_or(&[]))), out));
    }

    fn transform(&self, _: Shape, _: Shape, terms: usize) -> Option<Box<dyn Transform<u64>>> {
        Some(Box::new(ResidueSystem(self.system().filter(|_| terms <= MultiwordTransform::MOST_TERMS)?.clone(), None)))
    }

    fn matrix(&self, rows: usize, columns: usize) -> Box<dyn Matrix<u64>> {
        match (columns >= self.crossovers().reciprocal).then(|| self.system()).flatten() {
            Some(system) => Box::new(MultiwordMatrix::new(system.clone(), rows, columns)),
            None => plain_matrix(self, rows, columns),
        }
    }
}

struct ResidueSystem<'a>(Arc<MultiwordTransform>, Option<Fork<'a>>);

impl Transform<u64> for ResidueSystem<'_> {
    fn capacity(&self) -> usize {
        MultiwordTransform::MOST_TERMS
    }
    fn forward(&self, coefficients: &[u64], shape: Shape) -> Spectrum {
        self.0.forward(coefficients, shape, self.1)
    }
    fn inverse(&self, products: &[Product], shape: Shape, start: usize, out: &mut [u64]) {
        self.0.inverse(products, shape, start, out, self.1);
    }
    fn forked<'a>(&'a self, fork: Fork<'a>) -> Option<Box<dyn Transform<u64> + 'a>> {
        Some(Box::new(ResidueSystem(self.0.clone(), Some(fork))))
    }
}

kernel_matrix!(MultiwordMatrix);
