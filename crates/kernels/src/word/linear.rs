//! Sums and linear combinations of vectors.

use super::{
    Modulus,
    reduce::{DIGIT_MODULUS_BITS, Reducer, SMALL_BITS, Weight},
};
use crate::{
    Backend, CostClass,
    lanes::{Lanes, Words},
};

/// Shorter vectors are done in scalar code, which has no set-up.
const VECTOR_LEN: usize = 16;

/// `a += b`, over the length of `b`.
#[inline]
pub fn add_assign(backend: Backend, modulus: &Modulus, a: &mut [u64], b: &[u64]) {
    add_or_sub::<true>(backend, modulus, &mut a[..b.len()], b);
}

/// `a -= b`, over the length of `b`.
#[inline]
pub fn sub_assign(backend: Backend, modulus: &Modulus, a: &mut [u64], b: &[u64]) {
    add_or_sub::<false>(backend, modulus, &mut a[..b.len()], b);
}

fn add_or_sub<const ADD: bool>(backend: Backend, modulus: &Modulus, a: &mut [u64], b: &[u64]) {
    if b.len() < VECTOR_LEN {
        return a.iter_mut().zip(b).for_each(|(a, &b)| *a = if ADD { modulus.add(*a, b) } else { modulus.sub(*a, b) });
    }
    dispatch!(backend, |l| {
        let p = l.splat(modulus.value());
        for (a, b) in a.chunks_mut(l.width()).zip(b.chunks(l.width())) {
            let b = if ADD { l.sub(p, l.load(b)) } else { l.load(b) };
            l.store(a, l.sub_modulo(l.load(a), b, p));
        }
    })
}

/// `a = keep a + sum c b`, for at most two terms `(c, b)`, each `b` as long as `a`.
pub fn combine(backend: Backend, modulus: &Modulus, a: &mut [u64], keep: u64, terms: &[(u64, &[u64])]) {
    match *terms {
        [] => combine_terms::<1, 2>(backend, modulus, a, [keep], [&[]]),
        [(c, b)] => combine_terms::<2, 4>(backend, modulus, a, [keep, c], [&[], b]),
        [(c, b), (d, e)] => combine_terms::<3, 6>(backend, modulus, a, [keep, c, d], [&[], b, e]),
        _ => unreachable!("a combination has at most three terms"),
    }
}

/// The first source is `a` itself. `HALVES` is `2 N`.
fn combine_terms<const N: usize, const HALVES: usize>(
    backend: Backend,
    modulus: &Modulus,
    a: &mut [u64],
    scalars: [u64; N],
    sources: [&[u64]; N],
) {
    let full = modulus.bits() > DIGIT_MODULUS_BITS;
    if a.len() < VECTOR_LEN || (full && backend.cost_class() != CostClass::Ifma512) {
        for (i, a) in a.iter_mut().enumerate() {
            let own = *a;
            *a = modulus.sum_of_products(0, (0..N).map(|j| (scalars[j], if j == 0 { own } else { sources[j][i] })));
        }
        return;
    }
    dispatch!(backend, |l| if modulus.bits() <= SMALL_BITS {
        let reducer = Reducer::for_digits(l, modulus);
        update(
            l,
            a,
            sources,
            inlined!(|values| {
                let mut sum = l.splat(0);
                for (value, scalar) in values.into_iter().zip(scalars) {
                    sum = l.mul_add_small(sum, value, l.splat(scalar));
                }
                reducer.apply([sum])
            }),
        );
    } else if !full {
        let reducer = Reducer::<_, N>::new(l, modulus, &scalars.map(|c| Weight::new(modulus, c)));
        update(l, a, sources, inlined!(|values| reducer.apply(values)));
    } else {
        let weight = |i: usize| Weight::new(modulus, modulus.mul(scalars[i / 2], 1 << (i % 2 * 32)));
        let reducer = Reducer::<_, HALVES>::new(l, modulus, &std::array::from_fn::<_, HALVES, _>(weight));
        update(
            l,
            a,
            sources,
            inlined!(|values| {
                let mut halves = [l.splat(0); HALVES];
                for j in 0..N {
                    (halves[2 * j], halves[2 * j + 1]) = l.split(values[j], 32);
                }
                reducer.apply(halves)
            }),
        );
    })
}

#[inline(always)]
fn update<L: Words, const N: usize>(
    l: L,
    a: &mut [u64],
    mut sources: [&[u64]; N],
    formula: impl Fn([L::Vector; N]) -> L::Vector,
) {
    for source in &mut sources[1..] {
        *source = &source[..a.len()];
    }
    let whole = a.len() - a.len() % L::LANES;
    let (body, tail) = a.split_at_mut(whole);
    for (index, chunk) in body.chunks_exact_mut(L::LANES).enumerate() {
        let mut values = [l.load(chunk); N];
        for j in 1..N {
            values[j] = l.load(&sources[j][index * L::LANES..][..L::LANES]);
        }
        l.store(chunk, formula(values));
    }
    let mut values = [l.load(tail); N];
    for j in 1..N {
        values[j] = l.load(&sources[j][whole..]);
    }
    l.store(tail, formula(values));
}
