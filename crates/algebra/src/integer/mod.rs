//! Number theory: primes, factors of integers, Chinese remainders and rational reconstruction.

pub mod crt;
pub mod factorize;
pub mod primes;
pub mod reconstruction;

pub use crate::bigint::{Integer, IntegerExt, Rational, fraction, fraction_parts, long};
