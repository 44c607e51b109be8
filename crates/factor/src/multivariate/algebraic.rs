//! Several variables over a number field: a univariate image is factored there, its factors are lifted in every residue
//! field above a few word primes, and rational reconstruction gives the coefficients.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    poly::{Dense, PolyRing},
    ring::{Batch, Ring, height},
    sparse::Sparse,
};
use polyfac_rings::{
    coordinates::lcm,
    number_field::{Algebraic, AtPlace, NumberField, Rebuilt, Residues},
};

use super::{
    DensePowers, Extent, FactoringRing,
    integer::small_point,
    problem::{Agreed, AtPrime, Outcome, Plan, Problem, View},
};
use crate::number_field;

type Poly = Sparse<Algebraic>;

/// A number field, as a [`FactoringRing`].
pub struct OverNumbers(pub NumberField);

impl FactoringRing for OverNumbers {
    type Ring = NumberField;

    fn ring(&self) -> &NumberField {
        &self.0
    }

    fn characteristic(&self) -> u64 {
        u64::MAX
    }

    fn factor_univariate(&self, f: Vec<Algebraic>, cx: &Context) -> Result<DensePowers<Self>, Interrupted> {
        number_field::factor(&self.0, &f, cx)
    }

    fn pth_root(&self, _: &Poly) -> Poly {
        unreachable!("the characteristic is zero")
    }

    fn shown(&self, f: &Poly) -> Value {
        self.0.scatter(f).into()
    }

    fn attempt(&self, problem: &Problem<Self>, number: usize, cx: &Context) -> Result<Outcome<Self>, Interrupted> {
        let point = small_point(&problem.support, number, cx);
        let image = self.evaluate(problem, &point, cx)?;
        if self.0.is_zero(&image[problem.support.main.degree]) {
            return Ok(Outcome::Unlucky);
        }
        let (pieces, multiplicities): (Vec<_>, Vec<_>) =
            self.factor_univariate(image, &cx.quiet())?.into_iter().unzip();
        super::explain_image(self, problem, &point, &pieces, cx);
        match multiplicities[..] {
            [1] => Ok(Outcome::Single),
            _ if multiplicities.iter().any(|&multiplicity| multiplicity > 1) => Ok(Outcome::Repeated),
            _ => self.lift(problem, &point, &pieces, number, cx),
        }
    }
}

impl OverNumbers {
    /// The factors of a monic primitive `f` whose images in `main` at `point` are the coprime monic `pieces`, if there
    /// are such. `point` has a positive value for each other variable that occurs.
    pub(crate) fn lift_pieces(
        &self,
        f: Poly,
        main: usize,
        point: &[u64],
        pieces: &[Vec<Algebraic>],
        number: usize,
        cx: &Context,
    ) -> Result<Option<Vec<Poly>>, Interrupted> {
        let extent = Extent::new(&f.exponent_ranges());
        let problem = Problem::with_main(f, &extent, main, cx)?;
        let Outcome::Factors(powers) = self.lift(&problem, point, pieces, number, cx)? else { return Ok(None) };
        Ok(Some(powers.into_iter().map(|power| power.0).collect()))
    }

    fn lift(
        &self,
        problem: &Problem<Self>,
        point: &[u64],
        pieces: &[Vec<Algebraic>],
        number: usize,
        cx: &Context,
    ) -> Result<Outcome<Self>, Interrupted> {
        let mut work = Lift { domain: self, problem, point, pieces, agreed: None, plan: None, ended: None, cx };
        let (mut rebuilt, mut wrong) = (Rebuilt::default(), None);
        // Reconstruction never succeeds for factors that exist only modulo the primes. True factors have no cheap
        // height bound, so the limit on the modulus starts from the height of the pieces and doubles with each attempt.
        let size = |c: &Algebraic| height(c.numerator()) + c.denominator().bits();
        let largest = pieces.iter().flatten().chain(problem.f.coefficients()).map(size).max().unwrap_or(0);
        let patience = (4 * largest + 200) << number.min(20);
        for index in number.. {
            let prime = self.0.prime(index, cx)?;
            match (prime.residues(&mut work)?, work.ended.take()) {
                (Residues::Found(residues), _) => {
                    if let Some(factors) = rebuilt.add(&self.0, &prime.ring.0, &residues, cx)?
                        && let Some(plan) = &work.plan
                    {
                        if let Some(outcome) = problem.complete(self, plan, factors.clone(), cx)? {
                            return Ok(outcome);
                        }
                        if wrong.replace(factors.clone()) == Some(factors) {
                            break;
                        }
                    }
                }
                (Residues::Stopped, Some(outcome)) => return Ok(outcome),
                _ => {}
            }
            if rebuilt.bits() > patience {
                break;
            }
        }
        Ok(Outcome::Unlucky)
    }

    /// The image in the main variable, with all its coefficients.
    fn evaluate(&self, problem: &Problem<Self>, point: &[u64], cx: &Context) -> Result<Vec<Algebraic>, Interrupted> {
        let Problem { f, support, .. } = problem;
        let denominator = f.coefficients().iter().fold(Integer::ONE, |common, c| lcm(common, c.denominator()));
        let bits = denominator.bits() + 64 * support.total_degree();
        cx.afford((bits * self.0.degree()) as f64 * support.main.degree as f64 / 8.0)?;
        let mut sums = vec![vec![Integer::ZERO; self.0.degree()]; support.main.degree + 1];
        for (term, c) in f.coefficients().iter().enumerate() {
            cx.check()?;
            let powers = support
                .others
                .iter()
                .zip(point)
                .map(|(column, &value)| Integer::from(value).pow(column.exponents[term] as usize));
            let weight = powers.product::<Integer>() * (&denominator / c.denominator());
            let sum = &mut sums[support.main.exponents[term] as usize];
            sum.iter_mut().zip(c.numerator()).for_each(|(sum, coordinate)| *sum += coordinate * &weight);
        }
        Ok(sums.into_iter().map(|sum| self.0.element(sum, denominator.clone())).collect())
    }
}

struct Lift<'a> {
    domain: &'a OverNumbers,
    problem: &'a Problem<OverNumbers>,
    point: &'a [u64],
    pieces: &'a [Vec<Algebraic>],
    agreed: Option<Agreed>,
    plan: Option<Plan<OverNumbers>>,
    ended: Option<Outcome<OverNumbers>>,
    cx: &'a Context<'a>,
}

impl AtPlace for Lift<'_> {
    fn run<F: Batch>(
        &mut self,
        field: &F,
        embed: &dyn Fn(&Algebraic) -> F::Element,
    ) -> Result<Option<Vec<Sparse<F::Element>>>, Interrupted> {
        let (ring, point) = (Dense(field.clone()), self.point.iter().map(|&value| field.integer(&value.into())));
        let view = View { ring: &ring, embed, point: &point.collect::<Vec<_>>() };
        let pieces = self.pieces.iter().map(|piece| ring.collect(piece.iter().map(embed))).collect();
        Ok(match self.problem.modulo(self.domain, &view, pieces, &mut self.agreed, self.cx)? {
            AtPrime::Found(plan, residues) => {
                self.plan = Some(plan);
                Some(residues)
            }
            AtPrime::BadPrime => None,
            AtPrime::Ended(outcome) => {
                self.ended = Some(outcome);
                None
            }
        })
    }
}
