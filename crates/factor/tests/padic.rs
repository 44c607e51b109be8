//! Products of polynomials known to be irreducible over Q_p come back, with every digit right at every precision.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Tuning,
    context::Random,
    integer::fraction,
    integer_poly::{self, IntPoly},
    poly::PolyRing,
};
use polyfac_factor::padic::{self, Factor};
use polyfac_galois::GaloisField;
use rand::Rng;

fn poly(coefficients: &[i64]) -> IntPoly {
    coefficients.iter().map(|&c| c.into()).collect()
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Factor>) -> IntPoly {
    let ring = integer_poly::ring(Context::default().tuning());
    factors.into_iter().fold(poly(&[1]), |f, g| ring.mul(&f, &ring.pow(&g.coefficients, g.multiplicity)))
}

/// The factors to fewer digits, in an order that is fit for comparing.
fn rounded(factors: &[Factor], p: &Integer, precision: usize) -> Vec<(IntPoly, [usize; 3])> {
    let round = |g: &Factor| {
        let (lead, lower) = g.coefficients.split_last().unwrap();
        let lower = lower.iter().map(|c| c.modulo(&p.pow(precision)));
        (lower.chain([lead.clone()]).collect(), [g.multiplicity, g.ramification, g.residue_degree])
    };
    let mut rounded: Vec<_> = factors.iter().map(round).collect();
    rounded.sort();
    rounded
}

/// `phi^e + p^h u`, for a `phi` that is irreducible modulo `p`, a unit `u`, and `h` prime to `e`. The first digits of
/// `phi` are often the same, so that the roots of different factors lie close together.
fn irreducible(p: &Integer, random: &mut Random, cx: &Context) -> Factor {
    let (ring, field) = (integer_poly::ring(cx.tuning()), GaloisField::new(p, &[], cx.tuning()));
    let (residue_degree, ramification) = (random.random_range(1..4), random.random_range(1..5));
    let mut phi = loop {
        let lower = (0..residue_degree).map(|_| Integer::from(random.random_range(0..5)).modulo(p));
        let phi: IntPoly = lower.chain([Integer::ONE]).collect();
        if field.is_irreducible(&phi, cx).unwrap() {
            break phi;
        }
    };
    phi[random.random_range(0..residue_degree)] -= p.pow(random.random_range(1..20));
    let mut coefficients = ring.pow(&phi, ramification);
    coefficients[0] += p.pow(1 + ramification * random.random_range(0..8)) * (p * random.random_range(-9..9) + 1);
    Factor { coefficients, multiplicity: 1 + usize::from(random.random_ratio(1, 8)), ramification, residue_degree }
}

#[test]
fn products_of_irreducibles_come_back() {
    let primes = [2.into(), 3.into(), 5.into(), 1009.into(), (Integer::ONE << 89) - 1];
    for (tuning, seed) in Tuning::all().zip(0..) {
        let cx = Context::new(seed).with_tuning(tuning);
        let mut random = cx.random();
        for p in primes.iter().cycle().take(40) {
            let mut factors: Vec<_> =
                (0..random.random_range(0..5)).map(|_| irreducible(p, &mut random, &cx)).collect();
            factors.sort_by_key(|g| g.coefficients.clone());
            factors.dedup_by_key(|g| g.coefficients.clone());
            if random.random_ratio(1, 3) {
                let coefficients = vec![p + 1, p.pow(4), p.pow(3)];
                factors.push(Factor { coefficients, multiplicity: 1, ramification: 2, residue_degree: 1 });
            }
            let (f, precision) = (product(&factors), random.random_range(1..60));
            let found = padic::factor(&f.iter().map(|c| c * -6).collect::<Vec<_>>(), p, precision, &cx).unwrap();
            assert_eq!(found.unit, (-6).into());
            assert_eq!(rounded(&found.factors, p, precision), rounded(&factors, p, precision), "{p} {f:?}");
        }
    }
}

/// Towers of keys, with residue fields that grow at several levels.
#[test]
fn more_precision_only_adds_digits() {
    for (tuning, seed) in Tuning::all().zip(0..) {
        let (cx, ring) = (Context::new(seed).with_tuning(tuning), integer_poly::ring(tuning));
        let mut random = cx.random();
        for p in [2, 3, 5].repeat(12).into_iter().map(Integer::from) {
            let (mut f, mut depth) = (poly(&[random.random_range(0..3), random.random_range(0..2), 1]), 1);
            for _ in 0..random.random_range(1..4) {
                let power = random.random_range(2..4);
                (f, depth) = (ring.pow(&f, power), power * (depth + random.random_range(0..3)));
                f[random.random_range(0..2)] += p.pow(depth) * random.random_range(1..5);
            }
            let precision = random.random_range(1..40);
            let [short, long] =
                [precision, 2 * precision].map(|digits| padic::factor(&f, &p, digits, &cx).unwrap().factors);
            assert_eq!(rounded(&short, &p, precision), rounded(&long, &p, precision));
            assert!(ring.sub(&product(&long), &f).iter().all(|c| (c % p.pow(2 * precision)).is_zero()), "{p} {f:?}");
        }
    }
}

#[test]
fn the_count_does_not_depend_on_the_precision() {
    let quartic = poly(&[3, -18, -17, -4, 1]);
    let square_less = |p: i64, power| vec![-Integer::from(p).pow(power), Integer::ZERO, Integer::ONE];
    let cases = [
        (5, poly(&[1, 0, 1]), 2),
        (7, quartic.clone(), 3),
        (2, quartic.clone(), 2),
        (3, quartic, 2),
        (2, poly(&[-17, 0, 1]), 2),
        (2, poly(&[-5, 0, 1]), 1),
        (3, poly(&[3, 3, 0, 0, 0, 0, 0, 0, 0, 1]), 1),
        (2, poly(&[&[-1][..], &[0; 15], &[1]].concat()), 5),
        (5, vec![Integer::from(5).pow(40) + 1, -Integer::from(5).pow(40) - 2, Integer::ONE], 2),
        (5, square_less(5, 41), 1),
        (3, poly(&[3, 1, 1, 9]), 3),
        (2, poly(&[32, 0, 0, 2, 0, 0, 1]), 2),
        (3, poly(&[1, -2, 1]), 2),
        (3, square_less(3, 20), 2),
        (3, square_less(3, 21), 1),
        (2, poly(&[4, 8, 1]), 1),
        (3, poly(&[-26, 2, 1]), 1),
        (2, poly(&[-2, 3, 0, 1]), 2),
    ];
    for (p, f, count) in cases {
        for precision in [1, 2, 3, 10, 20] {
            let found = padic::factor(&f, &p.into(), precision, &Context::default()).unwrap();
            assert_eq!(found.factors.iter().map(|g| g.multiplicity).sum::<usize>(), count, "{p} {f:?}");
        }
    }
}

#[test]
fn roots_may_have_poles() {
    let (cx, ring) = (Context::default(), integer_poly::ring(Context::default().tuning()));
    let factors =
        [poly(&[0, 1]), poly(&[1, 0, 1]), poly(&[1, 0, 1]), poly(&[1, 25]), poly(&[-5, 0, 1]), poly(&[2, 0, 1])];
    let f = ring.product(&Vec::from_iter(&factors));
    let wanted = [(0, 1, 1), (57, 1, 2), (68, 1, 2), (3124, 25, 1)];
    let wanted =
        wanted.map(|(above, below, multiplicity)| (fraction(above.into(), below.into()).unwrap(), multiplicity));
    assert_eq!(padic::roots(&f, &5.into(), 3, &cx).unwrap(), wanted);
    assert_eq!(padic::factor(&f, &5.into(), usize::MAX, &cx), Err(Interrupted::TooLarge));
}
