//! What a polynomial can be asked. Each file adds methods to [`Polynomial`](crate::Polynomial).

mod absolute;
mod adjoin;
#[cfg_attr(not(feature = "methods"), path = "no_choice.rs")]
mod choice;
mod decompose;
mod elimination;
mod factor;
mod lift;
mod minimal;
#[cfg(feature = "numeric")]
mod numerical;
mod pieces;
#[cfg(feature = "numeric")]
mod relation;
mod roots;
mod rounded;
mod search;
mod splitting;

#[cfg(feature = "numeric")]
pub use relation::Relation;
pub use roots::Root;
pub use search::Search;
pub use splitting::SplittingField;
