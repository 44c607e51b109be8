//! The figures that choose among the algorithms. They change the time taken, never a result.
//!
//! All are estimates: no timings are recorded for them.

/// The bits of a polynomial from which it is worth other threads. A coefficient counts `COEFFICIENT_BITS` more.
pub const THREADED_BITS: usize = 1 << 13;
pub const COEFFICIENT_BITS: usize = 4;
/// The least degree at which a binomial is faster by its own method.
pub const BINOMIAL_DEGREE: usize = 48;

/// A search among random factors ends, on average, at about this share of the degree.
pub const EXPECTED_REACH: f64 = 0.36;
/// A search of up to this many degrees takes only baby steps.
pub const BABY_REACH: usize = 8;
/// The most bytes in the prepared baby steps.
pub const BABY_BYTES: usize = 1 << 29;
/// A gcd that costs more modular products than this waits for the baby steps to grow fourfold, not by half.
pub const COSTLY_GCD: f64 = 4.0;
/// The cost of one more degree in the search, as a multiple of that of its modular products alone.
pub const DEGREE_OVERHEAD: f64 = 1.5;
/// The cost of a change of modulus in giant steps, and the same if blocks of baby steps are multiplied out again.
pub const MODULUS_CHANGE: f64 = 2.5;
pub const MODULUS_CHANGE_WITH_BLOCKS: f64 = 12.0;
/// Before the baby steps are prepared, a change of modulus is credited with the savings of this many more giant steps.
pub const UNPREPARED_STEPS: usize = 20;
/// Threads synchronise after each batch. A batch gives each thread one giant step for this many still expected.
pub const STEPS_FOR_WIDER_BATCH: usize = 8;
/// Factors that one gcd found get a search of their own if the modulus has this many times their degree.
pub const OWN_SEARCH_RATIO: usize = 12;
/// The least assumed chance that a cofactor is irreducible: in factoring, and in a test of irreducibility.
pub const LEAST_CHANCE: f64 = 0.1;
pub const LEAST_CHANCE_IN_TEST: f64 = 0.4;
/// Rabin's test runs if it costs at most this many times the search that it is expected to save.
pub const RABIN_RATIO: f64 = 1.0;

/// In a prime field up to this size, roots are found by trying every element.
pub const TRIED_ELEMENTS: u64 = 64;
/// Equal-degree splitting keeps pieces below this degree on one thread.
pub const THREADED_DEGREE: usize = 64;
/// Tonelli-Shanks beats equal-degree splitting while `s^2 <= TONELLI_RATIO log2 q`, for `q - 1 = 2^s m`, `m` odd.
pub const TONELLI_RATIO: usize = 40;

/// Below this order `q`, the `q`-th power of `a` may be taken by reducing `a(x^q)`.
pub const SPREAD_ORDER: u64 = 256;
/// The Frobenius map goes by powering until that has cost this share of the compositions: the caller may stop early.
pub const POWERING_SHARE: f64 = 0.125;
