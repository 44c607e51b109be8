//! The answer to factoring in one variable. Over GF(p^k) a coefficient is `k` consecutive integers in `[0, p)`.

use crate::Integer;

/// A polynomial as a unit times powers of pairwise coprime factors, in no particular order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored {
    /// One coefficient: the leading one over a field, the signed content over Z.
    pub unit: Vec<Integer>,
    /// Monic over a field; primitive with a positive leading coefficient over Z.
    pub factors: Vec<Factor>,
}

/// A factor of positive degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// Lowest first.
    pub coefficients: Vec<Integer>,
    /// At least one.
    pub multiplicity: usize,
}
