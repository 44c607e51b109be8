//! Decompositions and quotient rings.

use std::collections::BTreeSet;

use polyfac::{Domain, Inversion, Options, Polynomial, QuotientRing, Reader};
use polyfac_algebra::{Context, context::Random};
use rand::Rng;

fn read(text: &str, domain: &Domain) -> Polynomial {
    Reader::new().over(domain).read(text, &Options::new()).unwrap().polynomial.expand(&Options::new()).unwrap()
}

fn composed(parts: &[impl ToString], domain: &Domain) -> String {
    let substitute =
        |inner: String, outer: String| read(&outer.replace('x', &format!("({inner})")), domain).to_string();
    parts.iter().rev().map(ToString::to_string).fold("x".into(), substitute)
}

fn monic(degree: usize, domain: &Domain, random: &mut Random) -> String {
    let generator = domain.symbols().next().unwrap_or("1");
    let term =
        |power| format!(" + ({} + {}*{generator})*x^{power}", random.random_range(-3..4), random.random_range(0..3));
    format!("(x^{degree}{})", (0..degree).map(term).collect::<String>())
}

#[test]
fn compositions_come_apart() {
    let random = &mut Context::new(1).random();
    for name in ["Q", "Q(i)", "GF(7)", "GF(2^61-1)", "GF(2)", "GF(3)", "GF(4)", "GF(9)"] {
        let domain: Domain = name.parse().unwrap();
        let is_tame = !matches!(domain.characteristic().to_i64(), Some(2 | 3));
        for _ in 0..10 {
            let parts = Vec::from_iter(
                (0..random.random_range(1..4)).map(|_| monic([2, 3, 5][random.random_range(0..3)], &domain, random)),
            );
            let f = read(&format!("5*({})", composed(&parts, &domain)), &domain);
            let found = f.decompose(&Options::new()).unwrap();
            assert_eq!(composed(&found, &domain), f.to_string());
            // By Ritt's theorem the length of a tame chain is fixed.
            assert!(if is_tame { found.len() == parts.len() } else { (found.len() > 1) == (parts.len() > 1) }, "{f:?}");
        }
    }
}

#[test]
fn wild_decompositions_agree_with_brute_force() {
    for (name, elements, degree) in
        [("GF(2)", &["0", "1"][..], 8), ("GF(3)", &["0", "1", "2"], 6), ("GF(4)", &["0", "1", "a", "a+1"], 4)]
    {
        let domain: Domain = name.parse().unwrap();
        let all = |degree: usize| {
            let grow = |sums: Vec<String>, power| {
                sums.iter().flat_map(|sum| elements.iter().map(move |c| format!("{sum} + ({c})*x^{power}"))).collect()
            };
            (1..degree).fold(vec![format!("x^{degree}")], grow)
        };
        let mut decomposable = BTreeSet::new();
        for inner in (2..degree).filter(|inner| degree % inner == 0) {
            for h in all(inner) {
                decomposable.extend(all(degree / inner).iter().map(|g| composed(&[g, &h], &domain)));
            }
        }
        for f in all(degree).iter().map(|f| read(f, &domain)) {
            let found = f.decompose(&Options::new()).unwrap();
            assert_eq!(
                (found.len() > 1, composed(&found, &domain)),
                (decomposable.contains(&f.to_string()), f.to_string())
            );
        }
    }
}

#[test]
fn idempotents_and_inverses_are_what_they_claim() {
    let (random, options) = (&mut Context::new(2).random(), &Options::new());
    for name in ["Q", "Q[a]/(2a^3-5)", "Q(i,sqrt(2))", "GF(2)", "GF(9)", "GF(2^127-1)"] {
        let domain: Domain = name.parse().unwrap();
        for _ in 0..6 {
            let [p, q, r] = [(); 3].map(|()| monic(random.random_range(1..4), &domain, random));
            let ring = QuotientRing::new(&read(&format!("{p}^2*{q}*{r}"), &domain), options).unwrap();
            let product =
                |ring: &QuotientRing, a: &Polynomial, b: &Polynomial| ring.mul(a, b, options).unwrap().to_string();
            let (parts, mut sum) = (ring.components(options).unwrap(), read("0", &domain));
            for part in &parts {
                let power = read(&format!("({})^{}", part.factor, part.multiplicity), &domain);
                assert_eq!(product(&ring, &part.idempotent, &part.idempotent), part.idempotent.to_string());
                assert_eq!(product(&ring, &part.idempotent, &power), "0");
                sum = ring.add(&sum, &part.idempotent, options).unwrap();
            }
            assert_eq!(
                (sum.to_string(), parts.iter().map(|part| part.dimension).sum()),
                ("1".into(), ring.dimension())
            );

            let element = read(&format!("{p}*{}", monic(2, &domain, random)), &domain);
            let power = read(&format!("({element})^{}", ring.dimension()), &domain);
            match ring.invert(&element, options).unwrap() {
                Inversion::Inverse(_) => panic!("{element} is a zero divisor {ring:?}"),
                Inversion::Nilpotent => assert_eq!(ring.reduce(&power, options).unwrap().to_string(), "0"),
                Inversion::Split { nilpotent, unit } => {
                    let whole = read(&format!("({})*({})", nilpotent.modulus(), unit.modulus()), &domain);
                    assert_eq!(whole.to_string(), ring.modulus().to_string());
                    assert_eq!(nilpotent.reduce(&power, options).unwrap().to_string(), "0");
                    let Inversion::Inverse(inverse) = unit.invert(&element, options).unwrap() else {
                        panic!("{unit:?}")
                    };
                    assert_eq!(product(&unit, &inverse, &element), "1");
                }
            }
        }
    }
}

#[test]
fn a_variable_inside_and_outside_a_bracket_is_one_square_free_part() {
    for (text, expected) in
        [("x*(x*y + x)", "(y + 1)*x^2"), ("x*(x^2 + I*x)", "(x + I)*x^2"), ("(x^3 + x)/x^2", "(x^2 + 1)/x")]
    {
        let parts = text.parse::<polyfac::Polynomial>().unwrap().squarefree(&polyfac::Options::new()).unwrap();
        assert_eq!(parts.to_string(), expected);
    }
}

#[test]
fn a_gcd_over_a_complete_field_is_monic() {
    for domain in ["R", "C", "Qp(3)"] {
        let (reader, options) = (polyfac::Reader::new().over(&domain.parse().unwrap()), polyfac::Options::new());
        let [f, g] = ["4x^2 + 6x", "8x + 12"].map(|text| reader.read(text, &options).unwrap().polynomial);
        assert_eq!(f.gcd(&g, &options).unwrap().to_string(), "x + 3/2");
    }
}
