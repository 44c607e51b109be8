//! Factoring in several variables, over Z, number fields and every finite field.
//!
//! Cheap reductions go first: monomial content, a unimodular change of exponents ([`compress`]), deflation
//! ([`inflate`]), the Newton polygon ([`polygon`]) and variables of low degree ([`low_degree`]). For the rest,
//! bivariate images bound the number of factors and give their leading coefficients ([`planes`]); sparse Hensel lifting
//! `[Zip81]` gives candidates ([`lift`]); and exact division proves them. If their number meets the bound, all are
//! irreducible. An unlucky evaluation point only costs time.

mod algebraic;

mod compress;
mod finite;
mod images;
mod inflate;
mod integer;
mod lift;
mod low_degree;
mod planes;
mod polygon;
mod problem;

use polyfac_algebra::{
    Context, Interrupted, Rational, Value,
    ring::Ring,
    sparse::{self, Coefficients, Sparse},
};

pub use self::{
    algebraic::OverNumbers,
    finite::{OverField, orbit_products},
    integer::OverIntegers,
};
use self::{
    compress::Compression,
    problem::{Outcome, Problem},
};
pub use self::{finite::Extensible, inflate::witnesses, lift::Blocks};

/// A coefficient over a domain.
pub type Element<D> = <<D as FactoringRing>::Ring as Ring>::Element;
/// A polynomial over a domain. It is *normalised* as [`Sparse::normalize`] leaves it.
pub type Poly<D> = Sparse<Element<D>>;
/// Distinct normalised irreducible polynomials with their multiplicities, in no particular order.
pub type Powers<D> = Vec<(Poly<D>, usize)>;
/// Polynomials in one variable, lowest coefficient first, with their multiplicities.
type DensePowers<D> = Vec<(Vec<Element<D>>, usize)>;

/// A ring of coefficients, with the steps that depend on it.
pub trait FactoringRing: Sized + Sync {
    /// The ring.
    type Ring: Coefficients;

    /// The ring.
    fn ring(&self) -> &Self::Ring;
    /// The characteristic, or `u64::MAX` if no exponent but zero is a multiple of it.
    fn characteristic(&self) -> u64;
    /// The normalised irreducible factors of a polynomial in one variable.
    fn factor_univariate(&self, f: Vec<Element<Self>>, cx: &Context) -> Result<DensePowers<Self>, Interrupted>;
    /// The `p`-th root of a polynomial whose exponents are all multiples of the characteristic `p`.
    fn pth_root(&self, f: &Poly<Self>) -> Poly<Self>;
    /// A polynomial for a step of an explanation.
    fn shown(&self, f: &Poly<Self>) -> Value;

    /// One attempt to factor, at a random evaluation point. The set of points grows with the attempt's `number`.
    fn attempt(&self, problem: &Problem<Self>, number: usize, cx: &Context) -> Result<Outcome<Self>, Interrupted>;
}

/// The variables that occur in a polynomial without monomial content, and the degree in every variable.
struct Extent {
    variables: Vec<usize>,
    degrees: Vec<u64>,
}

impl Extent {
    fn new(ranges: &[(u64, u64)]) -> Self {
        let degrees: Vec<_> = ranges.iter().map(|(low, high)| high - low).collect();
        Self { variables: (0..degrees.len()).filter(|&v| degrees[v] > 0).collect(), degrees }
    }
}

/// The irreducible factors of a normalised `f`, whose product it is.
#[inline(never)]
pub fn factor<D: FactoringRing>(domain: &D, mut f: Poly<D>, cx: &Context) -> Result<Powers<D>, Interrupted> {
    let (ranges, mut powers) = (f.exponent_ranges(), Vec::new());
    for (variable, &(least, _)) in ranges.iter().enumerate().filter(|(_, range)| range.0 > 0) {
        let mut monomial = Sparse::constant(f.variables(), domain.ring().one());
        monomial.shift(variable, 1);
        powers.push((monomial, least as usize));
    }
    if !powers.is_empty() {
        f.divide_monomial(&ranges.iter().map(|range| range.0).collect::<Vec<_>>());
        explain!(cx, Several, "content": "Without the variables that divide it, {rest} is left.",
            rest = domain.shown(&f));
    }
    powers.extend(reduce(domain, f, &Extent::new(&ranges), true, cx)?);
    Ok(powers)
}

/// The factors of an `f` without monomial content: applies the cheap reductions, and lifts when none is left.
fn reduce<D: FactoringRing>(
    domain: &D,
    f: Poly<D>,
    extent: &Extent,
    deflate: bool,
    cx: &Context,
) -> Result<Powers<D>, Interrupted> {
    cx.check()?;
    match extent.variables[..] {
        [] => return Ok(Vec::new()),
        [variable] => return univariate(domain, f, variable, extent.degrees[variable], cx),
        _ => {}
    }
    if low_degree::plainly_irreducible(&f, extent) {
        explain!(cx, Several, "irreducible":
            "{factor} is irreducible: it is linear in a variable, and has no content.",
            factor = domain.shown(&f));
        return Ok(vec![(f, 1)]);
    }
    let steps = inflate::steps(&f, extent);
    if extent.variables.iter().all(|&v| steps[v].is_multiple_of(domain.characteristic())) {
        return power_of_root(domain, &f, cx);
    }
    if is_sparse(&f, extent) && polygon::proves_irreducible(&f, &extent.variables, &extent.degrees, cx) {
        explain!(cx, Several, "irreducible":
            "{factor} is irreducible: a shadow of its Newton polytope is no sum of two polygons.",
            factor = domain.shown(&f));
        return Ok(vec![(f, 1)]);
    }
    if let Some((map, mut compressed)) = Compression::find(&f, &extent.variables, &extent.degrees) {
        drop(f);
        compressed.normalize_within(domain.ring(), cx)?;
        explain!(cx, Several, "monomials":
            "An invertible change of monomials lowers the degrees. In new variables with the old names, it is \
             {compressed}.",
            compressed = domain.shown(&compressed));
        let mut powers = factor(domain, compressed, cx)?;
        for (factor, _) in &mut powers {
            *factor = map.undo(factor);
            factor.normalize_within(domain.ring(), cx)?;
        }
        return Ok(powers);
    }
    if deflate && steps.iter().any(|&step| step > 1) {
        explain!(cx, Several, "deflation":
            "The exponents of the variables are multiples of {steps}. They are divided out first, and then put back \
             a prime at a time.",
            steps = Value::list(steps.iter().copied()));
        return inflate::factor(domain, f, &steps, cx);
    }
    match low_degree::factor(domain, &f, extent, cx)? {
        Some(powers) => Ok(powers),
        None => split(domain, f, extent, cx),
    }
}

/// The factors of a polynomial whose exponents are all multiples of the characteristic.
fn power_of_root<D: FactoringRing>(domain: &D, f: &Poly<D>, cx: &Context) -> Result<Powers<D>, Interrupted> {
    explain!(cx, Several, "root": "The characteristic divides every exponent of {power}, so its root is factored.",
        power = domain.shown(f));
    Ok(repeated(factor(domain, domain.pth_root(f), cx)?, domain.characteristic() as usize).collect())
}

/// Whether `f` is sparse enough for the Newton polygon test to be promising, and cheap against computing an image.
fn is_sparse<E: Clone>(f: &Sparse<E>, extent: &Extent) -> bool {
    let dense_size: f64 = extent.variables.iter().map(|&v| extent.degrees[v] as f64 / 2.0 + 1.0).product();
    f.len() <= 1 << 14 && (f.len() as f64) < dense_size
}

/// Factors by lifting, with new evaluation points until an attempt succeeds.
fn split<D: FactoringRing>(domain: &D, f: Poly<D>, extent: &Extent, cx: &Context) -> Result<Powers<D>, Interrupted> {
    let (ring, problem) = (domain.ring(), Problem::new(domain, f, extent, cx)?);
    let (f, main, mut squarefree) = (&problem.f, problem.frame.main, false);
    explain!(cx, Several, "variable":
        "{polynomial} is split by lifting, with {main} as the main variable, which looks cheapest.",
        polynomial = domain.shown(f), main = variable(f, main));
    for number in 0.. {
        cx.check()?;
        match domain.attempt(&problem, number, cx)? {
            Outcome::Repeated if !squarefree => {
                let [common, separable, _] = sparse::gcd(ring, f, &f.derivative(main, ring), cx)?;
                if !common.is_constant() {
                    explain!(cx, Several, "square-free":
                        "The image is not square-free, and the gcd with the derivative is {gcd}.",
                        gcd = domain.shown(&common));
                    return with_multiplicities(domain, separable, common, cx);
                }
                squarefree = true;
            }
            Outcome::Repeated | Outcome::Unlucky => explain!(cx, Several, "point":
                "The point is unlucky, so another is drawn."),
            Outcome::Single => {
                explain!(cx, Several, "irreducible":
                    "An image is irreducible, so only one factor has the main variable. The rest is the content.");
                return low_degree::split_content(domain, f, main, cx);
            }
            Outcome::Factors(powers) => {
                explain!(cx, Several, "factor":
                    "The lifted factors are exact, and as many as the images allow: {factors}.",
                    factors = Value::list(powers.iter().map(|power| domain.shown(&power.0))));
                return Ok(powers);
            }
        }
    }
    unreachable!("the attempts do not end")
}

/// The factors of `separable * rest`, where `separable` is square-free.
fn with_multiplicities<D: FactoringRing>(
    domain: &D,
    separable: Poly<D>,
    mut rest: Poly<D>,
    cx: &Context,
) -> Result<Powers<D>, Interrupted> {
    let mut powers = factor(domain, separable, cx)?;
    for (factor, multiplicity) in &mut powers {
        while let Some(quotient) = rest.exact_quotient(factor, domain.ring(), cx)? {
            (rest, *multiplicity) = (quotient, *multiplicity + 1);
        }
    }
    powers.extend(factor(domain, rest, cx)?);
    Ok(powers)
}

fn univariate<D: FactoringRing>(
    domain: &D,
    f: Poly<D>,
    variable: usize,
    degree: u64,
    cx: &Context,
) -> Result<Powers<D>, Interrupted> {
    if degree == 1 {
        return Ok(vec![(f, 1)]);
    } else if f.column(variable).all(|exponent| exponent.is_multiple_of(domain.characteristic())) {
        return power_of_root(domain, &f, cx);
    }
    cx.afford(200.0 * degree as f64)?;
    let (ring, variables) = (domain.ring(), f.variables());
    let sparse =
        |(factor, multiplicity): (Vec<_>, usize)| (Sparse::from_dense(ring, variables, variable, factor), multiplicity);
    explain!(cx, Several, "one variable": "{polynomial} is factored as a polynomial in one variable.",
        polynomial = domain.shown(&f));
    let (quiet, dense) = (cx.quiet(), f.to_dense(ring, variable));
    Ok(domain.factor_univariate(dense, if variables == 1 { cx } else { &quiet })?.into_iter().map(sparse).collect())
}

/// One of the variables of `f`, for a step of an explanation.
fn variable<E: Clone>(f: &Sparse<E>, place: usize) -> Value {
    Sparse::term(&Vec::from_iter((0..f.variables()).map(|own| u64::from(own == place))), Rational::ONE).into()
}

/// Explains the factors of the image in the main variable at a point of integers.
fn explain_image<D: FactoringRing>(
    domain: &D,
    problem: &Problem<D>,
    point: &[u64],
    pieces: &[Vec<Element<D>>],
    cx: &Context,
) {
    let (f, frame) = (&problem.f, &problem.frame);
    let piece = |g: &Vec<_>| domain.shown(&Sparse::from_dense(domain.ring(), f.variables(), frame.main, g.clone()));
    explain!(cx, Several, "point": "With the random values {point} for {others}, the image has the factors {factors}.",
        point = Value::list(point.iter().copied()),
        others = Value::list(frame.others.iter().map(|&place| variable(f, place))),
        factors = Value::list(pieces.iter().map(piece)));
}

fn repeated<T>(powers: Vec<(T, usize)>, times: usize) -> impl Iterator<Item = (T, usize)> {
    powers.into_iter().map(move |(base, multiplicity)| (base, multiplicity * times))
}

/// The product of some powers.
fn product<'a, R: Coefficients<Element: 'a>>(
    ring: &R,
    variables: usize,
    powers: impl Iterator<Item = (&'a Sparse<R::Element>, usize)>,
    cx: &Context,
) -> Result<Sparse<R::Element>, Interrupted> {
    let mut product = Sparse::constant(variables, ring.one());
    for (base, exponent) in powers.filter(|power| power.1 > 0) {
        product = product.mul(&base.pow(exponent as _, ring, cx)?, ring, cx)?;
    }
    Ok(product)
}
