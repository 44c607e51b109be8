//! A black box on lines and on a plane, where it is interpolated densely.

use polyfac_algebra::{
    Context,
    interpolation::{geometric::Vandermonde, grid::Grid},
    poly::{Dense, PolyRing},
    ring::Batch,
    sparse::{
        Sparse,
        values::{flatten, from_grid, powers, random_unit},
    },
};

use super::{
    Failure, Result,
    oracle::{Oracle, elements, filled, gather},
};

/// The extra points on a line, which detect values that fit no polynomial of the given degree.
const SPARE_POINTS: usize = 2;
/// About how many vectors of values a Vandermonde system holds, and how many a patch does. Estimates.
const SYSTEM_VECTORS: usize = 64;
const PATCH_VECTORS: f64 = 4.0;

/// The degree of the restriction to each line through a random point: parallel to the axis of a variable, or for `None`
/// in a random direction. None may exceed `bound`. Unless the line is unlucky, it is the partial or the total degree.
pub fn degrees<F: Batch>(
    field: &F,
    oracle: &dyn Oracle,
    variables: usize,
    lines: &[Option<usize>],
    bound: usize,
    cx: &Context,
) -> Result<Vec<usize>> {
    let (ring, width, len, mut random) = (Dense(field.clone()), field.width(), bound + 1 + SPARE_POINTS, cx.random());
    cx.afford(8.0 * (len * width) as f64 * (lines.len() + SYSTEM_VECTORS) as f64)?;
    let [origin, direction] = [(); 2].map(|()| Vec::from_iter((0..variables).map(|_| random_unit(field, &mut random))));
    let nodes = powers(field, &random_unit(field, &mut random), len + 1);
    let column = |v: usize, range: std::ops::Range<usize>| {
        let coordinate = |index: usize| match lines[index / len] {
            Some(axis) if axis != v => origin[v].clone(),
            _ => {
                let t = field.load(&nodes[(index % len + 1) * width..][..width]);
                field.add(&origin[v], &field.mul(&direction[v], &t))
            }
        };
        flatten(field, &Vec::from_iter(range.map(coordinate)))
    };
    let values = gather(field, oracle, [lines.len() * len, variables], &column, cx)?.concat();
    let system = Vandermonde::new(&ring, &nodes[..(bound + 1) * width]).ok_or(Failure::Unlucky)?;
    cx.check()?;
    let images = system.solve(values.chunks_exact(len * width)).ok_or(Failure::NotPolynomial)?;
    Ok(images.into_iter().map(|image| ring.degree(&ring.trimmed(image))).collect())
}

/// The points `origin + t direction + y across`.
pub struct Plane<E> {
    pub origin: Vec<E>,
    pub direction: Vec<E>,
    pub across: Vec<E>,
}

impl<E> Plane<E> {
    pub fn map<T>(&self, image: impl Fn(&E) -> Result<T>) -> Result<Plane<T>> {
        let all = |vector: &[E]| vector.iter().map(&image).collect::<Result<_>>();
        Ok(Plane { origin: all(&self.origin)?, direction: all(&self.direction)?, across: all(&self.across)? })
    }

    /// One coordinate of the points with these values of `t` and `y`.
    pub fn column<F: Batch<Element = E>>(&self, field: &F, v: usize, t: &[u64], y: &[u64]) -> Vec<u64> {
        let mut column = filled(field, &self.origin[v], t.len() / field.width());
        field.combine(&mut column, &field.one(), &[(&self.direction[v], t), (&self.across[v], y)]);
        column
    }
}

/// The points `(t, y)`, none on an axis, that determine a polynomial of given degrees.
pub struct Patch<F: Batch> {
    pub grid: Grid<F>,
    /// The values of `t` and of `y` at each entry of the grid.
    pub coordinates: [Vec<u64>; 2],
}

impl<F: Batch> Patch<F> {
    /// For these degrees in `t` and `y`, and this total degree.
    pub fn new(field: &F, sides: [usize; 2], total: usize, cx: &Context) -> Result<Self> {
        cx.afford(8.0 * PATCH_VECTORS * field.width() as f64 * (sides[0] as f64 + 1.0) * (sides[1] as f64 + 1.0))?;
        let (ratio, one) = (random_unit(field, &mut cx.random()), field.one());
        let nodes = Vec::from_iter(elements(field, &powers(field, &ratio, sides[0].max(sides[1]) + 2)).skip(1));
        if nodes.contains(&one) {
            return Err(Failure::Unlucky);
        }
        let grid = Grid::new(field, sides.iter().map(|&side| nodes[..=side].to_vec()).collect(), total, cx)?;
        let node = |entry: usize, v: usize| nodes[grid.position(entry)[v] as usize].clone();
        let coordinates = [0, 1].map(|v| flatten(field, &Vec::from_iter((0..grid.len()).map(|entry| node(entry, v)))));
        Ok(Self { grid, coordinates })
    }
}

/// The polynomial in `t` and `y` that the oracle is on `plane`, if its degrees fit a [`Patch`].
pub fn restrict<F: Batch>(
    field: &F,
    oracle: &dyn Oracle,
    plane: &Plane<F::Element>,
    sides: [usize; 2],
    total: usize,
    cx: &Context,
) -> Result<Sparse<F::Element>> {
    let (Patch { grid, coordinates: [t, y] }, width) = (Patch::new(field, sides, total, cx)?, field.width());
    let column = |v: usize, range: std::ops::Range<usize>| {
        let words = range.start * width..range.end * width;
        plane.column(field, v, &t[words.clone()], &y[words])
    };
    let mut values = gather(field, oracle, [grid.len(), plane.origin.len()], &column, cx)?.concat();
    grid.interpolate(&mut values, cx)?;
    Ok(from_grid(field, &grid, &values, 2))
}
