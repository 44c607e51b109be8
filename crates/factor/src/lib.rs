//! Factoring algorithms, a folder for each problem. **Internal to polyfac**: any release may change it.

// Helpers that only the feature uses are not marked one by one.
#![cfg_attr(not(feature = "numeric"), allow(unused))]

#[macro_use(explain)]
extern crate polyfac_algebra;

// From the bottom up: a module uses only those before it.
pub mod bivariate;
pub mod integer;

pub mod complex;
pub mod number_field;
pub mod padic;

pub mod multivariate;

pub mod dispatch;

pub mod absolute;
pub mod decompose;
pub mod function_field;
pub mod splitting;
