//! Products of polynomials that fill much of their box or simplex of exponents, and the estimates that choose them.
//!
//! Kronecker substitution has a low cost for each monomial of the whole box. Evaluation and interpolation on a [`Grid`]
//! cost more for each monomial, but cover only those up to the total degree.

use super::Division;
use crate::{
    Context, Interrupted,
    interpolation::grid::{self, Grid},
    poly::{Dense, PolyRing, division},
    ring::{Batch, Vectors},
    sparse::{
        Sparse,
        coefficients::Poly,
        packing::{Packed, Packing},
        values::from_grid,
    },
};

/// With fewer pairs of terms the estimates are not worth making.
const LEAST_PAIRS: f64 = 1500.0;
/// A factor or a divisor with at most so many terms is always taken term by term. Estimates.
const SHORT_FACTOR: usize = 4;
const SHORT_DIVISOR: usize = 12;
/// Transforms are estimated to slow down by their own time for each so many bytes, up to a bound.
const CACHE_BYTES: f64 = 4e6;
const MOST_SLOWDOWN: f64 = 4.0;
/// Estimates of the cycles, for each variable of a grid, of an entry and of a pair of points.
const ENTRY_COST: f64 = 40.0;
const POINT_PAIR_COST: f64 = 100.0;
/// An estimate of the cost of a quotient of Kronecker images, in products.
const QUOTIENT_PRODUCTS: f64 = 1.5;

/// Estimates of what a ring's methods cost, in cycles.
pub struct Prices {
    /// A pair of terms.
    pub pair: f64,
    /// A place in the box of a product.
    pub place: f64,
    /// An entry of a grid, relative to one over a prime of a word.
    pub entry: f64,
    /// The memory of a coefficient.
    pub bytes: f64,
    /// The most points that a variable can have.
    pub points: f64,
}

/// Strict bounds on the exponents of a product.
pub struct Frame {
    lens: Vec<u64>,
}

pub enum Method {
    Terms,
    Kronecker(Frame),
    /// With the total degree.
    Grid(Frame, u64),
}

impl Frame {
    fn new(degrees: impl Iterator<Item = u64>) -> Self {
        Self { lens: degrees.map(|degree| degree + 1).collect() }
    }

    fn places(&self) -> f64 {
        self.lens.iter().map(|&len| len as f64).product()
    }

    fn kronecker_cost(&self, prices: &Prices, cx: &Context) -> f64 {
        // Transforms slow down as they leave the cache.
        let bytes = self.places() * prices.bytes;
        cx.afford(12.0 * bytes)
            .map_or(f64::INFINITY, |()| self.places() * prices.place * (1.0 + bytes / CACHE_BYTES).min(MOST_SLOWDOWN))
    }

    fn grid_cost(&self, total_degree: u64, prices: &Prices, cx: &Context) -> f64 {
        let (entries, variables) = (grid::size(&self.lens, total_degree), self.lens.len());
        let possible = variables <= grid::MOST_VARIABLES && self.lens.iter().all(|&len| len as f64 <= prices.points);
        if !possible || cx.afford(entries * (4.0 * prices.bytes + 12.0 * variables as f64)).is_err() {
            return f64::INFINITY;
        }
        let line = |&len: &u64| {
            entries * (ENTRY_COST + 2.0 * len as f64 / variables as f64) + POINT_PAIR_COST * (len as f64).powi(2)
        };
        prices.entry * self.lens.iter().map(line).sum::<f64>()
    }

    /// Kronecker substitution: the univariate image of a polynomial whose exponents are within the bounds.
    fn flatten<R: Vectors>(&self, ring: &R, f: &Poly<R>) -> Vec<R::Word> {
        let mut places = vec![0; f.len()];
        for (variable, len) in self.lens.iter().enumerate() {
            places.iter_mut().zip(f.column(variable)).for_each(|(place, exponent)| *place = *place * len + exponent);
        }
        let mut flat = vec![R::Word::default(); places.first().map_or(0, |&top| top as usize + 1) * ring.width()];
        for (&place, c) in places.iter().zip(&f.coefficients) {
            ring.store(c.clone(), &mut flat[place as usize * ring.width()..][..ring.width()]);
        }
        flat
    }

    /// Undoes [`flatten`](Self::flatten). There is at least one variable.
    fn unflatten<R: Vectors>(&self, ring: &R, flat: &[R::Word]) -> Poly<R> {
        let (last, width) = (self.lens.len() - 1, ring.width());
        let packing = Packing::new(last + 1, self.lens.iter().max().map_or(0, |len| len - 1));
        let (mut f, (word, shift)) = (Sparse::with_capacity(packing, 0), packing.place(last));
        let (mut exponents, mut monomial) = (vec![0; last + 1], Packed::new());
        for (mut number, row) in flat.chunks(self.lens[last] as usize * width).enumerate().rev() {
            for (exponent, &len) in exponents[..last].iter_mut().zip(&self.lens).rev() {
                (*exponent, number) = (number as u64 % len, number / len as usize);
            }
            monomial.clear();
            packing.pack(&exponents, &mut monomial);
            let start = monomial[word];
            for (power, c) in row.chunks_exact(width).map(|c| ring.load(c)).enumerate().rev() {
                if !ring.is_zero(&c) {
                    monomial[word] = start | (power as u64) << shift;
                    f.push_packed(&monomial, c);
                }
            }
        }
        f
    }

    pub fn kronecker_product<R: Vectors>(&self, ring: &R, f: &Poly<R>, g: &Poly<R>) -> Poly<R> {
        let (left, right) = (self.flatten(ring, f), (!std::ptr::eq(f, g)).then(|| self.flatten(ring, g)));
        self.unflatten(ring, &Dense(ring.clone()).mul(&left, right.as_ref().unwrap_or(&left)))
    }

    /// The quotient of the Kronecker images, which is `f / g` if `g` divides `f`; `None` if its degrees rule that out.
    /// The divisor is not zero.
    pub fn kronecker_candidate<F: Batch>(&self, field: &F, f: &Poly<F>, g: &Poly<F>) -> Option<Poly<F>> {
        let flat = division::quotient(&Dense(field.clone()), &self.flatten(field, f), &self.flatten(field, g));
        let candidate = self.unflatten(field, &flat);
        let degrees = candidate.exponent_ranges().into_iter().zip(g.exponent_ranges()).map(|(a, b)| a.1 + b.1);
        degrees.zip(&self.lens).all(|(degree, &len)| degree < len).then_some(candidate)
    }

    /// A grid that holds the product, unless the field has too few points.
    pub fn grid<F: Batch>(&self, field: &F, total_degree: u64, cx: &Context) -> Result<Option<Grid<F>>, Interrupted> {
        Grid::random(field, &self.lens, total_degree, cx)
    }
}

/// The product, on a grid that holds it.
pub fn grid_product<F: Batch>(
    field: &F,
    grid: &Grid<F>,
    f: &Poly<F>,
    g: &Poly<F>,
    cx: &Context,
) -> Result<Poly<F>, Interrupted> {
    let mut values = grid.evaluate(f, 1, cx)?;
    let other = if std::ptr::eq(f, g) { values.clone() } else { grid.evaluate(g, 1, cx)? };
    field.mul_vector(&mut values, &other);
    grid.interpolate(&mut values, cx)?;
    Ok(from_grid(field, grid, &values, f.variables()))
}

/// The cost of the term-by-term method; zero if there are too few pairs to consider another. Tests overstate it.
fn cost_by_terms(pairs: f64, prices: &Prices, cx: &Context) -> f64 {
    if pairs >= least_pairs(cx) { pairs * prices.pair * cx.tuning().pick(1.0, 64.0) } else { 0.0 }
}

fn least_pairs(cx: &Context) -> f64 {
    cx.tuning().pick(LEAST_PAIRS, 40.0)
}

/// The cheapest method for a product.
pub fn plan_product<E>(f: &Sparse<E>, g: &Sparse<E>, prices: impl Fn() -> Prices, cx: &Context) -> Method {
    let pairs = f.len() as f64 * g.len() as f64;
    if f.len().min(g.len()) <= SHORT_FACTOR || pairs < least_pairs(cx) {
        return Method::Terms;
    }
    let prices = prices();
    let frame = Frame::new(f.exponent_ranges().into_iter().zip(g.exponent_ranges()).map(|(a, b)| a.1 + b.1));
    let by_terms = cost_by_terms(pairs, &prices, cx);
    let kronecker =
        frame.kronecker_cost(&prices, cx) * cx.tuning().pick(1.0, if f.len().is_multiple_of(2) { 1.0 } else { 1e9 });
    // The grid is at least as large as that of the highest degree in one variable.
    let highest = frame.lens.iter().max().map_or(0, |len| len - 1);
    if frame.grid_cost(highest, &prices, cx) < by_terms.min(kronecker) {
        let total_degree = f.total_degree().saturating_add(g.total_degree());
        if frame.grid_cost(total_degree, &prices, cx) < by_terms.min(kronecker) {
            return Method::Grid(frame, total_degree);
        }
    }
    if kronecker < by_terms { Method::Kronecker(frame) } else { Method::Terms }
}

/// How to divide.
pub enum Route {
    Terms,
    /// The quotient comes from the leading terms, and a dense product proves it.
    Leading,
    /// The quotient comes from Kronecker's substitution, and a dense product proves it.
    Kronecker(Frame),
}

/// The cheapest route for a division, if the quotient is as dense as the dividend.
pub fn plan_quotient<E: Clone>(task: &Division<E>, prices: impl Fn() -> Prices, cx: &Context) -> Route {
    let (f, g) = (task.dividend, task.divisor);
    let most_pairs = f.len() as f64 * g.len() as f64;
    if g.len() <= cx.tuning().pick(SHORT_DIVISOR, 4) || most_pairs < cx.tuning().pick(4.0 * LEAST_PAIRS, 40.0) {
        return Route::Terms;
    }
    let (prices, inner) = (prices(), Frame::new(f.packing.unpack(&task.bounds[1])));
    let frame = Frame::new(inner.lens.iter().zip(g.exponent_ranges()).map(|(len, range)| len - 1 + range.1));
    let (kronecker, highest) = (frame.kronecker_cost(&prices, cx), frame.lens.iter().max().map_or(0, |len| len - 1));
    let most = cost_by_terms(most_pairs.min(inner.places() * g.len() as f64), &prices, cx);
    if kronecker.min(frame.grid_cost(highest, &prices, cx)) >= most {
        return Route::Terms;
    }
    let total_degree = f.total_degree();
    let share =
        grid::size(&inner.lens, total_degree.saturating_sub(g.total_degree())) / grid::size(&frame.lens, total_degree);
    let by_terms = cost_by_terms(most_pairs * share, &prices, cx);
    // If a share `s` of the dividend's terms determines the quotient, that is estimated to take `s^1.5` of the pairs.
    let leading = by_terms * (task.leading_terms() as f64 / f.len() as f64).powf(1.5);
    if leading.min(QUOTIENT_PRODUCTS * kronecker) + kronecker.min(frame.grid_cost(total_degree, &prices, cx))
        >= by_terms
    {
        Route::Terms
    } else if leading < QUOTIENT_PRODUCTS * kronecker {
        Route::Leading
    } else {
        Route::Kronecker(frame)
    }
}
