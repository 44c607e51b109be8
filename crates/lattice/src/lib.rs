//! LLL reduction `[LLL82]` and van Hoeij's knapsack `[vH02]`. **Internal to polyfac**: any release may change it.
//!
//! Floating-point LLL proposes unimodular transformations. They are applied exactly, and whatever is claimed of the
//! result is proved, by error bounds or in integers. So rounding can cost time, but never changes a lattice.
//!
//! The modules are listed from the bottom up. Each uses only those before it.

// Constants, and integral LLL.
mod exact;
mod thresholds;

// Matrices in `f64`.
mod dense;

// Their conversion to big integers, their reduction, and proofs about them.
mod certify;
mod digits;
mod float_lll;

// The drivers.
mod knapsack;
mod reduce;

// A lattice that is kept reduced as it grows.
mod congruence;
#[cfg(test)]
mod tests;

pub use congruence::Congruence;
pub use knapsack::{Column, Inference, Knapsack};
pub use reduce::{Parameters, reduce};
