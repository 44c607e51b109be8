//! Arithmetic modulo a dense polynomial `f` of degree `n`.
//!
//! A prepared multiplier `b` holds the spectra of `b` and of `b' = b x^(n-1) div f` (Shoup). The quotient of `a b` by
//! `f` is then `a b' div x^(n-1)`, and the remainder `a b - q f` is short, so it may wrap around in a transform of half
//! the size. In all that is six transforms of `n` points. Both spectra are linear in `b`, so differences of multipliers
//! are free, and a sum of products needs just one reduction.

use std::fmt;

use polyfac_kernels::cache::Once;

use super::{Dense, DenseTable, Poly};
use crate::{
    Context, Integer, IntegerExt,
    poly::{
        Costs, Modulus, PolyRing,
        division::{divide_by_blocks, reciprocal},
    },
    ring::{Exponents, Fork, Product, Shape, Spectrum, Transform, Vectors},
};

/// A modulus with at most this many lower terms is reduced term by term.
const SPARSE_TERMS: usize = 6;
/// The least gap below the leading term of such a modulus, or half its degree. An estimate.
const SPARSE_GAP: usize = 16;
/// Operands and quotients this short are done by rows.
const SHORT: usize = 4;
/// The most spectra that a dot product holds at once.
const DOT_TERMS: usize = 16;

/// Estimates of the fixed costs of a transform, of a coefficient of a schoolbook product and of one of Euclid's steps,
/// each in its own unit of [`Rates`](crate::tuning::Rates).
const SETUP_POINTS: f64 = 30.0;
const SETUP_TERMS: f64 = 12.0;
const SETUP_ROW: f64 = 200.0;
/// Estimates of the transforms of `n` points in a level of the half-gcd, and in a term of a dot product.
const HALF_GCD_UNITS: f64 = 20.0;
const DOT_UNITS: f64 = 2.7;

/// A monic polynomial, prepared for reduction.
pub struct DenseModulus<R: Vectors> {
    ring: Dense<R>,
    polynomial: Poly<R>,
    degree: usize,
    /// Minus each lower coefficient that is not zero, with its index, if they are few and none is near the top.
    sparse: Option<Vec<(usize, R::Element)>>,
    fast: Once<Fast<R>>,
}

enum Fast<R: Vectors> {
    /// The ring has no transform: the reciprocal, for Barrett's reduction.
    Reciprocal(Poly<R>),
    Spectral(Box<Spectral<R>>),
}

struct Spectral<R: Vectors> {
    transform: Box<dyn Transform<R::Word>>,
    long: Shape,
    short: Shape,
    minus_modulus: Spectrum,
    /// The multiplier `x^(n-1)`, whose `b'` is the reciprocal.
    top: Spectra,
    /// How many products may share a reduction.
    terms: usize,
}

pub struct Spectra {
    value: Spectrum,
    quotient: Spectrum,
}

/// A prepared multiplier.
pub enum DenseMultiplier<R: Vectors> {
    Plain(Poly<R>),
    Spectra(Spectra),
}

impl<R: Vectors> DenseMultiplier<R> {
    fn plain(&self) -> &Poly<R> {
        let Self::Plain(b) = self else { unreachable!("a modulus prepares all multipliers alike") };
        b
    }

    fn spectra(&self) -> &Spectra {
        let Self::Spectra(b) = self else { unreachable!("a modulus prepares all multipliers alike") };
        b
    }
}

impl<R: Vectors> fmt::Debug for DenseModulus<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.polynomial.fmt(f)
    }
}

impl<R: Vectors> DenseModulus<R> {
    pub(super) fn new(ring: Dense<R>, polynomial: Poly<R>) -> Self {
        let degree = ring.degree(&polynomial);
        let sparse = (degree >= ring.crossovers().reciprocal).then(|| {
            let terms = ring.coefficients(&polynomial).enumerate().take(degree).filter(|(_, c)| !ring.0.is_zero(c));
            terms.take(SPARSE_TERMS + 1).map(|(index, c)| (index, ring.0.neg(&c))).collect::<Vec<_>>()
        });
        let gap = ring.tuning().pick(SPARSE_GAP, 2).min(degree / 2);
        let sparse =
            sparse.filter(|terms| terms.len() <= SPARSE_TERMS && terms.iter().all(|term| term.0 + gap <= degree));
        Self { ring, polynomial, degree, sparse, fast: Once::new() }
    }

    #[inline]
    fn fast(&self) -> Option<&Fast<R>> {
        (self.degree >= self.ring.crossovers().reciprocal).then(|| self.fast.get_or_init(|| self.precompute()))
    }

    #[inline]
    fn spectral(&self) -> Option<&Spectral<R>> {
        if let Fast::Spectral(spectral) = self.fast()? { Some(spectral) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn precompute(&self) -> Fast<R> {
        let (ring, n) = (&self.ring, self.degree);
        let reciprocal = reciprocal(ring, &self.polynomial, n - 1);
        // The modulus itself must fit the short shape, unless that is `x^n - 1`, where its top wraps to the bottom.
        let short = Shape::wrapped(if Shape::wrapped(n).is_cyclic() { n } else { n + 1 });
        let long = Shape::product((2 * n - 2).max(short.points()));
        let unit = n * short.growth();
        let Some(transform) = ring.0.transform(short, long, 2 * unit) else { return Fast::Reciprocal(reciprocal) };
        let mut minus_modulus = Vec::new();
        ring.sub_shifted(&mut minus_modulus, &ring.slice(&self.polynomial, 0..n), 0);
        ring.sub_shifted(&mut minus_modulus, &ring.monomial(0), n % short.points());
        let top = Spectra {
            value: transform.forward(&ring.monomial(n - 1), short),
            quotient: transform.forward(&reciprocal, long),
        };
        let terms = (transform.capacity() / unit - 1).clamp(1, DOT_TERMS);
        let minus_modulus = transform.forward(&minus_modulus, short);
        Fast::Spectral(Box::new(Spectral { transform, long, short, minus_modulus, top, terms }))
    }

    /// The spectrum of `b'`, from the long spectrum of `b`.
    fn scaled(&self, fast: &Spectral<R>, transform: &dyn Transform<R::Word>, b: &Spectrum) -> Spectrum {
        self.quotient(fast, transform, &[Product::new(b, &fast.top.quotient)], fast.long)
    }

    /// The spectrum of the top half of a sum of long products.
    fn quotient(
        &self,
        fast: &Spectral<R>,
        transform: &dyn Transform<R::Word>,
        products: &[Product],
        shape: Shape,
    ) -> Spectrum {
        let top = self.degree - 1..2 * self.degree - 2;
        transform.forward(&self.ring.interpolate(transform, products, fast.long, top), shape)
    }

    /// The remainder of one product, given as `a b` and as `a b'`.
    fn remainder(
        &self,
        fast: &Spectral<R>,
        transform: &dyn Transform<R::Word>,
        value: Product,
        scaled: Product,
    ) -> Poly<R> {
        let quotient = self.quotient(fast, transform, &[scaled], fast.short);
        let products = [value, Product::new(&quotient, &fast.minus_modulus)];
        self.ring.interpolate(transform, &products, fast.short, 0..self.degree)
    }

    /// `a b`, with `transform` standing in for the modulus's own.
    #[inline(never)]
    fn mul_fresh(&self, fast: &Spectral<R>, transform: &dyn Transform<R::Word>, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        let right = &transform.forward(b, fast.long);
        let other = (!std::ptr::eq(a, b)).then(|| transform.forward(a, fast.long));
        let left = other.as_ref().unwrap_or(right);
        self.remainder(
            fast,
            transform,
            Product::new(left, right),
            Product::new(left, &self.scaled(fast, transform, right)),
        )
    }

    #[inline(never)]
    fn mul_spectra(&self, fast: &Spectral<R>, a: &[R::Word], b: &Spectra, less: Option<&Spectra>) -> Poly<R> {
        let left = &fast.transform.forward(a, fast.long);
        let value = Product { left, right: &b.value, less: less.map(|c| &c.value) };
        self.remainder(
            fast,
            &*fast.transform,
            value,
            Product { left, right: &b.quotient, less: less.map(|c| &c.quotient) },
        )
    }

    /// Reduction by a sparse modulus: substitutes `x^n = sum c x^i`, over the terms `(i, c)`, a block at a time.
    fn reduce_sparse(&self, a: &mut Poly<R>, terms: &[(usize, R::Element)]) {
        let (base, width, n) = (&self.ring.0, self.ring.0.width(), self.degree);
        let gap = n - terms.last().map_or(0, |term| term.0);
        while self.ring.len(a) > n {
            let start = (self.ring.len(a) - gap).max(n);
            let (low, block) = a.split_at_mut(start * width);
            for (index, c) in terms {
                base.combine(&mut low[(start - n + index) * width..][..block.len()], &base.one(), &[(c, block)]);
            }
            a.truncate(start * width);
        }
    }

    /// Reduces up to `n` top coefficients `h` at a time: `h x^(n-1) mod f` is a product with the multiplier `top`.
    fn reduce_spectral(&self, fast: &Spectral<R>, a: &mut Poly<R>) {
        let (ring, width, n) = (&self.ring, self.ring.0.width(), self.degree);
        while ring.len(a) > n {
            let start = (ring.len(a) - n).max(n - 1);
            let rest = self.mul_spectra(fast, &a[start * width..], &fast.top, None);
            a.truncate(start * width);
            ring.trim(a);
            ring.add_shifted(a, &rest, start + 1 - n);
        }
    }
}

impl<R: Vectors> Modulus<Dense<R>> for DenseModulus<R> {
    type Multiplier = DenseMultiplier<R>;

    #[inline]
    fn polynomial(&self) -> &Poly<R> {
        &self.polynomial
    }

    fn costs(&self) -> Costs {
        let (rates, n) = (self.ring.0.rates(), self.degree as f64);
        let spectral = self.degree >= self.ring.crossovers().reciprocal;
        let unit =
            if spectral { (n + SETUP_POINTS) * rates.point } else { (n + SETUP_TERMS) * n * rates.product / 3.0 };
        // In transforms of `n` points, or in thirds of a schoolbook product.
        let (mul, square, reduce) = match &self.sparse {
            Some(terms) => (6.0 * unit, 4.0 * unit, n * rates.row * terms.len() as f64),
            None if spectral => (6.0 * unit, 10.0 * unit, 6.0 * unit),
            None => (6.0 * unit, 6.0 * unit, 3.0 * unit),
        };
        let gcd = (n * (n / 2.0 + SETUP_ROW) * rates.row).min(HALF_GCD_UNITS * unit * n.log2().max(1.0));
        let bytes = self.degree * self.ring.0.width() * size_of::<R::Word>() * self.ring.0.width().min(2);
        Costs { mul, square, reduce, term: DOT_UNITS * unit, matrix: n * n * rates.matrix, gcd, bytes }
    }

    #[inline(never)]
    fn reduce(&self, mut a: Poly<R>) -> Poly<R> {
        let (ring, len) = (&self.ring, self.ring.len(&a));
        if len <= self.degree {
            return a;
        }
        if let Some(terms) = &self.sparse {
            self.reduce_sparse(&mut a, terms);
        } else {
            match (len - self.degree > ring.tuning().pick(SHORT, 1)).then(|| self.fast()).flatten() {
                Some(Fast::Spectral(fast)) => self.reduce_spectral(fast, &mut a),
                Some(Fast::Reciprocal(reciprocal)) => {
                    drop(divide_by_blocks(ring, &mut a, &self.polynomial, reciprocal))
                }
                None => ring.0.long_division(&mut a, &self.polynomial, None),
            }
            a.truncate(self.degree * ring.0.width());
        }
        ring.trimmed(a)
    }

    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        let (m, n) = (self.ring.len(a), self.ring.len(b));
        let short = m.min(n) <= self.ring.tuning().pick(SHORT, 1) || m + n <= self.degree + 1;
        let Some(fast) = (!short && self.sparse.is_none()).then(|| self.spectral()).flatten() else {
            return self.reduce(self.ring.mul(a, b));
        };
        self.mul_fresh(fast, &*fast.transform, a, b)
    }

    fn square_on(&self, a: &Poly<R>, cx: &Context) -> Poly<R> {
        let shared = cx.threads() > 1 && self.sparse.is_none() && a.len() >= self.ring.tuning().forked_words();
        let fork: Fork = &|first, second| cx.join(first, second).0;
        match shared.then(|| self.spectral()).flatten().and_then(|fast| Some((fast, fast.transform.forked(fork)?))) {
            Some((fast, transform)) => self.mul_fresh(fast, &*transform, a, a),
            None => self.mul(a, a),
        }
    }

    #[inline(never)]
    fn prepare(&self, b: &Poly<R>) -> DenseMultiplier<R> {
        let Some(fast) = self.spectral() else { return DenseMultiplier::Plain(b.clone()) };
        let value = fast.transform.forward(b, fast.long);
        DenseMultiplier::Spectra(Spectra { quotient: self.scaled(fast, &*fast.transform, &value), value })
    }

    fn mul_prepared(&self, a: &Poly<R>, b: &DenseMultiplier<R>) -> Poly<R> {
        match self.spectral() {
            Some(fast) => self.mul_spectra(fast, a, b.spectra(), None),
            None => self.mul(a, b.plain()),
        }
    }

    fn mul_difference(&self, a: &Poly<R>, b: &DenseMultiplier<R>, c: &DenseMultiplier<R>) -> Poly<R> {
        match self.spectral() {
            Some(fast) => self.mul_spectra(fast, a, b.spectra(), Some(c.spectra())),
            None => self.mul(a, &self.ring.sub(b.plain(), c.plain())),
        }
    }

    fn power_directly(&self, base: &Poly<R>, exponent: &Integer) -> Option<Poly<R>> {
        Some(self.ring.trimmed(self.ring.0.power_modulo(base, Exponents::One(&exponent.limbs()), &self.polynomial)?))
    }

    fn power_table(&self, base: &Poly<R>) -> Option<DenseTable<R>> {
        let powers = self.ring.0.power_modulo(base, Exponents::Table, &self.polynomial)?;
        let mut table = self.ring.table(self.degree, self.degree);
        powers
            .chunks_exact(powers.len() / self.degree)
            .enumerate()
            .for_each(|(row, power)| table.matrix.set_row(row, power));
        Some(table)
    }

    #[inline(never)]
    fn dot(&self, a: &[Poly<R>], b: &[DenseMultiplier<R>]) -> Poly<R> {
        let (ring, mut sum) = (&self.ring, Vec::new());
        let Some(fast) = self.spectral() else {
            a.iter().zip(b).for_each(|(a, b)| ring.add_shifted(&mut sum, &ring.mul(a, b.plain()), 0));
            return self.reduce(sum);
        };
        for (a, b) in a.chunks(fast.terms).zip(b.chunks(fast.terms)) {
            let a: Vec<_> = a.iter().map(|a| fast.transform.forward(a, fast.long)).collect();
            let pairs = a.iter().zip(b.iter().map(DenseMultiplier::spectra));
            let scaled: Vec<_> = pairs.clone().map(|(a, b)| Product::new(a, &b.quotient)).collect();
            let quotient = self.quotient(fast, &*fast.transform, &scaled, fast.short);
            let values = pairs.map(|(a, b)| Product::new(a, &b.value));
            let products: Vec<_> = values.chain([Product::new(&quotient, &fast.minus_modulus)]).collect();
            ring.add_shifted(&mut sum, &ring.interpolate(&*fast.transform, &products, fast.short, 0..self.degree), 0);
        }
        sum
    }
}
