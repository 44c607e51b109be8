//! The back end, the sizes at which one method gives way to the next, and the costs that steer the algorithms.
//!
//! The figures are estimates from the kernels' costs, checked against profiles of whole factorisations on an AMD Zen 5.
//! They change the time taken, never the result. A threshold that one module alone reads stands at the top of that
//! module, and is an estimate too unless it says how it was measured.

use polyfac_kernels::{Backend, CostClass};

/// How to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    backend: Backend,
    shrunk: bool,
}

/// The lengths, in coefficients, from which a ring's polynomials use each fast method.
#[derive(Clone, Copy, Debug)]
pub struct Crossovers {
    /// Products by transforms, by the shorter factor.
    pub transform: usize,
    /// A modulus keeps its reciprocal.
    pub reciprocal: usize,
    /// Newton's division, by the shorter of quotient and divisor.
    pub newton: usize,
    /// Long division by whole rows rather than by dot products, by the divisor.
    pub rows: usize,
    /// Euclid's steps invert the leading coefficient rather than scale by it.
    pub inversion: usize,
    /// The half-gcd recurses.
    pub half_gcd: usize,
    /// A gcd calls the half-gcd.
    pub gcd: usize,
}

/// What a ring's bulk operations cost, in cycles.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    /// One term of a schoolbook product.
    pub product: f64,
    /// One coefficient in one transform, with its conversions.
    pub point: f64,
    /// One term of a matrix product.
    pub matrix: f64,
    /// One coefficient in one of Euclid's steps.
    pub row: f64,
}

/// The figures that depend on the [`CostClass`] of the back end.
pub(crate) struct Profile {
    /// How much longer than with AVX-512 a vector kernel takes.
    slowdown: f64,
    /// The crossovers `[transform, reciprocal, rows, half_gcd, gcd]` for moduli of up to 21, 49 and 64 bits.
    word: [[usize; 5]; 3],
    /// The crossover `transform` for moduli of up to four limbs, and for longer ones.
    multiword: [usize; 2],
    /// The same for extension fields of one word and odd characteristic.
    small_field: usize,
    /// The most bits of a modulus for which a residue system beats packing the coefficients into one integer.
    residue_system_bits: usize,
    /// The highest degree at which Berlekamp's algorithm is the fastest over GF(2).
    pub berlekamp_degree: usize,
    /// The crossover `half_gcd` over GF(2).
    pub binary_half_gcd: usize,
    /// The words in a block of a carry-less product, and the cycles to multiply one by a block and by a word.
    pub carryless: (usize, f64, f64),
}

const NEVER: usize = usize::MAX;

const IFMA_512: Profile = Profile {
    slowdown: 1.0,
    word: [[14, 14, 24, 400, 1600], [20, 20, 32, 400, 1600], [26, 26, 48, 200, 800]],
    multiword: [6, 3],
    small_field: 192,
    residue_system_bits: 12_000,
    berlekamp_degree: 350,
    binary_half_gcd: 8000,
    carryless: (8, 32.0, 5.0),
};

const FMA_256: Profile = Profile {
    slowdown: 2.5,
    word: [[18, 18, 32, 300, 1200], [32, 32, 48, 250, 1000], [48, 48, NEVER, 150, 600]],
    multiword: [10, 10],
    small_field: 96,
    residue_system_bits: 6_000,
    berlekamp_degree: 256,
    binary_half_gcd: 4000,
    carryless: (4, 24.0, 9.0),
};

const SCALAR: Profile = Profile {
    slowdown: 8.0,
    word: [[64, 64, NEVER, 200, 800], [100, 100, NEVER, 250, 1000], [150, 150, NEVER, 300, 1200]],
    multiword: [24, 24],
    small_field: 24,
    residue_system_bits: 6_000,
    berlekamp_degree: 256,
    binary_half_gcd: 1000,
    carryless: (1, 36.0, 30.0),
};

/// So low that the small inputs of tests reach every fast method.
const SHRUNK: Crossovers =
    Crossovers { transform: 3, reciprocal: 4, newton: 4, rows: 3, inversion: 6, half_gcd: 5, gcd: 7 };

impl Default for Tuning {
    /// The working thresholds on the selected back end. The public API reports a bad selection before it gets here.
    fn default() -> Self {
        Self::measured(Backend::selected().unwrap_or(Backend::PORTABLE))
    }
}

impl Tuning {
    /// The working thresholds.
    pub fn measured(backend: Backend) -> Self {
        Self { backend, shrunk: false }
    }

    /// For tests: each back end of this CPU, with the measured thresholds and with ones so low that small inputs reach
    /// every fast path.
    pub fn all() -> impl Iterator<Item = Self> {
        Backend::available().flat_map(|backend| [false, true].map(|shrunk| Self { backend, shrunk }))
    }

    /// The instruction set.
    pub fn backend(self) -> Backend {
        self.backend
    }

    /// A threshold: its measured value, or its value in tests that shrink it.
    #[inline]
    pub fn pick<T>(self, measured: T, shrunk: T) -> T {
        if self.shrunk { shrunk } else { measured }
    }

    #[inline]
    pub(crate) fn profile(self) -> &'static Profile {
        match self.backend.cost_class() {
            CostClass::Scalar => &SCALAR,
            CostClass::Fma256 => &FMA_256,
            CostClass::Ifma512 => &IFMA_512,
        }
    }

    /// For a modulus of `bits <= 64` bits.
    #[inline]
    pub(crate) fn word_crossovers(self, bits: u32) -> Crossovers {
        let class = usize::from(bits > 21) + usize::from(bits > 49);
        let [transform, reciprocal, rows, half_gcd, gcd] = self.profile().word[class];
        let newton = 4 * transform;
        self.pick(Crossovers { transform, reciprocal, newton, rows, inversion: NEVER, half_gcd, gcd }, SHRUNK)
    }

    pub(crate) fn word_rates(self, bits: u32) -> Rates {
        let [point, matrix, row] = match bits {
            ..=9 => [1.5, 0.07, 0.3],
            10..=21 => [2.3, 0.07, 0.3],
            22..=49 => [5.5, 0.13, 0.6],
            _ => [8.0, 0.4, 1.3],
        }
        .map(|rate| rate * self.profile().slowdown);
        Rates { product: 1.3, point, matrix, row }
    }

    /// For a modulus of `width >= 2` limbs.
    pub(crate) fn multiword_crossovers(self, width: usize) -> Crossovers {
        let transform = self.profile().multiword[usize::from(width > 4)];
        let (reciprocal, newton) = (transform + 2, 3 * transform);
        let (half_gcd, gcd) = (3 * transform, 6 * transform);
        self.pick(Crossovers { transform, reciprocal, newton, rows: NEVER, inversion: 40, half_gcd, gcd }, SHRUNK)
    }

    pub(crate) fn multiword_rates(self, width: usize) -> Rates {
        let (width, slowdown) = (width as f64, self.profile().slowdown);
        let product = 10.0 + 2.0 * width * width;
        let point = slowdown * width * (8.0 + 0.4 * width);
        Rates { product, point, matrix: slowdown * 0.36 * width, row: 40.0 * width + 4.0 * product }
    }

    pub(crate) fn residue_system_bits(self) -> usize {
        self.pick(self.profile().residue_system_bits, 300)
    }

    /// The most limbs for which arithmetic in place beats the big-integer library.
    pub(crate) fn schoolbook_limbs(self) -> usize {
        self.pick(48, 4)
    }

    /// The limbs of the shorter factor from which integers are multiplied by transforms.
    pub(crate) fn transform_limbs(self) -> usize {
        self.pick((48.0 * self.profile().slowdown) as usize, 2)
    }

    /// The length of the shorter factor from which integer polynomials are multiplied as packed integers.
    pub(crate) fn packing_len(self) -> usize {
        self.pick(7, 2)
    }

    /// For an extension field, whose products in the field itself are slow beside its transforms.
    pub(crate) fn extension_crossovers(self) -> Crossovers {
        let (transform, reciprocal, newton) = (4, 5, 10);
        let measured = Crossovers { transform, reciprocal, newton, rows: NEVER, inversion: 0, half_gcd: 16, gcd: 32 };
        self.pick(measured, SHRUNK)
    }

    /// For an extension field of one word. These are estimates.
    #[inline]
    pub(crate) fn small_field_crossovers(self, binary: bool) -> Crossovers {
        let transform = if binary { 24 } else { self.profile().small_field };
        let (reciprocal, newton) = (12, 32);
        let estimated =
            Crossovers { transform, reciprocal, newton, rows: 8, inversion: NEVER, half_gcd: 150, gcd: 600 };
        self.pick(estimated, SHRUNK)
    }

    pub(crate) fn small_field_rates(self, binary: bool, degree: usize) -> Rates {
        let product = self.profile().slowdown * if binary { 0.5 } else { 0.4 * degree as f64 };
        Rates { product, point: 24.0 * product, matrix: product, row: 6.0 * product }
    }

    /// The most coefficients for which factors are lifted one by one, as far as a word goes.
    pub(crate) fn separate_lift_len(self) -> usize {
        self.pick(48, 8)
    }

    /// The words of a residue from which two threads share one square.
    pub(crate) fn forked_words(self) -> usize {
        self.pick(2048, 8)
    }

    /// The bytes of a table of powers that still stream from the cache.
    pub(crate) fn cached_table_bytes(self) -> usize {
        self.pick(8 << 20, 1 << 10)
    }
}
