//! The texts that explain recombination, shared by Z and number fields.

use polyfac_algebra::{IntegerExt, Value, hensel::HenselTree};

/// The sieve has run.
pub const PASSED: &str = "The smallest sets of local factors that keep within the bound are {subsets}.";
/// The knapsack has run.
pub const MERGED: &str = "Van Hoeij's knapsack lattice, for {count} local factors, is reduced, and the vectors that \
                          are proved too long are dropped. By the rest, these go together: {classes}.";
/// A candidate is a factor.
pub const DIVIDES: &str = "Exact division proves the factor {factor}.";

/// The modulus as a power of its prime.
pub fn modulus_of(tree: &HenselTree) -> Value {
    Value::Power(tree.prime().clone(), (tree.modulus().log2() / tree.prime().log2()).round() as usize)
}

/// Sets of indices, counted from one.
pub fn numbered(sets: &[Vec<usize>]) -> Value {
    Value::list(sets.iter().map(|set| Value::list(set.iter().map(|index| index + 1))))
}
