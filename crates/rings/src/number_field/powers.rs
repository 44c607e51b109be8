//! The subfield that one element generates: its minimal polynomial, and other elements in terms of its powers.
//!
//! Both come from elimination modulo word primes, and are checked exactly. The rank modulo a prime is at most the true
//! one, so a relation of that degree is the minimal one.

use std::cmp::Ordering;

use polyfac_algebra::{
    Context, Interrupted, Rational,
    integer::crt::prime_fields,
    linear::Echelon,
    poly::{Dense, PolyRing, division::remainder},
    ring::{Ring, WordRing},
    sparse::{Sparse, TermSum},
};

use super::{Algebraic, NumberField, Rebuilt};

/// An element's minimal polynomial, and what lies in the span of its powers.
pub struct Powers {
    /// Monic, lowest coefficient first.
    pub minimal: Vec<Rational>,
    /// For each element that was asked for, its coefficients in the powers, without trailing zeros. There are none
    /// unless all lie in the span.
    pub expressions: Option<Vec<Vec<Rational>>>,
}

impl NumberField {
    /// The minimal polynomial of `element` and, if they lie in its field, each of `others` as a polynomial in it.
    pub fn powers(&self, element: &Algebraic, others: &[Algebraic], cx: &Context) -> Result<Powers, Interrupted> {
        let (mut exact, mut best, mut rebuilt) = (vec![self.one()], (0, false), Rebuilt::default());
        for field in prime_fields(self.tuning()) {
            cx.check()?;
            let ring = Dense(field);
            let Some((rank, rows)) = self.eliminate(&ring, element, others) else { continue };
            // A bad prime can only lower the rank, or make an element outside the span appear inside it.
            let is_outside = rows.len() <= others.len();
            match (rank, is_outside).cmp(&best) {
                Ordering::Less => continue,
                Ordering::Equal => {}
                Ordering::Greater => (best, rebuilt) = ((rank, is_outside), Rebuilt::default()),
            }
            // To be reconstructed together, row `i` becomes the coefficient of `x^i` in a polynomial over the field.
            let mut sum = TermSum::from(Sparse::zero(2));
            for (index, row) in rows.iter().enumerate().rev() {
                row.iter().enumerate().rev().for_each(|(power, &c)| sum.push(&ring.0, [index as u64, power as u64], c));
            }
            let Some(found) = rebuilt.add(self, &ring.0, &[sum.finish(&ring.0)], cx)? else { continue };
            let mut vectors = vec![Vec::new(); rows.len()];
            for (index, vector) in found[0].column(0).zip(found[0].coefficients()) {
                vectors[index as usize] = vector.coordinates().collect();
            }
            while exact.len() <= rank {
                cx.check()?;
                exact.push(self.mul(&exact[exact.len() - 1], element));
            }
            let mut right = true;
            for (vector, wanted) in vectors.iter().zip([&exact[rank]].into_iter().chain(others)) {
                cx.check()?;
                right = right && self.combination(vector, &exact) == *wanted;
            }
            if right {
                let mut minimal: Vec<_> = vectors.remove(0).into_iter().map(|c| -c).collect();
                minimal.resize(rank, Rational::ZERO);
                minimal.push(Rational::ONE);
                return Ok(Powers { minimal, expressions: (!is_outside).then_some(vectors) });
            }
        }
        unreachable!("the primes do not end")
    }

    /// Modulo a prime: the rank `r` of the powers of `element`, and the coordinates in them of `element^r`, followed by
    /// those of `others` if all lie in their span. `None` if the prime divides a denominator.
    fn eliminate(
        &self,
        ring: &Dense<WordRing>,
        element: &Algebraic,
        others: &[Algebraic],
    ) -> Option<(usize, Vec<Vec<u64>>)> {
        let (base, modulus) = (element.reduce(ring)?, ring.from_integers(self.modulus()));
        let (mut echelon, mut power) = (Echelon::new(ring, self.degree() + 1), ring.monomial(0));
        let minimal = loop {
            match echelon.insert(&power) {
                Some(relation) => break relation,
                None => power = remainder(ring, ring.mul(&power, &base), &modulus),
            }
        };
        let rank = ring.degree(&minimal);
        let mut rows = vec![ring.sub(&ring.monomial(rank), &minimal)];
        for other in others {
            let Some(row) = echelon.solve(&other.reduce(ring)?) else {
                rows.truncate(1);
                break;
            };
            rows.push(row);
        }
        Some((rank, rows))
    }
}
