//! Factoring and interpolating a polynomial that can only be evaluated.
//!
//! The factors are found from bivariate images, and their product is never expanded. The degrees choose the method.
//!
//! - Chen and Monagan's factors a univariate image ([`axes`]), and lifts it one variable at a time ([`stages`]).
//! - Kaltofen and Trager's `[KT90]` factors the image on a random plane ([`planes`]), which shows the degrees and
//!   multiplicities. Hensel lifting on other planes then evaluates each factor at any point ([`lift`]), and sparse
//!   interpolation gives its terms ([`interpolate`]).
//!
//! The product is compared with the input at random points ([`chance`]). Over Q the work is done modulo word primes
//! ([`rational`]). If a finite field has too few evaluation points, they are drawn from an extension ([`finite`]).

mod axes;
mod chance;
mod determinant;
mod factors;
mod finite;
mod ground;
mod interpolate;
mod lift;
mod logarithm;
mod oracle;
mod overfield;
mod planes;
mod program;
mod rational;
mod roots;
mod section;
mod solver;
mod source;
mod stages;

use std::sync::Arc;

use polyfac_algebra::{Context, Interrupted, Rational};
use polyfac_galois::GaloisField;
use polyfac_rings::Coordinates;

pub use self::{
    program::{Builder, Register},
    source::{CALLBACK_FIELD_BITS, CALLBACK_HEIGHT, Callback, Source},
};

/// An answer is wrong with a chance of at most two to the minus this.
pub const ERROR_BITS: u32 = 64;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The context stopped the work.
    Interrupted(Interrupted),
    /// A callback failed, with this message.
    Callback(String),
    /// The values on a line fit no polynomial of the stated degree.
    NotPolynomial,
    /// The values modulo different primes fit no coefficients of the stated size.
    TooHigh,
    /// The field has too few points, and no extension can be used.
    SmallField,
    /// A random choice was bad. Outside this module: so was every one that was tried.
    Unlucky,
}

impl From<Interrupted> for Failure {
    fn from(reason: Interrupted) -> Self {
        Self::Interrupted(reason)
    }
}

type Result<T> = std::result::Result<T, Failure>;

/// An element of a field by its coordinates over the prime field, lowest first.
pub type Number = Vec<Rational>;

/// The total degree and the multiplicity of each irreducible factor, in ascending order; `None` for zero.
pub type Pattern = Option<Vec<(usize, usize)>>;

/// The unit, which is zero for zero, and the normalised irreducible factors.
pub type Split = (Coordinates, Vec<(Coordinates, usize)>);

/// The operations on one black box.
pub trait Operations {
    /// The value at a point.
    fn evaluate(&self, point: &[Number]) -> Result<Coordinates>;
    /// All the terms.
    fn interpolate(&self) -> Result<Coordinates>;
    /// The irreducible factors.
    fn factor(&self) -> Result<Split>;
    /// The degrees and multiplicities.
    fn pattern(&self) -> Result<Pattern>;
    /// A constant multiple of each factor, with its multiplicity, in the order of the pattern.
    fn factor_boxes(&self) -> Result<Vec<(Arc<Source>, usize)>>;
}

/// The operations on `source` over a finite field, or else over Q.
pub fn operations<'a>(
    source: &'a Arc<Source>,
    field: Option<&'a GaloisField>,
    cx: &'a Context<'a>,
) -> Box<dyn Operations + 'a> {
    match field {
        None => Box::new(solver::Solver::new(rational::OverRationals(cx.tuning()), source, cx)),
        Some(field) => Box::new(finite::Finite { source, field, cx }),
    }
}
