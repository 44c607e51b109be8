//! The choice of the prime for Hensel lifting: the one with the fewest local factors among those tried. The degree
//! pattern of each also narrows the possible degrees of a true factor, which may prove irreducibility.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    binary::{Packed, Two},
    hensel::{HenselTree, lifted},
    integer::primes::primes_from,
    integer_poly::IntPoly,
    patterns::{self, Pattern},
    poly::{Dense, PolyRing},
    ring::{WordRing, height},
};
use polyfac_galois::{
    distinct_degree::{self, Degrees, Goal, Part},
    equal_degree, factor_squarefree, is_squarefree,
};

use super::{degree_set::DegreeSet, effort};

type Field = Dense<WordRing>;
type Split = Degrees<Vec<u64>>;

const NO_DEGREE: &str = "No degree of a proper factor fits every prime, so {factor} is irreducible.";

/// The outcome of the search for a prime.
pub(super) enum Choice {
    Irreducible,
    Split(ModularImage),
}

/// The distinct-degree factorisation modulo the best prime, and the possible degrees of a true factor.
pub(super) struct ModularImage {
    field: Field,
    degrees: Split,
    allowed: DegreeSet,
}

/// The primes modulo which a square-free `f` keeps its degree and stays square-free, each with the monic image.
pub struct GoodPrimes<'a> {
    f: &'a [Integer],
    next: u64,
}

impl<'a> GoodPrimes<'a> {
    /// From 3 upwards.
    pub fn new(f: &'a [Integer]) -> Self {
        Self { f, next: 3 }
    }

    /// The next one.
    pub fn next(&mut self, cx: &Context) -> Result<(Field, Vec<u64>), Interrupted> {
        for failures in 0.. {
            let p = primes_from(self.next).next().expect("a discriminant has few prime factors beside all primes");
            // Bad primes come in runs, as below the degree of a polynomial with only linear factors.
            self.next = p + 1 + (p * failures / 16).min(1 << 16);
            let field = Dense(WordRing::new(p, cx.tuning()));
            let image = field.from_integers(self.f);
            if image.len() == self.f.len() && is_squarefree(&field, &image, cx)? {
                let image = field.monic(image);
                return Ok((field, image));
            }
            cx.check()?;
        }
        unreachable!("the loop has no end")
    }
}

/// The factors modulo two, if that is a good prime. In packed bits they cost a fraction of any other prime's.
fn modulo_two(f: &IntPoly, cx: &Context) -> Result<Option<(Split, Field)>, Interrupted> {
    let bits = Packed::new(Two, cx.tuning());
    let image = bits.from_integers(f);
    if bits.len(&image) < f.len() || !is_squarefree(&bits, &image, cx)? {
        return Ok(None);
    }
    let factors = factor_squarefree(&bits, image, usize::MAX, &cx.quiet())?.0;
    let part = |g| Part { product: bits.coefficients(g).map(u64::from).collect(), degree: bits.degree(g) };
    let degrees = Degrees { parts: factors.iter().map(part).collect(), rest: vec![1], frobenius: Vec::new() };
    Ok(Some((degrees, Dense(WordRing::new(2, cx.tuning())))))
}

/// The degree of each irreducible factor.
pub fn local_degrees(degrees: &Split) -> impl Iterator<Item = usize> {
    degrees.parts.iter().flat_map(|part| std::iter::repeat_n(part.degree, (part.product.len() - 1) / part.degree))
}

/// The subset sums of the local degrees, as a bit mask; and a cost: the number of local factors plus that of the
/// equal-degree splits they need.
fn read_pattern(mut pattern: Pattern, degree: usize) -> (u64, usize) {
    let (mut sums, mut effort, mut left) = (1u64, 0, degree);
    for d in 1..=degree / 2 {
        // The roots in proper subfields of GF(p^d) have already been subtracted.
        let roots = pattern.roots[d - 1];
        if roots > 0 {
            pattern.roots[d - 1..degree / 2].iter_mut().step_by(d).for_each(|count| *count -= roots);
            let count = usize::from(roots) / d;
            (0..count).for_each(|_| sums |= sums << d);
            (effort, left) = (effort + 2 * count - 1, left - usize::from(roots));
        }
    }
    (sums | sums << left, effort + usize::from(left > 0))
}

impl ModularImage {
    /// For a low degree, the best of sixteen primes that are tried at once. `None` if none of them is good, as when `f`
    /// is not square-free.
    pub fn choose_at_once(f: &IntPoly, allowed: &DegreeSet, cx: &Context) -> Result<Option<Choice>, Interrupted> {
        let degree = f.len() - 1;
        if degree > cx.tuning().pick(patterns::MOST_DEGREE, 9) || height(f) > effort::PATTERN_BITS {
            return Ok(None);
        }
        let patterns = patterns::patterns(cx.tuning().backend(), f.iter().map(|c| (c.is_negative(), c.limbs())));
        let (mut sums, mut best) = (u64::MAX, None);
        let usable = || patterns.iter().zip(patterns::PRIMES).filter(|(pattern, _)| pattern.usable);
        let sums_of_all = || usable().fold(u64::MAX, |sums, (pattern, _)| sums & read_pattern(*pattern, degree).0);
        if usable().next().is_some() {
            explain!(cx, Integers, "prime": "Its patterns modulo {primes} leave a factor only the degrees {degrees}.",
                primes = Value::list(usable().map(|(_, p)| u64::from(p))),
                degrees = Value::list((1..=degree).filter(|&d| sums_of_all() >> d & 1 == 1)));
        }
        for (&pattern, p) in usable() {
            let (own, effort) = read_pattern(pattern, degree);
            (sums, best) = (sums & own, Some(best.unwrap_or((effort, p)).min((effort, p))));
            if allowed.narrowed(sums).proper() == 0 {
                explain!(cx, Integers, "irreducible": NO_DEGREE, factor = Value::dense(f));
                return Ok(Some(Choice::Irreducible));
            }
        }
        let Some((_, p)) = best else { return Ok(None) };
        let field = Dense(WordRing::new(p.into(), cx.tuning()));
        let degrees = distinct_degree::split(&field, field.monic(field.from_integers(f)), Goal::UpTo(degree), cx)?;
        Ok(Some(Choice::Split(Self { field, degrees, allowed: allowed.narrowed(sums) })))
    }

    /// Tries primes while they cost little beside the recombination that they may shorten or save. Every factor of `f`
    /// has a degree in `allowed`.
    pub fn choose(f: &IntPoly, mut allowed: DegreeSet, cx: &Context) -> Result<Choice, Interrupted> {
        if let Some(choice) = Self::choose_at_once(f, &allowed, cx)? {
            return Ok(choice);
        }
        let (degree, mut primes, mut spent) = (f.len() - 1, GoodPrimes::new(f), 0.0);
        let bound_bits = f[degree].bits().min(f[0].bits()) as f64 + effort::BOUND_EXCESS_BITS;
        let at_once = if degree >= effort::THREADED_DEGREE { cx.threads().min(3) } else { 1 };
        let mut best: Option<(usize, Field, Split)> = None;
        let mut images = Vec::from_iter(modulo_two(f, cx)?);
        for tried in 0.. {
            cx.report("factoring modulo primes", tried * at_once, 0);
            if images.is_empty() {
                let split = |(field, image)| {
                    Ok((distinct_degree::split(&field, image, Goal::UpTo(degree), &cx.quiet().serial())?, field))
                };
                images = cx.map((0..at_once).map(|_| primes.next(cx)).collect::<Result<Vec<_>, _>>()?, split)?;
            }
            let mut time = 0f64;
            for (degrees, field) in images.drain(..) {
                explain!(cx, Integers, "prime":
                    "Modulo {prime} it stays square-free, and its factors have the degrees {degrees}.",
                    prime = field.0.modulus().value(), degrees = Value::list(local_degrees(&degrees)));
                allowed.restrict(local_degrees(&degrees));
                time = time.max(effort::image_time(degree, local_degrees(&degrees).max().unwrap_or(0)));
                let count = local_degrees(&degrees).count();
                if best.as_ref().is_none_or(|(least, ..)| count <= *least) {
                    best = Some((count, field, degrees));
                }
            }
            if allowed.proper() == 0 {
                explain!(cx, Integers, "irreducible": NO_DEGREE, factor = Value::dense(f));
                return Ok(Choice::Irreducible);
            }
            spent += time;
            let count = best.as_ref().map_or(degree, |best| best.0);
            if effort::ends_search(tried, spent + time, degree, count, bound_bits) {
                break;
            }
        }
        let (_, field, degrees) = best.expect("at least one prime was tried");
        Ok(Choice::Split(Self { field, degrees, allowed }))
    }

    /// The number of local factors.
    pub fn count(&self) -> usize {
        local_degrees(&self.degrees).count()
    }

    /// The local factors, ready to be lifted, and the degrees that their true products may have.
    pub fn into_tree(self, cx: &Context) -> Result<(HenselTree, DegreeSet), Interrupted> {
        let mut factors = Vec::with_capacity(self.count());
        for part in self.degrees.parts {
            equal_degree::split(&self.field, part, &self.degrees.frobenius, Vec::new(), &mut factors, cx)?;
        }
        let factors: Vec<_> = factors.iter().map(|factor| lifted(&self.field, factor)).collect();
        explain!(cx, Integers, "modular factors":
            "The prime {prime} is chosen, since its factors are few and cheap to split: {factors}.",
            prime = self.field.0.modulus().value(), factors = Value::each_dense(&factors));
        Ok((HenselTree::new(self.field.0.modulus().value().into(), factors), self.allowed))
    }
}
