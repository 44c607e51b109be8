//! Modular gcds `[Bro71]` and resultants over Z: images modulo word primes, and Chinese remaindering.

use super::{IntPoly, exact_quotient, log_norm, make_primitive, ring};
use crate::{
    Context, Integer, IntegerExt, Interrupted,
    integer::crt::{Images, MARGIN_BITS, PRIME_BITS, prime_fields},
    poly::{self, Dense, PolyRing, division::quotient, squarefree::Parts},
    ring::{Integers, Ring, WordRing, height},
};

/// A small first prime: most pairs are coprime, and its cheaper arithmetic proves that soonest.
const FIRST_PRIME: u64 = 2_097_143;
/// A resultant with fewer pairs of coefficients stays on one thread. An estimate.
const THREADED_PAIRS: usize = 1 << 12;

fn fields(cx: &Context) -> impl Iterator<Item = Dense<WordRing>> + use<> {
    let tuning = cx.tuning();
    std::iter::once(WordRing::new(FIRST_PRIME, tuning)).chain(prime_fields(tuning)).map(Dense)
}

/// The gcd, with a positive leading coefficient; zero for two zeros.
pub fn gcd(f: &[Integer], g: &[Integer], cx: &Context) -> Result<IntPoly, Interrupted> {
    let (mut f, mut g) = (f.to_vec(), g.to_vec());
    let content = make_primitive(&mut f).gcd_with(&make_primitive(&mut g));
    let [mut common, ..] = if f.is_empty() { split(&g, &f, cx)? } else { split(&f, &g, cx)? };
    common.iter_mut().for_each(|c| *c *= &content);
    Ok(common)
}

/// The square-free parts of a primitive `f` with a positive leading coefficient.
pub fn squarefree(f: &IntPoly, cx: &Context) -> Result<Parts<Dense<Integers>>, Interrupted> {
    poly::squarefree::yun(&ring(cx.tuning()), f, |f, g| split(f, g, cx))
}

/// The gcd of a primitive `f`, with a positive leading coefficient, and any `g`; then both cofactors.
fn split(f: &IntPoly, g: &IntPoly, cx: &Context) -> Result<[IntPoly; 3], Interrupted> {
    if g.is_empty() {
        return Ok([f.clone(), vec![Integer::ONE], Vec::new()]);
    }
    let (mut least, mut images, mut lead) = (usize::MAX, Images::new(0), None);
    for field in fields(cx) {
        cx.check()?;
        let image = field.from_integers(f);
        if image.len() < f.len() {
            continue;
        }
        let mut common = poly::gcd::gcd(&field, image.clone(), field.from_integers(g), cx)?;
        // The true gcd divides each modular gcd, so a prime that gives more than the least degree is unlucky.
        match common.len() {
            1 => return Ok([vec![Integer::ONE], f.clone(), g.clone()]),
            len if len > least => continue,
            len if len < least => (least, images) = (len, Images::new(len.min(f.len() + 1 - len))),
            _ => {}
        }
        // The shorter of the gcd and the cofactor of `f` is rebuilt, each up to a divisor of the leading coefficient.
        let by_cofactor = images.values.len() < least;
        if by_cofactor {
            images.add(&field.0, &quotient(&field, &image, &common));
        } else {
            field.scale(
                &mut common,
                &field.0.integer(lead.get_or_insert_with(|| f[f.len() - 1].gcd_with(&g[g.len() - 1]))),
            );
            images.add(&field.0, &common);
        }
        if height(&images.values) + MARGIN_BITS > images.modulus.bits() {
            continue;
        }
        let mut candidate = images.values.clone();
        make_primitive(&mut candidate);
        let Some(other) = exact_quotient(f, &candidate, cx)? else { continue };
        let (common, cofactor) = if by_cofactor { (other, candidate) } else { (candidate, other) };
        if let Some(second) = exact_quotient(g, &common, cx)? {
            return Ok([common, cofactor, second]);
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The resultant; zero if either polynomial is.
pub fn resultant(f: &[Integer], g: &[Integer], cx: &Context) -> Result<Integer, Interrupted> {
    if f.is_empty() || g.is_empty() {
        return Ok(Integer::ZERO);
    }
    // Hadamard's bound on the determinant of Sylvester's matrix, and a bit for the sign.
    let enough = ((g.len() - 1) as f64 * log_norm(f) + (f.len() - 1) as f64 * log_norm(g)) as usize + 3;
    let (mut images, mut fields) = (Images::new(1), fields(cx));
    let serial = cx.serial();
    let cx = if f.len().saturating_mul(g.len()) < THREADED_PAIRS { &serial } else { cx };
    while images.modulus.bits() <= enough {
        cx.report("computing images", images.modulus.bits(), enough);
        let count = ((enough - images.modulus.bits()) / PRIME_BITS + 1).min(4 * cx.threads());
        let batch = cx.map(fields.by_ref().take(count), |field| {
            cx.check()?;
            let (a, b) = (field.from_integers(f), field.from_integers(g));
            let whole = a.len() == f.len() && b.len() == g.len();
            Ok(if whole { Some((poly::gcd::resultant(&field, a, b, cx)?, field)) } else { None })
        })?;
        batch.into_iter().flatten().for_each(|(residue, field)| images.add(&field.0, &[residue]));
    }
    Ok(images.values.remove(0))
}

/// The discriminant of a polynomial of degree at least one.
pub fn discriminant(f: &[Integer], cx: &Context) -> Result<Integer, Interrupted> {
    let degree = f.len() - 1;
    let value = resultant(f, &ring(cx.tuning()).derivative(&f.to_vec()), cx)? / &f[degree];
    Ok(if degree / 2 % 2 == 1 { -value } else { value })
}
