//! Recombination by linear algebra on logarithmic derivatives (Belabas, van Hoeij, Klüners and Steel; Lecerf).
//!
//! For the lift `F_i` of each piece let `Q_i = f (dF_i/dx) / F_i`. The sum of the `Q_i` over a true factor lies within
//! the Newton polygon, so each coefficient outside it is a linear equation that the factor's indicator vector solves.
//! Pieces on which all solutions agree therefore belong to one factor, at any precision.
//!
//! Enough precision finds all such pieces, in every characteristic. Let `f` have degrees `n` and `d`, and let `l` solve
//! all equations below `y^k`, with `Q = sum l_i Q_i` cut off there. If an irreducible `g` shares a root with `F_i`, the
//! resultant of `g` and `Q - l_i df/dx` has degree below `2 n d` and vanishes modulo `y^k`. For `k >= 2 n d` it is
//! zero, so `Q = l_i df/dx` at all roots of `g`, and `l` is constant on its pieces. In practice a few more equations
//! than pieces suffice, and they are taken from the lowest rows and the leading columns. Those may give no
//! information, as for p-th powers. Then `x` gets a random value, which combines all columns at the cost of one.

use std::collections::HashMap;

use polyfac_algebra::{Context, Interrupted, linear::Echelon, poly::PolyRing, ring::Batch};

use super::{
    grid::{Grid, trim},
    lift::Tree,
    polygon::Polygon,
    thresholds,
};

/// The part of each `Q_i` that is computed: its highest powers of `x`, modulo `y^rows`.
struct Corner<'a> {
    rows: usize,
    /// For each of those powers of `x`, the number of rows within the polygon.
    lens: &'a [usize],
    /// A value substituted for `x`, if any. There is then one column.
    x: Option<Vec<u64>>,
}

impl<'a> Corner<'a> {
    /// The fewest rows, and then the fewest columns, that give this many equations.
    fn new(polygon: &'a Polygon, equations: usize) -> Self {
        let lens = &polygon.lens[1..];
        let enough = |rows: usize| lens.iter().map(|&len| rows.saturating_sub(len)).sum::<usize>() >= equations;
        let (mut low, mut rows) = (0, lens[0] + equations);
        while low + 1 < rows {
            let middle = low.midpoint(rows);
            *(if enough(middle) { &mut rows } else { &mut low }) = middle;
        }
        let (mut first, mut count) = (lens.len(), 0);
        while count < equations {
            first -= 1;
            count += rows.saturating_sub(lens[first]);
        }
        Self { rows, lens: &lens[first..], x: None }
    }

    fn cut<'r, F: Batch>(&self, f: &Grid<'r, F>) -> Grid<'r, F> {
        let Some(x) = &self.x else { return f.leading(self.lens.len(), self.rows) };
        let (ring, x) = (f.ring, f.ring.0.load(x));
        let values = (0..self.rows.min(f.rows())).map(|row| ring.evaluate(&trim(f.row(row), f.width()).to_vec(), &x));
        Grid { ring, stride: f.width(), words: ring.collect(values) }
    }

    fn mul<'r, F: Batch>(&self, f: &Grid<'r, F>, g: &Grid<'r, F>) -> Grid<'r, F> {
        self.cut(&f.mul(&self.cut(g), 0..self.rows))
    }

    /// For each piece of a tree, the coefficients of `Q_i` outside the polygon. `cofactor` is `f` divided by the
    /// product of the tree's pieces.
    fn excesses<'r, F: Batch>(
        &self,
        tree: &Tree<'r, F>,
        cofactor: Option<&Grid<'r, F>>,
        cx: &Context,
    ) -> Result<Vec<Vec<u64>>, Interrupted> {
        cx.check()?;
        let side = |child: &Option<Box<Tree<'r, F>>>, own: &Grid<'r, F>, other: &Grid<'r, F>| {
            let cofactor = cofactor.map_or_else(|| self.cut(other), |cofactor| self.mul(cofactor, other));
            match child {
                Some(child) => self.excesses(child, Some(&cofactor), cx),
                None => Ok(vec![self.outside(self.mul(&cofactor, &self.derivative(own)))]),
            }
        };
        let ([left, right], series) = (&tree.children, &tree.pair.series);
        let (first, second) = cx.join(|| side(left, &series.g, &series.h), || side(right, &series.h, &series.g));
        let mut all = first?;
        all.append(&mut second?);
        Ok(all)
    }

    fn derivative<'r, F: Batch>(&self, f: &Grid<'r, F>) -> Grid<'r, F> {
        let columns = if self.x.is_some() { usize::MAX } else { self.lens.len() };
        let (field, mut top) = (&f.ring.0, f.leading(columns.min(f.columns() - 1), self.rows));
        let mut exponents = vec![0; top.stride];
        for (slot, exponent) in exponents.rchunks_exact_mut(f.width()).zip((1..f.columns()).rev()) {
            field.store(field.integer(&exponent.into()), slot);
        }
        top.words.chunks_exact_mut(exponents.len()).for_each(|row| field.mul_vector(row, &exponents));
        top
    }

    fn outside<F: Batch>(&self, mut q: Grid<F>) -> Vec<u64> {
        let (width, mut words) = (q.width(), Vec::new());
        q.words.resize(self.rows * q.stride, 0);
        for (column, &len) in self.lens.iter().enumerate() {
            (len..self.rows).for_each(|row| words.extend_from_slice(&q.row(row)[column * width..][..width]));
        }
        words
    }
}

/// Partitions the pieces of `tree` into classes that this many equations prove to lie in one factor of `f`. The first
/// time that the corner is large, `x` gets a random value instead; `tried` records that.
pub fn classes<'a, F: Batch>(
    f: &Grid<'a, F>,
    tree: &mut Tree<'a, F>,
    polygon: &Polygon,
    equations: usize,
    tried: &mut bool,
    cx: &Context,
) -> Result<Vec<Vec<usize>>, Interrupted> {
    let (mut corner, width, whole) = (Corner::new(polygon, equations), f.width(), [f.rows()]);
    if equations > 2 * tree.pieces
        && thresholds::is_large_corner(corner.rows, f.rows())
        && !std::mem::replace(tried, true)
    {
        let mut x = vec![0; width];
        f.ring.0.store(f.ring.0.random(&mut cx.random()), &mut x);
        corner = Corner { rows: f.rows() + tree.pieces + 2, lens: &whole, x: Some(x) };
    }
    let table = 8.0 * (tree.pieces * width) as f64 * (2 * equations + corner.rows) as f64;
    cx.afford(thresholds::bytes(f.ring, corner.rows * f.stride) + table)?;
    tree.extend(f, corner.rows, cx)?;
    let (mut echelon, mut solutions) = (Echelon::new(f.ring, tree.pieces), Vec::new());
    for excess in corner.excesses(tree, None, cx)? {
        cx.check()?;
        solutions.extend(echelon.insert(&f.ring.trimmed(excess)));
    }
    Ok(agreeing(solutions, tree.pieces, width))
}

/// The classes of coordinates on which all `solutions` agree. Each has `pieces` coordinates of `width` words.
fn agreeing(mut solutions: Vec<Vec<u64>>, pieces: usize, width: usize) -> Vec<Vec<usize>> {
    solutions.iter_mut().for_each(|l| l.resize(pieces * width, 0));
    let (mut classes, mut numbers) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for piece in 0..pieces {
        let values: Vec<u64> = solutions.iter().flat_map(|l| &l[piece * width..][..width]).copied().collect();
        let number = *numbers.entry(values).or_insert(classes.len());
        classes.resize(classes.len().max(number + 1), Vec::new());
        classes[number].push(piece);
    }
    classes
}
