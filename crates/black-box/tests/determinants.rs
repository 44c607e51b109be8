//! The factors of Vandermonde's determinant come back, on every back end and with shrunk thresholds.

use std::sync::Arc;

use polyfac_algebra::{Context, Rational, Tuning};
use polyfac_black_box::{Builder, operations};
use polyfac_rings::BaseField;

const ORDER: usize = 4;

#[test]
fn vandermonde_splits_into_differences() {
    let (mut builder, mut entries) = (Builder::default(), Vec::new());
    for row in 0..ORDER {
        let x = builder.variable(row);
        entries.push(builder.constant(&Rational::ONE));
        entries.extend((1..ORDER as u64).map(|power| builder.power(x, power)));
    }
    let source = Arc::new(builder.finish(ORDER, &entries));
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning);
        let finite = |p: u64, modulus: &[u8]| {
            BaseField::finite(&p.into(), &Vec::from_iter(modulus.iter().map(|&c| c.into())), tuning)
        };
        for field in [BaseField::RATIONALS, finite(2, &[]), finite(3, &[1, 0, 1]), finite((1 << 61) - 1, &[])] {
            let operations = operations(&source, field.galois(), &cx);
            let (found, count) = (operations.factor().unwrap().1, ORDER * (ORDER - 1) / 2);
            assert_eq!((found.len(), operations.pattern().unwrap()), (count, Some(vec![(1, 1); count])));
            for (i, j) in (0..ORDER).flat_map(|j| (0..j).map(move |i| (i, j))) {
                let difference = field.sub(&field.variable(ORDER, i), &field.variable(ORDER, j));
                assert!(found.contains(&(field.scatter(&difference), 1)));
            }
        }
    }
}
