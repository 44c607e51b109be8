//! Exact division in one variable over a number field. Coefficients share a denominator, so that each costs one
//! reduction and one gcd.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    integer_poly::{self, IntPoly},
    poly::PolyRing,
    ring::Ring,
};
use polyfac_rings::{
    coordinates::lcm,
    number_field::{Algebraic, NumberField},
};

/// A polynomial with denominators cleared: coefficients in `Z[a]`, and one positive common denominator.
#[derive(Clone)]
pub(super) struct Cleared {
    pub numerators: Vec<IntPoly>,
    pub denominator: Integer,
}

impl Cleared {
    pub fn new(f: &[Algebraic]) -> Self {
        let denominator = f.iter().fold(Integer::ONE, |common, c| lcm(common, c.denominator()));
        Self {
            numerators: f.iter().map(|c| times(c.numerator(), &(&denominator / c.denominator()))).collect(),
            denominator,
        }
    }

    pub fn degree(&self) -> usize {
        self.numerators.len() - 1
    }

    /// The polynomial divided by its leading coefficient.
    pub fn monic(&self, field: &NumberField, cx: &Context) -> Result<Vec<Algebraic>, Interrupted> {
        let element = |c: &IntPoly| field.element(c.clone(), Integer::ONE);
        let inverse = field.inverse_within(&element(&self.numerators[self.degree()]), cx)?.expect("a lead is not zero");
        self.numerators.iter().map(|c| cx.check().map(|()| field.mul(&element(c), &inverse))).collect()
    }

    /// The quotient by a monic `g` of no higher degree, if that divides it.
    pub fn exact_quotient(&self, g: &Self, field: &NumberField, cx: &Context) -> Result<Option<Self>, Interrupted> {
        let (ring, len) = (integer_poly::ring(cx.tuning()), self.degree() - g.degree() + 1);
        let mut quotient = Self { numerators: vec![Vec::new(); len], denominator: Integer::ONE };
        for (power, c) in self.numerators.iter().enumerate().rev() {
            cx.check()?;
            let mut sum = Vec::new();
            for index in (power + 1).saturating_sub(g.degree())..len.min(power + 1) {
                ring.add_shifted(&mut sum, &ring.mul(&quotient.numerators[index], &g.numerators[power - index]), 0);
            }
            let below = &quotient.denominator * &g.denominator;
            let difference = ring.sub(&times(c, &below), &times(&field.reduce(sum), &self.denominator));
            match power.checked_sub(g.degree()) {
                Some(index) => quotient.set(index, &field.element(difference, below * &self.denominator)),
                None if difference.is_empty() => {}
                None => return Ok(None),
            }
        }
        Ok(Some(quotient))
    }

    fn set(&mut self, index: usize, c: &Algebraic) {
        if !(&self.denominator % c.denominator()).is_zero() {
            let scale = lcm(self.denominator.clone(), c.denominator()) / &self.denominator;
            self.numerators.iter_mut().flatten().chain([&mut self.denominator]).for_each(|c| *c *= &scale);
        }
        self.numerators[index] = times(c.numerator(), &(&self.denominator / c.denominator()));
    }
}

fn times(f: &[Integer], scale: &Integer) -> IntPoly {
    f.iter().map(|c| c * scale).collect()
}
