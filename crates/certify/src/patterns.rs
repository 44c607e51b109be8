//! A certificate by degree analysis: primes such that no proper degree is a sum of local factor degrees modulo each.

use polyfac_algebra::{Context, Integer, sort::IndirectSort};
use polyfac_factor::integer::{
    degree_set::DegreeSet,
    image::{GoodPrimes, local_degrees},
};
use polyfac_galois::distinct_degree::{self, Goal};

use super::Failure;

/// The search ends after this many primes in a row that neither exclude a degree nor have fewer factors.
const PATIENCE: usize = 12;

/// What the primes showed.
pub(super) enum Outcome {
    /// These suffice, and none can be left out.
    Enough(Vec<u32>),
    /// They do not suffice, and this one has the fewest factors.
    Fewest { prime: u32, count: usize },
}

/// `f` is square-free. The primes are small, since the checker's time grows with them.
pub(super) fn find(f: &[Integer], cx: &Context) -> Result<Outcome, Failure> {
    let degree = f.len() - 1;
    let open_degrees = |patterns: &[(u32, Vec<usize>)]| {
        let mut allowed = DegreeSet::multiples(1, degree);
        patterns.iter().for_each(|(_, degrees)| allowed.restrict(degrees.iter().copied()));
        allowed.proper()
    };
    let (mut primes, mut patterns, mut fewest, mut idle) = (GoodPrimes::new(f), Vec::new(), (usize::MAX, 0), 0);
    while open_degrees(&patterns) > 0 {
        if idle == PATIENCE {
            return Ok(Outcome::Fewest { prime: fewest.1, count: fewest.0 });
        }
        let (field, image) = primes.next(cx)?;
        let prime = u32::try_from(field.0.modulus().value()).map_err(|_| Failure::NotFound)?;
        let split = distinct_degree::split(&field, image, Goal::UpTo(degree), &cx.quiet())?;
        let (degrees, before) = (Vec::from_iter(local_degrees(&split)), (open_degrees(&patterns), fewest));
        fewest = fewest.min((degrees.len(), prime));
        patterns.push((prime, degrees));
        idle = if (open_degrees(&patterns), fewest) == before { idle + 1 } else { 0 };
    }
    // Drops redundant primes, trying first those with the most factors, which exclude the fewest degrees.
    patterns.sort_indirect_by_key(|(prime, degrees)| (degrees.len(), *prime));
    for index in (0..patterns.len()).rev() {
        let pattern = patterns.remove(index);
        if open_degrees(&patterns) > 0 {
            patterns.insert(index, pattern);
        }
    }
    Ok(Outcome::Enough(patterns.into_iter().map(|(prime, _)| prime).collect()))
}
