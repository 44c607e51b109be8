//! The roots of a product of distinct linear factors, by the tangent Graeffe method (Grenet, van der Hoeven, Lecerf).
//!
//! If `p - 1` is a small number times a power of two, Graeffe's steps square the roots until they lie in a subgroup a
//! few times as large as the degree, where one chirp transform finds them. A first-order perturbation, the tangent,
//! recovers the original root from each simple one. That takes `O(log p)` products, where equal-degree splitting takes
//! as many modular products at each level of a tree.

use polyfac_algebra::{
    Context, IntegerExt,
    integer::primes::factor_word,
    interpolation::geometric::invert_all,
    poly::{Dense, PolyRing, division::quotient},
    ring::Batch,
    sparse::values::{flatten, powers, random_unit},
};

use super::{Failure, Result, oracle::elements};

/// Lower degrees go to equal-degree splitting. An estimate.
const LEAST_DEGREE: usize = 8;
/// The order of the subgroup divided by the degree. At the least, about three roots in four remain simple.
const ROOM: std::ops::RangeInclusive<u64> = 4..=32;
/// The memory of the chirp transforms, for each element of the subgroup. An estimate.
const ELEMENT_BYTES: f64 = 128.0;

/// The roots of a monic `f` as a flat vector. It is unlucky if they are fewer than its degree.
pub fn roots<F: Batch>(ring: &Dense<F>, mut f: Vec<u64>, cx: &Context) -> Result<Vec<u64>> {
    let (field, degree, mut roots) = (&ring.0, ring.degree(&f), Vec::new());
    while let Some((order, steps)) = group(field, ring.degree(&f)) {
        let found = by_graeffe(ring, &f, order, steps, cx)?;
        if found.is_empty() {
            break;
        }
        let linear = Vec::from_iter(found.iter().map(|root| ring.collect([field.neg(root), field.one()])));
        f = quotient(ring, &f, &ring.product(&Vec::from_iter(&linear)));
        roots.extend(found);
    }
    if ring.degree(&f) > 0 {
        roots.extend(polyfac_galois::roots(ring, &f, &cx.quiet())?.into_iter().map(|(root, _)| root));
    }
    if roots.len() == degree { Ok(flatten(field, &roots)) } else { Err(Failure::Unlucky) }
}

/// The order of a group that suits this degree, and the squarings that lead into it.
fn group<F: Batch>(field: &F, degree: usize) -> Option<(u64, u32)> {
    let units = field.order().to_word().filter(|_| field.degree() == 1 && degree >= LEAST_DEGREE)? - 1;
    let steps = (units / (ROOM.start() * degree as u64)).checked_ilog2()?.min(units.trailing_zeros());
    ROOM.contains(&((units >> steps) / degree as u64)).then_some((units >> steps, steps))
}

/// The roots whose images remain simple after a random shift and `steps` Graeffe steps.
fn by_graeffe<F: Batch>(
    ring: &Dense<F>,
    f: &Vec<u64>,
    order: u64,
    steps: u32,
    cx: &Context,
) -> Result<Vec<F::Element>> {
    let (field, degree, mut random) = (&ring.0, ring.degree(f), cx.random());
    cx.afford(ELEMENT_BYTES * order as f64)?;
    let shift = field.random(&mut random);
    // `value + 2^step e tangent` has the roots `(r - e)^(2^step)`, where `e^2 = 0`.
    let mut value = shifted(ring, f, &shift);
    let mut tangent = ring.derivative(&value);
    for _ in 0..steps {
        cx.check()?;
        let halves = |f: &Vec<u64>| [0, 1].map(|parity| ring.collect(elements(field, f).skip(parity).step_by(2)));
        let ([even, odd], [tangent_even, tangent_odd]) = (halves(&value), halves(&tangent));
        (value, tangent) = (ring.mul(&even, &even), ring.mul(&even, &tangent_even));
        ring.sub_shifted(&mut value, &ring.mul(&odd, &odd), 1);
        ring.sub_shifted(&mut tangent, &ring.mul(&odd, &tangent_odd), 1);
    }

    let primes = factor_word(order);
    let generator = loop {
        let candidate = field.pow(&random_unit(field, &mut random), &(1u64 << steps).into());
        if primes.iter().all(|(prime, _)| field.pow(&candidate, &(order / prime).into()) != field.one()) {
            break candidate;
        }
    };
    // By Bluestein's `i j = C(i + j, 2) - C(i, 2) - C(j, 2)`, up to a factor that all values at one point share.
    let len = order as usize + degree;
    let chirp = ring.collect(triangular_powers(field, generator.clone()).take(len));
    let weights = Vec::from_iter(triangular_powers(field, field.pow(&generator, &(order - 1).into())).take(degree + 1));
    let on_group = |f: &Vec<u64>| {
        let reversed = ring.collect((0..=degree).rev().map(|j| field.mul(&ring.coefficient(f, j), &weights[j])));
        ring.mul_slice(&reversed, &chirp, degree..len)
    };
    let slope =
        ring.collect(elements(field, &value).zip(0usize..).map(|(c, j)| field.mul(&c, &field.integer(&j.into()))));
    let [value, slope, tangent] = [&value, &slope, &tangent].map(on_group);
    let zeros = (0..order as usize).filter(|&i| field.is_zero(&ring.coefficient(&value, i)));
    let (slopes, tangents): (Vec<_>, Vec<_>) = zeros
        .map(|i| (ring.coefficient(&slope, i), ring.coefficient(&tangent, i)))
        .filter(|(slope, tangent)| !field.is_zero(slope) && !field.is_zero(tangent))
        .unzip();
    let mut inverses = flatten(field, &tangents);
    invert_all(field, &mut inverses).expect("no tangent is zero");
    Ok(elements(field, &inverses).zip(slopes).map(|(a, b)| field.add(&field.mul(&a, &b), &shift)).collect())
}

/// `base^C(i, 2)` for `i = 0, 1, ...`.
fn triangular_powers<F: Batch>(field: &F, base: F::Element) -> impl Iterator<Item = F::Element> {
    let next = move |(value, step): &(_, _)| Some((field.mul(value, step), field.mul(step, &base)));
    std::iter::successors(Some((field.one(), field.one())), next).map(|pair| pair.0)
}

/// The Taylor shift `g = f(x + s)` as a convolution, `k! g_k = sum (j! f_j) s^(j-k) / (j-k)!`, for a degree below `p`.
fn shifted<F: Batch>(ring: &Dense<F>, f: &Vec<u64>, shift: &F::Element) -> Vec<u64> {
    let (field, degree) = (&ring.0, ring.degree(f));
    let mut factorials = vec![field.one()];
    (1..=degree).for_each(|i| factorials.push(field.mul(&factorials[i - 1], &field.integer(&i.into()))));
    let (mut scaled, mut exponential) = (flatten(field, &factorials), powers(field, shift, degree + 1));
    let mut inverses = scaled.clone();
    invert_all(field, &mut inverses).expect("the factorials are units");
    field.mul_vector(&mut scaled, f);
    field.mul_vector(&mut exponential, &inverses);
    let reversed = Vec::from_iter(exponential.rchunks_exact(field.width()).flatten().copied());
    let mut result = ring.mul_slice(&scaled, &reversed, degree..2 * degree + 1);
    field.mul_vector(&mut result, &inverses);
    result
}
