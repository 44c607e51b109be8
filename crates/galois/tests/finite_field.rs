//! Products of known irreducibles over each kind of finite field come back, on every back end and thread count.

use std::collections::BTreeMap;

use polyfac_algebra::{
    Context, Integer, IntegerExt, Tuning,
    context::Workers,
    ring::{FiniteField, Ring},
};
use polyfac_galois::GaloisField;
use rand::Rng;

type Poly = Vec<Integer>;

fn fields(tuning: Tuning) -> Vec<GaloisField> {
    let mersenne = |bits: usize| (Integer::ONE << bits) - Integer::ONE;
    let sparse = |terms: &[usize]| (0..=terms[0]).map(|i| Integer::from(u8::from(terms.contains(&i)))).collect();
    let words = [2, 3, 7, 251, 65537, 2_097_169, 4_294_967_311, (1 << 60) - 93, 0xffff_ffff_0000_0001, u64::MAX - 58];
    let primes = words.map(Integer::from).into_iter().chain([mersenne(127), mersenne(521)]).map(|p| (p, vec![]));
    let extensions: [(Integer, Poly); 7] = [
        (2.into(), sparse(&[2, 1, 0])),
        (2.into(), sparse(&[8, 4, 3, 1, 0])),
        (2.into(), sparse(&[33, 10, 0])),
        (2.into(), sparse(&[65, 18, 0])),
        (3.into(), [1, 2, 0, 0, 0, 1].map(Integer::from).to_vec()),
        (mersenne(31), sparse(&[2, 0])),
        (mersenne(89), sparse(&[2, 0])),
    ];
    primes.chain(extensions).map(|(p, modulus)| GaloisField::new(&p, &modulus, tuning)).collect()
}

fn flat(elements: impl IntoIterator<Item = <GaloisField as Ring>::Element>) -> Poly {
    elements.into_iter().flatten().collect()
}

/// Ben-Or's test in its plainest form, on nothing but the field's own operations: the twin of the search by degrees.
fn plainly_irreducible(field: &GaloisField, f: &Poly) -> bool {
    type Elements = Vec<<GaloisField as Ring>::Element>;
    let remainder = |mut a: Elements, b: &Elements| {
        let inverse = field.inverse(&b[b.len() - 1]).unwrap();
        while a.len() >= b.len() || a.last().is_some_and(|c| field.is_zero(c)) {
            let top = field.mul(&a.pop().unwrap(), &inverse);
            a.iter_mut().rev().zip(b.iter().rev().skip(1)).for_each(|(a, b)| *a = field.sub(a, &field.mul(&top, b)));
        }
        a
    };
    let f: Elements = f.chunks(field.degree()).map(|c| field.element(c)).collect();
    let mul = |a: &Elements, b: &Elements| {
        let mut product = vec![field.zero(); a.len() + b.len()];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            product[i + j] = field.add(&product[i + j], &field.mul(&a[i], &b[j]));
        }
        remainder(product, &f)
    };
    let (order, mut power) = (field.order(), vec![field.zero(), field.one()]);
    (0..(f.len() - 1) / 2).all(|_| {
        power = (0..order.bits() - 1).rev().fold(power.clone(), |result, bit| {
            let square = mul(&result, &result);
            if order.test_bit(bit) { mul(&square, &power) } else { square }
        });
        let mut difference = power.clone();
        difference.resize(f.len(), field.zero());
        difference[1] = field.sub(&difference[1], &field.one());
        let (mut a, mut b) = (f.clone(), remainder(difference, &f));
        while !b.is_empty() {
            (b, a) = (remainder(a, &b), b);
        }
        a.len() == 1
    })
}

fn random_monic(field: &GaloisField, degree: usize, cx: &Context) -> Poly {
    flat((0..degree).map(|_| field.random(&mut cx.random())).chain([field.one()]))
}

fn product<'a>(field: &GaloisField, factors: impl Iterator<Item = (&'a Poly, &'a usize)>, cx: &Context) -> Poly {
    let all = factors.flat_map(|(f, &multiplicity)| std::iter::repeat_n(f, multiplicity));
    all.fold(flat([field.one()]), |product, f| field.mul_polynomials(&product, f, cx).unwrap())
}

fn factors(field: &GaloisField, f: &Poly, max_degree: Option<usize>, cx: &Context) -> BTreeMap<Poly, usize> {
    let factors = field.factor(f, max_degree, cx).unwrap().factors;
    factors.into_iter().map(|factor| (factor.coefficients, factor.multiplicity)).collect()
}

/// Runs `check` on field number `index` for every tuning, on one thread and on two.
fn everywhere(index: usize, check: impl Fn(&GaloisField, &Context)) {
    let workers = Workers::new(2);
    for (round, tuning) in Tuning::all().enumerate() {
        let workers = (round % 3 == 1).then_some(&*workers);
        check(&fields(tuning)[index], &Context::new(round as u64).with_tuning(tuning).with_workers(workers));
    }
}

#[test]
fn irreducibility_agrees_with_the_plain_test() {
    let cx = Context::new(1);
    for (index, field) in fields(cx.tuning()).iter().enumerate() {
        let most = [40, 12, 4][field.order().bits().div_ceil(9).min(3) - 1];
        let cases: Vec<_> = (0..16).map(|i| random_monic(field, 2 + i * 5 % (most - 1), &cx)).collect();
        let expected: Vec<_> = cases.iter().map(|f| plainly_irreducible(field, f)).collect();
        everywhere(index, |field, cx| {
            assert_eq!(cases.iter().map(|f| field.is_irreducible(f, cx).unwrap()).collect::<Vec<_>>(), expected);
        });
    }
}

#[test]
fn products_of_irreducibles_come_back() {
    let cx = Context::new(2);
    for (index, field) in fields(cx.tuning()).iter().enumerate() {
        let (k, mut random) = (field.degree(), cx.random());
        let (rounds, most) = [(24, 70), (12, 30), (4, 7)]
            [usize::from(field.order() > 300.into()) + usize::from(field.order().bits() > 64 || k > 8)];
        for round in 0..rounds {
            let mut expected = BTreeMap::new();
            let shared = random.random_range(1..=most / 2);
            for _ in 0..random.random_range(1..=7) {
                let degree = [1, 2, shared, shared, random.random_range(1..=most)][random.random_range(0..5)];
                let mut candidates = std::iter::repeat_with(|| random_monic(field, degree, &cx));
                let f = candidates.find(|f| field.is_irreducible(f, &cx).unwrap()).unwrap();
                *expected.entry(f).or_insert(0) += if round % 4 == 3 { random.random_range(1..=9) } else { 1 };
            }
            let f = product(field, expected.iter(), &cx);
            let small = |most: usize, factors: &BTreeMap<Poly, usize>| -> BTreeMap<Poly, usize> {
                factors.clone().into_iter().filter(|(f, _)| f.len() <= k * (most + 1)).collect()
            };
            everywhere(index, |field, cx| {
                assert_eq!(factors(field, &f, None, cx), expected, "{field:?}");
                assert_eq!(field.is_irreducible(&f, cx).unwrap(), expected.values().sum::<usize>() == 1);
                let partial = factors(field, &f, Some(shared), cx);
                assert_eq!(
                    (small(shared, &partial), product(field, partial.iter(), cx)),
                    (small(shared, &expected), f.clone())
                );
                let linear =
                    |(root, times): (Poly, usize)| (flat([field.neg(&field.element(&root)), field.one()]), times);
                assert_eq!(
                    field.roots(&f, cx).unwrap().into_iter().map(linear).collect::<BTreeMap<_, _>>(),
                    small(1, &expected)
                );
            });
        }
    }
}

/// The shortcuts for binomials and trinomials agree with the general method, which sees them times a dense factor.
#[test]
fn sparse_polynomials_agree_with_their_dense_multiples() {
    let cx = Context::new(3);
    for (index, field) in fields(cx.tuning()).iter().enumerate().filter(|(_, field)| field.order().bits() <= 32) {
        for (n, middle) in [(5, 0), (12, 0), (49, 0), (60, 0), (63, 0), (73, 0), (127, 1), (70, 9), (89, 38)] {
            let mut f = vec![field.zero(); n + 1];
            (f[0], f[n]) = (field.one(), field.one());
            f[middle] = if n % 3 == 0 { field.random(&mut cx.random()) } else { field.one() };
            let (f, extra) = (flat(f), random_monic(field, 9, &cx));
            let mut expected = factors(field, &field.mul_polynomials(&f, &extra, &cx).unwrap(), None, &cx);
            factors(field, &extra, None, &cx).iter().for_each(|(g, times)| *expected.get_mut(g).unwrap() -= times);
            expected.retain(|_, times| *times > 0);
            everywhere(index, |field, cx| assert_eq!(factors(field, &f, None, cx), expected, "{field:?} {n}"));
        }
    }
}

/// Large enough for the measured thresholds to reach the half-gcd and every two-part shape.
#[test]
fn large_random_polynomials_multiply_back() {
    let cx = Context::new(4);
    for (index, degree) in [(0, 2500), (1, 1700), (4, 1100), (7, 850), (10, 150), (13, 200), (16, 130)] {
        let field = &fields(cx.tuning())[index];
        let f = random_monic(field, degree, &cx);
        let expected = factors(field, &f, None, &cx);
        assert_eq!(product(field, expected.iter(), &cx), f);
        assert!(expected.keys().all(|factor| field.is_irreducible(factor, &cx).unwrap()));
        everywhere(index, |field, cx| assert_eq!(factors(field, &f, None, cx), expected));
    }
}
