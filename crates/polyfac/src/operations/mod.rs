//! What a polynomial can be asked. Each file adds methods to [`Polynomial`](crate::Polynomial).

mod absolute;
mod adjoin;
mod apart;
#[cfg_attr(not(feature = "methods"), path = "no_choice.rs")]
mod choice;
mod decompose;
#[cfg(feature = "black-box")]
mod determinant;
mod domains;
mod elimination;
mod factor;
mod irreducibles;
mod lift;
mod minimal;
#[cfg(feature = "numeric")]
mod numerical;
mod order;
mod pieces;
#[cfg(feature = "numeric")]
mod relation;
mod roots;
mod rounded;
mod search;
mod splitting;

pub use apart::{PartialFraction, PartialFractions};
pub use irreducibles::Irreducibles;
#[cfg(feature = "numeric")]
pub use relation::Relation;
pub use roots::Root;
pub use search::Search;
pub use splitting::SplittingField;
