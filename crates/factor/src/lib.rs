//! Factoring algorithms, a folder for each problem. **Internal to polyfac**: any release may change it.

// Helpers that only the feature uses are not marked one by one.
#![cfg_attr(not(feature = "numeric"), allow(unused))]

#[macro_use(explain)]
extern crate polyfac_algebra;

pub mod absolute;
pub mod bivariate;
pub mod complex;
pub mod decompose;
pub mod function_field;
pub mod integer;
pub mod multivariate;
pub mod number_field;
pub mod padic;
pub mod splitting;
pub mod tower;
