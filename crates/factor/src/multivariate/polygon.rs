//! Irreducibility from the support alone, by Minkowski indecomposability (Ostrowski; Gao and Lauder).
//!
//! The Newton polytope of a product is the Minkowski sum of those of its factors, and so is its projection to a plane.
//! A polygon is decomposable exactly if a proper non-empty subset of its primitive edges sums to zero. If it is not,
//! one factor projects to a point; and if each vertex is the image of only one monomial, that factor is a monomial.

use polyfac_algebra::{
    Context,
    integer::primes::gcd_word,
    newton_polygon::{Ordinate, Point, convex_hull},
    sparse::Sparse,
};
use rand::Rng;

/// The most sums of edges that each half of the search may list. An estimate.
const SUMS: usize = 1 << 9;
/// The entries of a projection are below this, which makes accidental relations rare.
const WEIGHT: i64 = 1 << 10;

/// Whether a polynomial without monomial content is proved irreducible, over any field. `variables` are those that
/// occur.
#[inline(never)]
pub fn proves_irreducible<E: Clone>(f: &Sparse<E>, variables: &[usize], degrees: &[u64], cx: &Context) -> bool {
    let weight = if variables.len() == 2 { 1 } else { WEIGHT };
    if degrees.iter().map(|&degree| degree as f64).sum::<f64>() * weight as f64 > 2f64.powi(50) {
        return false;
    }
    let (mut points, mut random) = (vec![(0, 0); f.len()], cx.random());
    for (index, &variable) in variables.iter().enumerate() {
        let mut draw = || random.random_range(-weight..weight);
        let (a, b) = if weight == 1 { (1 - index as i64, index as i64) } else { (draw(), draw()) };
        for (point, exponent) in points.iter_mut().zip(f.column(variable)) {
            *point = (point.0 + a * exponent as i64, point.1 + b * exponent as i64);
        }
    }
    has_indecomposable_hull(points)
}

/// Whether the hull of `points` is indecomposable, and no vertex is among them twice.
fn has_indecomposable_hull(mut points: Vec<Point>) -> bool {
    discard_inner(&mut points);
    points.sort_unstable();
    let hull = convex_hull(&points);
    let is_simple = |vertex: &Point| points.get(points.partition_point(|point| point < vertex) + 1) != Some(vertex);
    hull.len() > 1 && hull.iter().all(is_simple) && is_indecomposable(&hull)
}

/// Drops the points strictly inside the quadrilateral of the extreme ones.
fn discard_inner(points: &mut Vec<Point>) {
    let keys: [fn(&Point) -> i64; 4] = [|p| p.0, |p| p.1, |p| -p.0, |p| -p.1];
    let corners = keys.map(|key| points.iter().copied().max_by_key(key).unwrap_or_default());
    let sides = || (0..4).map(|i| (corners[i], corners[(i + 1) % 4])).filter(|(a, b)| a != b);
    if sides().count() > 2 {
        points.retain(|&point| sides().any(|(a, b)| i64::turn(a, b, point).is_le()));
    }
}

/// Whether the polygon is no Minkowski sum of two smaller lattice polygons, by a meet-in-the-middle search over sums of
/// its edges. False also if the search would be too long.
fn is_indecomposable(hull: &[Point]) -> bool {
    let edge = |(a, b): (&Point, &Point)| {
        let steps = gcd_word(a.0.abs_diff(b.0), a.1.abs_diff(b.1)) as i64;
        (((b.0 - a.0) / steps, (b.1 - a.1) / steps), steps)
    };
    let edges: Vec<_> = hull.iter().zip(hull.iter().cycle().skip(1)).map(edge).collect();
    if edges.len() <= 3 {
        // A summand of a triangle is similar to it.
        return edges.iter().fold(0, |common, edge| gcd_word(common, edge.1 as u64)) == 1;
    }
    let mut halves = [vec![(0, 0)], vec![(0, 0)]];
    for (step, count) in edges {
        let half = &mut halves[usize::from(halves[1].len() < halves[0].len())];
        if half.len().saturating_mul(count as usize + 1) > SUMS {
            return false;
        }
        *half =
            (0..=count).flat_map(|k| half.iter().map(move |sum| (sum.0 + k * step.0, sum.1 + k * step.1))).collect();
    }
    let [left, mut right] = halves;
    right.sort_unstable();
    let matches = |sum: &Point| {
        let opposite = (-sum.0, -sum.1);
        right[right.partition_point(|sum| *sum < opposite)..].iter().take_while(|sum| **sum == opposite).count()
    };
    // The empty set and the set of all edges always sum to zero.
    left.iter().map(matches).sum::<usize>() == 2
}
