//! The checker accepts each kind of evidence, which is the same on every back end and with shrunk thresholds.

use polyfac_algebra::{Context, Tuning, ring::Rationals};
use polyfac_certify::{Prover, with_budget, written};
use polyfac_rings::Coordinates;

fn sum<const N: usize>(terms: &[(i64, [u64; N])]) -> Coordinates {
    let term = |(c, exponents): &(i64, [u64; N])| Coordinates::term(exponents, (*c).into());
    terms.iter().map(term).fold(Coordinates::zero(N), |sum, term| sum.add(&term, &Rationals))
}

#[test]
fn evidence_is_accepted_and_canonical() {
    let curve = sum(&[(1, [4, 0]), (1, [1, 1]), (1, [0, 3]), (1, [0, 0])]);
    let cases = [
        (None, None, sum(&[(1, [5]), (-1, [1]), (-1, [0])])),
        (None, None, sum(&[(1, [4]), (-10, [2]), (1, [0])])),
        (None, None, curve.clone()),
        (Some(2), None, curve),
        (None, Some(sum(&[(1, [2]), (1, [0])])), sum(&[(1, [3, 0]), (1, [0, 1]), (2, [0, 0])])),
    ];
    for (prime, modulus, f) in cases {
        let prove = |(seed, tuning): (usize, Tuning)| {
            let cx = Context::new(seed as u64).with_tuning(tuning);
            let mut prover = Prover::new(prime.map(Into::into), &cx);
            modulus.iter().for_each(|modulus| prover.adjoin("a".into(), modulus.clone()).unwrap());
            let (evidence, field) = (prover.evidence(&f).unwrap(), prover.into_field());
            let variables = f.variables() - field.generators.len();
            with_budget(&cx, |budget| polyfac_verify::irreducible(&field, variables, &written(&f), &evidence, budget))
                .unwrap();
            format!("{evidence:?}")
        };
        let all = Vec::from_iter(Tuning::all().enumerate().map(prove));
        assert!(all.iter().all(|evidence| *evidence == all[0]), "{all:?}");
    }
}
