//! Crossover points for bivariate lifting. The figures are estimates from the costs of the kernels.

use polyfac_algebra::{
    poly::{Dense, PolyRing},
    ring::{BLOCK, Batch},
};

/// Each round of recombination takes this many times the equations of the last.
pub const EQUATION_GROWTH: usize = 4;

/// Whether a corner with this many of the polynomial's rows costs about as much as lifting past all of them.
pub fn is_large_corner(rows: usize, all: usize) -> bool {
    3 * rows > all
}

/// The bytes that lifting needs for a polynomial of this many words: twenty copies, spread out and transformed.
pub fn bytes<F: Batch>(ring: &Dense<F>, words: usize) -> f64 {
    let coordinates = if ring.0.width() == 1 { ring.0.degree().min(4) } else { 2 };
    160.0 * coordinates as f64 * words as f64
}

/// The words of a polynomial from which it is worth other threads.
pub fn threaded_words<F: Batch>(ring: &Dense<F>) -> usize {
    ring.tuning().pick(4096, 16)
}

/// The most rows that are shifted by Horner's rule.
pub fn horner_rows<F: Batch>(ring: &Dense<F>) -> usize {
    ring.tuning().pick(1024, 5)
}

/// The longest polynomial in `y` that multiplies term by term.
pub fn scaling_terms<F: Batch>(ring: &Dense<F>) -> usize {
    ring.tuning().pick(4 * ring.crossovers().transform, 3)
}

/// Whether Bezout's equation of this degree is solved by a matrix rather than by products.
pub fn solves_by_matrix<F: Batch>(ring: &Dense<F>, degree: usize) -> bool {
    let (rates, n) = (ring.0.rates(), degree as f64);
    let cheaper = ring.0.width() == 1 && n * n * rates.matrix < 4.0 * (n + 30.0) * rates.point;
    ring.tuning().pick(cheaper, degree < 6)
}

/// Whether rows whose product has this degree are multiplied as spectra rather than in lanes.
pub fn multiplies_spectra<F: Batch>(ring: &Dense<F>, degree: usize) -> bool {
    let in_words = (3 * ring.crossovers().transform).min(96 + 24 * ring.0.degree());
    degree >= ring.tuning().pick(if ring.0.width() == 1 { in_words } else { 0 }, 8)
}

/// The rows of a stretch in an online product of spectra: a power of two.
pub fn spectra_stretch<F: Batch>(ring: &Dense<F>) -> usize {
    ring.tuning().pick(256, 4)
}

/// The same for a product in lanes, in whole blocks, unless the degree is too high for a quadratic method.
pub fn lanes_stretch<F: Batch>(ring: &Dense<F>, degree: usize) -> Option<usize> {
    let rows = 340 * ring.crossovers().transform / degree;
    let (limit, stretch) = ring.tuning().pick((512, rows.next_power_of_two().clamp(32, 256)), (10, BLOCK));
    (degree < limit).then_some(stretch)
}

/// The words of a band of columns that is shifted on its own, with this many rows.
pub fn band_words<F: Batch>(ring: &Dense<F>, rows: usize) -> usize {
    ring.tuning().pick((3072 / rows).next_multiple_of(BLOCK), 3) * ring.0.width()
}

/// At least this many products of spectra share an inverse transform.
pub const SHARED_INVERSE: usize = 32;

/// A lift does not check for interruption until it has this many words.
pub const UNCHECKED_WORDS: usize = 1024;

/// Shorter transforms could not use 32-bit lanes.
pub const FEWEST_POINTS: usize = 32;
