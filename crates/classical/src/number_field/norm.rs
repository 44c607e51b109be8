//! Trager's algorithm, and Landau's, which factors the same norm by lattices and so takes polynomial time.
//!
//! For all but finitely many integers `s`, the norm of `f(x - s a)` is square-free. Its factors over Q are then the
//! norms of those of `f(x - s a)`, which gcds recover. The norm has degree `n k`, and many factors modulo every prime.

use polyfac_algebra::{
    Context, Integer, Value,
    integer_poly::{self, IntPoly, make_primitive},
    ring::{Integers, Ring},
    sparse::{Sparse, gcd, resultant},
};
use polyfac_factor::integer;
use polyfac_rings::number_field::{Algebraic, NumberField};

use super::{Poly, explain_field, shown, sparse};
use crate::{Outcome, Refusal, integer::lll, require};

const MOST_DEGREE: f64 = 600.0;

pub fn trager(field: &NumberField, f: &[Algebraic], cx: &Context) -> Outcome<Vec<Poly>> {
    require("the degree of the norm", ((f.len() - 1) * field.degree()) as f64, MOST_DEGREE, "default")?;
    by_norm(field, f, cx, |norm| Ok(integer::factor(norm, cx)?.factors.into_iter().map(|g| g.coefficients).collect()))
}

pub fn landau(field: &NumberField, f: &[Algebraic], cx: &Context) -> Outcome<Vec<Poly>> {
    require("the degree of the norm", ((f.len() - 1) * field.degree()) as f64, lll::MOST_DEGREE, "trager")?;
    by_norm(field, f, cx, |norm| lll::factor(norm, cx)).map_err(|refusal| match refusal {
        Refusal::TooLarge { reason, .. } => Refusal::TooLarge { reason, better: "trager" },
        other => other,
    })
}

fn by_norm(
    field: &NumberField,
    f: &[Algebraic],
    cx: &Context,
    factor: impl FnOnce(&[Integer]) -> Outcome<Vec<IntPoly>>,
) -> Outcome<Vec<Poly>> {
    explain_field(field, f, cx);
    let (shift, norm) = squarefree_norm(field, f, cx)?;
    let norms = factor(&norm)?;
    explain!(cx, Method, "norm factors": "Over Q the norm has the factors {factors}.",
        factors = Value::each_dense(&norms));
    if norms.len() == 1 {
        explain!(cx, Method, "irreducible": "So {factor} is irreducible too.", factor = shown(field, f));
        return Ok(vec![f.to_vec()]);
    }
    let common = |g: &IntPoly| {
        let moved = translate(field, &Vec::from_iter(g.iter().map(|c| field.integer(c))), shift, cx)?;
        let [common, ..] = gcd(field, &sparse(field, f), &sparse(field, &moved), cx)?;
        let common = common.to_dense(field, 0);
        explain!(cx, Method, "factor":
            "With $x + s*θ$ for $x$, {norm} shares the factor {factor} with the polynomial.",
            norm = Value::dense(g), factor = shown(field, &common));
        Ok(common)
    };
    norms.iter().map(common).collect()
}

/// The least `s >= 0` for which the norm of `f(x - s a)` is square-free, and that norm over Z.
fn squarefree_norm(field: &NumberField, f: &[Algebraic], cx: &Context) -> Outcome<(i64, IntPoly)> {
    let integers = Integers(cx.tuning());
    let modulus = Sparse::from_dense(&integers, 2, 1, field.modulus().clone());
    for shift in 0.. {
        let moved = field.cleared(&sparse(field, &translate(field, f, -shift, cx)?)).0;
        let mut norm = resultant(&integers, &modulus, &moved, 1, cx)?.to_dense(&integers, 0);
        make_primitive(&mut norm);
        if integer_poly::squarefree(&norm, cx)?.iter().all(|part| part.1 == 1) {
            explain!(cx, Method, "norm":
                "For $s$ = {shift}, the norm of $f(x - s*θ)$ is {norm}, which is square-free.",
                shift = shift, norm = Value::dense(&norm));
            return Ok((shift, norm));
        }
        explain!(cx, Method, "shift": "For $s$ = {shift}, the norm of $f(x - s*θ)$ has a repeated factor.",
            shift = shift);
    }
    unreachable!("only finitely many shifts are bad")
}

/// `f(x + shift a)`.
fn translate(field: &NumberField, f: &[Algebraic], shift: i64, cx: &Context) -> Outcome<Poly> {
    let (offset, mut f) = (field.element(vec![Integer::ZERO, shift.into()], Integer::ONE), f.to_vec());
    for done in 0..f.len() {
        cx.check()?;
        for i in (done..f.len() - 1).rev() {
            f[i] = field.add(&f[i], &field.mul(&f[i + 1], &offset));
        }
    }
    Ok(f)
}
