//! Number fields: their arithmetic, their residue fields, and gcds of polynomials over them.

mod field;
mod places;
mod powers;
mod rebuild;
mod sparse;

pub use field::{Algebraic, NumberField};
pub use places::{AtPlace, Residues};
pub use powers::Powers;
pub use rebuild::Rebuilt;
