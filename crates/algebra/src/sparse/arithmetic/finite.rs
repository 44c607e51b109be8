//! The choice of method over a finite field.

use super::{
    Division, Plain,
    accumulator::{Accumulator, Residues},
    dense::{Method, Prices, Route, grid_product, plan_product, plan_quotient},
    product::product as by_terms,
    settled,
};
use crate::{
    Context, IntegerExt, Interrupted,
    field::{SmallField, WideField},
    ring::{Batch, WordRing},
    sparse::{IntegralDomain, coefficients::Poly},
};

/// How a field sums products of coefficients, when terms are multiplied pair by pair.
trait ByTerms: Batch + IntegralDomain {
    fn accumulator(&self) -> impl Accumulator<Element = Self::Element> {
        Plain(self)
    }

    /// An estimate of the cycles for one pair of terms.
    fn pair_price(&self) -> f64 {
        10.0 * self.width() as f64 + 2.0 * self.rates().product
    }
}

impl ByTerms for WordRing {
    fn accumulator(&self) -> impl Accumulator<Element = u64> {
        Residues(*self.modulus())
    }

    fn pair_price(&self) -> f64 {
        4.0
    }
}

impl ByTerms for SmallField {}

impl ByTerms for WideField {}

/// For a concrete type, only this crate compiles the methods.
macro_rules! finite_fields {
    ($($field:ty),*) => {$(
        impl IntegralDomain for $field {
            fn sparse_product(&self, f: &Poly<Self>, g: &Poly<Self>, cx: &Context) -> Result<Poly<Self>, Interrupted> {
                product(self, f, g, cx)
            }

            fn sparse_quotient(
                &self,
                task: &Division<Self::Element>,
                cx: &Context,
            ) -> Result<Option<Poly<Self>>, Interrupted> {
                quotient(self, task, cx)
            }
        }
    )*};
}

finite_fields!(WordRing, SmallField, WideField);

/// Estimates, from the rates of the field.
fn prices<F: ByTerms>(field: &F) -> Prices {
    let (rates, width) = (field.rates(), field.width() as f64);
    let (place, points) = (6.0 * width + 4.0 * rates.point, field.order().log2().exp2() / 2.0);
    Prices { pair: field.pair_price(), place, entry: width + rates.row / 2.0, bytes: 8.0 * width, points }
}

fn product<F: ByTerms>(field: &F, f: &Poly<F>, g: &Poly<F>, cx: &Context) -> Result<Poly<F>, Interrupted> {
    match plan_product(f, g, || prices(field), cx) {
        Method::Terms => {}
        Method::Kronecker(frame) => return cx.check().map(|()| frame.kronecker_product(field, f, g)),
        Method::Grid(frame, total_degree) => {
            if let Some(grid) = frame.grid(field, total_degree, cx)? {
                return grid_product(field, &grid, f, g, cx);
            }
        }
    }
    by_terms(&field.accumulator(), f, g, cx)
}

fn quotient<F: ByTerms>(field: &F, task: &Division<F::Element>, cx: &Context) -> Result<Option<Poly<F>>, Interrupted> {
    let divide_by_terms = |task: &Division<_>| settled(task.run(&field.accumulator(), field, cx));
    let candidate = match plan_quotient(task, || prices(field), cx) {
        Route::Terms => return divide_by_terms(task),
        Route::Leading => divide_by_terms(&task.unproved())?,
        Route::Kronecker(frame) => frame.kronecker_candidate(field, task.dividend, task.divisor),
    };
    candidate.map_or(Ok(None), |candidate| task.confirm(field, candidate, cx))
}
