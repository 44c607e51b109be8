//! Transforms for coefficients modulo a word.
//!
//! The cheapest basis that holds the product is used: the modulus itself if it has the roots of unity, one 30-bit prime
//! in 32-bit lanes, or up to four 49-bit primes.

use std::{ops::Range, sync::Arc};

use super::{
    Product, Rows, Shape, Spectrum,
    arithmetic::{Arithmetic, Transforms, Twiddle},
    cofactor_inverse, forward_wide, inverse_wide,
    primes::{Prime, WIDE_BITS},
    row,
};
use crate::{
    Backend,
    cache::Once,
    lanes::{Half, Lanes, Multiplier},
    word::{
        Modulus,
        reduce::{Reducer, Weight},
    },
};

const MOST_PRIMES: usize = 4;
/// Two vectors of 32-bit lanes.
const NARROW_POINTS: usize = 32;

/// The roots of unity of a modulus that can be its own transform prime.
#[derive(Clone, Debug)]
pub struct OwnRoots(Arc<Prime>);

impl OwnRoots {
    /// For a modulus below `2^30` with roots of unity of order at least `2^10`.
    #[inline]
    pub fn new(modulus: &Modulus) -> Option<Self> {
        let friendly = modulus.bits() <= 30 && (modulus.value() - 1).trailing_zeros() >= 10;
        friendly.then(|| Prime::new(modulus.value()))?.map(|prime| Self(Arc::new(prime)))
    }
}

#[derive(Clone, Debug)]
enum Basis {
    Own(OwnRoots),
    Narrow,
    /// The products of all primes but one, and then minus the product of all, modulo the modulus.
    Wide(usize, [Weight; MOST_PRIMES + 1]),
}

/// Products of polynomials modulo a word.
#[derive(Clone, Debug)]
pub struct WordTransform {
    backend: Backend,
    modulus: Modulus,
    basis: Basis,
}

impl WordTransform {
    /// For shapes with a number of points in `points`, and results whose coefficients, over Z, are at most `terms`
    /// times the largest product of two residues in size.
    pub fn new(backend: Backend, modulus: Modulus, own: Option<&OwnRoots>, points: [usize; 2], terms: usize) -> Self {
        let largest = (modulus.value() - 1) as f64;
        let bound = largest * largest * terms as f64;
        let fits = |prime: &Prime| points[0] >= NARROW_POINTS && points[1] <= 1 << prime.order;
        let basis = match own {
            Some(own) if fits(&own.0) => Basis::Own(own.clone()),
            _ if 2.01 * (bound + largest) < Prime::narrow().modulus.value() as f64 && fits(Prime::narrow()) => {
                Basis::Narrow
            }
            _ => {
                // The margin covers the primes' distance from `2^49`, here and in the estimate of the quotient.
                let bits = ((2.05 * bound).to_bits() >> 52) as usize - 1022;
                Self::wide_basis(&modulus, bits.div_ceil(WIDE_BITS as usize))
            }
        };
        Self { backend, modulus, basis }
    }

    fn wide_basis(modulus: &Modulus, count: usize) -> Basis {
        let product_without = |skipped: usize| {
            let primes = (0..count).filter(|&i| i != skipped).map(|i| modulus.reduce(Prime::wide(i).modulus.value()));
            primes.fold(1, |product, q| modulus.mul(product, q))
        };
        let mut weights = [Weight::default(); MOST_PRIMES + 1];
        for (i, weight) in weights.iter_mut().enumerate().take(count + 1) {
            *weight =
                Weight::new(modulus, if i < count { product_without(i) } else { modulus.neg(product_without(i)) });
        }
        Basis::Wide(count, weights)
    }

    /// The largest `terms` that this transform serves, which is at least what was asked for.
    pub fn capacity(&self) -> usize {
        let largest = (self.modulus.value() - 1) as f64;
        let room = match self.basis {
            Basis::Own(_) => f64::INFINITY,
            Basis::Narrow => Prime::narrow().modulus.value() as f64 / 2.005 - largest,
            Basis::Wide(count, _) => ((1u64 << WIDE_BITS) as f64).powi(count as i32) / 2.04,
        };
        (room / (largest * largest)) as usize
    }

    fn narrow_prime(&self) -> &Prime {
        if let Basis::Own(own) = &self.basis { &own.0 } else { Prime::narrow() }
    }

    /// The values of a polynomial that has at most as many coefficients as `shape` has points.
    pub fn forward(&self, coefficients: &[u64], shape: Shape) -> Spectrum {
        assert!(coefficients.len() <= shape.points());
        match self.basis {
            Basis::Wide(count, _) => {
                let full = self.modulus.bits() > WIDE_BITS;
                dispatch!(self.backend, |l| forward_words(l, coefficients, full, count, shape))
            }
            _ => dispatch!(self.backend, |l| self.forward_narrow(l, coefficients, shape)),
        }
    }

    /// Sets `out` to the coefficients from number `start` on of a sum of products, modulo the polynomial of `shape`.
    pub fn inverse(&self, products: &[Product], shape: Shape, start: usize, out: &mut [u64]) {
        assert!(!products.is_empty() && start + out.len() <= shape.points());
        match &self.basis {
            Basis::Wide(count, weights) => dispatch!(self.backend, |l| {
                let rows = inverse_wide(l, products, *count, shape, None);
                match count {
                    1 => self.recover::<_, 2>(l, &rows, weights, shape, start, out),
                    2 => self.recover::<_, 3>(l, &rows, weights, shape, start, out),
                    3 => self.recover::<_, 4>(l, &rows, weights, shape, start, out),
                    _ => self.recover::<_, 5>(l, &rows, weights, shape, start, out),
                }
            }),
            _ => dispatch!(self.backend, |l| self.inverse_narrow(l, products, shape, start, out)),
        }
    }

    #[inline(always)]
    fn forward_narrow<L: Transforms>(&self, l: L, coefficients: &[u64], shape: Shape) -> Spectrum
    where
        Half<L>: Lanes,
    {
        let (prime, half) = (self.narrow_prime(), Half(l));
        let mut rows = Rows::new(1, shape.points() / 2);
        let used = fill(half, rows.row_mut(0), coefficients, inlined!(|words| words));
        row::forward(L::Narrow::new(half, prime), prime, shape, rows.row_mut(0), used);
        Spectrum { shape, rows }
    }

    #[inline(always)]
    fn inverse_narrow<L: Transforms>(&self, l: L, products: &[Product], shape: Shape, start: usize, out: &mut [u64])
    where
        Half<L>: Multiplier<Word = u32>,
    {
        let (prime, half) = (self.narrow_prime(), Half(l));
        let a = L::Narrow::new(half, prime);
        let mut rows = Rows::new(1, (shape.points() + shape.second) / 2 + 8);
        row::inverse(a, prime, shape, products, 0, rows.row_mut(0));
        let unscale = a.twiddle(&prime.modulus, prime.unscale(L::Narrow::SHIFT, shape.first));
        let (p, q) = (self.modulus.value(), prime.modulus.value());
        // Adding a multiple of `p` near `q / 2` makes the signed coefficient positive.
        let offset = half.constant(q / 2 - self.modulus.reduce(q / 2));
        let reciprocal = half.constant(self.modulus.fraction(1, 32));
        let row = rows.row::<u32>(0);
        emit(
            half,
            out,
            inlined!(|index| {
                let value = a.leave(a.scale(unaligned::<Half<L>>(row, start + index), unscale));
                if p == q {
                    return value;
                }
                let value = a.leave(half.add(value, offset));
                half.reduce_once(
                    half.sub(value, half.low(half.high(value, reciprocal), half.constant(p))),
                    half.constant(p),
                )
            }),
        );
    }

    /// The explicit Chinese remainder theorem, for `N - 1` primes with product `Q`: the coefficient is
    /// `sum y_i Q / q_i - k Q`, where `k` is `sum y_i / q_i` rounded, and each `q_i` is nearly `2^49`.
    #[inline(always)]
    fn recover<L: Transforms, const N: usize>(
        &self,
        l: L,
        rows: &Rows,
        weights: &[Weight],
        shape: Shape,
        start: usize,
        out: &mut [u64],
    ) {
        let reducer = Reducer::<L, N>::new(l, &self.modulus, weights);
        let digits = Digits::<L, N>::new(l, rows, N - 1, shape, start..start + out.len());
        emit(
            l,
            out,
            inlined!(|index| {
                let mut y = digits.at(index);
                let mut total = l.splat(1 << (WIDE_BITS - 1));
                for &y in &y[..N - 1] {
                    total = l.add(total, y);
                }
                y[N - 1] = l.shift_right(total, WIDE_BITS);
                reducer.apply(y)
            }),
        );
    }
}

/// Reads interpolated rows as the `y_i` of the explicit Chinese remainder theorem.
pub(super) struct Digits<'a, L: Transforms, const N: usize> {
    count: usize,
    primes: [PrimeRow<'a, L::Wide>; N],
}

/// The arithmetic of one prime, the factor that its residues take, and those residues.
type PrimeRow<'a, A> = (A, Twiddle<A>, &'a [u64]);

impl<'a, L: Transforms, const N: usize> Digits<'a, L, N> {
    #[inline(always)]
    pub fn new(l: L, rows: &'a Rows, count: usize, shape: Shape, range: Range<usize>) -> Self {
        static INVERSES: Once<[[u64; MOST_PRIMES]; MOST_PRIMES]> = Once::new();
        let table = || std::array::from_fn(|last| std::array::from_fn(|i| cofactor_inverse(i, last + 1)));
        let inverses = &INVERSES.get_or_init(table)[count - 1];
        let mut primes = [(L::Wide::new(l, Prime::wide(0)), (l.splat(0), l.splat(0)), &[][..]); N];
        for (i, slot) in primes.iter_mut().enumerate().take(count) {
            let prime = Prime::wide(i);
            let a = L::Wide::new(l, prime);
            let factor = prime.modulus.mul(inverses[i], prime.unscale(L::Wide::SHIFT, shape.first));
            *slot = (a, a.twiddle(&prime.modulus, factor), &rows.row(i)[range.clone()]);
        }
        Self { count, primes }
    }

    #[inline(always)]
    pub fn at(&self, index: usize) -> [L::Vector; N] {
        let l = self.primes[0].0.lanes();
        let mut y = [l.splat(0); N];
        for (y, &(a, factor, row)) in y.iter_mut().zip(&self.primes).take(self.count) {
            *y = a.leave(a.scale(l.load(&row[index..]), factor));
        }
        y
    }
}

/// Transforms words modulo the first `count` wide primes. Unless they are `full`, they are below `2^49`.
#[inline(never)]
pub(super) fn forward_words<L: Transforms>(l: L, words: &[u64], full: bool, count: usize, shape: Shape) -> Spectrum {
    let mut rows = Rows::new(count, shape.points());
    l.run(inlined!(|l| for index in 0..count {
        let prime = Prime::wide(index);
        let a = L::Wide::new(l, prime);
        if full {
            let radix = a.twiddle(&prime.modulus, 1 << 32);
            fill(
                l,
                rows.row_mut(index),
                words,
                inlined!(|words| {
                    let (low, high) = l.split(words, 32);
                    a.tighten(a.add(a.enter(low), a.scale(a.enter(high), radix)))
                }),
            );
        } else {
            fill(l, rows.row_mut(index), words, inlined!(|words| a.enter(words)));
        }
    }));
    forward_wide(l, rows.buffer.view_mut(), rows.stride, 0..count, shape, words.len());
    Spectrum { shape, rows }
}

/// Loads `words` into `row` through `convert`, and returns the number of vectors.
#[inline(always)]
fn fill<L: Lanes>(l: L, row: &mut [L::Vector], words: &[u64], convert: impl Fn(L::Vector) -> L::Vector) -> usize {
    let chunks = words.chunks_exact(L::LANES);
    if !chunks.remainder().is_empty() {
        row[chunks.len()] = convert(l.load(chunks.remainder()));
    }
    for (slot, chunk) in row.iter_mut().zip(chunks) {
        *slot = convert(l.load(chunk));
    }
    words.len().div_ceil(L::LANES)
}

/// Fills `out` with the vectors that `source` gives for each starting index.
#[inline(always)]
fn emit<L: Lanes>(l: L, out: &mut [u64], source: impl Fn(usize) -> L::Vector) {
    for (index, chunk) in out.chunks_mut(L::LANES).enumerate() {
        l.store(chunk, source(index * L::LANES));
    }
}

#[inline(always)]
fn unaligned<L: Lanes>(row: &[L::Word], index: usize) -> L::Vector {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&row[index..][..L::LANES]))
}
