//! Polynomials and fractions as values: the axioms over each kind of domain, and the cases that defeat a shortcut.

use std::{
    collections::HashSet,
    hash::{BuildHasher, RandomState},
};

use polyfac::{Domain, ElementKind, ErrorKind, Integer, Options, Polynomial, QuotientRing, Reader};
use rand::{Rng, SeedableRng, rngs::SmallRng};

const DOMAINS: [&str; 13] = [
    "Z",
    "Q",
    "GF(2)",
    "GF(65537)",
    "GF(9)",
    "GF(2^127 - 1)",
    "GF(4)[b]/(b^2 + b + a)",
    "Q[a]/(2a^3 - 5)",
    "Q(sqrt(2),i)",
    "Q(t)",
    "GF(3)(t)",
    "Q(t)[a]/(a^2 - t)",
    "Qbar",
];

fn read(over: &str, text: &str) -> Polynomial {
    Reader::new().over(&over.parse().unwrap()).read(text, &Options::new()).unwrap().polynomial
}

fn plain(text: &str) -> Polynomial {
    text.parse().unwrap()
}

/// A polynomial of three terms at most, which is not zero.
fn random(domain: &Domain, variables: &[Polynomial], source: &mut SmallRng) -> Polynomial {
    let atoms = Vec::from_iter(domain.symbols().map(|name| domain.symbol(name).unwrap()).chain(variables.to_vec()));
    loop {
        let mut f = &variables[0] + source.random_range(-2..=2) - &variables[0];
        for length in 1..=2 {
            let coefficient = Polynomial::from(source.random_range(-3..=3));
            f += (0..length).fold(coefficient, |term, _| term * &atoms[source.random_range(0..atoms.len())]);
        }
        if !f.is_zero() {
            return f;
        }
    }
}

#[track_caller]
fn assert_same(f: &Polynomial, g: &Polynomial) {
    let (state, options) = (RandomState::new(), Options::new());
    assert_eq!(f, g);
    assert_eq!(state.hash_one(f), state.hash_one(g), "{f:?} and {g:?}");
    if f.variables() == g.variables() && f.domain() == g.domain() {
        assert_eq!(f.cancel(&options).unwrap().to_string(), g.cancel(&options).unwrap().to_string());
    }
}

#[test]
fn fractions_form_a_field() {
    let (options, mut source) = (Options::new(), SmallRng::seed_from_u64(0));
    for spelling in DOMAINS {
        let domain: Domain = spelling.parse().unwrap();
        let is_slow = spelling.contains("(t)[");
        let variables = &domain.variables(["x", "y"]).unwrap()[..if is_slow { 1 } else { 2 }];
        for _ in 0..if is_slow { 3 } else { 12 } {
            // Shared factors, multiplied out, make the denominators split each other.
            let pool = [(); 4].map(|()| random(&domain, variables, &mut source));
            let mut pick = || &pool[source.random_range(0..4)];
            let [a, b, c] = [(); 3].map(|()| pick() / (pick() * pick()));
            assert_same(&(&a + &b), &(&b + &a));
            assert_same(&((&a + &b) + &c), &Polynomial::sum([&c, &b, &a], &options).unwrap());
            assert_same(&((&a * &b) * &c), &(&a * (&b * &c)));
            assert_same(&(&a * (&b + &c)), &(&a * &b + &a * &c));
            assert_same(&(&a - &b + &b), &a);
            assert_same(&(&a / &b * &b), &a);
            assert_same(&a.pow(-2, &options).unwrap(), &(1 / (&a * &a)));
            assert!((&a + -&a).is_zero() && a != &a + 1 && a != &a * &variables[0]);

            let sum = &a + &b;
            let [above, below] = sum.to_quotient(&options).unwrap();
            assert_eq!(above.gcd(&below, &options).unwrap().total_degree(), Some(0), "{sum:?}");
            let reader = Reader::new().over(sum.domain());
            assert_same(&reader.read(&format!("({a}) + ({b})"), &options).unwrap().polynomial, &sum);
            let slope = |f: &Polynomial| f.derivative("x", &options).unwrap();
            assert_same(&slope(&(&a * &b)), &(slope(&a) * &b + &a * slope(&b)));
            let at = |f: &Polynomial| f.substitute([("x", 1 / (&variables[0] + 1))], &options).unwrap();
            assert_same(&at(&sum), &(at(&a) + at(&b)));
        }
    }
}

#[test]
fn divisions_gcds_and_partial_fractions_give_their_input_back() {
    let (options, mut source) = (Options::new(), SmallRng::seed_from_u64(1));
    for spelling in DOMAINS {
        let domain: Domain = spelling.parse().unwrap();
        for round in 0..8 {
            let count = if spelling.contains("(t)[") && round > 1 { 1 } else { 1 + round % 2 };
            let variables = &domain.variables(["x", "y"]).unwrap()[..count];
            let [a, b, c] = [(); 3].map(|()| random(&domain, variables, &mut source));
            let (f, g) = (&a * &a * &b + &c, &b * &c);
            let [quotient, rest] = f.div_rem(&g, &options).unwrap();
            assert_eq!(&quotient * &g + &rest, f);
            assert!(rest.div_rem(&g, &options).unwrap()[0].is_zero());
            assert_eq!(f.pow_mod(3, &g, &options).unwrap(), (&f * &f * &f).div_rem(&g, &options).unwrap()[1]);
            assert_eq!(g.div_exact(&b, &options).unwrap(), c);

            let h = &a * &b;
            let [common, first, second] = g.cofactors(&h, &options).unwrap();
            assert_eq!([&common * first, &common * second], [g.clone(), h.clone()]);
            assert_eq!((g.lcm(&h, &options).unwrap() * &common / (&g * &h)).total_degree(), Some(0));
            let horner =
                f.coefficients_in("x", &options).unwrap().iter().rfold(0.into(), |sum, c| sum * &variables[0] + c);
            assert_eq!(f, horner);
            if count == 1 {
                let [monic, s, t] = g.bezout(&h, &options).unwrap();
                assert_eq!((s * &g + t * &h, monic.total_degree()), (monic.clone(), common.total_degree()));
                assert!(rest.degree("x") < g.degree("x"));
            }

            let value = &f / (&g * &b);
            let apart = value.apart_in("x", &options).unwrap();
            for part in &apart.fractions {
                assert!(part.numerator.degree("x") < part.factor.degree("x"), "{value:?}");
            }
            if apart.fractions.iter().all(|part| part.field.is_none()) {
                let reader = Reader::new().over(&if spelling == "Z" { Domain::rationals() } else { domain.clone() });
                assert_eq!(reader.read(&apart.to_string(), &options).unwrap().polynomial, value);
            }
        }
    }
    assert_eq!(read("Qbar", "sqrt(3)/(x^2 + 1)").apart(&options).unwrap().fractions.len(), 1);
    let several = read("Qbar", "sqrt(3) y/(x^2 + y^2)").apart(&options).unwrap();
    assert_eq!(several.to_string(), "sum(-1/2*sqrt(3)*a/(x - a*y), a^2 + 1 = 0)");
    let closed = read("Qbar", "1/(x^2 + 1)/x").apart(&options).unwrap();
    assert_eq!(closed.to_string(), "1/x + sum(-1/2/(x - a), a^2 + 1 = 0)");
}

#[test]
fn long_sums_of_fractions() {
    let sum =
        |over, count: i64, term: &dyn Fn(i64) -> String| read(over, &Vec::from_iter((1..=count).map(term)).join("+"));
    // More denominators than one coprime basis holds.
    assert_eq!(sum("Q", 700, &|i| format!("1/(x^2+{}x+{})", 2 * i + 1, i * i + i)), plain("700/(x + 1)/(x + 701)"));
    assert_eq!(sum("GF(601)", 601, &|i| format!("1/(x+{i})")), read("GF(601)", "-1/(x^601 - x)"));
    assert_eq!(sum("Z", 20_000, &|i| format!("1/x^{i}")), plain("(x^20000 - 1)/(x - 1)/x^20000"));
    assert_eq!(plain("1/(x+1)^(10^15) + x/(x+1)^(10^15)").to_string(), "1/(x + 1)^999999999999999");
    assert_eq!(read("GF(2)", "(x^4096 + 1)/(x + 1)^4097 + 1").to_string(), "x/(x + 1)");
}

#[test]
fn equality_and_hashing_go_by_value() {
    for (f, g) in [
        (plain("(x^2 - 1)^(10^15)"), plain("(x - 1)^(10^15) (x + 1)^(10^15)")),
        (plain("(2x + 2)^(10^15) (y + 1)^(10^15)"), plain("(x + 1)^(10^15) (2y + 2)^(10^15)")),
        (plain("(x - sqrt(2))(x + sqrt(2))"), plain("x^2 - 2")),
        (plain("sqrt(8) x"), plain("2 sqrt(2) x + sqrt(3) - sqrt(3)")),
        (read("Q[a]/(a^2 - 2)", "(x - a)(x + a)"), read("Q[b]/(b^2 - 3)", "x^2 - 2")),
        (read("GF(9)", "x + 1"), read("GF(3)(t)", "x + 1")),
        (read("Q(s,t)", "x/(s - 2t)"), read("Q(t,s)", "x/(s - 2t)")),
        (read("Q(s,t)", "x/t"), read("Q(t,u)", "x/t")),
        (plain("(2x + 2)/(2x + 4)") + read("GF(2)", "1"), read("GF(2)", "1/x")),
        (read("Q(t)[a]/(a^2 - t)", "(x^2 - t)/(x - a)"), read("Q(t)[a]/(a^2 - t)", "x + a")),
        (
            plain("(x - y)/(2y - 3x)"),
            Reader::new().variables(["y", "x"]).read("(y - x)/(3x - 2y)", &Options::new()).unwrap().polynomial,
        ),
    ] {
        let state = RandomState::new();
        assert!(f == g && state.hash_one(&f) == state.hash_one(&g), "{f:?} and {g:?}");
    }
    assert_ne!(plain("(2x + 2)^(10^15)"), plain("(2x + 4)^(10^15)"));
    assert_ne!(plain("(x + 1)^(10^15)"), plain("x^(10^15) + 1"));
    assert_ne!(plain("(x + 1)^(10^15)"), plain("(2x + 2)^(10^15)"));
    assert_ne!(read("GF(7)", "x"), plain("x"));
    assert_ne!(read("Q[a]/(a^2 - 2)", "a"), read("Q[a]/(a^2 - 3)", "a"));
    let (state, field) = (RandomState::new(), "GF(2)".parse().unwrap());
    let hashes =
        Polynomial::irreducibles(&field, "x", 10, &Options::new()).unwrap().map(|f| state.hash_one(f.unwrap()));
    assert_eq!(HashSet::<u64>::from_iter(hashes).len(), 99);
}

#[test]
fn bad_operands_are_errors_that_name_the_cause() {
    let (options, x) = (Options::new(), plain("x"));
    for (outcome, kind, word) in [
        (x.checked_div(&plain("x - x"), &options), ErrorKind::Invalid, "zero"),
        (plain("1/(x - 1)").evaluate([Polynomial::from(1)], &options), ErrorKind::Invalid, "zero"),
        (read("GF(7)", "x").checked_add(&plain("1/7"), &options), ErrorKind::Invalid, "zero"),
        (plain("x/y").evaluate([0, 0].map(Polynomial::from), &options), ErrorKind::Invalid, "zero"),
        (plain("(x - y)/(x + y)").evaluate([0, 0].map(Polynomial::from), &options), ErrorKind::Invalid, "zero"),
        (x.div_exact(&plain("x + 1"), &options), ErrorKind::Invalid, "not exact"),
        (read("GF(5)", "x").checked_mul(&read("GF(7)", "x"), &options), ErrorKind::Invalid, "GF(5) and GF(7)"),
        (read("GF(9)", "x").checked_mul(&plain("a"), &options), ErrorKind::Invalid, "generator"),
        (x.pow_mod(-1, &plain("x^2"), &options), ErrorKind::Invalid, "inverse"),
        (plain("x + 1").pow(1u64 << 50, &options), ErrorKind::Limit, "limit"),
        (plain("x^(10^15) + 1").evaluate([Polynomial::from(2)], &options), ErrorKind::Limit, "limit"),
        (plain("x^(10^18)").checked_mul(&x, &options), ErrorKind::Limit, "exponent"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(word), "{error}");
    }
}

#[test]
fn orders_and_lists_agree_with_counting() {
    let options = Options::new();
    for (spelling, degree, count, primitive) in [("GF(2)", 6, 9, 6), ("GF(9)", 2, 36, 16), ("GF(5)", 1, 5, 2)] {
        let all = Polynomial::irreducibles(&spelling.parse().unwrap(), "x", degree, &options).unwrap();
        let (all, x) = (Vec::from_iter(all.map(Result::unwrap)), read(spelling, "x"));
        assert_eq!((all.len(), all.iter().filter(|f| f.is_primitive(&options).unwrap()).count()), (count, primitive));
        for f in all.iter().filter(|f| **f != x).take(6).map(|f| f * f * (&x + 1)) {
            let least = (1..).find(|&e| x.pow_mod(e, &f, &options).unwrap() == read(spelling, "1"));
            assert_eq!(f.order(&options).unwrap(), Integer::from(least.unwrap()));
        }
    }
    // In ascending order, the first 2^32 candidates would all be squares.
    let some = Polynomial::irreducibles(&"GF(2^32)".parse().unwrap(), "x", 2, &options).unwrap().take(20);
    assert_eq!(HashSet::<Polynomial>::from_iter(some.map(Result::unwrap)).len(), 20);
}

#[test]
fn elements_of_a_quotient_ring_against_all_products() {
    let (options, x) = (Options::new(), read("GF(2)", "x"));
    for modulus in ["x^3 (x + 1)", "(x^2 + x + 1)^2", "x^2 (x + 1)^2", "x^3 + x + 1"].map(|text| read("GF(2)", text)) {
        let ring = QuotientRing::new(&modulus, &options).unwrap();
        let element = |bits: i64| (0..4).rfold(read("GF(2)", "0"), |sum, place| sum * &x + (bits >> place & 1));
        let all = Vec::from_iter((0..1 << ring.dimension()).map(element));
        let times = |a, b| ring.mul(a, b, &options).unwrap();
        let others = Vec::from_iter(all.iter().filter(|a| all.iter().all(|b| times(a, b) != all[1])));
        for a in &all {
            let is_product = others.iter().any(|b| others.iter().any(|c| times(b, c) == *a));
            let expected = match (others.contains(&a), is_product) {
                (false, _) => ElementKind::Unit,
                (_, false) => ElementKind::Irreducible,
                _ => ElementKind::Reducible,
            };
            assert_eq!(ring.classify(a, &options).unwrap(), expected, "{a} in {ring:?}");
            let factors = ring.factor(a, &options).unwrap();
            assert!(!others.contains(&factors.unit()));
            assert_eq!(ring.reduce(&read("GF(2)", &factors.to_string()), &options).unwrap(), *a);
        }
    }
}

#[test]
#[cfg(all(feature = "serde", feature = "num-bigint"))]
fn values_pass_to_other_crates_and_back() {
    for f in [read("GF(9)", "a*x/(y + 1)"), read("Qp(5, 7)", "x^2 + 1"), read("Q(t)", "x/t"), plain("sqrt(2) x")] {
        let back: Polynomial = serde_json::from_str(&serde_json::to_string(&f).unwrap()).unwrap();
        assert_eq!((back.domain(), back.variables(), &back), (f.domain(), f.variables(), &f));
    }
    assert_eq!(serde_json::to_string(&read("GF(7)", "x + 8")).unwrap(), r#"[["GF(7)",null],["x"],"x + 1"]"#);
    assert!(serde_json::from_str::<polyfac::Rational>(r#""1/0""#).is_err());
    let big = -num_bigint::BigInt::from(3).pow(100);
    assert_eq!(Integer::from(big.clone()).to_string(), big.to_string());
    assert_eq!(num_bigint::BigInt::from(Integer::from(big.clone())), big);
}
