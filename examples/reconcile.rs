//! Set reconciliation over GF(2^32): two parties find where their sets differ, from sketches as small as the difference.
//!
//! A sketch is the value of `prod (x - a)`, over the members `a`, at a few agreed points. In the ratio of two sketches
//! the common members cancel. Interpolation and Euclid's algorithm recover that ratio, and its zeros and poles are the
//! members that only one party has.

use std::collections::BTreeSet;

use polyfac::{Domain, Error, Options, Polynomial};

/// The most members that each party may have alone.
const CAPACITY: u32 = 6;

/// The agreed points lie above every member.
fn points(field: &Domain) -> Result<Vec<Polynomial>, Error> {
    (0..=2 * CAPACITY).map(|index| field.element(u32::MAX - index)).collect()
}

fn sketch(field: &Domain, set: &BTreeSet<u32>) -> Result<Vec<Polynomial>, Error> {
    let members = set.iter().map(|&member| field.element(member)).collect::<Result<Vec<_>, _>>()?;
    Ok(points(field)?.iter().map(|point| members.iter().fold(1.into(), |value, a| value * (point - a))).collect())
}

/// The members that only the first party has, and those that only the second has.
fn decode(field: &Domain, first: &[Polynomial], second: &[Polynomial]) -> Result<[BTreeSet<u32>; 2], Error> {
    let (options, [x]) = (Options::new(), field.variables(["x"])?);

    // Newton's interpolation: `ratio` takes the right values at the roots of `modulus`.
    let (mut ratio, mut modulus) = (field.element(0)?, field.element(1)?);
    for ((point, a), b) in points(field)?.iter().zip(first).zip(second) {
        let at = |f: &Polynomial| f.substitute([("x", point)], &options);
        let missing = a / b - at(&ratio)?;
        ratio += missing / at(&modulus)? * &modulus;
        modulus *= &x - point;
    }

    // Euclid's algorithm keeps `above = below * ratio` modulo that, and stops half way.
    let (mut old, [mut above, mut below]) = ([modulus, 0.into()], [ratio, 1.into()]);
    while above.degree("x") > Some(CAPACITY.into()) {
        let [quotient, rest] = old[0].div_rem(&above, &options)?;
        let next = &old[1] - quotient * &below;
        (old, above, below) = ([above, below], rest, next);
    }

    let members = |f: &Polynomial| -> Result<BTreeSet<u32>, Error> {
        f.roots(&options)?.iter().filter_map(|root| root.value().to_packed()).map(u32::try_from).collect()
    };
    Ok([members(&above)?, members(&below)?])
}

fn main() -> Result<(), Error> {
    let field = Domain::finite_field(2, 32, &Options::new())?;
    let scattered = |index: u32| index.wrapping_mul(2_654_435_761) >> 1;
    let [ours, theirs]: [BTreeSet<u32>; 2] = [0..1000, 5..1003].map(|range| range.map(scattered).collect());

    let found = decode(&field, &sketch(&field, &ours)?, &sketch(&field, &theirs)?)?;
    println!("only ours: {:?}\nonly theirs: {:?}", found[0], found[1]);
    assert_eq!(found, [&ours - &theirs, &theirs - &ours]);
    Ok(())
}

#[test]
fn finds_the_difference() -> Result<(), Error> {
    main()
}
