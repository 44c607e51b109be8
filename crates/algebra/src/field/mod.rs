//! Extensions of prime fields, which are built on polynomials, and the embeddings between them.

mod embedding;
mod extension;
mod kronecker;
mod small;
mod wide;

pub use embedding::Embedding;
pub use extension::{Extension, PrimeField};
pub use small::SmallField;
pub use wide::WideField;
