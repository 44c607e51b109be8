//! The norm to Q of a shifted polynomial over a number field, by one resultant for each generator.
//!
//! The norm of `f(x - c_1 a_1 - c_2 a_2 - ...)` is square-free for all shifts `c` off some hyperplanes. Then it is
//! irreducible exactly if `f` is `[Tra76]`.

use polyfac_algebra::{
    Context, Integer, Interrupted,
    ring::Integers,
    sparse::{self, Sparse},
};
use polyfac_factor::integer;
use polyfac_rings::{BaseField, Element};
use polyfac_verify::format::{Evidence, Norm};
use rand::Rng;

use super::{Failure, Prover, fixed_stream, primitive, rational, written};

/// The range of the shifts doubles with every second attempt, so only a repeated factor can spoil them all.
const ATTEMPTS: usize = 32;

/// The evidence for an `f` in one variable and the generators, unless it is reducible.
pub(super) fn find(prover: &Prover, f: &Sparse<Integer>) -> Result<Option<Evidence>, Failure> {
    let (cx, mut random) = (prover.cx, fixed_stream());
    let ring = Integers(cx.tuning());
    for attempt in 0..ATTEMPTS {
        let range = if attempt == 0 { 0 } else { 1i64 << (attempt / 2) };
        let shifts: Vec<i64> = prover.moduli.iter().map(|_| random.random_range(-range..=range)).collect();
        let mut norm = shifted(f, &shifts, cx)?;
        for (index, modulus) in prover.moduli.iter().enumerate().rev() {
            let modulus = prover.cleared(modulus).substitute(f.variables(), |old, new| {
                new.fill(0);
                new[1..=index].copy_from_slice(&old[1..]);
                new[1 + index] = old[0];
            });
            norm = sparse::resultant(&ring, &modulus, &norm, 1 + index, cx)?;
        }
        let norm = primitive(&norm, cx)?;
        if integer::squarefree(&norm, cx)?.factors.iter().all(|part| part.multiplicity == 1) {
            let evidence = rational(&norm, cx)?.map(Box::new);
            let norm = written(&Sparse::from_dense(&ring, 1, 0, norm));
            return Ok(evidence.map(|evidence| Evidence::Norm(Norm { shifts, norm, evidence })));
        }
    }
    Ok(None)
}

/// `f(x - c_1 a_1 - c_2 a_2 - ...)`, not reduced by the moduli.
fn shifted(f: &Sparse<Integer>, shifts: &[i64], cx: &Context) -> Result<Sparse<Integer>, Interrupted> {
    let (field, width) = (BaseField::RATIONALS, f.variables());
    let term = |(index, &c): (usize, &i64)| field.integer(width, &c.into()).shifted(1 + index, 1);
    let offset = shifts.iter().enumerate().map(term).fold(field.zero(width), |sum, term| field.sub(&sum, &term));
    Ok(Element::into_terms(field.translate(&f.clone().into(), 0, &offset, cx)?))
}
