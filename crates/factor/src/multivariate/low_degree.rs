//! Variables of degree one or two, which need no lifting.

use polyfac_algebra::{
    Context, Interrupted,
    ring::Ring,
    sparse::{self, Sparse},
};

use super::{Extent, FactoringRing, Poly, Powers};

/// The discriminant is worth computing if it takes at most this many products for each term. An estimate.
const DISCRIMINANT_WORK: usize = 12;

/// Whether `f = a x + b` for a variable `x`, with `a` or `b` a single term. Without monomial content, that proves `f`
/// irreducible.
pub fn plainly_irreducible<E: Clone>(f: &Sparse<E>, extent: &Extent) -> bool {
    let mut linear = extent.variables.iter().filter(|&&v| extent.degrees[v] == 1);
    linear.any(|&v| [1, f.len() as u64 - 1].contains(&f.column(v).sum()))
}

/// The factors, if some variable has degree one, or degree two and a cheap discriminant outside characteristic two.
#[inline(never)]
pub fn factor<D: FactoringRing>(
    domain: &D,
    f: &Poly<D>,
    extent: &Extent,
    cx: &Context,
) -> Result<Option<Powers<D>>, Interrupted> {
    let of_degree = |degree| extent.variables.iter().copied().filter(move |&v| extent.degrees[v] == degree);
    let counts = |variable| {
        let mut counts = [0; 3];
        f.column(variable).for_each(|exponent| counts[exponent as usize] += 1);
        counts
    };
    if let Some(variable) = of_degree(1).min_by_key(|&v| counts(v).into_iter().take(2).min()) {
        explain!(cx, Several, "content": "{polynomial} is linear in {variable}, so only its content can split off.",
            polynomial = domain.shown(f), variable = super::variable(f, variable));
        return split_content(domain, f, variable, cx).map(Some);
    }
    let work = |[c, b, a]: [usize; 3]| (b * b).saturating_add(a * c);
    match of_degree(2).map(|v| (work(counts(v)), v)).min() {
        Some((work, variable)) if work <= DISCRIMINANT_WORK * f.len() && domain.characteristic() != 2 => {
            explain!(cx, Several, "quadratic":
                "{polynomial} is quadratic in {variable}. Apart from its content, it splits exactly if its \
                 discriminant is a square.",
                polynomial = domain.shown(f), variable = super::variable(f, variable));
            quadratic(domain, f, variable, cx).map(Some)
        }
        _ => Ok(None),
    }
}

/// The factors of an `f` whose primitive part in `variable` is known to be irreducible.
#[inline(never)]
pub fn split_content<D: FactoringRing>(
    domain: &D,
    f: &Poly<D>,
    variable: usize,
    cx: &Context,
) -> Result<Powers<D>, Interrupted> {
    let (content, primitive) = primitive_part(domain, f, variable, cx)?;
    let mut powers = super::factor(domain, content, cx)?;
    powers.push((primitive, 1));
    Ok(powers)
}

/// The content and the primitive part, both normalised.
fn primitive_part<D: FactoringRing>(
    domain: &D,
    f: &Poly<D>,
    variable: usize,
    cx: &Context,
) -> Result<(Poly<D>, Poly<D>), Interrupted> {
    let mut content = sparse::content(domain.ring(), f, variable, cx)?;
    content.normalize(domain.ring());
    let mut primitive = match content.is_constant() {
        true => f.clone(),
        false => f.exact_quotient(&content, domain.ring(), cx)?.expect("the content divides"),
    };
    primitive.normalize(domain.ring());
    Ok((content, primitive))
}

/// `4 a (a x^2 + b x + c) = (2 a x + b)^2 - (b^2 - 4 a c)`, which splits exactly if the discriminant is a square.
fn quadratic<D: FactoringRing>(
    domain: &D,
    f: &Poly<D>,
    variable: usize,
    cx: &Context,
) -> Result<Powers<D>, Interrupted> {
    let ring = domain.ring();
    let [c, b, mut a] = [0, 1, 2].map(|power| f.coefficient_of(variable, power));
    a.scale(ring, &ring.integer(&4.into()));
    let discriminant = b.mul(&b, ring, cx)?.sub(&a.mul(&c, ring, cx)?, ring);
    let Some(root) = square_root(domain, discriminant, cx)? else { return split_content(domain, f, variable, cx) };
    let (slope, mut rest, mut powers) = (f.derivative(variable, ring), f.clone(), Vec::new());
    for multiple in [slope.add(&root, ring), slope.sub(&root, ring)] {
        let factor = primitive_part(domain, &multiple, variable, cx)?.1;
        rest = rest.exact_quotient(&factor, ring, cx)?.expect("a primitive divisor of `a f` divides `f`");
        match powers.last_mut() {
            Some((same, multiplicity)) if *same == factor => *multiplicity = 2,
            _ => powers.push((factor, 1)),
        }
    }
    powers.extend(super::factor(domain, rest, cx)?);
    Ok(powers)
}

fn square_root<D: FactoringRing>(domain: &D, mut f: Poly<D>, cx: &Context) -> Result<Option<Poly<D>>, Interrupted> {
    if f.is_empty() {
        return Ok(Some(f));
    }
    let ring = domain.ring();
    let unit = f.normalize(ring);
    let Some(mut root) = f.square_root(ring, cx)? else { return Ok(None) };
    let factors = domain.factor_univariate(vec![ring.neg(&unit), ring.zero(), ring.one()], cx)?;
    Ok((factors.len() == 2).then(|| {
        root.scale(ring, &factors[0].0[0]);
        root
    }))
}
