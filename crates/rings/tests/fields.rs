//! One suite of laws, run on every kind of field, on every back end and with shrunk thresholds.

use polyfac_algebra::{Context, Integer, Rational, Tuning, context::Random};
use polyfac_rings::{BaseField, Poly, Sum, Tower, coordinates};
use rand::Rng;

fn integers(values: &[i64]) -> Vec<Integer> {
    values.iter().map(|&value| value.into()).collect()
}

/// Each representation, and towers whose basis is not that of their field.
fn towers(cx: &Context) -> Vec<Tower> {
    let finite = |p: Integer, modulus: &[i64]| Tower::from(BaseField::finite(&p, &integers(modulus), cx.tuning()));
    let extend = |tower: &Tower, modulus: &[i64]| {
        let field = tower.field();
        tower.extend(&field.monic(field.from_integers(&integers(modulus)), cx).unwrap(), cx).unwrap()
    };
    let (nine, scaled) = (finite(3.into(), &[1, 0, 1]), extend(&Tower::RATIONALS, &[-5, 0, 0, 2]));
    let large = [finite((Integer::ONE << 127) - 1, &[]), finite((Integer::ONE << 61) - 1, &[1, 0, 1])];
    let stacked = [extend(&nine, &[1, 2, 0, 1]), extend(&scaled, &[1, 0, 3]), extend(&scaled, &[7, 2])];
    let plain = [Tower::RATIONALS, finite(2.into(), &[]), finite(101.into(), &[]), finite(2.into(), &[1, 1, 0, 1])];
    plain.into_iter().chain([nine, scaled]).chain(large).chain(stacked).collect()
}

/// Not a constant.
fn random_poly(field: &BaseField, variables: usize, random: &mut Random) -> Poly {
    let mut sum = Sum::default();
    sum.add(field, field.variable(variables, 0).shifted(0, 3));
    for _ in 0..4 {
        let c =
            field.element(variables, &Vec::from_iter((0..field.degree()).map(|_| random.random_range(-9..9).into())));
        let c =
            if field.prime().is_none() && field.degree() == 1 { c.over(random.random_range(1..7).into()) } else { c };
        sum.add(field, c.times_monomial(&Vec::from_iter((0..variables).map(|_| random.random_range(0..4)))));
    }
    sum.finish(field, variables)
}

fn for_each_case(check: impl Fn(&Tower, [Poly; 3], &Context)) {
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning);
        let mut random = cx.random();
        for tower in towers(&cx) {
            for variables in [1, 2] {
                check(&tower, [(); 3].map(|()| random_poly(tower.field(), variables, &mut random)), &cx);
            }
        }
    }
}

#[test]
fn polynomials_form_a_ring_with_exact_division() {
    for_each_case(|tower, [f, g, h], cx| {
        let field = tower.field();
        let mul = |f: &Poly, g: &Poly| field.mul(f, g, cx).unwrap();
        assert_eq!(mul(&f, &field.sub(&g, &h)), field.add(&mul(&g, &f), &field.neg(&mul(&f, &h))));
        assert_eq!(field.pow(&f, &3.into(), cx).unwrap(), mul(&f, &mul(&f, &f)));
        assert_eq!(field.quotient(&mul(&f, &g), &g, cx).unwrap(), Some(f.clone()));
        assert_eq!(field.quotient(&field.add(&mul(&f, &g), &field.one(f.variables())), &g, cx).unwrap(), None);
        let leibniz = field.add(&mul(&field.derivative(&f, 0), &g), &mul(&f, &field.derivative(&g, 0)));
        assert_eq!(field.derivative(&mul(&f, &g), 0), leibniz);
        let [unit, normalized] = field.normalize(f.clone(), cx).unwrap();
        assert!(mul(&unit, &normalized) == f && field.is_one(&field.monic(f, cx).unwrap().lead()));
    });
}

#[test]
fn coordinates_come_back_and_give_the_order() {
    for_each_case(|tower, [f, g, _], cx| {
        let field = tower.field();
        assert_eq!(tower.import(&tower.coordinates(&f), cx).unwrap(), f);
        let [a, b] = [&f, &g].map(|f| field.scatter(f));
        assert_eq!(field.compare(&f, &g), coordinates::compare(&a, &b));
        let mut items = vec![(f, ()), (g, ())];
        tower.sort(&mut items, &|_, _| std::cmp::Ordering::Equal, cx).unwrap();
        assert!(coordinates::compare(&tower.coordinates(&items[0].0), &tower.coordinates(&items[1].0)).is_le());
    });
}

/// An unused variable takes a polynomial from the dense algorithms to the sparse ones.
#[test]
fn dense_and_sparse_elimination_agree() {
    for_each_case(|tower, [f, g, h], cx| {
        let (field, count) = (tower.field(), f.variables());
        let results = |variables: usize| {
            let [f, g, h] = [&f, &g, &h].map(|f| f.in_first_variables(variables));
            let gcd = field.gcd(&field.mul(&f, &h, cx).unwrap(), &field.mul(&g, &h, cx).unwrap(), cx).unwrap();
            assert!(field.quotient(&gcd, &h, cx).unwrap().is_some());
            let all = [gcd, field.resultant(&f, &g, 0, cx).unwrap(), field.discriminant(&f, 0, cx).unwrap()];
            all.map(|result| result.in_first_variables(count))
        };
        assert_eq!(results(count), results(count + 1));
    });
}

#[test]
fn a_new_generator_is_a_root_of_its_modulus() {
    let cx = Context::new(0);
    for tower in towers(&cx).into_iter().filter(|tower| tower.field().prime().is_none()) {
        // `x^2 - c` for a prime `c` that has no square root in any of these fields.
        let field = tower.field();
        let modulus =
            field.sub(&field.variable(1, 0).shifted(0, 1), &field.scalar(1, &(Rational::ONE / Integer::from(11))));
        let larger = tower.extend(&modulus, &cx).unwrap();
        let (field, root) = (larger.field(), larger.import(larger.generators().last().unwrap(), &cx).unwrap());
        let modulus = tower.include(&modulus, &larger, &cx).unwrap();
        assert!(field.compose(&modulus, 0, &root.in_first_variables(1), &cx).unwrap().is_empty());
        let minimal = field.minimal_polynomial(&root, &cx).unwrap();
        assert_eq!(minimal, BaseField::RATIONALS.from_integers(&integers(&[-1, 0, 11])));
    }
}
