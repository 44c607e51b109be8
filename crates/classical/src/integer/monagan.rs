//! Monagan's test: a value with a large prime factor shows irreducibility.
//!
//! At a point that is further than `u` from every root, each factor has a value above `u` in size. So if the value of
//! `f` is `u` times a prime, there is only one factor. About one value in `log |f(x)|` is like that. The test never
//! shows that there is a factor: if it finds no such value, van Hoeij's algorithm decides.

use polyfac_algebra::{
    Context, Integer, IntegerExt,
    integer::primes::{is_prime_within, primes_from},
    integer_poly,
    poly::PolyRing,
};

use super::van_hoeij;
use crate::{Outcome, bounds::root_bound, require};

const MOST_DEGREE: f64 = 256.0;
const MOST_BITS: f64 = 3_000.0;
const POINTS_PER_BIT: usize = 2;
const SMALL_PRIMES: usize = 168;

pub fn is_irreducible(f: &[Integer], cx: &Context) -> Outcome<bool> {
    require("the degree", (f.len() - 1) as f64, MOST_DEGREE, "van-hoeij")?;
    let (ring, polynomial, radius) = (integer_poly::ring(cx.tuning()), f.to_vec(), root_bound(f));
    let bits = |x: &Integer| f[f.len() - 1].bits() + (f.len() - 1) * x.bits();
    let value = |x: &Integer| ring.evaluate(&polynomial, x).magnitude();
    require("the number of bits of a value", bits(&radius) as f64, MOST_BITS, "van-hoeij")?;
    let fixed = (0..f.len()).fold(Integer::ZERO, |common, x| common.gcd_with(&value(&x.into())));
    let size = bits(&(&radius + &fixed));
    require("the number of bits of a value", size as f64, MOST_BITS, "van-hoeij")?;
    explain!(cx, Method, "bound":
        "Every root is below {radius} in size, and {divisor} divides every value. The search starts at their sum.",
        radius = &radius, divisor = &fixed);

    let (primes, points) = (Vec::from_iter(primes_from(2).take(SMALL_PRIMES)), POINTS_PER_BIT * (size + 16));
    for step in 0..points {
        cx.check()?;
        let margin = &fixed + step / 2;
        let point = (&radius + &margin) * if step % 2 == 0 { 1 } else { -1 };
        let (mut large, mut small) = (value(&point), Integer::ONE);
        for &p in primes.iter().take_while(|&&p| margin >= p.into()) {
            while &large % p == 0 {
                (large, small) = (large / p, small * p);
            }
        }
        if small <= margin && is_prime_within(&large, cx)? {
            explain!(cx, Method, "prime value":
                "At {point} the size of the value is {cofactor} times the prime {prime}. Each factor is above \
                 {margin} in size there, so there is only one.",
                point = point, cofactor = small, prime = large, margin = margin);
            return Ok(true);
        }
    }
    explain!(cx, Method, "undecided":
        "None of {count} values is a prime times a small number. That proves nothing, so van Hoeij's algorithm \
         decides.",
        count = points);
    Ok(van_hoeij::factor(f, cx)?.len() == 1)
}
