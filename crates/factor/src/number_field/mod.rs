//! Factoring in one variable over a number field.

mod choice;
mod completion;
mod division;
pub mod norm;
mod recombine;
mod univariate;

pub use univariate::{factor, roots};
