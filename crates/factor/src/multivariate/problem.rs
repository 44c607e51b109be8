//! A polynomial that must be split by lifting, and the steps of an attempt that all domains share.

use std::{borrow::Cow, cell::OnceCell};

use polyfac_algebra::{
    Context, Interrupted, Value,
    interpolation::geometric::invert_all,
    poly::{Dense, PolyRing},
    ring::{BLOCK, Batch},
    sort::IndirectSort,
    sparse::{Coefficients, Sparse},
};
pub use polyfac_galois::is_squarefree;

use super::{
    Element, Extent, FactoringRing, Poly, Powers,
    images::{Frame, Scaled, Support},
    lift::{Partial, lift},
    planes::{Planes, Shares},
};
use crate::integer::steps::numbered;

// The figures below are estimates.

/// Lifting in two variables holds about this many copies of a dense image.
const IMAGE_COPIES: f64 = 12.0;
/// From this many terms in a polynomial, and in its content, restarting on the primitive part is cheaper than lifting
/// with the content: each image of the lift is a pass over all terms.
const RESTART_TERMS: [usize; 2] = [2000, 4];
/// In units of one term of an evaluation: a bivariate lift, and the factoring of the first images, for each unit of the
/// squared degree; and the factoring of the leading coefficient, for each of its terms.
const LIFT_COST: f64 = 40.0;
const IMAGE_COST: f64 = 300.0;
const LEAD_COST: f64 = 600.0;
/// The terms that are sampled to choose the main variable.
const SAMPLED_TERMS: usize = 512;

/// A normalised polynomial without monomial content, in at least two variables.
pub struct Problem<D: FactoringRing> {
    pub(super) f: Poly<D>,
    pub(super) frame: Frame,
    pub(super) support: Support,
    lead: OnceCell<Lead<D>>,
}

/// The leading coefficient in the main variable.
pub struct Lead<D: FactoringRing> {
    pub unit: Element<D>,
    normalised: Poly<D>,
    factors: Vec<(Poly<D>, usize, Support)>,
}

/// What an attempt found.
pub enum Outcome<D: FactoringRing> {
    /// Nothing: the evaluation point was unlucky.
    Unlucky,
    /// The image is not square-free, and that is unlikely to be chance.
    Repeated,
    /// Only one factor involves the main variable.
    Single,
    /// The complete factorisation.
    Factors(Powers<D>),
}

/// A map of the coefficients into a finite field, and an evaluation point there with non-zero coordinates.
pub struct View<'a, E, F: Batch> {
    pub ring: &'a Dense<F>,
    pub embed: &'a dyn Fn(&E) -> F::Element,
    pub point: &'a [F::Element],
}

/// The leading coefficients to lift with. `planes` proves that at most one factor per block involves the main variable,
/// and that the product of the other factors divides `content`.
pub struct Plan<D: FactoringRing> {
    pub planes: Planes,
    /// The normalised leading coefficient that each block's factor should have.
    pub leads: Vec<Poly<D>>,
    content: Powers<D>,
}

/// The blocks that the first prime found, and those among them whose factors are lifted.
pub struct Agreed {
    blocks: Vec<Vec<usize>>,
    pub wanted: Vec<usize>,
}

/// The result of lifting modulo one prime, in characteristic zero.
pub enum AtPrime<D: FactoringRing, E> {
    BadPrime,
    Ended(Outcome<D>),
    /// The residues of the wanted factors, each with its planned leading coefficient.
    Found(Plan<D>, Vec<Sparse<E>>),
}

impl<E: Clone, F: Batch> View<'_, E, F> {
    pub fn scaled<'s>(&self, f: &Sparse<E>, support: &'s Support) -> Scaled<'s> {
        Scaled::new(&self.ring.0, support, f.coefficients().iter().map(self.embed), self.point)
    }
}

impl<D: FactoringRing> Problem<D> {
    /// Chooses the cheapest main variable with a non-zero derivative. `f` must not be a `p`-th power.
    #[inline(never)]
    pub(super) fn new(domain: &D, f: Poly<D>, extent: &Extent, cx: &Context) -> Result<Self, Interrupted> {
        let p = domain.characteristic();
        let separable = extent.variables.iter().copied().filter(|&v| f.column(v).any(|e| !e.is_multiple_of(p)));
        let costs = separable.map(|v| (cost(&f, extent, v), v));
        let main = costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the polynomial is no p-th power").1;
        Self::with_main(f, extent, main, cx)
    }

    pub(super) fn with_main(f: Poly<D>, extent: &Extent, main: usize, cx: &Context) -> Result<Self, Interrupted> {
        let frame = Frame { main, others: extent.variables.iter().copied().filter(|&v| v != main).collect() };
        let widest = frame.others.iter().map(|&v| extent.degrees[v]).max().unwrap_or(0);
        cx.afford(8.0 * IMAGE_COPIES * (extent.degrees[main] as f64 + 1.0) * (widest as f64 + 1.0))?;
        Ok(Self { support: Support::new(&f, &frame, cx)?, f, frame, lead: OnceCell::new() })
    }

    /// The leading coefficient, factored at its first use.
    #[inline(never)]
    pub(super) fn lead(&self, domain: &D, cx: &Context) -> Result<&Lead<D>, Interrupted> {
        if let Some(lead) = self.lead.get() {
            return Ok(lead);
        }
        let mut lead = self.f.coefficient_of(self.frame.main, self.support.main.degree as u64);
        let (unit, mut factors) = (lead.normalize_within(domain.ring(), cx)?, Vec::new());
        for (factor, multiplicity) in super::factor(domain, lead.clone(), &cx.quiet())? {
            let support = Support::new(&factor, &self.frame, cx)?;
            factors.push((factor, multiplicity, support));
        }
        Ok(self.lead.get_or_init(|| Lead { unit, normalised: lead, factors }))
    }

    /// Lifts modulo one prime. `pieces` are the residues of the factors of the univariate image.
    #[inline(never)]
    pub(super) fn modulo<F: Batch>(
        &self,
        domain: &D,
        view: &View<Element<D>, F>,
        pieces: Vec<Vec<u64>>,
        agreed: &mut Option<Agreed>,
        cx: &Context,
    ) -> Result<AtPrime<D, F::Element>, Interrupted> {
        let (ring, scaled) = (view.ring, view.scaled(&self.f, &self.support));
        let image = scaled.univariate(ring, &self.support.main);
        let pieces: Vec<_> = pieces.into_iter().map(|piece| ring.monic(piece)).collect();
        // The product differs only if the prime divides a denominator.
        if ring.degree(&image) < self.support.main.degree
            || !is_squarefree(ring, &image, cx)?
            || ring.product(&Vec::from_iter(&pieces)) != ring.monic(image)
        {
            return Ok(AtPrime::BadPrime);
        }
        let plan = match self.plan(domain, view, Planes::new(ring, &scaled, pieces, cx)?, cx)? {
            Ok(plan) => plan,
            Err(outcome) => return Ok(AtPrime::Ended(outcome)),
        };
        let agreed = agreed.get_or_insert_with(|| Agreed { blocks: plan.planes.blocks.clone(), wanted: plan.wanted() });
        if agreed.blocks != plan.planes.blocks {
            return Ok(AtPrime::Ended(Outcome::Unlucky));
        }
        let residues = self.candidates(view, &scaled, &plan, &agreed.wanted, cx)?;
        Ok(residues.map_or(AtPrime::Ended(Outcome::Unlucky), |residues| AtPrime::Found(plan, residues)))
    }

    /// Distributes the factors of the leading coefficient among the blocks of `planes`, or ends the attempt.
    #[inline(never)]
    pub(super) fn plan<F: Batch>(
        &self,
        domain: &D,
        view: &View<Element<D>, F>,
        planes: Planes,
        cx: &Context,
    ) -> Result<Result<Plan<D>, Outcome<D>>, Interrupted> {
        if planes.blocks.iter().any(|block| block.len() > 1) {
            explain!(cx, Several, "recombination":
                "The factors of the image are lifted in each other variable alone. Linear algebra on their \
                 logarithmic derivatives shows that these go together: {classes}.",
                classes = numbered(&planes.blocks));
        }
        if planes.blocks.len() == 1 {
            return Ok(Err(Outcome::Single));
        }
        let (factors, mut shares) = (&self.lead(domain, cx)?.factors, Vec::new());
        for (factor, multiplicity, support) in factors {
            let adds_up = |share: &Shares| share.content + share.blocks.iter().sum::<usize>() == *multiplicity;
            let share = planes.shares(view.ring, &view.scaled(factor, support)).filter(adds_up);
            let Some(share) = share else { return Ok(Err(Outcome::Unlucky)) };
            shares.push(share);
        }
        let powers = factors.iter().map(|(factor, ..)| factor).zip(&shares);
        let content = powers.clone().filter(|(_, share)| share.content > 0);
        let content: Powers<D> = content.map(|(factor, share)| (factor.clone(), share.content)).collect();
        let lead = |block: usize| {
            let powers = powers.clone().map(|(factor, share)| (factor, share.blocks[block]));
            super::product(domain.ring(), self.f.variables(), powers, cx)
        };
        let leads: Vec<_> = (0..planes.blocks.len()).map(lead).collect::<Result<_, _>>()?;
        if !content.is_empty() && self.frame.others.len() > 1 && self.f.len() >= cx.tuning().pick(RESTART_TERMS[0], 30)
        {
            let whole = quotient(domain.ring(), &self.lead(domain, cx)?.normalised, &leads, cx)?;
            if let Some(whole) = whole.filter(|whole| whole.len() >= cx.tuning().pick(RESTART_TERMS[1], 3)) {
                // `whole` is a multiple of the true content, so if it divides `f`, the quotient is primitive.
                let Some(rest) = self.f.exact_quotient(&whole, domain.ring(), cx)? else {
                    return Ok(Err(Outcome::Unlucky));
                };
                explain!(cx, Several, "content": "The leading coefficient shows the content {content}, which divides.",
                    content = domain.shown(&whole));
                let powers = super::factor(domain, rest, cx)?.into_iter().chain(content);
                return Ok(Err(Outcome::Factors(powers.collect())));
            }
        }
        explain!(cx, Several, "lift":
            "Images in two variables give the factors the leading coefficients {leads}. With those they are lifted \
             over a field of {order} elements, one variable at a time, by sparse interpolation.",
            leads = Value::list(leads.iter().map(|lead| domain.shown(lead))), order = view.ring.0.order());
        Ok(Ok(Plan { leads, planes, content }))
    }

    /// Candidates for the factors of the `wanted` blocks, each with its planned leading coefficient.
    #[inline(never)]
    pub(super) fn candidates<F: Batch>(
        &self,
        view: &View<Element<D>, F>,
        scaled: &Scaled,
        plan: &Plan<D>,
        wanted: &[usize],
        cx: &Context,
    ) -> Result<Option<Vec<Sparse<F::Element>>>, Interrupted> {
        let supports = wanted.iter().map(|&block| Support::new(&plan.leads[block], &self.frame, cx));
        let supports = supports.collect::<Result<Vec<_>, _>>()?;
        let lead = |(&block, support)| (block, view.scaled(&plan.leads[block], support));
        let leads: Vec<(usize, Scaled)> = wanted.iter().zip(&supports).map(lead).collect();
        let Some(factors) = lift(view.ring, scaled, &plan.planes, &leads, cx)? else { return Ok(None) };
        self.unscaled(view, factors, cx).map(Some)
    }

    /// In two variables the only bivariate image is `f` itself, so its factors need neither lifting nor trial division.
    pub(super) fn plane_factors<F: Batch + polyfac_algebra::sparse::IntegralDomain>(
        &self,
        view: &View<Element<D>, F>,
        planes: &Planes,
        cx: &Context,
    ) -> Result<Vec<Sparse<F::Element>>, Interrupted> {
        let factors = planes.factors[0].iter().map(|factor| Partial::new(view.ring, factor, &view.ring.0.one()));
        let mut factors = self.unscaled(view, factors.collect(), cx)?;
        factors.iter_mut().for_each(|factor| drop(factor.normalize(&view.ring.0)));
        Ok(factors)
    }

    /// All factors, given those that involve the main variable.
    pub(super) fn with_content(
        &self,
        domain: &D,
        factors: Vec<Poly<D>>,
        cx: &Context,
    ) -> Result<Powers<D>, Interrupted> {
        let lead = |f: &Poly<D>| f.coefficient_of(self.frame.main, f.degree(self.frame.main));
        let content = quotient(domain.ring(), &lead(&self.f), &Vec::from_iter(factors.iter().map(lead)), cx)?;
        let mut content = content.expect("the factors are exact");
        content.normalize(domain.ring());
        let mut powers = super::factor(domain, content, cx)?;
        powers.extend(factors.into_iter().map(|factor| (factor, 1)));
        Ok(powers)
    }

    fn unscaled<F: Batch>(
        &self,
        view: &View<Element<D>, F>,
        factors: Vec<Partial>,
        cx: &Context,
    ) -> Result<Vec<Sparse<F::Element>>, Interrupted> {
        let (field, mut inverses) = (&view.ring.0, view.ring.collect(view.point.iter().cloned()));
        invert_all(field, &mut inverses).expect("the point has no zeros");
        let inverses: Vec<_> = view.ring.coefficients(&inverses).collect();
        let unscaled = |factor: Partial| factor.unscaled(field, &self.frame, self.f.variables(), &inverses, cx);
        factors.into_iter().map(unscaled).collect()
    }

    /// Trial division by the planned content and by a candidate for every block but one. If it is exact, the quotient
    /// is the last factor, and the factorisation is complete.
    #[inline(never)]
    pub(super) fn complete(
        &self,
        domain: &D,
        plan: &Plan<D>,
        mut factors: Vec<Poly<D>>,
        cx: &Context,
    ) -> Result<Option<Outcome<D>>, Interrupted> {
        cx.report("checking the factors", 0, 0);
        if factors.iter().any(Sparse::is_constant) {
            return Ok(None);
        }
        let (ring, mut content) = (domain.ring(), None);
        factors.iter_mut().for_each(|factor| drop(factor.normalize(ring)));
        factors.sort_indirect_by_key(Sparse::len);
        if !plan.content.is_empty() {
            content = quotient(ring, &self.lead(domain, cx)?.normalised, &plan.leads, cx)?;
        }
        let Some(last) = quotient(ring, &self.f, content.iter().chain(&factors), cx)? else { return Ok(None) };
        let powers = factors.into_iter().chain([last]).map(|factor| (factor, 1));
        Ok(Some(Outcome::Factors(powers.chain(plan.content.iter().cloned()).collect())))
    }
}

/// The quotient by all the divisors that are not constants, if it is exact.
fn quotient<'a, R: Coefficients<Element: 'a>>(
    ring: &R,
    f: &Sparse<R::Element>,
    divisors: impl IntoIterator<Item = &'a Sparse<R::Element>>,
    cx: &Context,
) -> Result<Option<Sparse<R::Element>>, Interrupted> {
    let mut rest = Cow::Borrowed(f);
    for divisor in divisors.into_iter().filter(|divisor| !divisor.is_constant()) {
        let Some(quotient) = rest.exact_quotient(divisor, ring, cx)? else { return Ok(None) };
        rest = Cow::Owned(quotient);
    }
    Ok(Some(rest.into_owned()))
}

impl<D: FactoringRing> Plan<D> {
    /// Every block but the largest, whose factor is left to division.
    pub fn wanted(&self) -> Vec<usize> {
        let largest = self.planes.largest();
        (0..self.leads.len()).filter(|&block| block != largest).collect()
    }
}

/// An estimate of the work with `variable` as the main one, from a sample of the terms. A factor's largest coefficient
/// sets the number of points; each costs a pass over the terms and a lift; and the leading coefficient is factored too.
fn cost<E: Clone>(f: &Sparse<E>, extent: &Extent, variable: usize) -> f64 {
    let (degree, terms) = (extent.degrees[variable], f.len() as f64);
    if extent.variables.len() == 2 {
        return degree as f64;
    }
    let (stride, mut counts, mut leading) = ((f.len() / SAMPLED_TERMS) | 1, [0u32; 64], 0);
    for exponent in (0..f.len()).step_by(stride).map(|term| f.exponent(term, variable)) {
        counts[exponent as usize % 64] += 1;
        leading += usize::from(exponent == degree);
    }
    let points = (f64::from(counts.into_iter().max().unwrap_or(0)) * stride as f64).sqrt().max(BLOCK as f64);
    let square = (degree as f64).powi(2);
    points * (terms + LIFT_COST * square) + IMAGE_COST * square + LEAD_COST * (leading * stride) as f64
}
