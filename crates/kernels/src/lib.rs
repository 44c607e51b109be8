//! Vector kernels: slices in, slices out. **Internal to polyfac**: any release may change it.
//!
//! Each kernel is written once over a lane type and runs on the [`Backend`] it is given. This is the only crate with
//! `unsafe` code, so it also holds the allocator and the calls to the operating system.
//!
//! The modules are listed from the bottom up. Each uses only those before it.

#![allow(unsafe_code)]

// The operating system, and memory that is kept for later.
pub mod cache;
mod pool;
pub mod system;

// The count of memory, and the choice of instruction set.
#[macro_use]
mod backend;
pub mod meter;

// Metered memory, and vectors.
mod buffer;
pub mod heap;
mod lanes;

// Residues of one word, and doubles.
pub mod float;
pub mod word;

// Natural numbers of several words.
pub mod limbs;

// Polynomials.
pub mod carryless;
pub mod ntt;
pub mod patterns;

// Extension fields.
pub mod extension;

pub use backend::{Backend, BackendError, CostClass};
