//! Black boxes against their expansions.

use std::{
    convert::Infallible,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::Duration,
};

use polyfac::{BlackBox, Cancellation, Domain, Error, ErrorKind, Limit, Options, Polynomial, Reader};
use rand::{Rng, SeedableRng, rngs::SmallRng};

const VARIABLES: [&str; 4] = ["w", "x", "y", "z"];
const DOMAINS: [&str; 11] = [
    "Z",
    "Q",
    "GF(2)",
    "GF(3)",
    "GF(4)",
    "GF(49)",
    "GF(32003)",
    "GF(2^31 - 1)",
    "GF(2^64 - 59)",
    "GF(2^127 - 1)",
    "GF(2^70)",
];

fn read(text: &str, domain: &Domain) -> Polynomial {
    let reader = Reader::new().over(domain).variables(VARIABLES).keep_variables();
    reader.read(text, &Options::new()).unwrap().polynomial
}

fn circuit(body: &str, domain: Option<&Domain>) -> Result<BlackBox, Error> {
    BlackBox::from_circuit(&format!("polyfac circuit 1\nvariables w x y z\n{body}"), domain, &Options::new())
}

fn determinant(order: usize, entry: impl Fn(usize, usize) -> String) -> BlackBox {
    let rows = (0..order).map(|i| Vec::from_iter((0..order).map(|j| entry(i, j).parse::<Polynomial>().unwrap())));
    BlackBox::from_determinant(rows, &Options::new()).unwrap()
}

fn degree(f: &Polynomial) -> usize {
    let total = |exponents: &[u64]| exponents[..f.variables().len()].iter().sum::<u64>() as usize;
    f.terms().unwrap().iter().map(|term| total(&term.1)).max().unwrap()
}

/// The terms, the factors and the pattern are those of `text`.
fn compare(black_box: &BlackBox, text: &str, options: &Options) {
    let f = read(text, black_box.domain()).expand(options).unwrap();
    let (expected, case) = (f.factor().unwrap(), format!("{text} over {}", f.domain()));
    assert_eq!(black_box.interpolate(options).expect(&case).to_string(), f.to_string(), "{case}");
    let answer = black_box.factor_with(options).expect(&case);
    assert_eq!(answer.to_string(), expected.to_string(), "{case}");
    assert_eq!((answer.error_bits(), expected.error_bits()), (Some(64), None));
    let mut shape = Vec::from_iter(expected.into_iter().map(|(f, multiplicity)| (degree(f), multiplicity as usize)));
    shape.sort_unstable();
    let pattern = black_box.pattern(options).expect(&case);
    assert_eq!((pattern.factors, pattern.is_zero), (shape, f.to_string() == "0"), "{case}");
}

fn random_sum(domain: &Domain, terms: usize, degree: usize, random: &mut SmallRng) -> String {
    let term = |_| {
        let mut term = format!("({})", random.random_range(-20..20));
        if *domain == Domain::rationals() {
            term += &format!("/{}", random.random_range(1..9));
        } else if domain.generator().is_some() {
            term += &format!("*a^{}", random.random_range(0..90));
        }
        (0..random.random_range(0..=degree)).fold(term, |term, _| term + "*" + VARIABLES[random.random_range(0..4)])
    };
    format!("({})", Vec::from_iter((0..terms).map(term)).join(" + "))
}

#[test]
fn random_products_come_back() {
    for (domain, seed) in DOMAINS.iter().flat_map(|domain| (0..4).map(move |seed| (domain, seed))) {
        let (domain, mut random) = (domain.parse().unwrap(), SmallRng::seed_from_u64(seed + 10 * domain.len() as u64));
        let powers = [(5, 3, 1), (3, 2, 1 + seed % 2), (3, 1, 1 + seed / 2)];
        let powers =
            powers.map(|(terms, degree, m)| format!("{}^{m}", random_sum(&domain, terms, degree, &mut random)));
        let text = powers.join("*");
        let options = Options::new().seed(seed).threads(1 + seed as usize % 3);
        compare(&circuit(&format!("return {text}"), Some(&domain)).unwrap(), &text, &options);
    }
}

/// Demands the factors of `text`, and tells whether stages found them, with no other interpolation.
fn compare_by_stages(text: &str, domain: &Domain, seed: u64) -> bool {
    let (sender, stages) = std::sync::mpsc::channel();
    let options = Options::new().seed(seed).threads(1 + seed as usize % 2);
    let options = options.on_progress(move |progress| sender.send(progress.stage).unwrap());
    let found = circuit(&format!("return {text}"), Some(domain)).unwrap().factor_with(&options);
    let expected = read(text, domain).factor().unwrap().to_string();
    assert_eq!(found.map(|found| found.to_string()).ok(), Some(expected), "{text} over {domain}");
    let stages = Vec::from_iter(stages.try_iter());
    stages.contains(&"lifting the factors") && !stages.contains(&"counting the terms")
}

#[test]
fn high_degrees_are_lifted_by_stages() {
    let cases = [
        // Leading coefficients that share factors, and contents within contents.
        "((y + z)*x^3 + w*x + 1)*((y + z)*(w - y)*x^2 + z^3)*(y*z*w + 1)*(z^2*w + z + 1)*(w + 1)*x*y",
        "-11*(x^4*y^3*z + w^5*x + 1)*(y^4 + z^3*w^2 + y)",
        // Every image in `x` and one more variable may split.
        "(x^2 - y)*(x^2 - z)*(x^2 - w)*(x^2 - y*z)*(x^3 - w*z)*(y*z*w - 1)*(y^2*z^2*w + x)",
        // Each is a polynomial in `x^p` for some `p`.
        "(x^2*y + z^3*w + 1)*(x^3*z + y^2*w + y)*(x^7*w + y*z^4 + 1)",
        // A small characteristic divides a multiplicity, or takes the leading terms of a derivative.
        "(x*y*z + w*x + y + 1)^3*((w + z)*x^2 + y)^2*(y*w - z)^2*(x + y + 1)",
        "(x*y*z*w + x + 1)^5*(x*y + z*w)^2*z^2",
        "(x*y*z + w)^7",
    ];
    for (domain, seed) in DOMAINS.iter().map(|domain| domain.parse::<Domain>().unwrap()).zip(0..) {
        let mut random = SmallRng::seed_from_u64(seed);
        let [f, g, h] =
            [12, 6, 4].map(|terms| format!("({} + x^2*y^2*z^2*w^2)", random_sum(&domain, terms, 7, &mut random)));
        for text in cases.into_iter().chain([&*format!("{f}*{g}*{h}")]) {
            assert!(compare_by_stages(text, &domain, seed), "{text} over {domain}");
        }
    }
    let (integers, large) = (Domain::integers(), "7^90*(3^80*x^3*y^3 - 5^70*z^4*w + 1)*(x*z^3 + 2^200*y*w^4 + z)^2");
    assert!(compare_by_stages(large, &integers, 0));
    // An irreducible polynomial is interpolated whole. The last would need a plane of 50,000 points.
    assert!(!compare_by_stages("x^5*y^4*z^3 + w^6*x + y + 1", &integers, 0));
    assert!(compare_by_stages("(w^40*x^40*y^40*z^40 + x + 1)*(w^40*x^40*y^40*z^40 + y + 2)", &integers, 0));
}

#[test]
fn random_determinants_match_their_expansions() {
    for (domain, seed) in DOMAINS.iter().zip(0..) {
        let (domain, mut random) = (domain.parse().unwrap(), SmallRng::seed_from_u64(seed));
        let [a, b, c, d, e, f, g] = [(); 7].map(|()| random_sum(&domain, 3, 2, &mut random));
        // The zero in the corner needs a row exchange.
        let rows = [["0", &a, &b], [&c, &d, &e], ["0", &f, &g]].map(|row| row.map(|entry| read(entry, &domain)));
        let options = Options::new().seed(seed).threads(2);
        compare(&BlackBox::from_determinant(rows, &options).unwrap(), &format!("{c}*({b}*{f} - {a}*{g})"), &options);
    }
}

#[test]
fn degenerate_shapes() {
    let cases = [
        "0",
        "-6",
        "x",
        "12*y^3",
        "x^6 - 1",
        "x^4 - y^4",
        "x^33*y - y",
        "w*x^2*y^3*z",
        "(x + y + z)^6",
        "(x*y + z + 1)^4*(x + w)^3",
        "-10*(y*z + 1)*(x*y + z)*(y + 1)^2",
        "(x^2 + y*z + w)*(x + y + z)",
        "x^3 + y^3 + z^3 - 3*x*y*z",
        "(x^2 + x*y + y^2)*(z^2 + z + 1)*(w^5 + w^2 + 1)",
        "x^2*y + y^2*z + z^2*w + 1",
    ];
    for domain in ["Z", "GF(2)", "GF(9)", "GF(65537)"].map(|domain| domain.parse::<Domain>().unwrap()) {
        for text in cases {
            compare(&circuit(&format!("return {text}"), Some(&domain)).unwrap(), text, &Options::new());
        }
    }
}

#[test]
fn large_and_awkward_coefficients() {
    // The primes in which the monomials are first sought.
    let smooth = [73u64, 93, 99, 102, 108, 115].map(|c| ((c << 42) + 1).to_string()).join("*");
    for text in [
        "7^300*(3^200*x*y - 5^150*z + 1)*(x + 2^500*y + z)^2".into(),
        "(x/3^90 + y/7 - z)*(x*y - 11^40/13^50*w)".into(),
        format!("(x*y + {smooth}*z + w)*({smooth}*x + y + 1)"),
        format!("(x + y + z/({smooth}))*(x - w)"),
    ] {
        compare(&circuit(&format!("return {text}"), None).unwrap(), &text, &Options::new());
    }
}

#[test]
fn exponents_beyond_one_logarithm() {
    for domain in ["Z", "GF(5)", "GF(2^61 - 1)"].map(|domain| domain.parse::<Domain>().unwrap()) {
        let text = "(w^90000*x^3 + 2*y^70001*z^65536 - 1)*(x^123456 + 3*z*w)";
        let found = circuit(&format!("return {text}"), Some(&domain)).unwrap().interpolate(&Options::new()).unwrap();
        assert_eq!(found.to_string(), read(text, &domain).expand(&Options::new()).unwrap().to_string());
    }
}

#[test]
fn hundreds_of_terms() {
    // The first two primes have large subgroups of order `2^k`.
    for domain in ["GF(3*2^30 + 1)", "GF(119*2^23 + 1)", "GF(2^31 - 1)", "Q"] {
        let (domain, text) = (domain.parse().unwrap(), "((w + 2*x + 3*y*z + 1)^7 + z)*(x*y - w^2*z + 5)");
        compare(&circuit(&format!("return {text}"), Some(&domain)).unwrap(), text, &Options::new());
    }
}

#[test]
fn classical_determinants() {
    let vandermonde = determinant(6, |i, j| format!("x{i}^{j}")).factor().unwrap();
    let differences = (0..6).flat_map(|j| (0..j).map(move |i| format!("(x{j} - x{i})")));
    let expected: Polynomial = Vec::from_iter(differences).join("*").parse().unwrap();
    assert_eq!(vandermonde.to_string(), expected.factor().unwrap().to_string());

    let toeplitz = determinant(7, |i, j| format!("x{}", i.abs_diff(j)));
    let expanded = toeplitz.interpolate(&Options::new()).unwrap().factor().unwrap();
    assert_eq!(toeplitz.factor().unwrap().to_string(), expanded.to_string());
    assert_eq!(Vec::from_iter(expanded.into_iter().map(|(f, _)| degree(f))), [3, 4]);

    // Element `8 s + r` of the dihedral group is a rotation by `r`, after a reflection if `s` is one.
    let dihedral = determinant(16, |g, h| {
        let turn = if g / 8 == h / 8 { g + 16 - h } else { g + h };
        format!("x{}", (g ^ h) & 8 | (turn % 8))
    });
    assert_eq!(dihedral.pattern(&Options::new()).unwrap().factors, [(1, 1), (1, 1), (1, 1), (1, 1), (2, 2), (4, 2)]);

    assert_eq!(determinant(0, |_, _| unreachable!()).factor().unwrap().to_string(), "1");
    assert_eq!(determinant(3, |i, j| format!("x{i}*y{j}")).factor().unwrap().to_string(), "0");
    assert_eq!(determinant(2, |i, j| format!("1/{}", i + j + 1)).factor().unwrap().to_string(), "1/12");
}

#[test]
fn each_factor_has_a_black_box() {
    let options = Options::new();
    for domain in ["Z", "GF(2)", "GF(9)", "GF(2^61 - 1)"].map(|domain| domain.parse::<Domain>().unwrap()) {
        let text = "(x*y + z + 1)^2*(x^2*w + y + z)*(w + x)^3";
        let boxes = circuit(&format!("return {text}"), Some(&domain)).unwrap().factor_boxes(&options).unwrap();
        let expected = read(text, &domain).factor().unwrap();
        assert_eq!(boxes.len(), 3);
        for ((found, multiplicity), (factor, wanted)) in boxes.iter().zip(&expected) {
            assert_eq!((*multiplicity as i64, found.degree_bound() as usize), (wanted, degree(factor)));
            assert_eq!(found.factor().unwrap().factors()[0].polynomial().to_string(), factor.to_string());
            assert_eq!(found.pattern(&options).unwrap().factors, [(degree(factor), 1)]);
            let terms = found.interpolate(&options).unwrap().to_string();
            let at_point = terms.replace('w', "(3)").replace(['x', 'y'], "(2)").replace('z', "(-4)");
            let value = found.evaluate(["3", "2", "2", "-4"].map(|c| read(c, &domain)), &options).unwrap();
            assert_eq!(value.to_string(), read(&at_point, found.domain()).to_string());
        }
    }
}

#[test]
fn values_are_exact() {
    let (options, field) = (Options::new(), "GF(8)".parse().unwrap());
    let point = |point: [&str; 4], domain: &Domain| point.map(|c| read(c, domain));
    let f = circuit("s = w + x\nreturn s^200 - y*z", None).unwrap();
    let value = f.evaluate(point(["1", "1/2", "5", "-7"], &Domain::rationals()), &options).unwrap();
    assert_eq!(value.to_string(), read("(3/2)^200 + 35", &Domain::rationals()).to_string());
    assert!(f.evaluate(point(["1", "x", "5", "-7"], f.domain()), &options).is_err());
    assert!(f.evaluate(&point(["1"; 4], f.domain())[1..], &options).is_err());
    // The first pivot vanishes only at this point.
    let matrix = determinant(2, |i, j| VARIABLES[2 * i + j].into());
    assert_eq!(matrix.evaluate(point(["0", "2", "3", "5"], f.domain()), &options).unwrap().to_string(), "-6");
    let g = circuit("return a*w + x^(10^17)*y", Some(&field)).unwrap();
    let value = g.evaluate(point(["a^2", "a", "1", "0"], &field), &options).unwrap();
    assert_eq!(value.to_string(), read("a^3 + a^(10^17)", &field).to_string());
}

/// `(x y + 3)^2 (w - z)`.
fn sample(prime: u64, point: &[u64]) -> u64 {
    let [p, w, x, y, z] = [prime, point[0], point[1], point[2], point[3]].map(u128::from);
    (((x * y + 3) % p).pow(2) % p * ((w + p - z) % p) % p) as u64
}

#[test]
fn callbacks_serve_their_domains() {
    for domain in ["Z", "Q", "GF(2^31 - 1)", "GF(2^64 - 59)"].map(|domain| domain.parse::<Domain>().unwrap()) {
        let single =
            BlackBox::from_function(&domain, &VARIABLES, 100, |p, point| Ok::<_, Infallible>(sample(p, point)));
        compare(&single.unwrap(), "(x*y + 3)^2*(w - z)", &Options::new().threads(3));
        let largest = Arc::new(AtomicUsize::new(0));
        let seen = largest.clone();
        let batched = BlackBox::from_batches(&domain, &VARIABLES, 5, move |prime, points| {
            seen.fetch_max(points.len(), Ordering::Relaxed);
            Ok::<_, Infallible>(points.iter().map(|point| sample(prime, point)).collect())
        });
        compare(&batched.unwrap(), "(x*y + 3)^2*(w - z)", &Options::new());
        assert!(largest.load(Ordering::Relaxed) >= 100);
    }
    for domain in ["GF(7)", "GF(2^40)", "GF(2^127 - 1)", "Q(sqrt(2))", "R"] {
        let made = BlackBox::from_function(&domain.parse().unwrap(), &["x"], 1, |_, _| Ok::<_, Infallible>(0));
        assert_eq!(made.unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn bad_callbacks_give_no_answer() {
    let refused = |degree, function: fn(u64, &[u64]) -> Result<u64, &'static str>, cause: &str| {
        let f = BlackBox::from_function(&Domain::integers(), &VARIABLES, degree, function).unwrap();
        let errors = [f.factor().err(), f.pattern(&Options::new()).err(), f.interpolate(&Options::new()).err()];
        for error in errors.map(Option::unwrap) {
            assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(cause), "{error}");
        }
    };
    refused(5, |_, _| Err("out of paper"), "the callback failed: out of paper");
    refused(4, |prime, point| Ok(sample(prime, point)), "not a polynomial of total degree at most 4");
    refused(30, |_, point| Ok(point[0] ^ point[1]), "not a polynomial");
    let drifting = BlackBox::from_function(&Domain::integers(), &[], 0, |prime, _| Ok::<_, Infallible>(prime.isqrt()));
    assert!(drifting.unwrap().factor().unwrap_err().to_string().contains("modulo different primes"));
    let half = BlackBox::from_function(&Domain::integers(), &[], 0, |prime, _| Ok::<_, Infallible>(prime.div_ceil(2)));
    assert!(half.unwrap().factor().unwrap_err().to_string().contains("not an integer"));
    let short = BlackBox::from_batches(&Domain::integers(), &["x"], 2, |_, _| Ok::<_, Infallible>(vec![1]));
    assert!(short.unwrap().factor().unwrap_err().to_string().contains("it gave 1 values"));
}

#[test]
fn the_first_version_of_circuits_stays_readable() {
    let f = BlackBox::from_circuit(include_str!("circuits/version-1.txt"), None, &Options::new()).unwrap();
    assert_eq!(f.variables(), ["z", "x", "y2"]);
    assert_eq!(f.factor().unwrap().to_string(), "3/2*(z - x - y2)*(z + x + y2)*(z*x + 1)^2");
}

#[test]
fn faults_in_a_circuit_name_their_line() {
    for (body, line, cause) in [
        ("s = x + y\nreturn s*t", 4, "`t` is not defined"),
        ("s = s + 1\nreturn s", 3, "`s` is not defined"),
        ("return xy", 3, "`xy` is not defined"),
        ("\n# two\nx = 1\nreturn x", 5, "`x` is defined twice"),
        ("2s = 1", 3, "not a name"),
        ("s = x +* y", 3, "expected a number"),
        ("s = x = y", 3, "`=` has no meaning"),
        ("return 1/x", 3, "not a quotient"),
        ("return 2^(1/2)*x", 3, "Z, Q or a finite field"),
        ("s = x", 3, "`return expression`"),
        ("return x\nreturn y", 4, "nothing may follow"),
    ] {
        let error = circuit(body, None).unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with(&format!("line {line}: ")) && message.contains(cause), "{message}");
        assert!(error.offset().is_some());
    }
    let whole = |text| BlackBox::from_circuit(text, None, &Options::new()).unwrap_err();
    assert_eq!(whole("polyfac circuit 1\r\nvariables x\r\nreturn x + q").offset(), Some(43));
    assert_eq!(
        [whole("").kind(), whole("polyfac circuit 2\nanything").kind()],
        [ErrorKind::Invalid, ErrorKind::Unsupported]
    );
}

#[test]
fn bad_matrices_are_refused() {
    let refused = |rows: &[&[(&str, &str)]]| {
        let entry = |(text, domain): &(&str, &str)| read(text, &domain.parse().unwrap());
        BlackBox::from_determinant(rows.iter().map(|row| row.iter().map(entry)), &Options::new())
            .unwrap_err()
            .to_string()
    };
    let one = ("1", "Z");
    assert_eq!(refused(&[&[one, one], &[one]]), "the matrix is not square: row 2 has length 1, not 2");
    assert!(refused(&[&[one, ("1/x", "GF(3)")], &[("x", "GF(5)"), one]]).contains("GF(3) and GF(5)"));
    assert!(refused(&[&[one, ("x", "GF(3)")], &[("x", "GF(5)"), one]]).contains("another over GF(5)"));
    assert!(refused(&[&[one, ("x", "GF(3)")], &[("x/3", "Q"), one]]).starts_with("row 2, column 1: "));
}

#[test]
fn limits_and_interruptions_hold() {
    let exceeded =
        |body: &str, options: &Options| circuit(body, None).unwrap().factor_with(options).unwrap_err().exceeded();
    assert_eq!(exceeded("s = x^(10^18) + y\nreturn s^(10^18)", &Options::new()), Some(Limit::Degree));
    assert_eq!(exceeded("s = 3\nreturn x*s^(10^12)", &Options::new()), Some(Limit::IntegerBits));
    let small = Options::new().limit(Limit::Memory, 1 << 20);
    assert_eq!(exceeded("return (x^900 + y + z)*(w + x)", &small), Some(Limit::Memory));

    let endless = determinant(20, |i, j| format!("x{i}y{j}"));
    let stopped = endless.interpolate(&Options::new().timeout(Duration::from_millis(50)));
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Timeout);
    let cancellation = Cancellation::new();
    let options = Options::new().cancel_on(&cancellation).on_progress(move |progress| {
        if progress.done > 20 {
            cancellation.cancel();
        }
    });
    assert_eq!(endless.interpolate(&options).unwrap_err().kind(), ErrorKind::Cancelled);
}
