//! Thresholds and cost estimates for factoring over Z. They steer the search and never decide an answer.
//!
//! Times are rough, in microseconds on an AMD Zen 5 with AVX-512. The other figures are estimates.

use polyfac_lattice::Knapsack;

/// Below this degree, a look for cyclotomic and reciprocal structure costs more than it saves.
pub(super) const PLAIN_DEGREE: usize = 24;
/// Longer coefficients are not reduced modulo sixteen primes at once.
pub(super) const PATTERN_BITS: usize = 4096;
/// The change of variable to `x + 1/x` takes cubic time, and is not made beyond this.
pub(super) const RECIPROCAL_HALF_DEGREE: usize = 1500;
/// Below this degree all work stays on one thread.
pub(super) const THREADED_DEGREE: usize = 100;
/// Primes tried for Capelli's criterion before anything is known of the cost of recombining.
pub(super) const FIRST_WITNESS_PRIMES: usize = 8;
/// The search for a Capelli witness ends after this many primes whose usable roots were all power residues.
pub(super) const PASSED_WITNESSES: usize = 5;
/// Up to this many local factors, every subset is tried and no lattice is needed.
pub(crate) const ALL_SUBSETS: usize = 14;

/// The bits by which the best column's bound is expected to exceed the shorter of the end coefficients.
pub(super) const BOUND_EXCESS_BITS: f64 = 30.0;
/// The low end of the columns costs a modular inverse, so it is started only if its bound is this many bits lower.
pub(super) const LOW_END_BITS: f64 = 3.0;
/// The lattice needs several columns: the precision comes within this many bits of what the fourth would need.
pub(super) const FOURTH_COLUMN_BITS: f64 = 20.0;
/// A lift that is resumed gains at least this factor in precision.
pub(super) const LEAST_GROWTH: f64 = 1.25;

/// Whether lifting and recombining are worth other threads, for this many coefficients of this many bits.
pub(super) fn is_threaded(len: usize, bits: usize) -> bool {
    len * (bits / 256 + 1) >= THREADED_DEGREE
}

/// Whether to try no more primes: one more would bring their total to `time`, and the best has `count` factors.
pub(super) fn ends_search(rounds: usize, time: f64, degree: usize, count: usize, bound_bits: f64) -> bool {
    time > 0.5 * recombination_time(degree, count, bound_bits) || rounds >= 4 + count / 32
}

/// The precision for rebuilding a factor with this `share` of the degree, if its height is in proportion to its degree.
pub(super) fn bits_to_rebuild(lead_bits: f64, height: f64, share: f64) -> f64 {
    lead_bits + (height - lead_bits) * share * 1.05 + 16.0
}

/// The most columns that the knapsack of `count` local factors reads at one precision.
pub(super) fn columns(count: usize) -> usize {
    32 + 8 * Knapsack::bits_wanted(count) / depth(count)
}

/// The time to reduce the knapsack lattice of `count` local factors.
fn lattice_time(count: usize) -> f64 {
    let r = count as f64;
    if count <= ALL_SUBSETS { 0.0 } else { 0.1 * r * r + 3e-5 * r.powi(4) }
}

/// The time for distinct-degree factorisation modulo a small prime, if the largest factor has degree `largest`.
pub(crate) fn image_time(degree: usize, largest: usize) -> f64 {
    let n = degree as f64;
    0.4 + n * (0.12 + 0.0025 * largest.min(degree / 2) as f64 + n * 6e-5)
}

/// The time to lift and recombine `count` local factors, when the best column's bound has `bound_bits` bits.
pub(crate) fn recombination_time(degree: usize, count: usize, bound_bits: f64) -> f64 {
    let limbs = (bound_bits + depth(count) as f64) / 64.0;
    let lifting =
        degree as f64 * (2.0 + (count as f64).log2()) * (0.5 + 0.25 * limbs + 0.004 * limbs.min(200.0) * limbs);
    lifting + lattice_time(count)
}

/// The bits by which the modulus should exceed the best column's bound, for `count` local factors.
pub(crate) fn depth(count: usize) -> usize {
    if count <= ALL_SUBSETS { count + 14 } else { Knapsack::depth_wanted(count) }
}

/// The most subsets of one size that are worth trying before the lattice.
pub(crate) fn subsets(count: usize) -> f64 {
    4000f64.max(8.0 * (count * count) as f64)
}

/// More primes for Capelli's criterion, when the cover has `count` local factors. In a Galois field only one prime in
/// `degree` has roots, so fewer than that many are not worth trying.
pub(super) fn witness_primes(degree: usize, count: usize) -> usize {
    let affordable = (lattice_time(count) / (1.0 + 0.15 * degree as f64)) as usize;
    if affordable < 2 * degree { 0 } else { affordable }
}
