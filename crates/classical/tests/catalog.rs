//! Every method finds the factors that the default algorithms find, on every back end and with shrunk thresholds.

use polyfac_algebra::{Context, Tuning};
use polyfac_classical::{Setting, catalog};
use polyfac_factor::dispatch::{self, Depth};
use polyfac_rings::{BaseField, Poly, number_field::NumberField};

#[test]
fn each_method_agrees_with_the_default() {
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning);
        let modulus = vec![1.into(), 0.into(), 1.into()];
        for entry in catalog().filter(|entry| entry.finds_factors()) {
            let (field, variables) = match entry.setting() {
                Setting::Integers => (BaseField::RATIONALS, 1),
                Setting::SeveralIntegers | Setting::Closure => (BaseField::RATIONALS, 2),
                Setting::FiniteField => (BaseField::finite(&3.into(), &modulus, tuning), 1),
                Setting::SeveralFinite => (BaseField::finite(&3.into(), &modulus, tuning), 2),
                Setting::NumberField => (NumberField::new(modulus.clone(), tuning).into(), 1),
                Setting::SeveralNumbers => (NumberField::new(modulus.clone(), tuning).into(), 2),
            };
            // `(x + c y + 1) (x + y + 2)` for the generator `c`, with `x^2` for `y` in one variable.
            let y = if variables == 1 { field.variable(1, 0).shifted(0, 1) } else { field.variable(2, 1) };
            let linear = |slope: &Poly, constant: u8| {
                let rest = field.add(&field.variable(variables, 0), &field.integer(variables, &constant.into()));
                field.add(&field.mul(slope, &y, &cx).unwrap(), &rest)
            };
            let f = field.mul(&linear(&field.generator(variables), 1), &linear(&field.one(variables), 2), &cx).unwrap();
            let (unit, found) = polyfac_classical::factor(entry, &field, &f, &cx).unwrap();
            let expected = dispatch::split(&field, &f, Depth::Factors, &cx).unwrap();
            assert!(unit == expected.0 && found.len() == expected.1.len() && found.len() >= 2, "{}", entry.name);
            assert!(expected.1.iter().all(|power| found.contains(power)), "{}", entry.name);
        }
    }
}
