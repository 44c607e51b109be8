//! Arithmetic, gcds and resultants of [`Sparse`] polynomials, in any number of variables.
//!
//! Exponents are below `2^63`. A product that would pass that is refused as too large.

mod arithmetic;
mod coefficients;
mod enlarge;
mod gcd;
mod reshape;
mod residues;
mod resultant;
mod root;
mod squarefree;
mod sum;
pub mod values;
mod variables;

pub use coefficients::{Coefficients, IntegralDomain};
pub use enlarge::Enlarge;
pub use gcd::{Candidate, Judge, Recurrence, Target, content, gcd, gcd_candidate};
pub use residues::Remainders;
pub use resultant::{discriminant, resultant};
pub use squarefree::squarefree;
pub use sum::TermSum;

pub use crate::terms::Sparse;
use crate::terms::packing;
