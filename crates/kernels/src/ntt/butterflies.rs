//! The radix-4 Cooley-Tukey transform, in place, modulo one node `x^m - w^2` of the tree of [`Roots`].
//!
//! Layers go two at a time, and depth first until a block fits the first-level cache. The layers inside a vector work
//! on a pair of vectors: each perfect shuffle brings the next index bit between the two, and leaves the nodes in the
//! order of the table. The values stay in that shuffled order, which only the inverse reads.

use super::{
    arithmetic::{Arithmetic, Twiddle, Vector, Word},
    primes::Roots,
};
use crate::lanes::Lanes;

const BLOCK_BYTES: usize = 1 << 14;
#[cfg(target_arch = "x86_64")]
const PREFETCH_BYTES: usize = 1 << 12;

/// From the loose coefficients of a polynomial modulo `node` to its tight values. `data` has at least two vectors.
#[inline(always)]
pub(super) fn forward<A: Arithmetic>(a: A, data: &mut [Vector<A>], node: usize, roots: Roots<Word<A>>) {
    let (len, block) = (data.len(), block_len::<A>(data.len()));
    for start in (0..len).step_by(block) {
        let mut size = len;
        while size > block {
            if start % size == 0 {
                two_layers::<A, true>(a, &mut data[start..][..size], size, (node * len + start) / size, roots);
            }
            size /= 4;
        }
        let (data, node) = (&mut data[start..][..block], (node * len + start) / block);
        while size > 2 {
            two_layers::<A, true>(a, data, size, node * (block / size), roots);
            size /= 4;
        }
        last_layers::<A, true>(a, data, (&[], 0), node * (block / 2), size == 2, roots);
    }
}

/// The values of one term `left (right - less)` of a sum of products; `less` may be empty.
#[derive(Clone, Copy)]
pub(super) struct Term<'a, V> {
    pub left: &'a [V],
    pub right: &'a [V],
    pub less: &'a [V],
}

/// Undoes [`forward`] on a sum of products, giving tight coefficients times the number of points. The products are
/// formed as the first layers need them, so that fetching their operands overlaps with the butterflies.
#[inline(always)]
pub(super) fn inverse<A: Arithmetic>(
    a: A,
    data: &mut [Vector<A>],
    terms: &[Term<Vector<A>>],
    node: usize,
    roots: Roots<Word<A>>,
) {
    let (len, block) = (data.len(), block_len::<A>(data.len()));
    for start in (0..len).step_by(block) {
        let (part, part_node) = (&mut data[start..][..block], (node * len + start) / block);
        let odd = block.ilog2() % 2 == 1;
        last_layers::<A, false>(a, part, (terms, start), part_node * (block / 2), odd, roots);
        let mut size = if odd { 8 } else { 4 };
        while size <= block {
            two_layers::<A, false>(a, part, size, part_node * (block / size), roots);
            size *= 4;
        }
        while size <= len && (start + block) % size == 0 {
            let first = start + block - size;
            two_layers::<A, false>(a, &mut data[first..][..size], size, (node * len + first) / size, roots);
            size *= 4;
        }
    }
}

#[inline(always)]
fn block_len<A: Arithmetic>(mut len: usize) -> usize {
    while len * size_of::<Vector<A>>() > BLOCK_BYTES {
        len /= 4;
    }
    len
}

/// Splits, or joins, consecutive nodes of `size` vectors into four each.
#[inline(always)]
fn two_layers<A: Arithmetic, const FORWARD: bool>(
    a: A,
    data: &mut [Vector<A>],
    size: usize,
    first_node: usize,
    roots: Roots<Word<A>>,
) {
    for (data, node) in data.chunks_exact_mut(size).zip(first_node..) {
        let (w, left, right) =
            (a.splat(roots.get(node)), a.splat(roots.get(2 * node)), a.splat(roots.get(2 * node + 1)));
        let (low, high) = data.split_at_mut(size / 2);
        let ((q0, q1), (q2, q3)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
        for (((x0, x1), x2), x3) in q0.iter_mut().zip(q1).zip(q2).zip(q3) {
            if FORWARD {
                let ((y0, y2), (y1, y3)) = (a.forward(*x0, *x2, w, true), a.forward(*x1, *x3, w, false));
                ((*x0, *x1), (*x2, *x3)) = (a.forward(y0, y1, left, false), a.forward(y2, y3, right, false));
            } else {
                let ((y0, y1), (y2, y3)) = (a.inverse(*x0, *x1, left, false), a.inverse(*x2, *x3, right, false));
                ((*x0, *x2), (*x1, *x3)) = (a.inverse(y0, y2, w, true), a.inverse(y1, y3, w, false));
            }
        }
    }
}

/// The layers within pairs of vectors, which are consecutive nodes; `between` adds the layer between the two. The
/// inverse takes its input from the terms, from vector `start` on.
#[inline(always)]
fn last_layers<A: Arithmetic, const FORWARD: bool>(
    a: A,
    data: &mut [Vector<A>],
    (terms, start): (&[Term<Vector<A>>], usize),
    first_node: usize,
    between: bool,
    roots: Roots<Word<A>>,
) {
    // Several pairs go side by side, since each is one long chain of dependent operations.
    let (groups, rest) = data.as_chunks_mut::<2>().0.as_chunks_mut::<4>();
    for (index, group) in groups.iter_mut().enumerate() {
        pairs::<A, FORWARD, 4>(a, group, (terms, start + 8 * index), first_node + 4 * index, between, roots);
    }
    if let Ok(two) = <&mut [_; 2]>::try_from(&mut *rest) {
        pairs::<A, FORWARD, 2>(a, two, (terms, start), first_node, between, roots);
    } else if let Ok(one) = <&mut [_; 1]>::try_from(rest) {
        pairs::<A, FORWARD, 1>(a, one, (terms, start), first_node, between, roots);
    }
}

#[inline(always)]
fn pairs<A: Arithmetic, const FORWARD: bool, const COUNT: usize>(
    a: A,
    data: &mut [[Vector<A>; 2]; COUNT],
    (terms, start): (&[Term<Vector<A>>], usize),
    node: usize,
    between: bool,
    roots: Roots<Word<A>>,
) {
    let mut x = if FORWARD { *data } else { product::<A, COUNT>(a, &terms[0], start) };
    for term in terms.iter().skip(1) {
        for (sum, &value) in x.as_flattened_mut().iter_mut().zip(product::<A, COUNT>(a, term, start).as_flattened()) {
            *sum = a.tighten(a.add(*sum, value));
        }
    }
    if FORWARD {
        if between {
            layer::<A, FORWARD, COUNT, 1>(a, &mut x, node, roots);
        }
        layer::<A, FORWARD, COUNT, 2>(a, &mut x, node, roots);
        layer::<A, FORWARD, COUNT, 4>(a, &mut x, node, roots);
        layer::<A, FORWARD, COUNT, 8>(a, &mut x, node, roots);
        layer::<A, FORWARD, COUNT, 16>(a, &mut x, node, roots);
        for pair in &mut x {
            *pair = [a.tighten(pair[0]), a.tighten(pair[1])];
        }
    } else {
        layer::<A, FORWARD, COUNT, 16>(a, &mut x, node, roots);
        layer::<A, FORWARD, COUNT, 8>(a, &mut x, node, roots);
        layer::<A, FORWARD, COUNT, 4>(a, &mut x, node, roots);
        layer::<A, FORWARD, COUNT, 2>(a, &mut x, node, roots);
        if between {
            layer::<A, FORWARD, COUNT, 1>(a, &mut x, node, roots);
        }
    }
    *data = x;
}

#[inline(always)]
fn product<A: Arithmetic, const COUNT: usize>(a: A, term: &Term<Vector<A>>, start: usize) -> [[Vector<A>; 2]; COUNT] {
    let mut values = [[a.lanes().constant(0); 2]; COUNT];
    let (flat, range) = (values.as_flattened_mut(), start..start + 2 * COUNT);
    for index in (0..2 * COUNT).step_by(64 / size_of::<Vector<A>>()).filter(|_| A::Lanes::LANES > 1) {
        prefetch(term.right, start + index);
        prefetch(if term.less.is_empty() { term.left } else { term.less }, start + index);
    }
    flat.copy_from_slice(&term.right[range.clone()]);
    if !term.less.is_empty() {
        for (value, &less) in flat.iter_mut().zip(&term.less[range.clone()]) {
            *value = a.tighten(a.sub(*value, less));
        }
    }
    for (value, &left) in flat.iter_mut().zip(&term.left[range]) {
        *value = a.mul(*value, left);
    }
    values
}

/// Prefetches a page ahead: prepared multipliers are seldom in the cache, and the hardware stops at the end of a page.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch<V>(values: &[V], index: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        let address = values.as_ptr().wrapping_add(index).wrapping_byte_add(PREFETCH_BYTES);
        // SAFETY: every x86-64 CPU has the instruction, and it faults on no address.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(address.cast()) }
    }
}

/// The layer at which a pair holds `NODES` nodes. Going forward, doubles need no reduction in these few layers: the
/// values stay below `4.3 q`.
#[inline(always)]
fn layer<A: Arithmetic, const FORWARD: bool, const COUNT: usize, const NODES: usize>(
    a: A,
    x: &mut [[Vector<A>; 2]; COUNT],
    node: usize,
    roots: Roots<Word<A>>,
) {
    if NODES > A::Lanes::LANES {
        return;
    }
    let l = a.lanes();
    let values = &roots.values[node * NODES..][..COUNT * NODES];
    let quotients = &roots.quotients[node * NODES..][..COUNT * NODES];
    for (i, pair) in x.iter_mut().enumerate() {
        let w: Twiddle<A> = if NODES == 1 {
            a.splat([values[i], quotients[i]])
        } else {
            (l.repeat(&values[i * NODES..][..NODES]), l.repeat(&quotients[i * NODES..][..NODES]))
        };
        let [u, v] = *pair;
        *pair = match (FORWARD, NODES) {
            (true, 1) => a.forward(u, v, w, false),
            (false, 1) => a.inverse(u, v, w, false),
            (true, _) => {
                let (u, v) = l.zip(u, v);
                a.forward(u, v, w, false)
            }
            (false, _) => {
                let (u, v) = a.inverse(u, v, w, NODES == 2);
                l.unzip(u, v)
            }
        }
        .into();
    }
}
