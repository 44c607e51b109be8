//! Factoring in one variable by Trager's norm `[Tra76]`.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    ring::{Integers, Ring},
    sparse::{self, Sparse},
};
use polyfac_rings::number_field::{Algebraic, NumberField};

use crate::integer;

type Poly = Sparse<Algebraic>;

/// If the norm of `f(x + k a)` is square-free, its factors are the norms of those of `f(x + k a)`.
pub(super) fn factor(field: &NumberField, f: &Poly, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
    let integers = Integers(field.tuning());
    let modulus = Sparse::from_dense(&integers, 2, 1, field.modulus().clone());
    for k in 0i64.. {
        let shift = |f: Vec<Algebraic>, k: i64| {
            let linear = Sparse::from_dense(
                field,
                1,
                0,
                [field.element(vec![Integer::ZERO, k.into()], Integer::ONE), field.one()],
            );
            f.into_iter().try_rfold(Sparse::zero(1), |sum, c| {
                Ok(sum.mul(&linear, field, cx)?.add(&Sparse::from_dense(field, 1, 0, [c]), field))
            })
        };
        let norm = sparse::resultant(&integers, &modulus, &field.cleared(&shift(f.to_dense(field, 0), k)?).0, 1, cx)?;
        let factors = integer::factor(&norm.to_dense(&integers, 0), cx)?.factors;
        if factors.iter().all(|factor| factor.multiplicity == 1) {
            let common = |factor: polyfac_algebra::poly::Factor| {
                let g = shift(factor.coefficients.iter().map(|c| field.integer(c)).collect(), -k)?;
                sparse::gcd(field, f, &g, cx).map(|[common, ..]| common)
            };
            return factors.into_iter().map(common).collect();
        }
    }
    unreachable!("only finitely many shifts are bad")
}
