//! The wild case of decomposition: inner components over a finite field, when the characteristic divides `deg g`.
//!
//! For a factor `G` of `f(x) - f(y)`, the polynomials `u` with `u(x) = u(y) (mod G)` are, by Lüroth's theorem, the
//! polynomials in one inner component `h` of `f`. It is the first linear relation among the `x^k - y^k` modulo `G`.
//! Every indecomposable inner component arises from some factor other than `x - y`, so no subsets of factors are tried.

use polyfac_algebra::{
    Context, Interrupted,
    linear::Echelon,
    poly::{Dense, PolyRing},
    ring::Batch,
    sort::IndirectSort,
    sparse::Sparse,
};
use polyfac_rings::{BaseField, Poly, with_finite_field};

use crate::dispatch;

/// A proper inner component of an `f` whose derivative is not zero, if there is one.
pub fn inner(field: &BaseField, f: &Poly, cx: &Context) -> Result<Option<Poly>, Interrupted> {
    let (most, difference) = (f.degree(0) as usize / 2, field.sub(&f.in_first_variables(2), &f.in_last_variables(2)));
    let mut factors = Vec::from_iter(dispatch::monic_factors(field, &difference, cx)?.into_iter().map(|power| power.0));
    let diagonal = field.sub(&field.variable(2, 0), &field.variable(2, 1));
    factors.retain(|factor| (factor.degree(0) as usize) < most && *factor != diagonal);
    factors.sort_indirect_by(|a, b| a.degree(0).cmp(&b.degree(0)).then_with(|| field.compare(a, b)));
    for factor in factors {
        let mut len = 1;
        while len < most {
            len = (2 * len).max(factor.degree(0) as usize + 1).min(most);
            let found = with_finite_field!(field, |field| relation(field, factor.terms(), len, cx)?.map(Poly::from));
            if found.is_some() {
                return Ok(found);
            }
        }
    }
    Ok(None)
}

/// The monic relation of least degree up to `len` modulo `g`, which is monic in `x` and of that total degree.
fn relation<F: Batch>(
    field: &F,
    g: &Sparse<F::Element>,
    len: usize,
    cx: &Context,
) -> Result<Option<Sparse<F::Element>>, Interrupted> {
    let degree = g.degree(0) as usize;
    let (width, one, stride) = (field.width(), field.one(), degree * field.width());
    cx.afford(8.0 * (len as f64 + 1.0).powi(2) * (stride + width) as f64)?;
    // `x^degree mod g`, with a row for each power of `y`.
    let mut tail = vec![0; (degree + 1) * stride];
    for (term, c) in g.coefficients().iter().enumerate().skip(1) {
        let slot = g.exponent(term, 1) as usize * stride + g.exponent(term, 0) as usize * width;
        field.store(field.neg(c), &mut tail[slot..][..width]);
    }
    // `x^k mod g`, laid out like `tail`.
    let (mut power, ring) = (vec![0; (len + degree + 1) * stride], Dense(field.clone()));
    let mut echelon = Echelon::new(&ring, len);
    field.store(one.clone(), &mut power[..width]);
    for k in 1..=len {
        cx.check()?;
        let mut tops = Vec::with_capacity(k);
        for row in power.chunks_exact_mut(stride).take(k) {
            row.rotate_right(width);
            tops.push(field.load(&row[..width]));
            row[..width].fill(0);
        }
        for (row, top) in tops.iter().enumerate().filter(|(_, top)| !field.is_zero(top)) {
            field.combine(&mut power[row * stride..][..tail.len()], &one, &[(top, &tail)]);
        }
        let mut vector = power[..(len + 1) * stride].to_vec();
        let slot = &mut vector[k * stride..][..width];
        field.store(field.sub(&field.load(slot), &one), slot);
        if let Some(weights) = echelon.insert(&ring.trimmed(vector)) {
            return Ok(Some(
                Sparse::univariate(ring.coefficients(&weights).collect(), |c| field.is_zero(c)).times_monomial(&[1]),
            ));
        }
    }
    Ok(None)
}
