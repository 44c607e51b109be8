//! What the two modular algorithms share: the bound, the prime, and the search through products of local factors.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Value,
    integer::primes::primes_from,
    integer_poly::{self, IntPoly, discriminant},
    poly::PolyRing,
};
use polyfac_rings::{
    coordinates::lcm,
    number_field::{Algebraic, NumberField},
};

use super::{
    Poly, explain_field,
    place::{Image, LocalFactorization},
    shown, sparse,
};
use crate::{Outcome, bounds::root_bound, local::Local, require};

const MOST_DEGREE: f64 = 100.0;
const MOST_FIELD_DEGREE: f64 = 16.0;
/// The most bits in the lifted factors at one place, for each degree.
const MOST_BITS: f64 = 50_000.0;
/// The most products that are tried for one degree.
const MOST_TRIALS: f64 = 50_000.0;
const PRIMES: usize = 5;
const BETTER: &str = "trager";

/// A monic polynomial whose monic factors, times `denominator`, have integer coordinates below `bound`.
pub struct Problem<'a> {
    field: &'a NumberField,
    f: &'a [Algebraic],
    denominator: Integer,
    pub bound: Integer,
}

/// A prime with the factors of the field's modulus, and the places that belong to some of them, by their index.
pub struct Prime {
    local: Local,
    pub places: Vec<(usize, LocalFactorization)>,
}

impl<'a> Problem<'a> {
    /// If `c f` has integral coefficients, so has `c` times a monic factor, and the discriminant is a denominator for
    /// all algebraic integers. Mignotte's bound holds for each conjugate, and Cramer's rule gives the coordinates.
    pub fn new(field: &'a NumberField, f: &'a [Algebraic], cx: &Context) -> Outcome<Self> {
        let (ring, n, k) = (integer_poly::ring(cx.tuning()), f.len() - 1, field.degree());
        require("the degree", n as f64, MOST_DEGREE, BETTER)?;
        require("the degree of the field", k as f64, MOST_FIELD_DEGREE, BETTER)?;
        explain_field(field, f, cx);
        let common = f.iter().fold(Integer::ONE, |common, c| lcm(common, c.denominator()));
        let (radius, defect) = (root_bound(field.modulus()), discriminant(field.modulus(), cx)?.magnitude());
        let size = |c: &Algebraic| {
            ring.evaluate(&c.numerator().iter().map(Integer::magnitude).collect(), &radius)
                * (&common / c.denominator())
        };
        let conjugates = f.iter().map(size).sum::<Integer>() << (n / 2);
        let cramer = (1..=k).map(Integer::from).product::<Integer>() * radius.pow(k * (k - 1) / 2);
        let (bound, denominator) = (conjugates * cramer * (defect.floor_root(2) + 1), common * defect);
        explain!(cx, Method, "bound":
            "A monic factor of at most half the degree, times {denominator}, has integer coordinates below \
             {bound}.",
            denominator = &denominator, bound = &bound);
        Ok(Self { field, f, denominator, bound })
    }

    /// Of the first good primes, the one with the fewest local factors at the places that `keep` leaves it.
    pub fn prime(&self, keep: impl Fn(&mut Vec<(usize, LocalFactorization)>), cx: &Context) -> Outcome<Prime> {
        let mut good = Vec::new();
        for p in primes_from(2).filter(|&p| &self.denominator % p != 0) {
            let local = Local::at(self.field.modulus(), p, cx)?.expect("the prime does not divide the discriminant");
            let places = local.factors.iter().map(|h| LocalFactorization::new(self.f, local.prime(), h, cx));
            if let Some(places) = places.collect::<Result<Option<Vec<_>>, _>>()? {
                let mut places = places.into_iter().enumerate().collect();
                keep(&mut places);
                good.push(Prime { local, places });
            }
            if good.len() == PRIMES {
                break;
            }
        }
        let count = |prime: &Prime| prime.places.iter().map(|(_, place)| place.factors.len()).sum::<usize>();
        let best = (0..PRIMES).min_by_key(|&i| count(&good[i])).expect("there are primes");
        explain!(cx, Method, "prime":
            "The primes {primes} divide no denominator and repeat no factor. They give {counts} local factors, so \
             {prime} is chosen. Modulo it, the modulus of the field has the factors {ideals}.",
            primes = Value::list(good.iter().map(Prime::value)), counts = Value::list(good.iter().map(count)),
            prime = good[best].value(),
            ideals = Value::list(good[best].local.factors.iter().map(|h| Value::dense_in(&["θ"], h))));
        Ok(good.swap_remove(best))
    }

    /// The places of `prime`, modulo its power `precision`.
    pub fn lift(
        &self,
        Prime { mut local, places }: Prime,
        precision: usize,
        cx: &Context,
    ) -> Outcome<Vec<LocalFactorization>> {
        let width = places.iter().map(|(index, _)| local.factors[*index].len() - 1).sum::<usize>();
        require(
            "the number of bits of a lifted coefficient",
            (precision * width) as f64 * local.prime().log2(),
            MOST_BITS,
            BETTER,
        )?;
        local.lift(precision, &cx.quiet())?;
        places.into_iter().map(|(index, place)| Ok(place.lift(self.f, &local.factors[index], precision, cx)?)).collect()
    }

    /// The factors, least degree first. `rebuild` finds an element within the bound from its residue at each place.
    pub fn recombine(&self, mut places: Vec<LocalFactorization>, rebuild: Rebuild, cx: &Context) -> Outcome<Vec<Poly>> {
        let (field, mut rest, mut factors, mut degree) = (self.field, self.f.to_vec(), Vec::new(), 1);
        while 2 * degree < rest.len() {
            let Some((subsets, [factor, cofactor])) = self.divisor(&rest, degree, &places, rebuild, cx)? else {
                degree += 1;
                continue;
            };
            explain!(cx, Method, "factor": "The local factors numbered {subsets} give {factor}, which divides.",
                subsets = polyfac_factor::integer::steps::numbered(&subsets), factor = shown(field, &factor));
            for (place, subset) in places.iter_mut().zip(subsets) {
                subset.into_iter().rev().for_each(|index| drop(place.factors.remove(index)));
            }
            factors.push(factor);
            rest = cofactor;
        }
        explain!(cx, Method, "irreducible": "No proper factor is left to find, so {factor} is irreducible.",
            factor = shown(field, &rest));
        factors.push(rest);
        Ok(factors)
    }

    /// Tries each way to choose local factors of this total degree at every place.
    fn divisor(
        &self,
        f: &Poly,
        degree: usize,
        places: &[LocalFactorization],
        rebuild: Rebuild,
        cx: &Context,
    ) -> Outcome<Option<(Subsets, [Poly; 2])>> {
        let trials = places.iter().map(|place| count(&place.factors, degree)).product::<f64>();
        require("the number of products to try", trials, MOST_TRIALS, BETTER)?;
        if trials == 0.0 {
            return Ok(None);
        }
        explain!(cx, Method, "subsets": "For degree {degree}, the number of products to try is {count}.",
            degree = degree, count = trials as usize);
        let choices = Vec::from_iter(places.iter().map(|place| subsets(&place.factors, degree)));
        let element = |residues: Vec<IntPoly>| {
            let coordinates = Some(rebuild(&residues)).filter(|all| all.iter().all(|c| c.magnitude() <= self.bound));
            coordinates.map(|coordinates| self.field.element(coordinates, self.denominator.clone()))
        };
        for mut trial in 0..trials as usize {
            cx.check()?;
            let mut chosen = Vec::new();
            for list in &choices {
                chosen.push(list[trial % list.len()].clone());
                trial /= list.len();
            }
            // The constant term is cheap, and rules out nearly every choice.
            let constant = |(place, subset): (&LocalFactorization, &Vec<usize>)| {
                subset.iter().fold(vec![self.denominator.clone()], |c, &i| place.ring.mul(&c, &place.factors[i][0]))
            };
            if element(places.iter().zip(&chosen).map(constant).collect()).is_none() {
                continue;
            }
            let product = |(place, subset): (&LocalFactorization, &Vec<usize>)| {
                subset.iter().try_fold(vec![vec![self.denominator.clone()]], |g, &i| {
                    place.ring.product(&g, &place.factors[i], cx)
                })
            };
            let images = places.iter().zip(&chosen).map(product).collect::<Result<Vec<_>, _>>()?;
            let factor = (0..=degree).map(|i| element(images.iter().map(|image| image[i].clone()).collect()));
            if let Some(factor) = factor.collect::<Option<Poly>>()
                && let Some(cofactor) =
                    sparse(self.field, f).exact_quotient(&sparse(self.field, &factor), self.field, cx)?
            {
                return Ok(Some((chosen, [factor, cofactor.to_dense(self.field, 0)])));
            }
        }
        Ok(None)
    }
}

type Rebuild<'a> = &'a dyn Fn(&[IntPoly]) -> IntPoly;
type Subsets = Vec<Vec<usize>>;

impl Prime {
    pub fn value(&self) -> &Integer {
        self.local.prime()
    }
}

/// The number of subsets whose product has this degree.
fn count(factors: &[Image], degree: usize) -> f64 {
    let mut counts = vec![0.0; degree + 1];
    counts[0] = 1.0;
    for own in factors.iter().map(|g| g.len() - 1) {
        (own..=degree).rev().for_each(|total| counts[total] += counts[total - own]);
    }
    counts[degree]
}

/// Those subsets, each in ascending order.
fn subsets(factors: &[Image], degree: usize) -> Subsets {
    let Some((last, others)) = factors.split_last().filter(|_| degree > 0 && count(factors, degree) > 0.0) else {
        return vec![Vec::new(); usize::from(degree == 0)];
    };
    let with_last = degree.checked_sub(last.len() - 1).map_or(Vec::new(), |lower| subsets(others, lower));
    subsets(others, degree)
        .into_iter()
        .chain(with_last.into_iter().map(|subset| [subset, vec![others.len()]].concat()))
        .collect()
}
