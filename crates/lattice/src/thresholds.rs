//! Every tuned constant. The times behind them were taken on one core of a Zen 5, with knapsacks of 32 to 512 items
//! from Swinnerton-Dyer polynomials, from resolvents and from random data. A constant that cites no times is an
//! estimate. The `SHRUNK_` values are for tests.

/// Floating-point LLL size-reduces all rows once a coefficient passes this. Times are level from 16 to 512.
pub(crate) const LOOSE_COEFFICIENT: f64 = 64.0;
/// Lovász's constant while precision is plentiful. Times are level from 0.75 to 0.9.
pub(crate) const LOOSE_DELTA: f64 = 0.88;
/// Lovász's constant where a flatter profile saves precision. It costs a quarter more time.
pub(crate) const STRONG_DELTA: f64 = 0.99;
/// Floating-point LLL is never asked for more, so that rounding cannot make it swap back and forth.
pub(crate) const STRONGEST_DELTA: f64 = 0.999;
/// How often floating-point LLL is restarted on one basis.
pub(crate) const MOST_PASSES: usize = 12;

/// How many bits a knapsack step feeds while all goes well.
pub(crate) const STEP_BITS: u32 = 32;
pub(crate) const SHRUNK_STEP_BITS: u32 = 7;
/// If a step of this many bits fails, the knapsack goes on in big integers.
pub(crate) const LEAST_STEP_BITS: u32 = 3;
/// How many bits a step feeds there.
pub(crate) const EXACT_STEP_BITS: usize = 128;
/// The most bits in an entry of a reduced knapsack basis in words.
pub(crate) const WORD_BITS: u32 = 44;
pub(crate) const SHRUNK_WORD_BITS: u32 = 7;
/// A knapsack basis whose entries have grown by this many bits is reduced with `STRONG_DELTA`.
pub(crate) const STEEP_BITS: u32 = 12;
/// How many bits longer than its values the modulus of a new column may be.
pub(crate) const MODULUS_MARGIN_BITS: u32 = 16;
/// The singletons are offered after this many columns agree with them, or at the end of the queue.
pub(crate) const AGREEING_COLUMNS: usize = 4;

/// How many leading bits of a big matrix one pass works on.
pub(crate) const WINDOW_BITS: usize = 38;
/// How far, within that window, the large columns stand above the small ones, or the large rows above the small ones.
pub(crate) const LEAD_BITS: usize = 24;
/// Big matrices with more rows are reduced with `STRONG_DELTA` from the start.
const STEEP_ROWS: usize = 100;
/// A big matrix is multiplied digit by digit in `f64` if the digits can have this many bits.
pub(crate) const LEAST_DIGIT_BITS: usize = 4;

/// The rows of a cubic kernel between two checks for interruption.
pub(crate) const ROWS_PER_CHECK: usize = 64;
/// The swaps between two such checks.
pub(crate) const SWAPS_PER_CHECK: usize = 1024;

/// How many bits of a congruence one run of floating-point LLL takes in.
pub(crate) const CONGRUENCE_STEP_BITS: u32 = 34;
pub(crate) const SHRUNK_CONGRUENCE_STEP_BITS: u32 = 6;
/// It takes in one bit less for each so many rows.
pub(crate) const ROWS_PER_SKEW_BIT: usize = 16;
/// A weight of a congruence is capped at this many bits above the expected length of its short vectors.
pub(crate) const IDLE_COLUMN_BITS: usize = 6;

/// Lovász's constant for a big matrix with so many rows.
pub(crate) fn delta_for(rows: usize) -> f64 {
    if rows > STEEP_ROWS { STRONG_DELTA } else { LOOSE_DELTA }
}
