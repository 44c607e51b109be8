use polyfac_algebra::{
    Context,
    sparse::{Coefficients, Sparse, content, gcd, squarefree},
};

use crate::{Poly, Shape, Source, for_each_ring, shape};

/// Normalised, distinct, irreducible polynomials: each is `x_v m + h` for `h` free of `x_v` and a monomial `m` prime to
/// it.
fn irreducibles<R: Coefficients>(source: &mut Source<R>, shape: Shape, count: usize) -> Vec<Poly<R>> {
    let (ring, mut found) = (source.ring.clone(), Vec::new());
    while found.len() < count {
        let (variable, mut sum) = (found.len() % shape.variables, source.terms(shape));
        sum.iter_mut().enumerate().for_each(|(term, (monomial, _))| monomial[variable] = u64::from(term == 0));
        let mut f = crate::collect(&ring, shape.variables, sum);
        f.divide_monomial(&Vec::from_iter(f.exponent_ranges().iter().map(|range| range.0)));
        f.normalize(&ring);
        if f.degree(variable) == 1 && !found.contains(&f) {
            found.push(f);
        }
    }
    found
}

fn product<R: Coefficients>(ring: &R, factors: &[Poly<R>], powers: [u64; 4], cx: &Context) -> Poly<R> {
    let one = Sparse::constant(factors[0].variables(), ring.one());
    factors.iter().zip(powers).fold(one, |all, (f, n)| all.mul(&f.pow(n, ring, cx).unwrap(), ring, cx).unwrap())
}

fn check_gcds<R: Coefficients>(mut source: Source<R>, cx: &Context) {
    let ring = &source.ring.clone();
    let shapes = [shape(2, 6, 4, 70), shape(3, 6, 2, 4), shape(4, 4, 5, 30), shape(7, 5, 3, 9), shape(40, 3, 1, 3)];
    let patterns = [[[1, 1, 0, 0], [0, 0, 1, 1]], [[1, 1, 0, 0], [1, 0, 1, 0]], [[2, 1, 1, 0], [1, 1, 0, 1]]];
    let more = [[[1, 1, 0, 0], [1, 1, 1, 0]], [[0, 1, 1, 1], [0, 0, 1, 0]], [[0, 0, 0, 0], [1, 0, 0, 0]]];
    for shape in shapes {
        for (round, [left, right]) in patterns.into_iter().chain(more).enumerate() {
            let mut factors = irreducibles(&mut source, shape, 4);
            let [mut f, mut g] = [left, right].map(|powers| product(ring, &factors, powers, cx));
            factors[0] = product(ring, &factors, [0, 1, 2, 3].map(|i| left[i].min(right[i])), cx);
            let [a, b] = [(); 2].map(|()| source.draw(Shape { terms: 1, ..shape }));
            let least: Vec<u64> = a.monomial(0).zip(b.monomial(0)).map(|(i, j)| i.min(j)).collect();
            let scalar = ring.scalar_gcd(&[&a, &b].map(|f| f.coefficients()[0].clone()));
            let mut expected = factors[0].mul(&Sparse::term(&least, scalar), ring, cx).unwrap();
            (f, g) = (f.mul(&a, ring, cx).unwrap(), g.mul(&b, ring, cx).unwrap());
            for f in [&mut f, &mut g, &mut expected].into_iter().filter(|_| round % 3 == 2) {
                *f = f.substitute(shape.variables + 1, |old, new| {
                    new[1..].iter_mut().zip(old).for_each(|(e, f)| *e = f << 40)
                });
            }
            let [common, first, second] = gcd(ring, &f, &g, cx).unwrap();
            assert_eq!(common, expected);
            assert_eq!(
                [first, second].map(|cofactor| cofactor.mul(&common, ring, cx).unwrap()),
                [f.clone(), g.clone()]
            );

            let zero = Sparse::zero(f.variables());
            let [own, nothing, unit] = gcd(ring, &zero, &f, cx).unwrap();
            assert!(nothing.is_empty() && unit.is_constant() && own.mul(&unit, ring, cx).unwrap() == f);
            let parts = f.coefficients_in(1).into_iter().map(|part| part.1);
            let plain = parts.fold(zero, |all, part| gcd(ring, &all, &part, cx).unwrap()[0].clone());
            assert_eq!(content(ring, &f, 1, cx).unwrap(), plain);
        }
    }
}

#[test]
fn gcds_of_known_factors() {
    for_each_ring!(check_gcds);
}

fn check_squarefree<R: Coefficients>(mut source: Source<R>, cx: &Context) {
    let ring = &source.ring.clone();
    for shape in [shape(2, 4, 3, 5), shape(3, 3, 2, 40)] {
        for powers in [[1, 1, 0, 0], [2, 1, 2, 0], [3, 1, 4, 2], [0, 6, 0, 5]] {
            let factors = irreducibles(&mut source, shape, 4);
            let part = |n: u64| (product(ring, &factors, powers.map(|power| u64::from(power == n)), cx), n as usize);
            let mut expected: Vec<_> = (1..7).filter(|n| powers.contains(n)).map(part).collect();
            let (mut f, mut variable) = (product(ring, &factors, powers, cx), product(ring, &factors, [0; 4], cx));
            let high = 1usize << (usize::BITS * 5 / 8);
            f.shift(1, high as i64);
            variable.shift(1, 1);
            expected.push((variable, high));
            assert_eq!(squarefree(ring, &f, cx).unwrap(), expected);
        }
    }
}

#[test]
fn squarefree_parts_of_known_factors() {
    for_each_ring!(check_squarefree);
}
