//! Rings and polynomial arithmetic. **Internal to polyfac**: any release may change it.
//!
//! A ring is a value and its elements are plain data. Algorithms are written once over the traits in [`ring`]; a ring
//! gets fast by overriding their bulk operations.
//!
//! The modules are listed from the bottom up. Each uses only those before it.

#![allow(clippy::needless_borrow, reason = "`platform::Limbs` is a reference only on 64-bit targets")]

// Settings and plain data.
pub mod newton_polygon;
pub mod platform;
pub mod sort;
mod terms;
pub mod tuning;

// Big integers.
mod bigint;

// The steps that a computation reports.
pub mod explain;

// What goes down every computation.
pub mod context;

// The traits of rings, and Z, Q and Z/n.
pub mod ring;

// Number theory, and polynomials in one variable over any ring.
pub mod integer;
pub mod poly;

// Polynomials over particular rings.
pub mod binary;
pub mod integer_poly;

// Built on polynomials.
pub mod field;
pub mod hensel;
pub mod interpolation;

// Polynomials in several variables.
pub mod sparse;

pub use bigint::{Integer, IntegerExt, Rational};
pub use context::{Context, Interrupted, Limits};
pub use explain::{Topic, Value};
pub use poly::linear;
pub use polyfac_kernels::{Backend, BackendError, patterns};
pub use tuning::Tuning;
