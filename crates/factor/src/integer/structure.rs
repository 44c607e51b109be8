//! Special structure over Z: low degrees, cyclotomic factors, polynomials in `x^k` and in `x + 1/x`.
//!
//! Polynomials here are square-free and primitive, with a positive leading coefficient and a non-zero constant term.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    integer::primes::gcd_word,
    integer_poly::{self, IntPoly, make_primitive},
    poly::PolyRing,
    ring::Ring,
};

use super::{
    capelli::{Cover, Witnesses},
    cyclotomic,
    degree_set::DegreeSet,
    effort,
    image::{Choice, ModularImage},
    recombine,
};

/// The `g` and the largest `k` with `f = g(x^k)`.
pub(super) fn deflate(f: IntPoly) -> (IntPoly, usize) {
    let mut step = 0;
    for index in (1..f.len()).filter(|&index| !f[index].is_zero()) {
        step = gcd_word(step, index as u64);
        if step == 1 {
            break;
        }
    }
    if step <= 1 { (f, 1) } else { (f.into_iter().step_by(step as usize).collect(), step as usize) }
}

/// The irreducible factors of `f(x^step)`. Each factor of `f` is inflated by one prime at a time.
pub(super) fn factor_inflated(mut f: IntPoly, step: usize, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    if step == 1 && f.len() <= cx.tuning().pick(effort::PLAIN_DEGREE, 3) {
        return factor_plain(f, cx);
    }
    let orders = cyclotomic::strip(&mut f, cx)?;
    if !orders.is_empty() {
        explain!(cx, Integers, "cyclotomic":
            "Graeffe's method finds the cyclotomic factors of orders {orders}, which leaves {rest}.",
            orders = Value::list(orders.iter().copied()), rest = Value::dense(&f));
    }
    let mut factors = factor_reciprocal(f, cx)?;
    for prime in cyclotomic::primes_of(step) {
        factors = split_covers(factors, Cover::Power(prime), cx)?;
    }
    factors.extend(cyclotomic::inflated(&orders, step, cx)?);
    Ok(factors)
}

/// A palindrome of degree `2 m` is `x^m g(x + 1/x)`, and `g` is factored first.
fn factor_reciprocal(f: IntPoly, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    let half = f.len() / 2;
    let pays = (cx.tuning().pick(effort::PLAIN_DEGREE / 2, 2)..effort::RECIPROCAL_HALF_DEGREE).contains(&half);
    if !pays || f.len().is_multiple_of(2) || !f.iter().eq(f.iter().rev()) {
        return factor_plain(f, cx);
    }
    // Clenshaw's recurrence for `sum a_k (x^k + x^-k)` in `y = x + 1/x`.
    let (mut next, mut after): (IntPoly, IntPoly) = (Vec::new(), Vec::new());
    for (k, c) in f[half..].iter().enumerate().rev() {
        cx.check()?;
        let mut current: IntPoly = std::iter::once(c).chain(&next).cloned().collect();
        current.iter_mut().zip(&after).for_each(|(c, old)| *c -= old * if k == 0 { 2 } else { 1 });
        (next, after) = (current, next);
    }
    explain!(cx, Integers, "palindrome":
        "It is a palindrome. With $x$ for $x + 1/x$ it is {folded}, which is factored first.",
        folded = Value::dense(&next));
    let mut factors = Vec::new();
    if next[0].is_zero() {
        next.remove(0);
        factors.push([1, 0, 1].map(Integer::from).to_vec());
    }
    let (g, step) = deflate(next);
    factors.extend(split_covers(factor_inflated(g, step, cx)?, Cover::Reciprocal, cx)?);
    Ok(factors)
}

/// The irreducible factors of the cover of each irreducible in `bases`.
fn split_covers(bases: Vec<IntPoly>, cover: Cover, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    let size = bases.iter().map(Vec::len).sum::<usize>() * cover.degree();
    let serial = cx.serial();
    let threads = if size < effort::THREADED_DEGREE { &serial } else { cx };
    Ok(threads.map(bases, |base| split_cover(&base, cover, cx))?.into_iter().flatten().collect())
}

fn split_cover(base: &IntPoly, cover: Cover, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    let (f, degree) = (cover.apply(base, cx)?, base.len() - 1);
    explain!(cx, Integers, "inflation": "The factor {base} stands for {cover}, which may split further.",
        base = Value::dense(base), cover = Value::dense(&f));
    if f.len() == 3 {
        return factor_plain(f, cx);
    }
    let proved = |f: IntPoly| {
        explain!(cx, Integers, "irreducible": "A root modulo a prime shows by Capelli's criterion that it does not.");
        Ok(vec![f])
    };
    let mut witnesses = Witnesses::new(base, cover);
    if witnesses.search(effort::FIRST_WITNESS_PRIMES, cx)? {
        return proved(f);
    }
    match ModularImage::choose(&f, DegreeSet::multiples(degree, f.len() - 1), cx)? {
        Choice::Split(image) if witnesses.search(effort::witness_primes(degree, image.count()), cx)? => proved(f),
        choice => recombine::factor(f, choice, cx),
    }
}

/// The irreducible factors, with no use of structure.
fn factor_plain(f: IntPoly, cx: &Context) -> Result<Vec<IntPoly>, Interrupted> {
    match f.len() {
        ..=1 => Ok(Vec::new()),
        2 => Ok(vec![f]),
        3 => Ok(factor_quadratic(f, cx)),
        len => {
            let choice = ModularImage::choose(&f, DegreeSet::multiples(1, len - 1), cx)?;
            recombine::factor(f, choice, cx)
        }
    }
}

fn factor_quadratic(f: IntPoly, cx: &Context) -> Vec<IntPoly> {
    let integers = integer_poly::ring(cx.tuning());
    let mul = |a, b| integers.base().mul(a, b);
    let discriminant = mul(&f[1], &f[1]) - (mul(&f[0], &f[2]) << 2);
    let root = discriminant.floor_root(2);
    explain!(cx, Integers, "quadratic":
        "The quadratic {quadratic} splits exactly if its discriminant {discriminant} is a square.",
        quadratic = Value::dense(&f), discriminant = &discriminant);
    if mul(&root, &root) != discriminant {
        return vec![f];
    }
    let linear = |constant| {
        let mut factor = vec![constant, &f[2] << 1];
        make_primitive(&mut factor);
        factor
    };
    vec![linear(&f[1] + &root), linear(&f[1] - &root)]
}
