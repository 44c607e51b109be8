//! The rings that are chosen at run time. **Internal to polyfac**: any release may change it.
//!
//! A [`Poly`] holds its coefficients in the native form of a [`BaseField`], which does its arithmetic. A [`Tower`]
//! presents such a field in a user's generators, and a [`FunctionField`] adds parameters to it. [`Coordinates`] are
//! the form in which monomials are read and polynomials are printed.

// From the bottom up: a module uses only those before it.
pub mod coordinates;
pub mod number_field;
mod poly;
mod table;

mod base_field;

pub mod coprime;
mod function_field;
mod tower;

pub use base_field::{Adjoined, BaseField, Inclusion, Representation, Sum};
pub use coordinates::Coordinates;
pub use function_field::FunctionField;
pub use poly::{Element, Poly, Powers};
pub use tower::Tower;
