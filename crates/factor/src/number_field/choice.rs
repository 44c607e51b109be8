//! The choice of a place of degree one: a prime `p`, with a root of the field's modulus modulo `p`.
//!
//! In a field of degree `k`, such primes have density at least `1 / k` (Chebotarev). Of all the places with a given
//! Frobenius they give the fewest local factors, and their completion is Z_p, where lifting is fastest. The degree
//! pattern at each place tried narrows the possible degrees of a factor.

use polyfac_algebra::{
    Context, Interrupted, Value,
    hensel::{HenselTree, lifted},
    integer::primes::primes_from,
    integer_poly::IntPoly,
    poly::{Dense, PolyRing},
    ring::{Ring, WordRing, height},
};
use polyfac_galois::{
    distinct_degree::{self, Degrees},
    equal_degree, factor_squarefree, is_squarefree,
};
use polyfac_rings::number_field::NumberField;

use crate::integer::{degree_set::DegreeSet, effort};

/// A polynomial is suspected of a repeated factor after this many bad places and no good one.
const BAD_PLACES: usize = 4;
/// No more good places are tried than this.
const MOST_PLACES: usize = 24;

/// What is sought.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Factors,
    Roots,
}

/// The outcome of the search for a place.
pub(super) enum Choice {
    Constant,
    Irreducible,
    NoRoot,
    Split(Image),
}

/// A polynomial at the best place.
pub(super) struct Image {
    pub prime: u64,
    /// The image of the generator.
    pub root: u64,
    /// The local factors. If only roots are sought, all that are not linear are left as one.
    pub tree: HenselTree,
    pub allowed: DegreeSet,
}

/// Tries places while their cost is small against that of recombination. `f(0) != 0`, and `step` divides the degree of
/// each factor. `None` if `f` is not known to be `squarefree` and the first `BAD_PLACES` places are bad.
pub(super) fn choose(
    field: &NumberField,
    f: &[IntPoly],
    step: usize,
    goal: Goal,
    squarefree: bool,
    cx: &Context,
) -> Result<Option<Choice>, Interrupted> {
    let degree = f.len() - 1;
    if degree <= step || (goal == Goal::Roots && step > 1) {
        let wanted = if goal == Goal::Roots && degree > 1 { Choice::NoRoot } else { Choice::Irreducible };
        return Ok(Some(if degree == 0 { Choice::Constant } else { wanted }));
    }
    let (mut allowed, mut best) = (DegreeSet::multiples(step, degree), None::<(usize, _, _, Degrees<_>)>);
    let reach = distinct_degree::Goal::UpTo(if goal == Goal::Roots { 1 } else { degree });
    let (k, quiet) = (field.degree(), cx.quiet().serial());
    let bits = (k * (40 + height(field.modulus()) + f.iter().map(|c| height(c)).max().unwrap_or(0) / 2)) as f64;
    let (mut good, mut bad, mut spent) = (0, 0, 0.0);
    // For `p` below the square of the degree, repeated roots modulo `p` are too common.
    'primes: for p in primes_from(cx.tuning().pick(64 + (degree.max(k) as u64).pow(2).min(1 << 24), 2)) {
        cx.check()?;
        let ring = Dense(WordRing::new(p, cx.tuning()));
        spent += effort::image_time(k, 1);
        for root in places(&ring, field.modulus(), &quiet)? {
            let image = ring.collect(f.iter().map(|c| ring.evaluate(&ring.from_integers(c), &root)));
            if image.len() < f.len() || image[0] == 0 || !is_squarefree(&ring, &image, cx)? {
                bad += 1;
                if bad >= BAD_PLACES && good == 0 && !squarefree {
                    return Ok(None);
                }
                break;
            }
            cx.report("factoring modulo primes", good, 0);
            let split = distinct_degree::split(&ring, ring.monic(image), reach, &quiet)?;
            let degrees =
                || split.parts.iter().flat_map(|part| vec![part.degree; ring.degree(&part.product) / part.degree]);
            let count = degrees().count();
            explain!(cx, NumberField, "prime":
                "Modulo {prime}, with {root} for $θ$, the factors found have the degrees {degrees}.",
                prime = p, root = root, degrees = Value::list(degrees()));
            match goal {
                Goal::Roots if count == 0 => return Ok(Some(Choice::NoRoot)),
                Goal::Roots => {}
                Goal::Factors => allowed.restrict(degrees()),
            }
            if allowed.proper() == 0 {
                return Ok(Some(Choice::Irreducible));
            }
            (good, spent) = (good + 1, spent + effort::image_time(degree, degree));
            let least = best.as_ref().map_or(count, |best| best.0.min(count));
            if least == count {
                best = Some((count, ring.clone(), root, split));
            }
            let ahead = effort::recombination_time(degree, least, bits) + lattice_time(k, bits);
            if good >= MOST_PLACES || spent > 0.1 * ahead {
                break 'primes;
            }
            // A polynomial over Q has the same image at all places above one prime.
            if is_rational(f) {
                break;
            }
        }
    }
    let (_, ring, root, split) = best.expect("the primes outlast the bad ones");
    let mut factors = Vec::from_iter((split.rest.len() > 1).then_some(split.rest));
    for part in split.parts {
        equal_degree::split(&ring, part, &split.frobenius, Vec::new(), &mut factors, &quiet)?;
    }
    let prime = ring.0.modulus().value();
    let tree = HenselTree::new(prime.into(), factors.iter().map(|g| lifted(&ring, g)).collect());
    explain!(cx, NumberField, "modular factors":
        "The prime {prime} with the root {root} is chosen, since it has the fewest factors: {factors}.",
        prime = prime, root = root, factors = Value::each_dense(tree.factors()));
    Ok(Some(Choice::Split(Image { prime, root, tree, allowed })))
}

/// Whether the generator is absent from `f`.
pub(super) fn is_rational(f: &[IntPoly]) -> bool {
    f.iter().all(|c| c.len() <= 1)
}

/// The rough time, in microseconds, to reduce a power of a prime ideal whose norm has this many bits.
fn lattice_time(degree: usize, bits: f64) -> f64 {
    bits * (0.1 + 0.004 * (degree * degree) as f64)
}

/// The roots of the modulus, and none if the prime divides its discriminant.
fn places(ring: &Dense<WordRing>, modulus: &IntPoly, cx: &Context) -> Result<Vec<u64>, Interrupted> {
    let modulus = ring.from_integers(modulus);
    if !is_squarefree(ring, &modulus, cx)? {
        return Ok(Vec::new());
    }
    Ok(factor_squarefree(ring, modulus, 1, cx)?.0.iter().map(|linear| ring.0.neg(&linear[0])).collect())
}
