//! Exact polynomial factoring over the integers, the rationals, finite fields, number fields, function fields and
//! algebraic closures, and to certified digits over the real, complex and p-adic numbers.
//!
//! ```
//! use polyfac::{Domain, Options, Polynomial};
//!
//! let f: Polynomial = "x^4 - 1".parse()?;
//! assert_eq!(f.factor()?.to_string(), "(x - 1)*(x + 1)*(x^2 + 1)");
//!
//! let field: Domain = "GF(7)".parse()?;
//! let g = Polynomial::from_coefficients(&field, "x", [3, 0, 1])?;
//! for (factor, multiplicity) in &g.factor_with(&Options::new().threads(2))? {
//!     println!("{factor} ^ {multiplicity}");
//! }
//! # Ok::<(), polyfac::Error>(())
//! ```
//!
//! A [`Polynomial`] has its coefficients in a [`Domain`], and comes from text (see [`Reader`]), coefficients, terms or
//! a [`Formula`]. Its methods do the work, under [`Options`] that set threads, limits and cancellation. Answers are
//! exact and canonical: the seed, the number of threads and the CPU change the time taken, never the result.
//! [`Matrix::lll`] is the one exception, since a lattice has many reduced bases.
//!
//! # Features
//!
//! The first four are on by default. Turning one off shortens the build.
//!
//! | Feature | Gives |
//! |---|---|
//! | `black-box` | [`BlackBox`] |
//! | `certificates` | [`Certificate`], and [`Polynomial::certify`] |
//! | `methods` | Every [`Method`] but the default |
//! | `numeric` | Factors and roots over R and C, which are otherwise [`Unsupported`](ErrorKind::Unsupported); [`Relation`] |
//! | `num-bigint` | [`Integer`] from `BigInt` and `BigUint`, and into `BigInt` |
//! | `serde` | `Serialize` and `Deserialize` for [`Integer`], [`Rational`], [`Domain`] and [`Polynomial`] |
//!
//! # Errors
//!
//! Every failure is an [`Error`]. Besides the errors it lists, any call that takes [`Options`] may end with
//! [`ErrorKind::Timeout`] or [`ErrorKind::Cancelled`], or with [`ErrorKind::Invalid`] if the environment variable
//! `POLYFAC_BACKEND` names a back end that this CPU lacks. A bug ends only its call, with [`ErrorKind::Internal`].

// Helpers that only a feature uses are not marked one by one.
#![cfg_attr(
    not(all(feature = "black-box", feature = "certificates", feature = "methods", feature = "numeric")),
    allow(unused)
)]

// From the bottom up: a module uses only those before it.
mod error;
mod guard;
mod limits;
mod number;
mod syntax;

mod decimal;
mod method;
mod step;

mod options;

mod domain;

mod polynomial;

mod write;

mod explain;
mod factorization;
mod map;

mod values;

mod operations;

mod read;

#[cfg(feature = "black-box")]
mod black_box;
#[cfg(feature = "certificates")]
mod certificate;
mod interop;
mod matrix;
mod quotient;

#[cfg(feature = "black-box")]
pub use black_box::{BlackBox, Pattern};
#[cfg(feature = "certificates")]
pub use certificate::{Certificate, Statement, Verdict};
pub use decimal::{Decimal, Disc};
pub use domain::Domain;
pub use error::{Error, ErrorKind, Limit};
pub use factorization::{Factor, Factorization, Factors};
pub use matrix::Matrix;
pub use method::{Method, MethodEntry};
pub use number::{Integer, Rational};
#[cfg(feature = "numeric")]
pub use operations::Relation;
pub use operations::{Irreducibles, PartialFraction, PartialFractions, Root, Search, SplittingField};
pub use options::{Cancellation, Options, Progress};
pub use polynomial::Polynomial;
pub use quotient::{Component, ElementKind, Inversion, QuotientRing};
pub use read::{Formula, Notation, Reader, Reading};
pub use step::Step;

type Result<T> = std::result::Result<T, Error>;
