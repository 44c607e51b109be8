//! Factoring in one variable by Trager's norm `[Tra76]`.
//!
//! For all but finitely many integers `s`, the norm of `f(x - s a)` is square-free. Its factors over Q are then the
//! norms of those of `f(x - s a)`, which gcds recover.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer_poly::{self, IntPoly, make_primitive},
};
use polyfac_rings::{BaseField, Poly};

use crate::integer;

/// The monic irreducible factors of a monic square-free `f`.
pub(super) fn factor(field: &BaseField, f: &Poly, cx: &Context) -> Result<Vec<Poly>, Interrupted> {
    let (shift, norm) = squarefree_norm(field, f, cx)?;
    integer::factor(&norm, cx)?.factors.iter().map(|g| factor_of_norm(field, f, shift, &g.coefficients, cx)).collect()
}

/// The least `s >= 0` for which the norm of `f(x - s a)` is square-free, and that norm, primitive over Z.
pub fn squarefree_norm(field: &BaseField, f: &Poly, cx: &Context) -> Result<(i64, IntPoly), Interrupted> {
    for shift in 0.. {
        let mut norm = BaseField::RATIONALS.to_flat(&field.norm(&shifted(field, f, -shift, cx)?, cx)?, cx)?;
        make_primitive(&mut norm);
        if integer_poly::squarefree(&norm, cx)?.iter().all(|part| part.1 == 1) {
            return Ok((shift, norm));
        }
    }
    unreachable!("only finitely many shifts are bad")
}

/// The factor of `f` that belongs to the factor `g` of that norm.
pub fn factor_of_norm(
    field: &BaseField,
    f: &Poly,
    shift: i64,
    g: &[Integer],
    cx: &Context,
) -> Result<Poly, Interrupted> {
    field.gcd(f, &shifted(field, &field.from_integers(g), shift, cx)?, cx)
}

/// `f(x + shift a)`.
fn shifted(field: &BaseField, f: &Poly, shift: i64, cx: &Context) -> Result<Poly, Interrupted> {
    field.translate(f, 0, &field.element(1, &[Integer::ZERO, shift.into()]), cx)
}
