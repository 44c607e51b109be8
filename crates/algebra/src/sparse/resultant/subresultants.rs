//! The subresultant remainder sequence (Collins; `[Bro71]`): each pseudo-remainder is divided by a known factor.

use std::cell::Cell;

use crate::{
    Context, Interrupted,
    sparse::{IntegralDomain, Sparse, coefficients::Poly},
};

/// Estimates of the fixed cycles of a product, and of those for each pair of terms.
const PRODUCT_COST: f64 = 300.0;
const PAIR_COST: f64 = 10.0;

/// The resultant of polynomials in which `variable` occurs, unless it takes more than about `budget` cycles.
pub fn resultant<R: IntegralDomain>(
    ring: &R,
    pair: [&Poly<R>; 2],
    variable: usize,
    budget: f64,
    cx: &Context,
) -> Result<Option<Poly<R>>, Interrupted> {
    let rows = pair.map(|f| {
        let mut row = vec![Sparse::zero(f.variables()); f.degree(variable) as usize + 1];
        f.coefficients_in(variable).into_iter().for_each(|(power, part)| row[power as usize] = part);
        row
    });
    let outcome = Subresultants { ring, budget: Cell::new(budget), cx }.resultant(rows);
    outcome.map(Some).or_else(|reason| reason.map_or(Ok(None), Err))
}

struct Subresultants<'a, R> {
    ring: &'a R,
    budget: Cell<f64>,
    cx: &'a Context<'a>,
}

/// The error is empty if the budget is spent.
type Step<T> = Result<T, Option<Interrupted>>;

impl<R: IntegralDomain> Subresultants<'_, R> {
    fn spend(&self, f: &Poly<R>, g: &Poly<R>) -> Step<()> {
        self.cx.check()?;
        self.budget.set(self.budget.get() - PRODUCT_COST - PAIR_COST * f.len() as f64 * g.len() as f64);
        if self.budget.get() < 0.0 { Err(None) } else { Ok(()) }
    }

    fn mul(&self, f: &Poly<R>, g: &Poly<R>) -> Step<Poly<R>> {
        self.spend(f, g)?;
        Ok(f.mul(g, self.ring, self.cx)?)
    }

    fn divide(&self, f: &Poly<R>, g: &Poly<R>) -> Step<Poly<R>> {
        let quotient = f.exact_quotient(g, self.ring, self.cx)?.expect("subresultants divide exactly");
        self.spend(&quotient, g).map(|()| quotient)
    }

    /// `a^n / b^(n - 1)` by Lazard's method: each `a^k / b^(k - 1)` on the way is a polynomial too.
    fn ratio_power(&self, a: &Poly<R>, b: Poly<R>, n: usize) -> Step<Poly<R>> {
        if n == 0 { Ok(b) } else { (1..n).try_fold(a.clone(), |power, _| self.divide(&self.mul(&power, a)?, &b)) }
    }

    /// The pseudo-remainder `lc(g)^(deg f - deg g + 1) f mod g`.
    fn pseudo_remainder(&self, mut f: Vec<Poly<R>>, g: &[Poly<R>]) -> Step<Vec<Poly<R>>> {
        let (lead, lower) = g.split_last().expect("the divisor is not zero");
        // Coefficients are scaled for all the earlier steps when the divisor first reaches them.
        let mut scale = Sparse::constant(lead.variables(), self.ring.one());
        for start in (0..f.len() - lower.len()).rev() {
            let top = f.pop().expect("the dividend is the longer");
            scale = self.mul(&scale, lead)?;
            for (index, (own, other)) in f[start..].iter_mut().zip(lower).enumerate() {
                *own = self.mul(own, if index == 0 { &scale } else { lead })?.sub(&self.mul(&top, other)?, self.ring);
            }
            self.cx.afford(f[start..].iter().map(|c| c.len() as f64 * c.term_bytes()).sum())?;
        }
        f.truncate(f.iter().rposition(|c| !c.is_empty()).map_or(0, |last| last + 1));
        Ok(f)
    }

    fn resultant(&self, [mut f, mut g]: [Vec<Poly<R>>; 2]) -> Step<Poly<R>> {
        let (one, mut negative) = (Sparse::constant(f[0].variables(), self.ring.one()), false);
        if f.len() < g.len() {
            negative = f.len() % 2 == 0 && g.len() % 2 == 0;
            std::mem::swap(&mut f, &mut g);
        }
        let (mut lead, mut minor) = (one.clone(), one);
        while g.len() > 1 {
            negative ^= f.len() % 2 == 0 && g.len() % 2 == 0;
            let gap = f.len() - g.len();
            let divisor = (0..gap).try_fold(lead, |divisor, _| self.mul(&divisor, &minor))?;
            let rest = self.pseudo_remainder(f, &g)?;
            (f, g) = (g, rest.iter().map(|c| self.divide(c, &divisor)).collect::<Step<_>>()?);
            lead = f[f.len() - 1].clone();
            minor = self.ratio_power(&lead, minor, gap)?;
        }
        let Some(last) = g.first() else { return Ok(Sparse::zero(lead.variables())) };
        let value = self.ratio_power(last, minor, f.len() - 1)?;
        Ok(if negative { value.map(self.ring, |c| self.ring.neg(c)) } else { value })
    }
}
