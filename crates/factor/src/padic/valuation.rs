//! MacLane's inductive valuations, on the polynomials of lower degree than their next key polynomial.
//!
//! A level assigns its key `phi` a value, and sets `v(sum a_s phi^s) = min v(a_s phi^s)`. Values are integers, scaled
//! so that a uniformiser has `v(pi) = 1`; then `v(pi_below) = e` and `v(phi) = h`. With `alpha h + beta e = 1`, we take
//! `pi = phi^alpha pi_below^beta`, and `z` is the residue of `phi^e / pi_below^h`. Then `phi^s pi_below^u`, of value
//! `v`, is `pi^v z^((s - alpha v) / e)`. The *residue* of `a` is that of `a / pi^value`.

use std::sync::Arc;

use polyfac_algebra::{
    Context, Integer, Interrupted, Tuning,
    integer_poly::{self, IntPoly},
    poly::PolyRing,
    ring::{FiniteField, Ring},
};
use polyfac_galois::GaloisField;

use super::residue::{Residue, ResidueExtension};

/// The p-adic valuation of the integers, with any number of levels on top.
pub(super) struct Valuation {
    pub prime: Integer,
    /// The residue field.
    pub field: GaloisField,
    /// The value of `p`.
    pub ramification: usize,
    /// The greatest value of a primitive polynomial. Above it, a polynomial over Z attains each value and residue.
    pub exponent: usize,
    pub top: Option<Level>,
    tuning: Tuning,
}

pub(super) struct Level {
    pub below: Arc<Valuation>,
    pub key: IntPoly,
    pub slope: Slope,
    alpha: usize,
    extension: ResidueExtension,
}

/// The value `h / e` of a key, in lowest terms, in the units of the valuation below it.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    pub h: usize,
    pub e: usize,
}

/// The terms of least value in a polynomial.
pub(super) struct Initial {
    pub value: usize,
    pub terms: InitialForm,
}

pub(super) enum InitialForm {
    /// The first digit of an integer.
    Digit(Integer),
    /// Exponents of the key, with their coefficients.
    Powers(Vec<(usize, Initial)>),
}

impl Valuation {
    /// The valuation without levels.
    pub fn new(prime: &Integer, tuning: Tuning) -> Arc<Self> {
        let field = GaloisField::new(prime, &[], tuning);
        Arc::new(Self { prime: prime.clone(), field, ramification: 1, exponent: 0, top: None, tuning })
    }

    /// The augmented valuation with `v(key) = slope`, whose `z` has the minimal polynomial `minimal`.
    pub fn augment(
        self: &Arc<Self>,
        key: &IntPoly,
        slope: Slope,
        minimal: &[Integer],
        cx: &Context,
    ) -> Result<Arc<Self>, Interrupted> {
        let (Slope { h, e }, extension) = (slope, ResidueExtension::new(&self.field, minimal, cx)?);
        let (field, alpha) = (extension.field.clone(), (0..e).find(|alpha| alpha * h % e == 1).unwrap_or(0));
        Ok(Arc::new(Self {
            prime: self.prime.clone(),
            ramification: e * self.ramification,
            exponent: e * self.exponent + (e * field.degree() / self.field.degree() - 1) * h,
            field,
            top: Some(Level { below: self.clone(), key: key.clone(), slope, alpha, extension }),
            tuning: self.tuning,
        }))
    }

    /// The least `k` with `v(p^k) >= value`.
    pub fn digits(&self, value: usize) -> usize {
        value.div_ceil(self.ramification)
    }

    pub fn residue(&self, initial: &Initial) -> Residue {
        match (&initial.terms, &self.top) {
            (InitialForm::Powers(terms), Some(level)) => {
                let (mut tower, width) = (vec![Integer::ZERO; self.field.degree()], level.below.field.degree());
                for (s, coefficient) in terms {
                    tower[s / level.slope.e * width..][..width].clone_from_slice(&level.below.residue(coefficient));
                }
                level.twisted(level.extension.element(tower), initial.value, true)
            }
            (InitialForm::Digit(digit), _) => self.field.integer(digit),
            (InitialForm::Powers(_), None) => unreachable!("only a level has powers"),
        }
    }

    /// The initial terms of `p^power`.
    pub fn prime_power(&self, power: usize) -> Initial {
        let below = |level: &Level| InitialForm::Powers(vec![(0, level.below.prime_power(power))]);
        Initial {
            value: power * self.ramification,
            terms: self.top.as_ref().map_or(InitialForm::Digit(Integer::ONE), below),
        }
    }

    /// A polynomial with this residue and this value, which is at least the exponent. Zero for the residue zero.
    pub fn polynomial(&self, value: usize, residue: Residue) -> IntPoly {
        if self.field.is_zero(&residue) {
            return Vec::new();
        }
        let Some(level) = &self.top else { return vec![&residue[0] * self.prime.pow(value)] };
        let (Slope { h, e }, ring) = (level.slope, integer_poly::ring(self.tuning));
        let (tower, first) = (level.extension.tower(level.twisted(residue, value, false)), level.alpha * value % e);
        let sum = level.below.combine(&level.key, level.slope, (value - first * h) / e, &tower);
        if first == 0 { sum } else { ring.mul(&sum, &ring.pow(&level.key, first)) }
    }

    /// The polynomial in `key^e` whose terms all have this value, in the units of this valuation, and whose
    /// coefficients have the residues in `residual`.
    pub fn combine(&self, key: &IntPoly, slope: Slope, value: usize, residual: &[Integer]) -> IntPoly {
        let (ring, width) = (integer_poly::ring(self.tuning), self.field.degree());
        let power = if residual.len() > width { ring.pow(key, slope.e) } else { Vec::new() };
        residual.chunks_exact(width).enumerate().rfold(Vec::new(), |sum, (t, residue)| {
            let mut sum = ring.mul(&sum, &power);
            if residue.iter().any(|c| !c.is_zero()) {
                ring.add_shifted(&mut sum, &self.polynomial(value - t * slope.h, residue.into()), 0);
            }
            sum
        })
    }
}

impl Level {
    /// `residue` multiplied by `z^floor(alpha value / e)`, or divided by it if `over`.
    fn twisted(&self, residue: Residue, value: usize, over: bool) -> Residue {
        let (ResidueExtension { field, root, .. }, power) = (&self.extension, self.alpha * value / self.slope.e);
        if power == 0 {
            return residue;
        }
        let base = if over { field.inverse(root).expect("a residue is not zero") } else { root.clone() };
        field.mul(&residue, &field.pow(&base, &power.into()))
    }
}
