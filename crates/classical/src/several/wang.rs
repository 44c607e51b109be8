//! Wang's algorithm over Z: the leading coefficients of the factors are found first, and then the variables come back
//! one at a time.
//!
//! The point is chosen so that each factor of the leading coefficient has a value with a divisor of its own. Those
//! divisors show which factors of the image it belongs to. The lifting is exact, over Q. It fails only if the image has
//! too many factors, and by Hilbert's irreducibility theorem another point has fewer.

use polyfac_algebra::{Integer, IntegerExt, Value, integer_poly::content};
use polyfac_rings::Poly;

use super::{
    origin::draw,
    piece::{self, Piece},
    ring::{PolynomialRing, lead},
};
use crate::Outcome;

const MOST_DEGREE: f64 = 100.0;
const MOST_TERMS: f64 = 200_000.0;
/// The image with the fewest factors among so many is lifted.
const POINTS: usize = 3;

/// A factor of the leading coefficient, at a point.
struct Mark {
    value: Integer,
    /// The part of the value that is coprime to the contents and to the values before it.
    divisor: Integer,
}

/// A point that meets Wang's conditions.
struct Choice {
    point: Vec<Poly>,
    content: Integer,
    marks: Vec<Mark>,
    images: Vec<Poly>,
}

fn integer(f: &Poly) -> Integer {
    f.terms().coefficients().first().cloned().unwrap_or_default()
}

fn integer_content(f: &Poly) -> Integer {
    content(f.terms().coefficients()).magnitude()
}

pub fn factor(ring: &PolynomialRing, piece: &Piece) -> Outcome<Vec<Poly>> {
    piece.require_size(MOST_DEGREE, MOST_TERMS)?;
    let (cx, scale, mut primes) = (ring.cx, lead(&piece.f, piece.x), Vec::new());
    for (part, _) in ring.field.squarefree_parts(&scale, cx)? {
        explain!(cx, Method, "recursion":
            "The leading coefficient in {variable} has the square-free part {part}, which is factored first.",
            variable = ring.shown(&ring.variable(piece.x)), part = ring.shown(&part));
        primes.extend(piece::factor(factor, ring, part)?);
    }
    explain!(cx, Method, "leading coefficient":
        "The leading coefficient in {variable} is {coefficient}. Its factors that are not numbers are {factors}.",
        variable = ring.shown(&ring.variable(piece.x)), coefficient = ring.shown(&scale),
        factors = ring.each_shown(&primes));
    let (mut random, mut most) = (cx.random(), usize::MAX);
    let mut choices = Vec::new();
    for attempt in 0.. {
        let choice = choose(ring, piece, &primes, draw(ring, piece, attempt, &mut random))?;
        choices.extend(choice.filter(|choice| choice.images.len() < most));
        if choices.len() < POINTS && choices.last().is_none_or(|choice| choice.images.len() > 1) {
            continue;
        }
        let choice = choices.drain(..).min_by_key(|choice| choice.images.len()).expect("there is a choice");
        explain!(cx, Method, "point":
            "With {variables} at {point}, those factors have the values {values}, with the divisors {divisors} of \
             their own. The image has the content {content} and the factors {factors}.",
            variables = piece.shown_others(ring), point = ring.each_shown(&choice.point),
            values = Value::list(choice.marks.iter().map(|mark| &mark.value)),
            divisors = Value::list(choice.marks.iter().map(|mark| &mark.divisor)), content = &choice.content,
            factors = ring.each_shown(&choice.images));
        if choice.images.len() == 1 {
            break;
        }
        if let Some(leads) = distribute(ring, &scale, &primes, &choice)?
            && let Some(factors) = lift(ring, piece, &choice, &leads)?
        {
            return Ok(factors);
        }
        explain!(cx, Method, "unlucky": "These are not the images of factors. A point with fewer is sought.");
        most = choice.images.len();
    }
    Ok(vec![piece.clone().whole(ring)])
}

/// What is known at `point`, if it meets the conditions.
fn choose(ring: &PolynomialRing, piece: &Piece, primes: &[Poly], point: Vec<Poly>) -> Outcome<Option<Choice>> {
    let Some(image) = piece.image(ring, &point)? else { return Ok(None) };
    let (content, mut marks) = (integer_content(&image), Vec::new());
    let mut seen = &content * integer_content(&lead(&piece.f, piece.x));
    for prime in primes {
        let value = integer(&piece.at(ring, prime, &point)?);
        let (mut divisor, mut common) = (value.magnitude(), seen.clone());
        while !common.is_one() {
            common = common.gcd_with(&divisor);
            divisor /= &common;
        }
        if divisor.is_one() {
            return Ok(None);
        }
        seen *= value.magnitude();
        marks.push(Mark { value, divisor });
    }
    Ok(Some(Choice { point, content, marks, images: ring.univariate_factors(&image, piece.x)? }))
}

/// The leading coefficient of each factor, up to a number, unless they do not multiply to `scale`.
fn distribute(ring: &PolynomialRing, scale: &Poly, primes: &[Poly], choice: &Choice) -> Outcome<Option<Vec<Poly>>> {
    let mut leads = Vec::new();
    for image in &choice.images {
        let (mut rest, mut lead) = (integer(image) * &choice.content, ring.one());
        // A divisor may be shared with later values, so those go first.
        for (prime, mark) in primes.iter().zip(&choice.marks).rev() {
            while let Some(quotient) = rest.exact_quotient(&mark.value) {
                (rest, lead) = (quotient, ring.mul(&lead, prime)?);
            }
        }
        leads.push(lead);
    }
    explain!(ring.cx, Method, "distribution":
        "The values that divide the leading coefficient of each image give it the leading coefficient in {leads}.",
        leads = ring.each_shown(&leads));
    Ok((ring.product(&leads)? == ring.normalized(scale)?).then_some(leads))
}

/// The factors with these images and leading coefficients, if there are such.
fn lift(ring: &PolynomialRing, piece: &Piece, choice: &Choice, leads: &[Poly]) -> Outcome<Option<Vec<Poly>>> {
    let (x, point) = (piece.x, &choice.point);
    let centered = |g: &Poly| piece.moved(ring, g, point, PolynomialRing::add);
    let number = ring.scalar(&[integer_content(&lead(&piece.f, x))]);
    let f = centered(&ring.exact(&piece.f, &number)?)?;
    let leads: Vec<_> = leads.iter().map(centered).collect::<Outcome<_>>()?;
    let (mut solver, mut factors) = (Solver { ring, x, images: Vec::new(), levels: Vec::new() }, Vec::new());
    for (image, lead) in choice.images.iter().zip(&leads) {
        factors.push(ring.mul(&ring.monic(image)?, &piece.truncated(lead, 1))?);
    }
    for (cofactor, image) in cofactors(ring, &factors)?.iter().zip(&factors) {
        let monic = ring.monic(image)?;
        solver.images.push([ring.inverse_modulo(cofactor, &monic, x)?, monic]);
    }
    let mut restored = Vec::new();
    for (index, &y) in piece.others.iter().enumerate() {
        let cut = |g: &Poly| g.select(&|exponents| piece.others[index + 1..].iter().all(|&z| exponents[z] == 0));
        let target = cut(&f);
        for (g, known) in factors.iter_mut().zip(&leads) {
            *g = ring.add(g, &ring.sub(&cut(known), &lead(g, x)).shifted(x, g.degree(x) as i64));
        }
        let mut error = ring.sub(&target, &ring.product(&factors)?);
        for power in 1..=target.degree(y) {
            let part = error.coefficient_of(y, power);
            if !part.is_empty() {
                for (g, change) in factors.iter_mut().zip(solver.solve(index, &part)?) {
                    *g = ring.add(g, &change.shifted(y, power as i64));
                }
                // True factors never pass the degrees of their product.
                let passes = |&z: &usize| factors.iter().map(|g| g.degree(z)).sum::<u64>() > target.degree(z);
                if piece.others.iter().any(passes) {
                    return Ok(None);
                }
                error = ring.sub(&target, &ring.product(&factors)?);
            }
        }
        if !error.is_empty() {
            return Ok(None);
        }
        let back = |g: &Poly| ring.normalized(&piece.moved(ring, g, point, PolynomialRing::sub)?);
        restored = factors.iter().map(back).collect::<Outcome<_>>()?;
        explain!(ring.cx, Method, "lift": "Lifting in {variable} gives {factors}.",
            variable = ring.shown(&ring.variable(y)), factors = ring.each_shown(&restored));
        if index + 1 < piece.others.len() {
            solver.levels.push((y, piece.f.degree(y), cofactors(ring, &factors)?));
        }
    }
    Ok(Some(restored))
}

/// For each factor, the product of the others.
fn cofactors(ring: &PolynomialRing, factors: &[Poly]) -> Outcome<Vec<Poly>> {
    (0..factors.len()).map(|i| ring.product(factors[..i].iter().chain(&factors[i + 1..]))).collect()
}

/// Writes a polynomial as a sum of multiples of the cofactors, one variable at a time.
struct Solver<'a> {
    ring: &'a PolynomialRing<'a>,
    x: usize,
    /// For each factor in `x` alone, the inverse of its cofactor and its monic multiple.
    images: Vec<[Poly; 2]>,
    /// Each variable that is back, a bound on its degree, and the cofactors at that stage.
    levels: Vec<(usize, u64, Vec<Poly>)>,
}

impl Solver<'_> {
    /// The multipliers, of lower degree in `x` than their factors, for a `goal` in `x` and `count` other variables.
    fn solve(&self, count: usize, goal: &Poly) -> Outcome<Vec<Poly>> {
        let ring = self.ring;
        let Some((y, degree, cofactors)) = self.levels[..count].last() else {
            let share = |[inverse, monic]: &[Poly; 2]| ring.mul_modulo(goal, inverse, monic, self.x, &|g| g);
            return self.images.iter().map(share).collect();
        };
        let (mut error, mut multipliers) = (goal.clone(), vec![ring.zero(); cofactors.len()]);
        for power in 0..=*degree {
            let part = error.coefficient_of(*y, power);
            let changes = if part.is_empty() { Vec::new() } else { self.solve(count - 1, &part)? };
            for ((multiplier, cofactor), change) in multipliers.iter_mut().zip(cofactors).zip(changes) {
                let change = change.shifted(*y, power as i64);
                error = ring.sub(&error, &ring.mul(&change, cofactor)?);
                *multiplier = ring.add(multiplier, &change);
            }
        }
        Ok(multipliers)
    }
}
