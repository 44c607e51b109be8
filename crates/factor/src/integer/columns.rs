//! The data for recombination: coefficients of the logarithmic derivatives `f g' / g` of the local factors `g`.
//!
//! They add up over a product, and for a true factor they are small integers (Belabas, van Hoeij, Klüners and Steel).
//! They come one at a time from both ends, where the bounds are lowest, each for a few products per factor.
//!
//! **The bound.** For a root `z` of `f = sum a_i x^i`, coefficient `j` of `f / (x - z)` is the sum of `a_i z^(i-j-1)`
//! over `i > j`, and also minus that sum over `i <= j`. Let `h` be the upper concave hull of `log |a_i|`, and `log t`
//! minus its slope at `j + 1`. Every term is at most `2^h(j+1)` at `t`, so the first sum is at most `n 2^h(j+1)` if
//! `|z| <= t` and the second is if `|z| >= t`. A factor has at most `n` roots.

use polyfac_algebra::{
    Context, Integer, IntegerExt, hensel::HenselTree, integer::long, interpolation::geometric::invert_all,
    newton_polygon::upper_hull, ring::Residues, sparse::values::flatten, with_residues,
};
use polyfac_lattice::Column;

use super::effort::LOW_END_BITS;

/// For each `j < n - 1`, an upper bound on the base-2 logarithm of coefficient `j`. `f` has a constant term.
pub(crate) fn bounds(f: &[Integer]) -> Vec<f64> {
    // Lengths in bits are upper bounds on the logarithms, and their hull is exact in integers.
    let terms = f.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let hull = upper_hull(terms.map(|(i, c)| (i as i64, c.bits() as i64)));
    // The margin is far above the rounding errors here and in the logarithm of the modulus.
    let (n, margin) = (f.len() - 1, 0.01);
    let spread = 2.0 * (n as f64).log2() + margin;
    let edge = |&[(x0, y0), (x1, y1)]: &[(i64, i64); 2]| {
        (x0..x1).map(move |x| y0 as f64 + ((y1 - y0) * (x - x0)) as f64 / (x1 - x0) as f64 + spread)
    };
    hull.windows(2).flat_map(|pair| edge(&[pair[0], pair[1]])).skip(1).collect()
}

/// The columns at one precision, best first.
pub(crate) struct Columns {
    source: Box<dyn Source>,
    bounds: Vec<f64>,
    /// How many were taken from the top and from the bottom.
    taken: [usize; 2],
    modulus: Integer,
}

impl Columns {
    /// `bounds` are those of `f`.
    pub fn new(f: &[Integer], bounds: Vec<f64>, tree: &HenselTree, cx: &Context) -> Self {
        let source: Box<dyn Source> =
            with_residues!(tree.modulus(), cx.tuning(), |ring| Box::new(Derivatives { ring, ends: [None, None] }));
        debug_assert_eq!(bounds.len() + 2, f.len());
        Self { source, bounds, taken: [0, 0], modulus: tree.modulus().clone() }
    }

    /// The next column, cut to `most` bits, unless it has fewer than `least`.
    pub fn next(
        &mut self,
        f: &[Integer],
        tree: &HenselTree,
        [least, most]: [usize; 2],
        cx: &Context,
    ) -> Option<Column> {
        let [top, bottom] = self.taken;
        let left = self.bounds.get(bottom..self.bounds.len() - top).filter(|left| !left.is_empty())?;
        let end = usize::from(left[0] + if bottom == 0 { LOW_END_BITS } else { 0.0 } < left[left.len() - 1]);
        let bits = (self.modulus.log2() - [left[left.len() - 1], left[0]][end]).floor();
        if bits < least as f64 {
            return None;
        }
        self.taken[end] += 1;
        let bits = (bits as usize).min(most);
        let mut values = self.source.next(end, f, tree);
        if let Some(modulus) = self.modulus.to_word() {
            let scaled = |c: &Integer| (u128::from(c.to_word().unwrap_or(0)) << bits) / u128::from(modulus);
            values.iter_mut().for_each(|c| *c = scaled(c).into());
            return Some(Column { bits, values });
        }
        // Eight guard bits in each operand keep the error under a half after rounding.
        let (dropped, guard) = (self.modulus.bits().saturating_sub(bits + 8), 8);
        let shift = self.modulus.bits() - dropped + guard;
        let reciprocal = (Integer::ONE << (bits + shift + dropped)) / &self.modulus;
        let (half, top) = (Integer::ONE << (shift - 1), (Integer::ONE << bits) - Integer::ONE);
        for c in &mut values {
            *c = ((long::mul(&(&*c >> dropped), &reciprocal, cx.tuning()) + &half) >> shift) & &top;
        }
        Some(Column { bits, values })
    }
}

trait Source {
    /// The next coefficient for each local factor, from the top (`end` 0) or the bottom (1), in `[0, modulus)`.
    fn next(&mut self, end: usize, f: &[Integer], tree: &HenselTree) -> Vec<Integer>;
}

struct Derivatives<R: Residues> {
    ring: R,
    ends: [Option<End<R>>; 2],
}

/// The series division `f g' / g` from one end. All vectors run inwards from that end, and grow as they are needed.
struct End<R: Residues> {
    f: Vec<u64>,
    factors: Vec<Series<R>>,
}

struct Series<R: Residues> {
    /// The inverse of the first coefficient of `g`, unless that is no unit.
    inverse: Option<R::Element>,
    g: Vec<u64>,
    slope: Vec<u64>,
    quotient: Vec<u64>,
}

impl<R: Residues> Source for Derivatives<R> {
    fn next(&mut self, end: usize, f: &[Integer], tree: &HenselTree) -> Vec<Integer> {
        let ring = &self.ring;
        let fresh = self.ends[end].is_none();
        let state = self.ends[end].get_or_insert_with(|| End::new(ring, end == 1, tree));
        if fresh && end == 0 {
            // The leading coefficient of `f g' / g` is `lc(f) deg g`, which gives no information.
            state.step(ring, false, f, tree);
        }
        state.step(ring, end == 1, f, tree)
    }
}

impl<R: Residues> End<R> {
    fn new(ring: &R, bottom: bool, tree: &HenselTree) -> Self {
        let room = || Vec::with_capacity(4 * ring.width());
        let series = |g: &Vec<Integer>| {
            let inverse = (!bottom || !(&g[0] % tree.prime()).is_zero()).then(|| ring.one());
            Series { inverse, g: room(), slope: room(), quotient: room() }
        };
        let mut factors = Vec::from_iter(tree.factors().iter().map(series));
        if bottom {
            let units = factors.iter().zip(tree.factors()).filter(|(series, _)| series.inverse.is_some());
            let mut inverses = flatten(ring, &Vec::from_iter(units.map(|(_, g)| ring.integer(&g[0]))));
            invert_all(ring, &mut inverses).expect("the prime divides none of them");
            let slots = factors.iter_mut().filter_map(|series| series.inverse.as_mut());
            slots.zip(inverses.chunks_exact(ring.width())).for_each(|(slot, inverse)| *slot = ring.load(inverse));
        }
        Self { f: room(), factors }
    }

    fn step(&mut self, ring: &R, bottom: bool, f: &[Integer], tree: &HenselTree) -> Vec<Integer> {
        let (width, index) = (ring.width(), self.f.len() / ring.width());
        let push = |vector: &mut Vec<u64>, element| {
            let start = vector.len();
            vector.resize(start + width, 0);
            ring.store(element, &mut vector[start..]);
        };
        let place = |g: &[Integer]| if bottom { index } else { g.len() - 1 - index };
        push(&mut self.f, ring.integer(&f[place(f)]));
        let mut values = Vec::with_capacity(self.factors.len());
        for (series, g) in self.factors.iter_mut().zip(tree.factors()) {
            if (1..g.len()).contains(&index) {
                push(&mut series.g, ring.integer(&g[place(g)]));
            }
            if index + 1 < g.len() {
                let power = place(g) + usize::from(bottom);
                push(&mut series.slope, ring.integer(&(&g[power] * power)));
            }
            let last = |vector: &'_ [u64], like: &[u64]| vector.len() - like.len();
            let product = ring.cross(&series.slope, &self.f[last(&self.f, &series.slope)..]);
            let rest =
                ring.sub(&product, &ring.cross(&series.g, &series.quotient[last(&series.quotient, &series.g)..]));
            let value = match &series.inverse {
                Some(inverse) if bottom => ring.mul(&rest, inverse),
                Some(_) => rest,
                None => ring.zero(),
            };
            values.push(ring.lift(&value));
            push(&mut series.quotient, value);
        }
        // At most one factor is `x` modulo `p` and has no series inverse. Use `sum f g' / g = f'` for it.
        if let Some(odd) = self.factors.iter().position(|series| series.inverse.is_none()) {
            values[odd] = ring.lift(&ring.integer(&(&f[index + 1] * (index + 1) - values.iter().sum::<Integer>())));
        }
        values
    }
}
