//! The product term by term: `m n` products of coefficients, in memory proportional to the result.

use super::{
    accumulator::Accumulator,
    key::{Key, with_key},
    merge::Merge,
    table::{Table, block_counts, blocks, head_variables},
};
use crate::{
    Context, Interrupted,
    sparse::{Sparse, packing::Packing},
};

/// A heap alone is best up to so many terms in the shorter operand, or so many pairs of terms. Estimates.
const HEAP_TERMS: usize = 3;
const HEAP_PAIRS: usize = 100;

/// Whether a heap alone is best for operands of these lengths.
pub fn suits_heap(m: usize, n: usize, cx: &Context) -> bool {
    m.min(n) <= cx.tuning().pick(HEAP_TERMS, 1) || m.saturating_mul(n) <= cx.tuning().pick(HEAP_PAIRS, 6)
}

/// The terms as keys and factors, if every coefficient has that form.
pub fn prepare<K: Key, A: Accumulator>(
    accumulator: &A,
    f: &Sparse<A::Element>,
    packing: Packing,
) -> Option<Vec<(K, A::Factor)>> {
    let mut terms = Vec::with_capacity(f.len());
    for (monomial, c) in f.monomials_in(packing).chunks_exact(packing.words()).zip(&f.coefficients) {
        terms.push((K::read(monomial), accumulator.factor(c)?));
    }
    Some(terms)
}

/// A packing that holds the product.
fn packing_of<E>(f: &Sparse<E>, g: &Sparse<E>) -> Result<Packing, Interrupted> {
    let [[_, a], [_, b]] = [f, g].map(|f| f.packing.extremes(&f.monomials));
    if f.packing == g.packing && a.times(&b).is_valid(f.packing.guards) {
        return Ok(f.packing);
    }
    let greatest = f.packing.unpack(&a).zip(g.packing.unpack(&b)).map(|(a, b)| a + b).max().unwrap_or(0);
    if greatest >> 63 == 0 { Ok(Packing::new(f.variables(), greatest)) } else { Err(Interrupted::TooLarge) }
}

/// `f g`, for factors that are not zero and whose coefficients suit the accumulator.
#[inline(never)]
pub fn product<A: Accumulator>(
    accumulator: &A,
    f: &Sparse<A::Element>,
    g: &Sparse<A::Element>,
    cx: &Context,
) -> Result<Sparse<A::Element>, Interrupted> {
    let (f, g) = if f.len() <= g.len() { (f, g) } else { (g, f) };
    let packing = packing_of(f, g)?;
    with_key!(packing, multiply::<_, A>(accumulator, f, g, packing, cx))
}

fn multiply<K: Key, A: Accumulator>(
    accumulator: &A,
    f: &Sparse<A::Element>,
    g: &Sparse<A::Element>,
    packing: Packing,
    cx: &Context,
) -> Result<Sparse<A::Element>, Interrupted> {
    let [rows, columns] = [f, g].map(|f| prepare::<K, A>(accumulator, f, packing).expect("the coefficients fit"));
    let mut result = Sparse::with_capacity(packing, f.len().saturating_mul(g.len()).min(2 * g.len() + 64));
    let bytes = result.term_bytes() + accumulator.element_bytes() as f64;
    let head = (!suits_heap(f.len(), g.len(), cx)).then(|| {
        let (left, right) = (block_counts(f), block_counts(g));
        head_variables(f.variables(), |count| f.len() as f64 * g.len() as f64 / (left[count] * right[count]), cx)
    });
    let Some(head) = head.flatten() else {
        let (mut merge, mut sum, mut work) = (Merge::new(&rows), accumulator.zero(), 0);
        merge.open(0, &columns[0].0);
        while let Some(key) = merge.peek().cloned() {
            merge.take(&key, &columns, |a, b| {
                accumulator.add_product(&mut sum, a, b);
                work += 1 + accumulator.element_bytes();
            });
            if let Some(c) = accumulator.take(&mut sum) {
                key.write(&mut result.monomials);
                result.coefficients.push(c);
            }
            if work > 1 << 12 {
                work = 0;
                cx.check().and(cx.afford(result.len() as f64 * bytes))?;
            }
        }
        return Ok(result);
    };
    let mask = K::read(&packing.leading(head));
    let (row_blocks, column_blocks) = (blocks(&rows, &mask), blocks(&columns, &mask));
    let (mut merge, mut table) = (Merge::new(&row_blocks), Table::new(accumulator, packing.words()));
    let mut pairs = Vec::new();
    merge.open(0, &column_blocks[0].0);
    while let Some(head) = merge.peek().cloned() {
        merge.take(&head, &column_blocks, |a, b| pairs.push((a.clone(), b.clone())));
        pairs.drain(..).try_for_each(|(a, b)| table.add_product(&rows[a], &columns[b], cx))?;
        table.drain(|key, sum| {
            key.write(&mut result.monomials);
            result.coefficients.push(accumulator.value(sum));
        });
        cx.afford(result.len() as f64 * bytes)?;
    }
    Ok(result)
}
