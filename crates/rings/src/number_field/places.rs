//! The residue fields of a number field at word primes, and Chinese remaindering over the places above one prime.

use std::{cell::Cell, sync::Arc};

use polyfac_algebra::{
    Context, Integer, Interrupted, Tuning,
    field::WideField,
    integer::{crt::prime_fields, primes::primes_from},
    poly::{
        Dense, PolyRing,
        division::{quotient, remainder},
        gcd::inverse_modulo,
        power,
    },
    ring::{Batch, WordRing},
    sparse::Sparse,
};
use polyfac_galois::{factor_squarefree, is_squarefree};
use polyfac_kernels::cache::Locked;

use super::{Algebraic, NumberField};

/// Work that can be done in any residue field.
pub trait AtPlace {
    /// The images of the polynomials that are sought, unless this place gives none.
    fn run<F: Batch + polyfac_algebra::sparse::IntegralDomain>(
        &mut self,
        field: &F,
        embed: &dyn Fn(&Algebraic) -> F::Element,
    ) -> Result<Option<Vec<Sparse<F::Element>>>, Interrupted>;
}

/// A prime that does not divide the discriminant.
#[derive(Debug)]
pub struct Prime {
    pub ring: Dense<WordRing>,
    modulus: Vec<u64>,
    /// Each irreducible factor of the modulus, with its idempotent for Chinese remaindering.
    places: Vec<(Vec<u64>, Vec<u64>)>,
}

/// What the places of one prime gave.
pub enum Residues {
    /// The polynomials modulo the prime, with the generator as one more variable.
    Found(Vec<Sparse<u64>>),
    /// The work stopped at some place.
    Stopped,
    /// The prime divides a denominator, so whatever the work concluded is void.
    Void,
}

/// The primes that a field has used so far.
#[derive(Debug, Default)]
pub(super) struct Primes(Locked<Search>);

#[derive(Debug, Default)]
struct Search {
    found: Vec<Arc<Prime>>,
    /// The last prime that was tried.
    tried: u64,
    /// Whether primes that split completely have proved too rare.
    rare: bool,
}

impl NumberField {
    /// The field's `index`-th working prime. It splits completely, since arithmetic is far faster in prime fields,
    /// unless such primes have proved too rare.
    pub fn prime(&self, index: usize, cx: &Context) -> Result<Arc<Prime>, Interrupted> {
        self.primes.0.with(|search| self.find_prime(search, index, cx))
    }

    fn find_prime(&self, search: &mut Search, index: usize, cx: &Context) -> Result<Arc<Prime>, Interrupted> {
        let (cx, mut misses) = (cx.serial(), 0);
        while search.found.len() <= index {
            cx.check()?;
            let ring = Dense(prime_field_after(search.tried, self.tuning()));
            let (modulus, p) = (ring.from_integers(self.modulus()), Integer::from(ring.0.modulus().value()));
            search.rare |= misses > self.tuning().pick(200 + 12 * self.degree(), 2);
            (misses, search.tried) = (misses + 1, ring.0.modulus().value());
            let x = ring.monomial(1);
            let splits = || power(&ring, &ring.modulus(modulus.clone()), &x, &p, &cx).map(|frobenius| frobenius == x);
            if (search.rare || self.degree() == 1 || splits()?) && is_squarefree(&ring, &modulus, &cx)? {
                search.found.push(Arc::new(Prime::new(ring, modulus, &cx)?));
                misses = 0;
            }
        }
        Ok(search.found[index].clone())
    }
}

fn prime_field_after(prime: u64, tuning: Tuning) -> WordRing {
    let next = match prime {
        0 => prime_fields(tuning).next(),
        _ => primes_from(prime + 1).next().map(|p| WordRing::new(p, tuning)),
    };
    next.expect("the primes outlast any computation")
}

impl Prime {
    fn new(ring: Dense<WordRing>, modulus: Vec<u64>, cx: &Context) -> Result<Self, Interrupted> {
        let mut places = Vec::new();
        for factor in factor_squarefree(&ring, modulus.clone(), usize::MAX, &cx.quiet())?.0 {
            let cofactor = quotient(&ring, &modulus, &factor);
            let inverse = inverse_modulo(&ring, &remainder(&ring, cofactor.clone(), &factor), &factor, cx)?;
            places.push((factor, ring.mul(&cofactor, &inverse.expect("the modulus is square-free"))));
        }
        Ok(Self { ring, modulus, places })
    }

    /// Runs `work` in each residue field, and combines the results by Chinese remaindering.
    pub fn residues(&self, work: &mut impl AtPlace) -> Result<Residues, Interrupted> {
        let (ring, void, mut sums) = (&self.ring, Cell::new(false), Vec::<Sparse<u64>>::new());
        for (factor, idempotent) in &self.places {
            let reduce = |a: &Algebraic| {
                let image = a.reduce(ring);
                void.set(void.get() || image.is_none());
                let mut image = remainder(ring, image.unwrap_or_default(), factor);
                image.resize(ring.degree(factor), 0);
                image
            };
            let parts: Option<Vec<_>> = if ring.degree(factor) == 1 {
                let images = work.run(&ring.0, &|a| reduce(a)[0])?;
                images.map(|images| images.iter().map(|f| self.spread(f, std::slice::from_ref, idempotent)).collect())
            } else {
                let field = WideField::over(ring.0.clone(), &factor.iter().map(|&c| c.into()).collect::<Vec<_>>());
                let images = work.run(&field, &|a| reduce(a).into())?;
                images.map(|images| images.iter().map(|f| self.spread(f, |c| c, idempotent)).collect())
            };
            match parts {
                _ if void.get() => return Ok(Residues::Void),
                None => return Ok(Residues::Stopped),
                Some(parts) if sums.is_empty() => sums = parts,
                Some(parts) => sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum = sum.add(&part, &ring.0)),
            }
        }
        Ok(Residues::Found(sums))
    }

    /// The polynomial that is `f` at one place and zero at the others.
    fn spread<E: Clone>(&self, f: &Sparse<E>, words: impl Fn(&E) -> &[u64], idempotent: &Vec<u64>) -> Sparse<u64> {
        let ring = &self.ring;
        f.scatter(&ring.0, |c, values| {
            *values = remainder(ring, ring.mul(&ring.trimmed(words(c).to_vec()), idempotent), &self.modulus);
        })
    }
}
