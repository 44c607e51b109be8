//! Evaluation and interpolation modulo one prime, for a whole [`Shape`].
//!
//! A shape is the roots of `A = x^n - c`, for `c = 1` or `-1`, and of a divisor `B` of `x^n + c`. By the Chinese
//! remainder theorem, the polynomial with residues `a` and `b` is `a + (1 - c x^n) (b - a mod B) / 2`.

use smallvec::SmallVec;

use super::{
    Product, Shape, Spectrum,
    arithmetic::{Arithmetic, Twiddle, Vector},
    butterflies::{self, Term},
    primes::Prime,
};
use crate::lanes::Lanes;

/// Turns `used` vectors of tight coefficients, at the start of `row`, into values.
#[inline(always)]
pub(super) fn forward<A: Arithmetic>(a: A, prime: &Prime, shape: Shape, row: &mut [Vector<A>], used: usize) {
    let lanes = A::Lanes::LANES;
    let roots = prime.roots::<A>(shape.roots(), false);
    let (first, second) = row[..shape.points() / lanes].split_at_mut(shape.first / lanes);
    let zero = a.lanes().constant(0);
    // A polynomial that fills at most half of a node is its own residue modulo both children.
    let half = first.len() / 2;
    let size = if used <= half && half >= 4 { half } else { first.len() };
    first[used.min(size)..size].fill(zero);
    if !second.is_empty() {
        let mut chunks = used.div_ceil(second.len()).max(1) - 1;
        if used > first.len() {
            // Moving the top `t` onto the first part takes away `(x^n - c) t`, which is `2 x^n t` modulo the second.
            second[used - first.len()..].fill(zero);
            for (low, top) in first.iter_mut().zip(second.iter_mut()) {
                *low = a.tighten(if shape.negacyclic { a.sub(*low, *top) } else { a.add(*low, *top) });
                *top = a.add(*top, *top);
            }
            chunks = first.len() / second.len();
        } else {
            second.copy_from_slice(&first[chunks * second.len()..][..second.len()]);
        }
        fold(a, second, &first[..chunks * second.len()], second_constant(a, prime, shape));
    }
    if size == half {
        first.copy_within(..half, half);
    }
    let first_node = usize::from(shape.negacyclic) * (first.len() / size);
    let second_node = shape.parts()[1].0 / shape.second.max(1);
    for (part, node) in first.chunks_exact_mut(size).zip(first_node..).chain([(second, second_node)]) {
        if !part.is_empty() {
            butterflies::forward(a, part, node, roots);
        }
    }
}

/// The `c` for which the second part is `x^second - c`.
#[inline(always)]
fn second_constant<A: Arithmetic>(a: A, prime: &Prime, shape: Shape) -> Twiddle<A> {
    if shape.negacyclic {
        a.twiddle(&prime.modulus, prime.modulus.value() - 1)
    } else {
        a.splat(prime.roots::<A>(shape.roots(), false).get(shape.first / shape.second / 2))
    }
}

/// Horner's rule in `c`, over the chunks of `lower`, starting from `top`.
#[inline(always)]
fn fold<A: Arithmetic>(a: A, top: &mut [Vector<A>], lower: &[Vector<A>], c: Twiddle<A>) {
    for chunk in lower.rchunks_exact(top.len()) {
        for (top, &low) in top.iter_mut().zip(chunk) {
            *top = a.add(a.scale(*top, c), low);
        }
    }
}

/// Sets `row` to the loose coefficients of a sum of products, from row `index` of each spectrum. They come out times
/// `shape.first / 2^SHIFT`. `row` has room for one more second part.
#[inline(always)]
pub(super) fn inverse<'a, A: Arithmetic>(
    a: A,
    prime: &Prime,
    shape: Shape,
    products: &[Product<'a>],
    index: usize,
    row: &mut [Vector<A>],
) {
    let lanes = A::Lanes::LANES;
    let roots = prime.roots::<A>(shape.roots(), true);
    let (first, rest) = row.split_at_mut(shape.first / lanes);
    let (second, spare) = rest.split_at_mut(shape.second / lanes);
    for (out, (position, len)) in [&mut *first, &mut *second].into_iter().zip(shape.parts()) {
        if let Some(node) = position.checked_div(len) {
            let mut terms = SmallVec::<[_; 4]>::new();
            for product in products {
                let part = |spectrum: &'a Spectrum| spectrum.part::<A::Lanes>(index, position, len);
                terms.push(Term {
                    left: part(product.left),
                    right: part(product.right),
                    less: product.less.map_or(&[], part),
                });
            }
            butterflies::inverse(a, out, &terms, node, roots);
        }
    }
    if second.is_empty() {
        return;
    }
    let (lower, top) = first.split_at(first.len() - second.len());
    let folded = &mut spare[..second.len()];
    folded.copy_from_slice(top);
    fold(a, folded, lower, second_constant(a, prime, shape));
    let half = a.twiddle(&prime.modulus, prime.modulus.value().div_ceil(2));
    let ratio = a.twiddle(&prime.modulus, (shape.first / shape.second / 2) as u64);
    let zero = a.lanes().constant(0);
    for ((low, top), &folded) in first.iter_mut().zip(second).zip(&*folded) {
        let change = a.tighten(a.sub(a.scale(*top, ratio), a.scale(folded, half)));
        *low = a.add(*low, change);
        *top = if shape.negacyclic { change } else { a.tighten(a.sub(zero, change)) };
    }
}
