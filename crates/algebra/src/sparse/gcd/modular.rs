//! The fields in which candidates are found: prime fields for Z, and extensions for small fields.

use super::{
    Candidate, Judge, Target,
    images::{Images, attempt},
    sparse::with_support,
};
use crate::{
    Context, Integer, IntegerExt, Interrupted,
    poly::{Dense, PolyRing, gcd::gcd},
    ring::{Batch, Integers, Ring},
    sparse::Enlarge,
    sparse::{
        Sparse,
        coefficients::Poly,
        residues::{MARGIN_BITS, Remainders, prime_fields, reduce},
    },
};

/// A field of this many bits gets one attempt before it is enlarged.
const LEAST_FIELD_BITS: f64 = 11.0;
/// The bits of the first extension. Each unlucky attempt asks for more.
const FIELD_BITS: f64 = 24.0;
/// So many unlucky attempts mean that the largest field at hand is too small for the number of terms.
const ATTEMPTS: usize = 100;

#[inline(never)]
pub fn over_field<F: Enlarge>(
    field: &F,
    pair: [&Poly<F>; 2],
    judge: Judge<F::Element>,
    cx: &Context,
) -> Result<[Poly<F>; 3], Interrupted> {
    if pair[0].variables() == 1 {
        return Ok(judge(univariate(field, pair, cx)?)?.expect("no image is involved"));
    }
    let bits = field.order().log2();
    for round in 0..ATTEMPTS {
        let suffices = round == 0 && bits >= cx.tuning().pick(LEAST_FIELD_BITS, 0.0);
        let wanted = if suffices { 0.0 } else { cx.tuning().pick(FIELD_BITS, 0.0) + 8.0 * round.min(5) as f64 };
        let mut degrees = (2..=(wanted / bits).ceil() as usize).rev();
        let larger = degrees.find_map(|degree| field.enlarged(degree, cx).transpose()).transpose()?;
        let candidate = match larger {
            None => attempt(field, pair, cx)?.map(|found| found.0),
            Some(embedding) => {
                let large = embedding.field();
                let [f, g] = pair.map(|f| f.map(large, |c| embedding.embed(c)));
                attempt(large, [&f, &g], cx)?.map(|(Candidate { target, mut value, degree }, _)| {
                    value.normalize(large);
                    Candidate { target, value: value.filter_map(|_, c| embedding.retract(c)), degree }
                })
            }
        };
        if let Some(result) = candidate.map(judge).transpose()?.flatten() {
            return Ok(result);
        }
    }
    Err(Interrupted::TooLarge)
}

/// Operands in one variable need no points, and so no larger field.
fn univariate<F: Batch>(field: &F, pair: [&Poly<F>; 2], cx: &Context) -> Result<Candidate<F::Element>, Interrupted> {
    let (ring, width) = (Dense(field.clone()), field.width());
    cx.afford(128.0 * width as f64 * pair[0].degree(0).max(pair[1].degree(0)) as f64)?;
    let [f, g] = pair.map(|f| ring.collect(f.to_dense(field, 0)));
    let common = gcd(&ring, f, g, cx)?;
    let value = Sparse::from_dense(field, 1, 0, ring.coefficients(&common));
    Ok(Candidate { target: Target::Gcd, value, degree: ring.degree(&common) })
}

pub fn over_integers(
    ring: &Integers,
    pair: [&Sparse<Integer>; 2],
    judge: Judge<Integer>,
    cx: &Context,
) -> Result<[Sparse<Integer>; 3], Interrupted> {
    let ends = pair.map(|f| [&f.coefficients[0], &f.coefficients[f.len() - 1]]);
    let mut fields = prime_fields(ring.0).filter(|field| ends.as_flattened().iter().all(|c| field.integer(c) != 0));
    let mut next = || {
        let field = fields.next().expect("the list is endless");
        (pair.map(|f| reduce(f, &field)), field)
    };
    loop {
        let ([f, g], mut field) = next();
        let Some((first, extent)) = attempt(&field, [&f, &g], cx)? else { continue };
        let (Candidate { target, value: mut image, degree }, mut known) = (first, Remainders::new(f.variables()));
        // The target's first (`end = 0`) or last coefficient divides this. Images scaled to have it as that coefficient
        // are thus reductions of one polynomial over Z.
        let multiple = |end: usize| match target {
            _ if image.len() == 1 => Integer::ONE,
            Target::Gcd => ends[0][end].gcd_with(ends[1][end]),
            Target::Cofactor(side) => ends[side][end].clone(),
        };
        let (end, multiple) =
            (0..2).map(|end| (end, multiple(end))).min_by_key(|pair| pair.1.bits()).expect("two ends");
        while !image.is_empty() {
            let own = field.inverse(&image.coefficients[end * (image.len() - 1)]).expect("it is not zero");
            image.scale(&field, &field.mul(&own, &field.integer(&multiple)));
            known.add(&field, &image, ring);
            if known.seems_complete()
                && let Some(result) = judge(Candidate { target, value: known.value.clone(), degree })?
            {
                return Ok(result);
            }
            if image.len() == 1
                || known.modulus.bits() as f64 > factor_bits(pair) + (multiple.bits() + MARGIN_BITS) as f64
            {
                break;
            }
            cx.afford(known.value.len() as f64 * known.modulus.bits() as f64 / 4.0)?;
            let operands;
            (operands, field) = next();
            let images = Images { ring: Dense(field.clone()), pair: operands.each_ref(), degree, cx };
            let found = match &extent {
                Some(extent) => extent.interpolate(&images, target)?.map(|candidate| candidate.value),
                None => with_support(&images, target, &known.value)?,
            };
            let Some(found) = found else { break };
            image = found;
        }
    }
}

/// Mahler's bound on the bits of a coefficient of a factor of either operand.
fn factor_bits(pair: [&Sparse<Integer>; 2]) -> f64 {
    let bits = |f: &Sparse<Integer>| {
        let degrees: f64 = f.exponent_ranges().iter().map(|range| range.1 as f64).sum();
        crate::integer_poly::log_norm(&f.coefficients) + degrees + 2.0
    };
    bits(pair[0]).max(bits(pair[1]))
}
