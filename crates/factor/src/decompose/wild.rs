//! The wild case of decomposition: inner components over a finite field, when the characteristic divides `deg g`.
//!
//! For a factor `G` of `f(x) - f(y)`, the polynomials `u` with `u(x) = u(y) (mod G)` are, by Lüroth's theorem, the
//! polynomials in one inner component `h` of `f`. It is the first linear relation among the `x^k - y^k` modulo `G`.
//! Every indecomposable inner component arises from some factor other than `x - y`, so no subsets of factors are tried.

use polyfac_algebra::{Context, Integer, Interrupted, linear::Echelon, poly::Dense, ring::Batch, sort::IndirectSort};
use polyfac_galois::with_batch_field;

use crate::{
    multivariate::{Engine, Terms},
    tower::{Tower, places},
};

/// A proper inner component of an `f` whose derivative is not zero, if there is one.
pub fn inner(field: &Tower, f: &Terms, cx: &Context) -> Result<Option<Terms>, Interrupted> {
    let (model, f, most) = (field.model(), field.import(f, cx)?, f.degree(0) as usize / 2);
    let finite = model.finite_field().expect("the characteristic is positive");
    let difference = model.sub(&places::insert(&f, 1, 1), &places::insert(&f, 0, 1));
    let mut factors: Vec<Terms> = model.factor(&difference, cx)?.1.into_iter().map(|power| power.0).collect();
    let diagonal = model.sub(&places::symbol(difference.variables(), 0), &places::symbol(difference.variables(), 1));
    factors.retain(|factor| (factor.degree(0) as usize) < most && *factor != diagonal);
    factors.sort_indirect_by(|a, b| a.degree(0).cmp(&b.degree(0)).then_with(|| places::by_coefficients(a, b)));
    for factor in factors {
        let (degree, mut len) = (factor.degree(0) as usize, 1);
        let shape = [&[degree + 1; 2], model.degrees()].concat();
        let table = places::coordinates(&places::relocate(&factor, 0, 1), &shape);
        while len < most {
            len = (2 * len).max(degree + 1).min(most);
            let found = with_batch_field!(finite, cx.tuning(), |field| relation(&field, &table, degree, len, cx))?;
            if let Some(coordinates) = found {
                let inner = places::from_coordinates(&coordinates, &[&[len + 1], model.degrees()].concat());
                return field.export(inner, cx).map(Some);
            }
        }
    }
    Ok(None)
}

/// The coordinates of the monic relation of least degree up to `len`. `table` has those of `G`, which is monic in `x`
/// and of total degree `degree`, with a row for each power of `y`.
fn relation<F: Batch>(
    field: &F,
    table: &[Integer],
    degree: usize,
    len: usize,
    cx: &Context,
) -> Result<Option<Vec<Integer>>, Interrupted> {
    let (width, one, stride) = (field.width(), field.one(), degree * field.width());
    cx.afford(8.0 * (len as f64 + 1.0).powi(2) * (stride + width) as f64)?;
    let mut tail = vec![0; (degree + 1) * stride];
    let lower = table.chunks(field.degree()).enumerate().filter(|(index, _)| index % (degree + 1) < degree);
    tail.chunks_exact_mut(width).zip(lower).for_each(|(slot, (_, c))| field.store(field.neg(&field.element(c)), slot));
    // `x^k mod G`, laid out like `tail`.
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
        if let Some(mut weights) = echelon.insert(&ring.trimmed(vector)) {
            let mut coordinates = vec![Integer::ZERO; field.degree()];
            weights.resize(len * width, 0);
            weights.chunks_exact(width).for_each(|weight| field.coordinates(&field.load(weight), &mut coordinates));
            return Ok(Some(coordinates));
        }
    }
    Ok(None)
}
