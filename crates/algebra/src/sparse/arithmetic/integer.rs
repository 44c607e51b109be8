//! The choice of method over Z.

use super::{
    Division, Plain,
    accumulator::{Limbs, OneWord, TwoDigits},
    dense::{Frame, Method, Prices, Route, grid_product, plan_product, plan_quotient},
    division::Stop,
    product::product as by_terms,
    settled,
};
use crate::{
    Context, Integer, IntegerExt, Interrupted,
    interpolation::grid::Grid,
    ring::{Integers, Ring, height},
    sparse::{
        Sparse,
        residues::{MARGIN_BITS, PRIME_BITS, Remainders, prime_fields, reduce},
    },
};

type Poly = Sparse<Integer>;

/// The bits that a sum of `terms` numbers has beyond the longest of them.
fn carry_bits(terms: usize) -> usize {
    terms.ilog2() as usize + 1
}

fn two_digits(terms: usize) -> TwoDigits {
    TwoDigits { bits: (124 - carry_bits(terms)) / 2 }
}

/// Whether factors of this many bits are multiplied faster by the big-integer library than in place.
fn are_long(ring: &Integers, bits: usize) -> bool {
    bits > 64 * ring.0.schoolbook_limbs()
}

/// Estimates for factors with coefficients of so many bits. The three prices of a pair are those of [`OneWord`],
/// [`TwoDigits`] and [`Limbs`].
fn prices(ring: &Integers, a: usize, b: usize) -> Prices {
    let ([short, long], bits) = ([a.min(b), a.max(b)].map(|bits| bits.div_ceil(64) as f64), (a + b + 16) as f64);
    let pair = match a.max(b) {
        ..=60 => 4.0,
        61..=112 => 8.0,
        _ => 25.0 + 2.0 * long * short.min(ring.0.schoolbook_limbs() as f64),
    };
    let (primes, point) = ((bits / PRIME_BITS as f64).ceil(), ring.0.word_rates(49).point);
    let entry = primes * (1.5 + primes / 16.0);
    Prices { pair, place: 60.0 + point * bits / 12.0, entry, bytes: 8.0 + bits / 8.0, points: f64::INFINITY }
}

/// A product whose coefficients have at most `bits` bits, from a grid modulo each prime.
fn product_on_grids(
    ring: &Integers,
    [f, g]: [&Poly; 2],
    bits: usize,
    frame: &Frame,
    total_degree: u64,
    cx: &Context,
) -> Result<Poly, Interrupted> {
    let (mut known, mut grid) = (Remainders::new(f.variables()), None::<Grid<_>>);
    for field in prime_fields(ring.0) {
        if known.modulus.bits() > bits + 1 {
            break;
        }
        let (left, right) = (reduce(f, &field), (!std::ptr::eq(f, g)).then(|| reduce(g, &field)));
        grid = match grid {
            Some(grid) => grid.moved(&field, cx),
            None => frame.grid(&field, total_degree, cx)?,
        };
        if let Some(grid) = &grid {
            known.add(&field, &grid_product(&field, grid, &left, right.as_ref().unwrap_or(&left), cx)?, ring);
        }
    }
    Ok(known.value)
}

pub fn product(ring: &Integers, f: &Poly, g: &Poly, cx: &Context) -> Result<Poly, Interrupted> {
    let ([a, b], terms) = ([f, g].map(|f| height(&f.coefficients)), f.len().min(g.len()));
    let bits = a + b + carry_bits(terms);
    match plan_product(f, g, || prices(ring, a, b), cx) {
        Method::Terms => {}
        Method::Kronecker(frame) => return cx.check().map(|()| frame.kronecker_product(ring, f, g)),
        Method::Grid(frame, total_degree) => return product_on_grids(ring, [f, g], bits, &frame, total_degree, cx),
    }
    if a.max(b) <= 63 && bits <= 127 {
        by_terms(&OneWord { bits: 63 }, f, g, cx)
    } else if a.max(b) <= 2 * two_digits(terms).bits {
        by_terms(&two_digits(terms), f, g, cx)
    } else if are_long(ring, a.min(b)) {
        by_terms(&Plain(ring), f, g, cx)
    } else {
        by_terms(&Limbs { bits }, f, g, cx)
    }
}

pub fn quotient(ring: &Integers, task: &Division<Integer>, cx: &Context) -> Result<Option<Poly>, Interrupted> {
    let (f, g) = (task.dividend, task.divisor);
    let heights @ [a, b] = [f, g].map(|f| height(&f.coefficients));
    match plan_quotient(task, || prices(ring, a.saturating_sub(b), b), cx) {
        Route::Terms => {}
        Route::Leading => {
            let candidate = divide_by_terms(ring, &task.unproved(), heights, cx)?;
            return candidate.map_or(Ok(None), |candidate| task.confirm(ring, candidate, cx));
        }
        Route::Kronecker(frame) => {
            // The primes cover only the height of the dividend. A quotient of greater height is left to division by
            // terms.
            let mut known = Remainders::new(f.variables());
            for field in prime_fields(ring.0).filter(|field| field.integer(&g.coefficients[0]) != 0) {
                cx.check()?;
                let image = frame.kronecker_candidate(&field, &reduce(f, &field), &reduce(g, &field));
                let Some(image) = image else { return Ok(None) };
                known.add(&field, &image, ring);
                if known.seems_complete() || known.modulus.bits() > a + MARGIN_BITS {
                    break;
                }
            }
            if let Some(quotient) = task.confirm(ring, known.value, cx)? {
                return Ok(Some(quotient));
            }
        }
    }
    divide_by_terms(ring, task, heights, cx)
}

/// Tries ever wider accumulators, given the heights of the dividend and of the divisor.
fn divide_by_terms(
    ring: &Integers,
    task: &Division<Integer>,
    [a, b]: [usize; 2],
    cx: &Context,
) -> Result<Option<Poly>, Interrupted> {
    let terms = task.divisor.len();
    let mut outcome = Err(Stop::Overflow);
    if a <= 126 && b <= 63 && a <= b + 64 {
        outcome = task.run(&OneWord { bits: (126 - b - carry_bits(terms)).min(63) }, ring, cx);
    }
    if matches!(outcome, Err(Stop::Overflow)) && a <= b + 128 && a <= 2 * two_digits(terms).bits + 124 {
        outcome = task.run(&two_digits(terms), ring, cx);
    }
    let (long, mut bits) = (are_long(ring, b.min(a.saturating_sub(b))), a.max(b) + 64);
    if matches!(outcome, Err(Stop::Overflow)) && !long {
        outcome = task.run(&Limbs { bits }, ring, cx);
    }
    if matches!(outcome, Err(Stop::Overflow)) {
        // Growing coefficients usually mean an inexact division, which a division modulo a prime shows at far less
        // cost.
        let field = prime_fields(ring.0).find(|field| field.integer(&task.divisor.coefficients[0]) != 0);
        let field = field.expect("the list is endless");
        if reduce(task.dividend, &field).exact_quotient(&reduce(task.divisor, &field), &field, cx)?.is_none() {
            return Ok(None);
        }
    }
    while matches!(outcome, Err(Stop::Overflow)) {
        bits *= 4;
        outcome = if long { task.run(&Plain(ring), ring, cx) } else { task.run(&Limbs { bits }, ring, cx) };
    }
    settled(outcome)
}
