//! Products of polynomials in two variables that are irreducible by construction, split again.

use polyfac_algebra::{
    Context, Integer, Tuning,
    context::Workers,
    field::{Extension, SmallField},
    poly::{Dense, PolyRing, gcd::gcd},
    ring::{Batch, MultiwordRing, WordRing},
};
use polyfac_factor::bivariate::{Bivariate, content, mul, split};
use polyfac_galois::{GaloisField, factor_squarefree};
use polyfac_rings::{BaseField, with_finite_field};
use rand::Rng;

/// The polynomial with these coefficients of the powers of `x`.
fn from_columns<F: Batch>(ring: &Dense<F>, columns: &[Vec<u64>]) -> Bivariate {
    let rows = columns.iter().map(|column| ring.len(column)).max().unwrap();
    Bivariate { rows: (0..rows).map(|j| ring.collect(columns.iter().map(|c| ring.coefficient(c, j)))).collect() }
}

fn plain_mul<F: Batch>(ring: &Dense<F>, f: &Bivariate, g: &Bivariate) -> Bivariate {
    let mut rows = vec![Vec::new(); f.rows.len() + g.rows.len() - 1];
    for (i, a) in f.rows.iter().enumerate() {
        rows[i..].iter_mut().zip(&g.rows).for_each(|(sum, b)| ring.add_shifted(sum, &ring.mul(a, b), 0));
    }
    Bivariate { rows }
}

fn image<F: Batch>(ring: &Dense<F>, f: &Bivariate, point: &F::Element) -> Vec<u64> {
    f.rows.iter().rfold(Vec::new(), |mut value, row| {
        ring.scale(&mut value, point);
        ring.add_shifted(&mut value, row, 0);
        value
    })
}

fn normalized<F: Batch>(ring: &Dense<F>, mut f: Bivariate) -> Bivariate {
    let inverse = ring.0.inverse(&ring.lead(f.rows.last().unwrap())).unwrap();
    f.rows.iter_mut().for_each(|row| ring.scale(row, &inverse));
    f
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    Triangle,
    Rectangle,
    Sparse,
    /// A polynomial in `y^step`.
    Inflated(usize),
}

/// A primitive polynomial of degree `n` in `x` that meets Eisenstein's criterion at `y`, before any inflation.
fn irreducible<F: Batch>(ring: &Dense<F>, n: usize, d: usize, shape: Shape, cx: &Context) -> Bivariate {
    let (mut random, field) = (cx.random(), &ring.0);
    loop {
        let mut column = |i: usize| {
            let len = if matches!(shape, Shape::Triangle) { n - i } else { d };
            let tail: Vec<_> = (0..len).map(|_| (field.random(&mut random), random.random_ratio(1, 4))).collect();
            let tail = tail
                .into_iter()
                .map(|(c, kept)| if kept || !matches!(shape, Shape::Sparse) { c } else { field.zero() });
            let head =
                if i == 0 { vec![field.zero(), field.one()] } else { vec![field.integer(&u8::from(i == n).into())] };
            let column = ring.collect(head.iter().cloned().chain(tail.skip(head.len() - 1)));
            // Inflation keeps the Newton polygon at `y` one edge without inner points if the step is prime to `n`.
            if let Shape::Inflated(step) = shape { ring.inflate(&column, step) } else { column }
        };
        let f = from_columns(ring, &(0..=n).map(&mut column).collect::<Vec<_>>());
        if ring.len(&content(ring, &f, cx).unwrap()) == 1 {
            return f;
        }
    }
}

/// Splits the product from an image in irreducible pieces and in true ones, unless no point is found.
fn recovers<F: Batch>(ring: &Dense<F>, factors: &[Bivariate], extra: &[u64], cx: &Context) -> bool {
    let start = from_columns(ring, &[extra.to_vec()]);
    let f = factors.iter().fold(start, |f, g| {
        assert_eq!(mul(ring, &f, g), plain_mul(ring, &f, g));
        mul(ring, &f, g)
    });
    assert_eq!(content(ring, &f, cx).unwrap(), ring.monic(extra.to_vec()));
    let len = f.rows.iter().map(Vec::len).max().unwrap();
    let first = cx.random().random::<bool>().then(|| ring.0.one());
    let point = first.into_iter().chain((0..12).map(|_| ring.0.random(&mut cx.random()))).find(|point| {
        let image = image(ring, &f, point);
        image.len() == len && ring.len(&gcd(ring, ring.derivative(&image), image, cx).unwrap()) == 1
    });
    let Some(point) = point else { return false };
    let whole: Vec<_> = factors.iter().map(|g| ring.monic(image(ring, g, &point))).collect();
    let mut fine = factor_squarefree(ring, ring.monic(image(ring, &f, &point)), usize::MAX, cx).unwrap().0;
    fine.sort();
    for pieces in [whole, fine] {
        let mut found = Vec::new();
        for (g, indices) in split(ring, &f, &point, &pieces, cx).unwrap() {
            let own: Vec<_> = indices.iter().map(|&index| &pieces[index]).collect();
            assert_eq!(ring.monic(image(ring, &g, &point)), ring.product(&own));
            found.push(normalized(ring, g));
        }
        assert_eq!(found.len(), factors.len());
        assert!(factors.iter().all(|g| found.contains(&normalized(ring, g.clone()))));
    }
    true
}

fn products<F: Batch>(field: F, step: usize, rounds: usize, largest: usize, cx: &Context) {
    let (ring, mut random, mut done) = (Dense(field), cx.random(), 0);
    while done < rounds {
        let shape = [Shape::Triangle, Shape::Rectangle, Shape::Sparse, Shape::Inflated(step)][done % 4];
        let factors: Vec<_> = (0..random.random_range(1..5))
            .map(|_| {
                let (n, d) = (random.random_range(1..=largest), random.random_range(1..=largest));
                irreducible(&ring, n + usize::from(n % step == 0), d, shape, cx)
            })
            .collect();
        let mut extra = ring.monomial(random.random_range(0..4usize).saturating_sub(1));
        let lower = ring.random(ring.degree(&extra), &mut random);
        ring.add_shifted(&mut extra, &lower, 0);
        done += usize::from(recovers(&ring, &factors, &extra, cx));
    }
}

fn small(p: u64, degree: usize, tuning: Tuning) -> SmallField {
    SmallField::with_degree(&WordRing::new(p, tuning), degree).unwrap()
}

#[test]
fn products_split_over_prime_fields() {
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning);
        for (p, step) in [(2, 2), (3, 3), (5, 5), (43051, 2), ((1 << 49) - 81, 3), (u64::MAX - 58, 2)] {
            products(WordRing::new(p, tuning), step, 16, 7, &cx);
        }
        products(MultiwordRing::new((Integer::ONE << 89) - Integer::ONE, tuning), 2, 4, 4, &cx);
    }
}

#[test]
fn products_split_over_extensions() {
    let workers = Workers::new(2);
    for (seed, tuning) in Tuning::all().enumerate() {
        let cx = Context::new(seed as u64).with_tuning(tuning).with_workers(Some(&workers));
        for (p, degree) in [(2, 2), (2, 11), (2, 40), (3, 5), (5, 2)] {
            products(small(p, degree, tuning), p as usize, 8, 6, &cx);
        }
        products(Extension::new(WordRing::new(2, tuning), &[1, 1, 0, 1].map(Integer::from)), 2, 4, 4, &cx);
    }
}

#[test]
fn large_products_split() {
    let cx = Context::new(7);
    products(WordRing::new((1 << 61) - 1, cx.tuning()), 2, 4, 50, &cx);
    products(small(2, 12, cx.tuning()), 2, 4, 40, &cx);
    let ring = Dense(WordRing::new(43051, cx.tuning()));
    let factors = [3, 4].map(|n| irreducible(&ring, n, 700, Shape::Rectangle, &cx));
    assert!(recovers(&ring, &factors, &[1], &cx));
}

/// `x^n - c(y)^k` splits into linear pieces at a point where `c` is one, and has a factor for each `k`-th root of one.
#[test]
fn linear_pieces_recombine() {
    for tuning in Tuning::all() {
        let (cx, ring) = (Context::new(8).with_tuning(tuning), Dense(WordRing::new(61, tuning)));
        let pieces: Vec<_> = (1..61).map(|root| vec![root, 1]).collect();
        // With `c = y^20 (y - 1)^3 + y`, and with one that is flat at the point.
        let bump = ring.mul(&ring.monomial(20), &ring.pow(&vec![60, 1], 3));
        for (c, k) in [(ring.sub(&vec![0, 1], &bump), 4), (ring.sub(&vec![1], &ring.pow(&vec![60, 1], 7)), 3)] {
            let mut columns = vec![Vec::new(); 61];
            (columns[0], columns[60]) = (ring.pow(&c, k), vec![60]);
            let f = from_columns(&ring, &columns);
            let factors = split(&ring, &f, &1, &pieces, &cx).unwrap();
            assert_eq!(factors.len(), k);
            let product = factors.into_iter().map(|factor| factor.0).reduce(|f, g| mul(&ring, &f, &g)).unwrap();
            assert_eq!(normalized(&ring, product), normalized(&ring, f));
        }
    }
}

/// A piece that straddles two factors keeps them together, and factors without `y` come out.
#[test]
fn pieces_need_not_be_irreducible() {
    let (cx, ring) = (Context::new(9), Dense(WordRing::new(101, Tuning::default())));
    let square = |c: u64| Bivariate { rows: vec![vec![0, 0, 1], vec![101 - c]] };
    let (joined, x) = (mul(&ring, &square(1), &square(4)), Bivariate { rows: vec![vec![0, 1]] });
    let pieces = [vec![1, 1], vec![0, 1], ring.mul(&vec![100, 1], &vec![2, 1]), vec![99, 1]];
    let found = split(&ring, &mul(&ring, &joined, &x), &1, &pieces, &cx).unwrap();
    let found: Vec<_> = found.into_iter().map(|(g, indices)| (normalized(&ring, g), indices)).collect();
    assert_eq!(found, [(normalized(&ring, joined), vec![0, 2, 3]), (x, vec![1])]);
}

#[test]
fn each_field_gets_its_batch_type() {
    use polyfac_algebra::ring::{FiniteField, Vectors};
    let (tuning, wide) = (Tuning::default(), (Integer::ONE << 89) - Integer::ONE);
    let mut long = vec![0; 129];
    [0, 1, 2, 7, 128].into_iter().for_each(|index| long[index] = 1);
    let cases = [(2.into(), vec![], 1), (3.into(), vec![1, 0, 1], 1), (2.into(), long, 128)];
    for (p, modulus, width) in cases.into_iter().chain([(wide.clone(), vec![], 2), (wide, vec![1, 0, 1], 4)]) {
        let galois = GaloisField::new(&p, &modulus.into_iter().map(Integer::from).collect::<Vec<_>>(), tuning);
        let native = BaseField::of(galois.clone(), tuning);
        assert_eq!(with_finite_field!(native, |field| (field.order(), field.width())), (galois.order(), width));
    }
}
