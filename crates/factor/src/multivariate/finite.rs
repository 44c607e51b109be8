//! Several variables over a finite field. If it has too few evaluation points, they are drawn from an extension.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    field::Embedding,
    integer::primes::primes_from,
    poly::{Dense, PolyRing, squarefree},
    ring::{Batch, FiniteField},
    sparse::Enlarge,
    sparse::{Coefficients, Sparse},
};
use polyfac_galois::factor_squarefree;
use polyfac_rings::coordinates;

use super::{
    DensePowers, FactoringRing, Poly, Powers,
    planes::Planes,
    problem::{Outcome, Problem, View, is_squarefree},
};

/// After this many unlucky attempts in extensions, the likely cause is a factor that splits there: see `descend`.
const ATTEMPTS_BEFORE_DESCENT: usize = 3;
/// Points are tried for a square-free image until the chance that all are unlucky is about `2^-EVIDENCE_BITS`.
const EVIDENCE_BITS: usize = 12;

/// Polynomials with their multiplicities.
type Factors<E> = Vec<(Sparse<E>, usize)>;

/// A finite field, as a [`FactoringRing`].
pub struct OverField<F>(Dense<F>);

/// A field whose extensions can all serve as coefficients.
pub trait Extensible: Enlarge<Larger = <Self as Extensible>::Above> + Coefficients {
    /// The type of its extensions.
    type Above: Extensible<Above = Self::Above>;
}

impl<F, L> Extensible for F
where
    F: Enlarge<Larger = L> + Coefficients,
    L: Enlarge<Larger = L> + Coefficients,
{
    type Above = L;
}

impl<F: Extensible> OverField<F> {
    /// The domain of `field`.
    pub fn new(field: F) -> Self {
        Self(Dense(field))
    }

    /// An extension with about enough points for this attempt; `None` if the field has enough or cannot be enlarged.
    fn extension(
        &self,
        problem: &Problem<Self>,
        number: usize,
        cx: &Context,
    ) -> Result<Option<Embedding<F, F::Above>>, Interrupted> {
        let (variables, degree) = (problem.support.others.len(), problem.support.main.degree);
        // The bad events to avoid. In two variables one good point is enough. In more, the monomials of a factor must
        // take distinct values, and no image may be degenerate.
        let events = if variables == 1 { 2 * degree.isqrt() + 4 } else { variables * (problem.f.len() + 200 * degree) };
        let bits = cx.tuning().pick((events as f64).log2(), 1.0) + 3.0 * number as f64;
        let least = (bits / self.ring().order().log2()).ceil() as u64;
        // Prefer a prime degree: an irreducible splits only if the extension's degree is not coprime to its own.
        let least = if least > 4 { primes_from(least).next().unwrap_or(least) } else { least };
        for degree in (2..=least.min(64) as usize).rev() {
            if let Some(embedding) = self.ring().enlarged(degree, cx)? {
                return Ok(Some(embedding));
            }
        }
        Ok(None)
    }

    /// One attempt with points from the field of `ring`. `None` if a candidate has coefficients outside the base field.
    fn attempt_in<L: Batch + polyfac_algebra::sparse::IntegralDomain>(
        &self,
        problem: &Problem<Self>,
        ring: &Dense<L>,
        embed: &dyn Fn(&F::Element) -> L::Element,
        retract: &dyn Fn(&L::Element) -> Option<F::Element>,
        cx: &Context,
    ) -> Result<Option<Outcome<Self>>, Interrupted> {
        let (Problem { f, support, .. }, field, mut random) = (problem, &ring.0, cx.random());
        let (bits, mut outcome) = (field.order().bits(), Outcome::Unlucky);
        let retracted = |factors: Vec<Sparse<L::Element>>| {
            factors.iter().map(|factor| self.retracted(factor, retract)).collect::<Option<Vec<_>>>()
        };
        for _ in 0..EVIDENCE_BITS.div_ceil(bits.saturating_sub(3).max(2)) {
            let units = std::iter::repeat_with(|| field.random(&mut random)).filter(|c| !field.is_zero(c));
            let point: Vec<_> = units.take(support.others.len()).collect();
            let view = View { ring, embed, point: &point };
            let scaled = view.scaled(f, support);
            let image = ring.monic(scaled.univariate(ring, &support.main));
            if ring.degree(&image) < support.main.degree {
                continue;
            }
            if !is_squarefree(ring, &image, cx)? {
                outcome = Outcome::Repeated;
                continue;
            }
            let pieces = factor_squarefree(ring, image, usize::MAX, &cx.quiet())?.0;
            explain!(cx, Several, "point":
                "At a random point over a field of {order} elements, the image has factors of the degrees \
                 {degrees}.",
                order = field.order(), degrees = Value::list(pieces.iter().map(|piece| ring.degree(piece))));
            let planes = Planes::new(ring, &scaled, pieces, cx)?;
            if support.others.len() == 1 && planes.blocks.len() > 1 {
                let factors = retracted(problem.plane_factors(&view, &planes, cx)?);
                return factors
                    .map(|factors| problem.with_content(self, factors, cx).map(Outcome::Factors))
                    .transpose();
            }
            let plan = match problem.plan(self, &view, planes, cx)? {
                Ok(plan) => plan,
                Err(outcome) => return Ok(Some(outcome)),
            };
            let Some(candidates) = problem.candidates(&view, &scaled, &plan, &plan.wanted(), cx)? else { break };
            let Some(factors) = retracted(candidates) else { return Ok(None) };
            return Ok(Some(problem.complete(self, &plan, factors, cx)?.unwrap_or(Outcome::Unlucky)));
        }
        Ok(Some(outcome))
    }

    fn retracted<E: Clone>(&self, f: &Sparse<E>, retract: &dyn Fn(&E) -> Option<F::Element>) -> Option<Poly<Self>> {
        // No coefficient is zero, so a term is lost exactly if its coefficient is outside the base field.
        let image = f.map(self.ring(), |c| retract(c).unwrap_or_else(|| self.ring().zero()));
        (image.len() == f.len()).then_some(image)
    }

    /// Galois descent: factors over the extension, and multiplies each Frobenius orbit of factors together.
    fn descend(
        &self,
        f: &Poly<Self>,
        embedding: &Embedding<F, F::Above>,
        cx: &Context,
    ) -> Result<Powers<Self>, Interrupted> {
        let (large, order) = (embedding.field(), self.ring().order());
        explain!(cx, Several, "extension":
            "It is factored over a field of {order} elements, which has enough points, and conjugate factors are \
             multiplied together.",
            order = large.order());
        let factors = super::factor(&OverField::new(large.clone()), f.map(large, |c| embedding.embed(c)), &cx.quiet())?;
        let retract = |norm| self.retracted(&norm, &|c| embedding.retract(c)).expect("a norm is rational");
        Ok(orbit_products(large, factors, &order, cx)?
            .into_iter()
            .map(|(norm, count)| (retract(norm), count))
            .collect())
    }
}

/// The product of each orbit of some monic `factors` under the Frobenius map over the subfield of this `order`.
pub fn orbit_products<F: Extensible>(
    field: &F,
    mut factors: Factors<F::Element>,
    order: &Integer,
    cx: &Context,
) -> Result<Factors<F::Element>, Interrupted> {
    let mut products = Vec::new();
    while let Some((mut conjugate, multiplicity)) = factors.pop() {
        let mut norm = conjugate.clone();
        while field.order() > *order {
            conjugate = conjugate.map(field, |c| field.pow(c, order));
            let Some(index) = factors.iter().position(|(other, _)| *other == conjugate) else { break };
            norm = norm.mul(&factors.swap_remove(index).0, field, cx)?;
        }
        products.push((norm, multiplicity));
    }
    Ok(products)
}

impl<F: Extensible> FactoringRing for OverField<F> {
    type Ring = F;

    fn ring(&self) -> &F {
        &self.0.0
    }

    fn characteristic(&self) -> u64 {
        self.ring().characteristic().to_word().unwrap_or(u64::MAX)
    }

    fn factor_univariate(&self, f: Vec<F::Element>, cx: &Context) -> Result<DensePowers<Self>, Interrupted> {
        let (ring, mut powers) = (&self.0, Vec::new());
        for (part, multiplicity) in squarefree::over_finite_field(ring, &ring.monic(ring.collect(f)), cx)? {
            let factors = factor_squarefree(ring, part, usize::MAX, cx)?.0;
            powers.extend(factors.iter().map(|factor| (ring.coefficients(factor).collect(), multiplicity)));
        }
        Ok(powers)
    }

    fn pth_root(&self, f: &Poly<Self>) -> Poly<Self> {
        f.pth_root(self.ring()).expect("the characteristic divides every exponent")
    }

    fn shown(&self, f: &Poly<Self>) -> Value {
        coordinates::over_finite_field(self.ring(), f).into()
    }

    fn attempt(&self, problem: &Problem<Self>, number: usize, cx: &Context) -> Result<Outcome<Self>, Interrupted> {
        let Some(embedding) = self.extension(problem, number, cx)? else {
            let outcome = self.attempt_in(problem, &self.0, &|c| c.clone(), &|c| Some(c.clone()), cx)?;
            return Ok(outcome.unwrap_or(Outcome::Unlucky));
        };
        let ring = Dense(embedding.field().clone());
        match self.attempt_in(problem, &ring, &|c| embedding.embed(c), &|c| embedding.retract(c), cx)? {
            Some(Outcome::Unlucky) if number < ATTEMPTS_BEFORE_DESCENT => Ok(Outcome::Unlucky),
            Some(Outcome::Unlucky) | None => Ok(Outcome::Factors(self.descend(&problem.f, &embedding, cx)?)),
            Some(outcome) => Ok(outcome),
        }
    }
}
