//! Van Hoeij's knapsack: a lattice finds which local factors belong together.
//!
//! The `i`-th trace, the sum of the `i`-th powers of the roots, is additive, and small for a true factor. So the upper
//! p-adic digits of the local traces cancel over each true factor, whose 0-1 vector is therefore short in a knapsack
//! lattice. Each round takes two more traces and drops the vectors that are proved too long, until only the true
//! factors are left. The dimension is the number of local factors, whatever the degree and the coefficients.

use polyfac_algebra::{Context, Integer, IntegerExt, Value, integer_poly::IntPoly};
use polyfac_factor::integer::steps::numbered;

use super::{with_rest, zassenhaus};
use crate::{
    Outcome,
    bounds::{exponent_above, root_bound},
    lattice::{self, Rows, dot},
    local::{Local, symmetric},
    require,
};

const MOST_DEGREE: f64 = 2_000.0;
const MOST_FACTORS: f64 = 130.0;
const PRIMES: usize = 5;
/// From this many local factors on, subsets of up to three are tried first. Fewer go straight to the lattice.
const MANY: usize = 15;
/// The traces of one round.
const TRACES: usize = 2;

pub fn factor(f: &[Integer], cx: &Context) -> Outcome<Vec<IntPoly>> {
    require("the degree", (f.len() - 1) as f64, MOST_DEGREE, "default")?;
    let (mut local, mut rest, mut factors) = (Local::choose(f, PRIMES, cx)?, f.to_vec(), Vec::new());
    if local.factors.len() == 1 {
        return Ok(with_rest(factors, rest, cx));
    }
    local.lift_past_factors(cx)?;
    if local.factors.len() >= MANY {
        let largest = if local.factors.len() as f64 > MOST_FACTORS { 1 } else { 3 };
        let left = zassenhaus::recombine(&local, largest, &mut rest, &mut factors, cx)?;
        require("the number of modular factors", left.len() as f64, MOST_FACTORS, "default")?;
        if left.len() < 2 * (largest + 1) {
            return Ok(with_rest(factors, rest, cx));
        } else if !factors.is_empty() {
            local = local.restrict(&rest, &left);
            local.lift_past_factors(&cx.quiet())?;
        }
    }
    factors.extend(knapsack(&rest, local, cx)?);
    Ok(factors)
}

fn knapsack(f: &IntPoly, mut local: Local, cx: &Context) -> Outcome<Vec<IntPoly>> {
    let (count, degree, lead) = (local.factors.len(), f.len() - 1, &f[f.len() - 1]);
    let mut basis: Rows = (0..count).map(|i| (0..count).map(|j| u8::from(i == j).into()).collect()).collect();
    // Times the leading coefficient, the roots are algebraic integers.
    let (radius, mut effort) = (root_bound(f) * lead, 0);
    for first in (1..=degree).step_by(TRACES).cycle() {
        cx.check()?;
        if let Some(factors) = solution(f, &local, &basis, cx)? {
            return Ok(factors);
        }
        // More digits are fed after a round without progress, and after each turn through all the traces.
        effort += usize::from(first == 1);
        let digits = exponent_above(local.prime(), &(Integer::ONE << (effort * (2 * basis.len() + 24))));
        let (bound, mut columns) = (|index| radius.pow(index) * degree, Vec::new());
        let highest = exponent_above(local.prime(), &(bound(first + TRACES - 1) << 1)) + digits;
        if highest > local.precision {
            local.lift(highest.max(local.precision * 3 / 2), cx)?;
        }
        for index in first..first + TRACES {
            let low = exponent_above(local.prime(), &(bound(index) << 1));
            let cut = |g| cut(trace(g, index, lead, &local.modulus), local.prime(), low, digits);
            let column = Vec::from_iter(local.factors.iter().map(cut));
            explain!(cx, Method, "traces":
                "Trace {index} of a true factor is below {bound}. Its digits from {low} to {high} are {digits} for \
                 the local factors.",
                index = index, bound = bound(index), low = Value::Power(local.prime().clone(), low),
                high = Value::Power(local.prime().clone(), low + digits), digits = Value::list(&column));
            columns.push(column);
        }
        if let Some(smaller) = narrow(&basis, &columns, &local.prime().pow(digits), cx)? {
            effort += usize::from(smaller.len() == basis.len());
            basis = smaller;
        }
    }
    unreachable!("the cycle does not end")
}

/// `lead^index` times the trace of a monic `g`, by Newton's identities.
fn trace(g: &IntPoly, index: usize, lead: &Integer, modulus: &Integer) -> Integer {
    let mut sums: Vec<Integer> = Vec::new();
    for i in 1..=index {
        let own = g.iter().rev().nth(i).map_or(Integer::ZERO, |c| c * i);
        let earlier: Integer = sums.iter().rev().zip(g.iter().rev().skip(1)).map(|(sum, c)| sum * c).sum();
        sums.push((-own - earlier).modulo(modulus));
    }
    lead.pow(index) * &sums[index - 1]
}

/// Van Hoeij's two-sided cut: `(value - value mod p^low) / p^low mod p^digits`, in symmetric residues.
fn cut(value: Integer, prime: &Integer, low: usize, digits: usize) -> Integer {
    let unit = prime.pow(low);
    symmetric(&((&value - symmetric(&value, &unit)) / unit), &prime.pow(digits))
}

/// A basis of a sublattice that keeps every true factor, unless the whole lattice already meets these columns.
fn narrow(basis: &Rows, columns: &Rows, modulus: &Integer, cx: &Context) -> Outcome<Option<Rows>> {
    let count = basis[0].len();
    let sums = |v: &Vec<Integer>| Vec::from_iter(columns.iter().map(|column| symmetric(&dot(v, column), modulus)));
    let is_met = |v: &Vec<Integer>| sums(v).iter().all(|sum| sum.magnitude() <= v.iter().map(Integer::magnitude).sum());
    if basis.iter().all(is_met) {
        explain!(cx, Method, "skip": "These traces are already small on the whole lattice, so they tell nothing.");
        return Ok(None);
    }
    // The weight `C` balances the two terms of `M^2 = C^2 n + s (n / 2)^2`.
    let weight = (TRACES * count / 4).isqrt() + 1;
    let bound = weight * weight * count + (TRACES * count * count).div_ceil(4);
    let mut rows: Rows = basis.iter().map(|v| v.iter().map(|c| c * weight).chain(sums(v)).collect()).collect();
    rows.extend((count..count + TRACES).map(|i| (0..count + TRACES).map(|j| modulus * u8::from(i == j)).collect()));
    explain!(cx, Method, "lattice": "With the weight {weight}, the knapsack lattice has the basis {basis}.",
        weight = weight, basis = lattice::shown(&rows));
    let reduced = lattice::reduce(rows, cx)?;
    let volumes = lattice::gram_determinants(&reduced, cx)?;
    let kept =
        volumes.windows(2).rposition(|pair| pair[1] <= &pair[0] * bound).expect("the whole is a true factor") + 1;
    let projected = reduced[..kept].iter().map(|row| row[..count].iter().map(|c| c / weight).collect());
    let smaller = lattice::reduce(projected.collect(), cx)?;
    explain!(cx, Method, "reduction":
        "After reduction, the last vectors go while their squared Gram-Schmidt lengths pass {bound}. Of {before} \
         dimensions, {after} remain: {basis}.",
        bound = bound, before = basis.len(), after = smaller.len(), basis = lattice::shown(&smaller));
    Ok(Some(smaller))
}

/// The factors, if the echelon form of `basis` has one 1 in each column and each of its rows gives a divisor.
fn solution(f: &IntPoly, local: &Local, basis: &Rows, cx: &Context) -> Outcome<Option<Vec<IntPoly>>> {
    let (all, mut classes) = (Vec::from_iter(0..local.factors.len()), Vec::<Vec<usize>>::new());
    for &i in &all {
        match classes.iter_mut().find(|class| basis.iter().all(|row| row[class[0]] == row[i])) {
            Some(class) => class.push(i),
            None => classes.push(vec![i]),
        }
    }
    if classes.len() > basis.len() {
        return Ok(None);
    }
    let mut factors = Vec::new();
    for class in &classes {
        let Some([factor, _]) = local.divisor(f, class, &all, cx)? else { return Ok(None) };
        factors.push(factor);
    }
    explain!(cx, Method, "factor":
        "The echelon form groups the local factors as {classes}. Their products {factors} divide, and are \
         irreducible.",
        classes = numbered(&classes), factors = Value::each_dense(&factors));
    Ok(Some(factors))
}
