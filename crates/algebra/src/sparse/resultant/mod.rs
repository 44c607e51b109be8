//! Resultants and discriminants of multivariate polynomials with respect to one variable.
//!
//! The subresultant sequence (Collins, Brown) profits from sparsity, so it is tried first. Once it has spent a share of
//! the estimated cost of evaluation and interpolation on a grid, that method takes over.

pub(super) mod images;
mod subresultants;

use images::Elimination;

use super::{Coefficients, Sparse, coefficients::Poly};
use crate::{Context, Interrupted};

/// The share of the cost of a grid that the subresultant sequence may spend first. An estimate.
const SEQUENCE_SHARE: f64 = 0.5;

/// The resultant with respect to `variable`, in the same variables; zero if either polynomial is.
#[inline(never)]
pub fn resultant<R: Coefficients>(
    ring: &R,
    f: &Poly<R>,
    g: &Poly<R>,
    variable: usize,
    cx: &Context,
) -> Result<Poly<R>, Interrupted> {
    if f.is_empty() || g.is_empty() {
        return Ok(Sparse::zero(f.variables()));
    }
    let [m, n] = [f, g].map(|f| f.degree(variable));
    if m == 0 || n == 0 {
        return if m == 0 { f.pow(n, ring, cx) } else { g.pow(m, ring, cx) };
    }
    cx.afford(m.max(n) as f64 * 4.0 * size_of::<Poly<R>>() as f64)?;
    let task = Elimination::new([f, g], variable);
    let by_terms = |budget| subresultants::resultant(ring, [f, g], variable, budget, cx);
    let budget = cx.tuning().pick(SEQUENCE_SHARE, if f.len().is_multiple_of(2) { 1e-9 } else { 1e9 })
        * task.cost(ring.resultant_images([f, g], [m, n]), cx);
    if let Some(result) = by_terms(budget)? {
        return Ok(result);
    }
    let moved = [f, g].map(|f| f.move_variable(variable, 0));
    let Some(result) = ring.eliminate(&task, moved.each_ref(), cx)? else {
        return Ok(by_terms(f64::INFINITY)?.expect("there is no budget to pass"));
    };
    Ok(result.insert_variables(variable, 1))
}

/// The discriminant with respect to `variable`, in the same variables; zero if that does not occur.
#[inline(never)]
pub fn discriminant<R: Coefficients>(
    ring: &R,
    f: &Poly<R>,
    variable: usize,
    cx: &Context,
) -> Result<Poly<R>, Interrupted> {
    let (degree, derivative) = (f.degree(variable), f.derivative(variable, ring));
    let (lead, value) = (f.coefficient_of(variable, degree), resultant(ring, f, &derivative, variable, cx)?);
    if value.is_empty() {
        return Ok(value);
    }
    // In characteristic p the derivative may fall by more than one degree.
    let value = match (degree - 1 - derivative.degree(variable)).checked_sub(1) {
        Some(missing) => value.mul(&lead.pow(missing, ring, cx)?, ring, cx)?,
        None => value.exact_quotient(&lead, ring, cx)?.expect("it divides a column of Sylvester's matrix"),
    };
    Ok(if degree / 2 % 2 == 1 { value.map(ring, |c| ring.neg(c)) } else { value })
}
