//! The embedding of `Q(a) = Q[x]/(m)` in Q_p at a place of degree one, and the recovery of small algebraic integers
//! from their images (Belabas).
//!
//! **Coordinates.** For an algebraic integer `b`, `m'(a) b = v(a)`, where `v = sum b_i m(x) / (x - a_i)` over the
//! conjugates. `v` has integer coefficients, and the bounds on logarithmic derivatives of `m` bound them.
//!
//! **Tests.** Let `r` be the image of `a` modulo `q`, and `d_j` the symmetric residue of `u r^j`, for any `u`. Then
//! `u v(r) = sum v_j d_j (mod q)`, which is far below `q` if `d` is a short vector of the dual of the ideal. The bound
//! is computed from `d` itself, so nothing rests on the quality of the reduction.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted,
    integer::long::{self, Reciprocal},
    integer_poly::{self, IntPoly, center},
    poly::PolyRing,
};
use polyfac_lattice::Congruence;
use polyfac_rings::number_field::NumberField;

use super::choice::is_rational;
use crate::integer::columns;

/// A random residue is mistaken for a small element with probability about `2^-DOUBT_BITS`.
const DOUBT_BITS: usize = 24;

/// The completion, to a precision that can grow.
pub(super) struct Completion<'a> {
    field: &'a NumberField,
    prime: Integer,
    precision: usize,
    modulus: Integer,
    reciprocal: Reciprocal,
    /// The powers of the image of the generator, up to the degree.
    powers: Vec<Integer>,
    /// The derivative `m'` of the minimal polynomial.
    pub slope: IntPoly,
    /// For each `j`, a bound on the logarithm of `v_j` if no conjugate of `b` exceeds one.
    bounds: Vec<f64>,
    ideal: Congruence,
    /// The `u` of each dual vector.
    duals: Vec<Integer>,
}

impl<'a> Completion<'a> {
    /// `root` is a simple root of the modulus, which is not linear.
    pub fn new(field: &'a NumberField, prime: u64, root: u64) -> Self {
        let mut bounds = columns::bounds(field.modulus());
        bounds.push((field.degree() as f64).log2() + 0.01);
        let top = bounds.iter().copied().fold(0.0, f64::max);
        Self {
            field,
            prime: prime.into(),
            precision: 1,
            modulus: prime.into(),
            reciprocal: Reciprocal::new(prime.into(), field.tuning()),
            powers: vec![Integer::ONE, root.into()],
            slope: integer_poly::ring(field.tuning()).derivative(field.modulus()),
            ideal: Congruence::new(prime, bounds.iter().map(|bound| (top - bound) as usize).collect()),
            bounds,
            duals: Vec::new(),
        }
    }

    /// The estimated bits of the modulus needed to recover algebraic integers whose conjugates have `bits` bits.
    pub fn modulus_bits(&self, bits: f64) -> f64 {
        let degree = self.field.degree() as f64;
        degree * (bits + degree.log2() + degree / 32.0) + self.bounds.iter().sum::<f64>()
    }

    /// Raises the precision of the images, by Newton's iteration.
    pub fn lift_root(&mut self, precision: usize, cx: &Context) -> Result<(), Interrupted> {
        if precision > 2 * self.precision {
            self.lift_root(precision.div_ceil(2), cx)?;
        }
        cx.check()?;
        let known = std::mem::replace(&mut self.modulus, self.prime.pow(precision));
        (self.precision, self.reciprocal) = (precision, Reciprocal::new(self.modulus.clone(), cx.tuning()));
        self.set_root(self.powers[1].clone());
        let inverse = self.image(&self.slope).inverse_modulo(&known).expect("the root is simple");
        self.set_root((&self.powers[1] - self.image(self.field.modulus()) * inverse).modulo(&self.modulus));
        Ok(())
    }

    fn set_root(&mut self, root: Integer) {
        let powers = std::iter::successors(Some(Integer::ONE), |power| Some(self.mul(power, &root)));
        self.powers = powers.take(self.field.degree() + 1).collect();
    }

    /// Brings the lattice up to the precision of the images.
    pub fn reduce_ideal(&mut self, cx: &Context) -> Result<(), Interrupted> {
        self.ideal.lift(&self.powers, &self.modulus, cx)?;
        self.duals = self.ideal.coordinates_of_modulus(cx)?.iter().map(|u| u.modulo(&self.modulus)).collect();
        Ok(())
    }

    /// The product of two natural numbers, as a residue.
    pub fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.reciprocal.divide(&long::mul(a, b, self.field.tuning())).1
    }

    /// The residue of a polynomial in the generator.
    pub fn image(&self, c: &[Integer]) -> Integer {
        c.iter().zip(&self.powers).map(|(c, power)| c * power).sum::<Integer>().modulo(&self.modulus)
    }

    /// Pairs `(t, s)`, best first: for an algebraic integer `b` with conjugates of absolute value at most `B`, the
    /// symmetric residue of `t b` is at most `2^s B`.
    pub fn tests(&self) -> impl Iterator<Item = (Integer, f64)> {
        self.duals.iter().rev().map(|u| {
            let mut dual: Vec<_> = self.powers[..self.bounds.len()].iter().map(|power| self.mul(u, power)).collect();
            center(&mut dual, &self.modulus);
            let terms = dual.iter().zip(&self.bounds).map(|(d, bound)| d.log2() + bound);
            (self.mul(u, &self.image(&self.slope)), log_sum(terms))
        })
    }

    /// The element of `Z[a]` with this residue, by Babai's rounding; `None` unless it is too small to be chance.
    pub fn recognize(&self, residue: &Integer) -> Option<IntPoly> {
        let (rows, margin) = (self.ideal.rows(), DOUBT_BITS.div_ceil(self.duals.len()).max(2));
        let mut weights = Vec::with_capacity(rows.len());
        for u in &self.duals {
            let mut weight = [self.mul(u, residue)];
            center(&mut weight, &self.modulus);
            if weight[0].bits() + margin >= self.modulus.bits() {
                return None;
            }
            weights.extend(weight);
        }
        // `sum weights[i] rows[i] / modulus` is integral, so the leading bits of the weights determine it.
        let kept = rows.iter().flatten().map(Integer::bits).max().unwrap_or(0) + rows.len().ilog2() as usize + 8;
        let dropped = self.modulus.bits().saturating_sub(kept);
        weights.iter_mut().for_each(|weight| *weight = (&*weight << kept >> dropped) / (&self.modulus >> dropped));
        let sum = |j: usize| rows.iter().zip(&weights).map(|(row, weight)| &row[j] * weight).sum::<Integer>();
        Some((0..rows.len()).map(|j| (sum(j) + (Integer::ONE << (kept - 1))) >> kept).collect())
    }
}

/// For each coefficient of `f`, an integer bound on the absolute values of its conjugates.
pub(super) fn majorant(field: &NumberField, f: &[IntPoly]) -> IntPoly {
    let radius = if is_rational(f) { 0.0 } else { log_radius(field) };
    let bound = |c: &IntPoly| match &c[..] {
        [] => Integer::ZERO,
        [only] => only.magnitude(),
        _ => Integer::ONE << log_sum(c.iter().zip(0..).map(|(c, j)| c.log2() + radius * f64::from(j))).ceil() as usize,
    };
    f.iter().map(bound).collect()
}

/// A bound on the logarithms of the conjugates of the generator: Fujiwara's, after Graeffe's squarings of the roots.
fn log_radius(field: &NumberField) -> f64 {
    const SQUARINGS: usize = 4;
    let (ring, mut m) = (integer_poly::ring(field.tuning()), field.modulus().clone());
    for _ in 0..SQUARINGS {
        let mirrored = m.iter().enumerate().map(|(j, c)| if j % 2 == 1 { -c } else { c.clone() }).collect();
        m = ring.deflate(&ring.mul(&m, &mirrored), 2);
    }
    let largest = m.iter().rev().zip(0..).skip(1).map(|(c, j)| c.bits() as f64 / f64::from(j)).fold(0.0, f64::max);
    (largest + 1.0) / f64::from(1 << SQUARINGS)
}

/// A bound on the logarithm of a sum, from those of its terms. The margin is far above the rounding errors.
fn log_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = terms.clone().fold(0.0, f64::max);
    top + terms.map(|term| (term - top).exp2()).sum::<f64>().max(1.0).log2() + 0.01
}
