//! Rings. **Internal to polyfac**: any release may change it.

pub mod number_field;
