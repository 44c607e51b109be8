//! Trager's algorithm, and Landau's, which factors the same norm by lattices and so takes polynomial time.
//!
//! The [norm](polyfac_factor::number_field::norm) has degree `n k`, and many factors modulo every prime.

use polyfac_algebra::{Context, Integer, Value, integer_poly::IntPoly};
use polyfac_factor::{
    integer,
    number_field::norm::{factor_of_norm, squarefree_norm},
};
use polyfac_rings::{
    BaseField,
    number_field::{Algebraic, NumberField},
};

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
    let (base, whole) = (BaseField::from(field.clone()), sparse(field, f).into());
    let (shift, norm) = squarefree_norm(&base, &whole, cx)?;
    for bad in 0..shift {
        explain!(cx, Method, "shift": "For $s$ = {shift}, the norm of $f(x - s*θ)$ has a repeated factor.", shift = bad);
    }
    explain!(cx, Method, "norm": "For $s$ = {shift}, the norm of $f(x - s*θ)$ is {norm}, which is square-free.",
        shift = shift, norm = Value::dense(&norm));
    let norms = factor(&norm)?;
    explain!(cx, Method, "norm factors": "Over Q the norm has the factors {factors}.",
        factors = Value::each_dense(&norms));
    if norms.len() == 1 {
        explain!(cx, Method, "irreducible": "So {factor} is irreducible too.", factor = shown(field, f));
        return Ok(vec![f.to_vec()]);
    }
    let common = |g: &IntPoly| {
        let common = factor_of_norm(&base, &whole, shift, g, cx)?.terms().to_dense(field, 0);
        explain!(cx, Method, "factor":
            "With $x + s*θ$ for $x$, {norm} shares the factor {factor} with the polynomial.",
            norm = Value::dense(g), factor = shown(field, &common));
        Ok(common)
    };
    norms.iter().map(common).collect()
}
