//! The factors of a polynomial over Z modulo a prime, and modulo its powers.

use polyfac_algebra::{
    Context, Integer, IntegerExt, Interrupted, Value,
    hensel::HenselTree,
    integer::primes::primes_from,
    integer_poly::{self, IntPoly, center, exact_quotient, make_primitive},
    poly::PolyRing,
    sort::IndirectSort,
};
use polyfac_galois::GaloisField;

use super::bounds::{exponent_above, factor_bound};

/// Monic factors modulo `prime^precision`, which are irreducible and distinct modulo the prime.
pub struct Local {
    f: IntPoly,
    tree: HenselTree,
    pub precision: usize,
    pub modulus: Integer,
    /// By degree, with coefficients in `[0, modulus)`.
    pub factors: Vec<IntPoly>,
}

/// The least natural residues, without leading zeros.
pub fn residues(f: &[Integer], modulus: &Integer) -> IntPoly {
    trimmed(f.iter().map(|c| c.modulo(modulus)).collect())
}

/// The residue in `(-modulus / 2, modulus / 2]`.
pub fn symmetric(value: &Integer, modulus: &Integer) -> Integer {
    let residue = value.modulo(modulus);
    if residue > modulus >> 1 { residue - modulus } else { residue }
}

pub fn trimmed(mut f: IntPoly) -> IntPoly {
    while f.pop_if(|c| c.is_zero()).is_some() {}
    f
}

/// The monic factors of `f` over `field` in a fixed order, unless one is repeated.
pub fn distinct_factors(field: &GaloisField, f: &[Integer], cx: &Context) -> Result<Option<Vec<IntPoly>>, Interrupted> {
    let Some(mut factors) = field.factor_if_squarefree(f, cx)? else { return Ok(None) };
    factors.sort_indirect_by(|g, h| (g.len(), g).cmp(&(h.len(), h)));
    Ok(Some(factors))
}

impl Local {
    /// The factors modulo `prime`, if `f` keeps its degree and stays square-free there.
    pub fn at(f: &[Integer], prime: u64, cx: &Context) -> Result<Option<Self>, Interrupted> {
        cx.check()?;
        let (prime, image) = (Integer::from(prime), residues(f, &prime.into()));
        if image.len() < f.len() {
            return Ok(None);
        }
        let factors = distinct_factors(&GaloisField::new(&prime, &[], cx.tuning()), &image, cx)?;
        Ok(factors.map(|factors| Self::new(f, prime, factors)))
    }

    fn new(f: &[Integer], prime: Integer, factors: Vec<IntPoly>) -> Self {
        let tree = HenselTree::new(prime.clone(), factors.clone());
        Self { f: f.to_vec(), tree, precision: 1, modulus: prime, factors }
    }

    /// The shortest factorisation of a square-free `f` modulo one of its first `tries` good primes.
    pub fn choose(f: &[Integer], tries: usize, cx: &Context) -> Result<Self, Interrupted> {
        let (mut good, mut bad) = (Vec::<Self>::new(), Vec::new());
        for prime in primes_from(2) {
            match Self::at(f, prime, cx)? {
                Some(local) => good.push(local),
                None => bad.push(prime),
            }
            if good.len() == tries || good.last().is_some_and(|local| local.factors.len() == 1) {
                break;
            }
        }
        if !bad.is_empty() {
            explain!(cx, Method, "bad primes": "Modulo each of {primes}, the degree drops or a factor is repeated.",
                primes = Value::list(bad));
        }
        let best = (0..good.len()).min_by_key(|&i| good[i].factors.len()).expect("a prime is good");
        if good.len() == 1 {
            explain!(cx, Method, "prime": "The least good prime is {prime}.", prime = good[0].prime());
        } else {
            explain!(cx, Method, "prime": "The good primes {primes} give {counts} factors, so {prime} is chosen.",
                primes = Value::list(good.iter().map(Self::prime)),
                counts = Value::list(good.iter().map(|local| local.factors.len())), prime = good[best].prime());
        }
        let local = good.swap_remove(best);
        explain!(cx, Method, "modular factors": "Modulo {prime} the monic factors are {factors}.",
            prime = local.prime(), factors = Value::each_dense(&local.factors));
        Ok(local)
    }

    /// Some of the factors, modulo the prime, as those of the divisor `f`.
    pub fn restrict(&self, f: &[Integer], kept: &[usize]) -> Self {
        Self::new(f, self.prime().clone(), kept.iter().map(|&i| residues(&self.factors[i], self.prime())).collect())
    }

    pub fn prime(&self) -> &Integer {
        self.tree.prime()
    }

    /// The modulus as a power, for a step of an explanation.
    pub fn shown_modulus(&self) -> Value {
        Value::Power(self.prime().clone(), self.precision)
    }

    /// Doubles the precision until it is at least `precision`.
    pub fn lift(&mut self, precision: usize, cx: &Context) -> Result<(), Interrupted> {
        if precision <= self.precision {
            return Ok(());
        }
        cx.check()?;
        cx.afford(8.0 * self.f.len() as f64 * precision as f64 * self.prime().log2())?;
        self.lift(precision.div_ceil(2), cx)?;
        self.tree.lift(&self.f, precision, cx)?;
        (self.precision, self.modulus) = (precision, self.prime().pow(precision));
        self.factors = self.tree.factors().iter().map(|g| residues(g, &self.modulus)).collect();
        explain!(cx, Method, "lift": "Hensel's lemma gives {factors} modulo {modulus}.",
            factors = Value::each_dense(&self.factors), modulus = self.shown_modulus());
        Ok(())
    }

    /// Lifts far enough for [`divisor`](Self::divisor).
    pub fn lift_past_factors(&mut self, cx: &Context) -> Result<(), Interrupted> {
        let bound = factor_bound(&self.f);
        let precision = exponent_above(self.prime(), &(&bound << 1));
        explain!(cx, Method, "bound":
            "By Mignotte's bound, a factor of at most half the degree has coefficients below {bound}. The first \
             power above twice that is {modulus}.",
            bound = &bound, modulus = Value::Power(self.prime().clone(), precision));
        self.lift(precision, cx)
    }

    /// The divisor of `f` whose local factors are `subset`, and its cofactor, if there is one. `all` are those of `f`.
    pub fn divisor(
        &self,
        f: &IntPoly,
        subset: &[usize],
        all: &[usize],
        cx: &Context,
    ) -> Result<Option<[IntPoly; 2]>, Interrupted> {
        // The bound holds only for the side of lower degree.
        let is_lower = 2 * subset.iter().map(|&i| self.factors[i].len() - 1).sum::<usize>() < f.len();
        let side = || all.iter().filter(|i| subset.contains(i) == is_lower).map(|&i| &self.factors[i]);
        let (ring, lead) = (integer_poly::ring(cx.tuning()), &f[f.len() - 1]);
        let constant = symmetric(&side().fold(lead.clone(), |c, g| c * &g[0] % &self.modulus), &self.modulus);
        if constant.is_zero() || !(lead * &f[0] % &constant).is_zero() {
            return Ok(None);
        }
        let times = |g: IntPoly, h| residues(&ring.mul(&g, h), &self.modulus);
        let mut g = side().fold(residues(std::slice::from_ref(lead), &self.modulus), times);
        center(&mut g, &self.modulus);
        make_primitive(&mut g);
        Ok(exact_quotient(f, &g, cx)?.map(|h| if is_lower { [g, h] } else { [h, g] }))
    }
}
