//! Known factors over function fields come back, on every back end and with shrunk thresholds.

use polyfac_algebra::{Context, Tuning};
use polyfac_factor::{dispatch::Depth, function_field};
use polyfac_rings::{BaseField, FunctionField, Poly};

/// The sum of `c x^i a^j t^k`, in the last `variables` of those three.
fn sum(field: &BaseField, variables: usize, terms: &[(i64, [u64; 3])]) -> Poly {
    let term = |(c, exponents): &(i64, [u64; 3])| field.integer(3, &(*c).into()).times_monomial(exponents);
    terms.iter().map(term).fold(field.zero(3), |sum, term| field.add(&sum, &term)).in_last_variables(variables)
}

/// Over `K(t)[a]/(a^2 - t)`, which is inseparable for `K = GF(2)`.
#[test]
fn a_square_root_of_the_parameter_splits_a_quartic() {
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning);
        let finite = |p: u8| BaseField::finite(&p.into(), &[], tuning);
        for constants in [BaseField::RATIONALS, finite(2), finite(5)] {
            let modulus = sum(&constants, 2, &[(1, [0, 2, 0]), (-1, [0, 0, 1])]);
            let field = FunctionField::new(constants.clone(), 1).extend(&modulus, &cx).unwrap();
            let f = sum(&constants, 3, &[(1, [4, 0, 0]), (-1, [0, 0, 1])]);
            let found = function_field::split(&field, &f, Depth::Factors, &cx).unwrap().1;
            let [minus, plus] = [-1, 1].map(|sign| sum(&constants, 3, &[(1, [2, 0, 0]), (sign, [0, 1, 0])]));
            let expected = if minus == plus { vec![(plus, 2)] } else { vec![(minus, 1), (plus, 1)] };
            assert!(found.len() == expected.len() && expected.iter().all(|power| found.contains(power)), "{found:?}");
        }
    }
}
