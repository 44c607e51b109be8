//! Lazy arithmetic modulo a transform prime `q`, in integer lanes or in doubles.
//!
//! Values are *tight* or *loose*: below `2 q` and `4 q` in integer lanes (Harvey), at most `1.25 q` and `2.5 q` in size
//! in doubles.

use super::primes::Prime;
use crate::{
    backend::Portable,
    lanes::{Half, Lanes, Multiplier, Words},
    word::Modulus,
};

pub(super) type Vector<A> = <<A as Arithmetic>::Lanes as Lanes>::Vector;
pub(super) type Word<A> = <<A as Arithmetic>::Lanes as Lanes>::Word;
/// A multiplier `w` and the form of `w / q` that estimates quotients.
pub(super) type Twiddle<A> = (Vector<A>, Vector<A>);

/// Vectors modulo one prime.
pub(super) trait Arithmetic: Copy {
    type Lanes: Lanes;
    /// Which of a prime's sets of tables holds this format.
    const FORMAT: usize;
    /// [`mul`](Self::mul) divides by two to this power.
    const SHIFT: u32;

    fn new(lanes: Self::Lanes, prime: &Prime) -> Self;
    fn lanes(self) -> Self::Lanes;
    /// The two words of a twiddle.
    fn encode(modulus: &Modulus, w: u64) -> [Word<Self>; 2];
    /// From plain integers. The result is tight for those below `1.25 q`, and fit for `scale` for any digit.
    fn enter(self, a: Vector<Self>) -> Vector<Self>;
    /// From a result of `scale` to plain integers in `[0, q)`.
    fn leave(self, a: Vector<Self>) -> Vector<Self>;
    /// A partial reduction, loose to tight.
    fn tighten(self, a: Vector<Self>) -> Vector<Self>;
    /// `a + b`, tight to loose.
    fn add(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self>;
    /// `a - b`, tight to loose.
    fn sub(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self>;
    /// Shoup's product `a w`, loose to tight.
    fn scale(self, a: Vector<Self>, w: Twiddle<Self>) -> Vector<Self>;
    /// `a b / 2^SHIFT`, tight to tight.
    fn mul(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self>;
    /// The lazy reduction of a butterfly: integer lanes always tighten, and doubles only when it is `due`.
    fn relieve(self, a: Vector<Self>, due: bool) -> Vector<Self>;

    #[inline(always)]
    fn splat(self, w: [Word<Self>; 2]) -> Twiddle<Self> {
        (self.lanes().splat(w[0]), self.lanes().splat(w[1]))
    }

    #[inline(always)]
    fn twiddle(self, modulus: &Modulus, w: u64) -> Twiddle<Self> {
        self.splat(Self::encode(modulus, w))
    }

    /// `(a + w b, a - w b)`, loose to loose if every other layer is `due`.
    #[inline(always)]
    fn forward(self, a: Vector<Self>, b: Vector<Self>, w: Twiddle<Self>, due: bool) -> (Vector<Self>, Vector<Self>) {
        let (a, b) = (self.relieve(a, due), self.scale(b, w));
        (self.add(a, b), self.sub(a, b))
    }

    /// `(a + b, w (a - b))`, tight to tight if every sum of sums is `due`.
    #[inline(always)]
    fn inverse(self, a: Vector<Self>, b: Vector<Self>, w: Twiddle<Self>, due: bool) -> (Vector<Self>, Vector<Self>) {
        (self.relieve(self.add(a, b), due), self.scale(self.sub(a, b), w))
    }
}

/// A back end, with its arithmetic for 49-bit and for 30-bit primes.
pub(super) trait Transforms: Words {
    type Wide: Arithmetic<Lanes = Self>;
    type Narrow: Arithmetic<Lanes = Half<Self>>;
}

impl Transforms for Portable {
    type Wide = Integers<Self>;
    type Narrow = Integers<Half<Self>>;
}

/// Shoup's product for twiddles and Montgomery's for the rest.
#[derive(Clone, Copy)]
pub(super) struct Integers<L: Multiplier> {
    lanes: L,
    q: L::Vector,
    twice_q: L::Vector,
    minus_q: L::Vector,
    /// `1 / q` modulo `2^BITS`.
    inverse_q: L::Vector,
}

impl<L: Multiplier> Arithmetic for Integers<L> {
    type Lanes = L;
    const FORMAT: usize = 0;
    const SHIFT: u32 = L::BITS;

    #[inline(always)]
    fn new(lanes: L, prime: &Prime) -> Self {
        let (q, mask) = (prime.modulus.value(), (1 << L::BITS) - 1);
        Self {
            lanes,
            q: lanes.constant(q),
            twice_q: lanes.constant(2 * q),
            minus_q: lanes.constant(q.wrapping_neg() & mask),
            inverse_q: lanes.constant(prime.inverse & mask),
        }
    }
    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }
    #[inline(always)]
    fn encode(modulus: &Modulus, w: u64) -> [L::Word; 2] {
        [L::word(w), L::word(modulus.fraction(w, L::BITS))]
    }
    #[inline(always)]
    fn enter(self, a: L::Vector) -> L::Vector {
        a
    }
    #[inline(always)]
    fn leave(self, a: L::Vector) -> L::Vector {
        self.lanes.reduce_once(a, self.q)
    }
    #[inline(always)]
    fn tighten(self, a: L::Vector) -> L::Vector {
        self.lanes.reduce_once(a, self.twice_q)
    }
    #[inline(always)]
    fn add(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.add(a, b)
    }
    #[inline(always)]
    fn sub(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub(self.lanes.add(a, self.twice_q), b)
    }
    #[inline(always)]
    fn scale(self, a: L::Vector, w: Twiddle<Self>) -> L::Vector {
        self.lanes.low_sum(a, w.0, self.lanes.high(a, w.1), self.minus_q)
    }
    #[inline(always)]
    fn mul(self, a: L::Vector, b: L::Vector) -> L::Vector {
        let l = self.lanes;
        let multiple = l.high(l.low(l.low(a, b), self.inverse_q), self.q);
        l.sub(l.add(l.high(a, b), self.q), multiple)
    }
    #[inline(always)]
    fn relieve(self, a: L::Vector, _: bool) -> L::Vector {
        self.tighten(a)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::__m256i as V;

    use super::{Arithmetic, Half, Integers, Modulus, Prime, Transforms, Words};
    use crate::{
        backend::{Avx2, Avx512},
        lanes::Doubles,
    };

    impl Transforms for Avx512 {
        type Wide = Integers<Self>;
        type Narrow = Integers<Half<Self>>;
    }

    impl Transforms for Avx2 {
        type Wide = Floats;
        type Narrow = Integers<Half<Self>>;
    }

    /// Signed integers in doubles. A twiddle is at most `q / 2` in size and `w / q` is off by at most `2^-55`, so
    /// `scale` takes any `|a| <= 2^52` and leaves at most `(1/2 + |a| 2^-55) q`.
    #[derive(Clone, Copy)]
    pub(in super::super) struct Floats {
        lanes: Avx2,
        q: V,
        minus_q: V,
        reciprocal: V,
    }

    impl Floats {
        /// `a b - quotient q`, exactly: the rounding error of `a b` is recovered and added back.
        #[inline(always)]
        fn remainder(self, a: V, b: V, product: V, quotient: V) -> V {
            let l = self.lanes;
            l.plus(l.fused(quotient, self.minus_q, product), l.fused_minus(a, b, product))
        }
    }

    impl Arithmetic for Floats {
        type Lanes = Avx2;
        const FORMAT: usize = 1;
        const SHIFT: u32 = 0;

        #[inline(always)]
        fn new(lanes: Avx2, prime: &Prime) -> Self {
            let q = prime.modulus.value() as i64 as f64;
            Self { lanes, q: lanes.double(q), minus_q: lanes.double(-q), reciprocal: lanes.double(prime.reciprocal) }
        }
        #[inline(always)]
        fn lanes(self) -> Avx2 {
            self.lanes
        }
        #[inline(always)]
        fn encode(modulus: &Modulus, w: u64) -> [u64; 2] {
            let (q, w) = (modulus.value() as i64, w as i64);
            let w = (w - if 2 * w > q { q } else { 0 }) as f64;
            [w.to_bits(), (w / q as f64).to_bits()]
        }
        #[inline(always)]
        fn enter(self, a: V) -> V {
            self.lanes.operand(a)
        }
        #[inline(always)]
        fn leave(self, a: V) -> V {
            self.lanes.to_digit(a, self.q)
        }
        #[inline(always)]
        fn tighten(self, a: V) -> V {
            self.lanes.fused(self.lanes.round_product(a, self.reciprocal), self.minus_q, a)
        }
        #[inline(always)]
        fn add(self, a: V, b: V) -> V {
            self.lanes.plus(a, b)
        }
        #[inline(always)]
        fn sub(self, a: V, b: V) -> V {
            self.lanes.minus(a, b)
        }
        #[inline(always)]
        fn scale(self, a: V, w: (V, V)) -> V {
            self.remainder(a, w.0, self.lanes.times(a, w.0), self.lanes.round_product(a, w.1))
        }
        #[inline(always)]
        fn mul(self, a: V, b: V) -> V {
            let product = self.lanes.times(a, b);
            self.remainder(a, b, product, self.lanes.round_product(product, self.reciprocal))
        }
        #[inline(always)]
        fn relieve(self, a: V, due: bool) -> V {
            if due { self.tighten(a) } else { a }
        }
    }
}
