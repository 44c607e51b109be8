//! One isolated root, and Newton's method on it.
//!
//! Let `e` be the error of a point and `k` a bound on the sum of its inverse distances from the other roots. If `e k`
//! is at most `1 / 8`, an exact step leaves an error of at most `8 e^2 k / 7`. So no step has to be checked.

use polyfac_algebra::{Context, Integer, IntegerExt, Interrupted};

use super::{
    cluster::derivatives,
    horner::evaluate,
    point::{BYTES_PER_BIT, Point},
};

/// Each rounding of a step is this many bits below the step's goal. All together take less than a fifth of it.
const GUARD: f64 = 5.0;

/// A disc with exactly one root. The centre is real exactly if the root is.
#[derive(Clone, Debug)]
pub struct Root {
    center: Point,
    radius: f64,
    /// `log2 k`, for the bound `k` on `sum 1 / |z - r|` over the other roots `r`.
    stiffness: f64,
    /// A lower bound on the size of the derivative at any point as near to the root as the first centre.
    slope: f64,
}

impl Root {
    /// The root within `radius` of a node, unless it is below the real axis. `nearest` and `slope` are the node's own
    /// estimates of the distance to the next root and of the derivative.
    pub(super) fn new(mut center: Point, radius: f64, nearest: f64, slope: f64, degree: usize) -> Option<Self> {
        // If the disc meets or nearly meets the axis, the conjugate root is too near to be distinct, so the root is
        // real.
        if center.im.log2() + (center.exponent as f64) < radius + 0.5 {
            center.im = Integer::ZERO;
        }
        let stiffness = (degree as f64 / 0.75).log2() - nearest;
        (!center.im.is_negative()).then_some(Self { center, radius, stiffness, slope: slope - 1.0 })
    }

    /// The exact root zero.
    pub(super) fn origin() -> Self {
        Self { center: Point::default(), radius: f64::NEG_INFINITY, stiffness: 0.0, slope: 0.0 }
    }

    /// The centre.
    pub fn center(&self) -> &Point {
        &self.center
    }

    /// The base-2 logarithm of the radius. The radius is below a tenth of the centre's length.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Whether the root is real. That is proved.
    pub fn is_real(&self) -> bool {
        self.center.im.is_zero()
    }

    /// The conjugate root.
    pub fn conjugate(&self) -> Self {
        Self { center: self.center.conjugate(), ..*self }
    }

    /// Shrinks the radius to at most `2^radius`. `f` is the polynomial that was isolated.
    pub fn refine(&mut self, f: &[Integer], radius: f64, cx: &Context) -> Result<(), Interrupted> {
        let before = |goal: &f64| Some((goal - self.stiffness - 1.0) / 2.0);
        let goals: Vec<f64> =
            std::iter::successors(Some(radius), before).take_while(|&goal| goal < self.radius).collect();
        if goals.is_empty() {
            return Ok(());
        }
        cx.afford(BYTES_PER_BIT * (self.center.size() - radius))?;
        let derivative = derivatives(f).nth(1).unwrap_or_default();
        for goal in goals.into_iter().rev() {
            let (tolerance, unit) = (self.slope + goal - GUARD, (goal - GUARD).floor() as i64);
            let value = evaluate(f, &self.center, tolerance, cx)?;
            let slope = evaluate(&derivative, &self.center, tolerance - self.radius, cx)?;
            let is_real = self.is_real();
            self.center = self.center.rounded(unit).minus(&value.over(&slope, unit, cx.tuning()));
            debug_assert_eq!(is_real, self.is_real());
            self.radius = goal;
        }
        Ok(())
    }
}
