//! All the monic irreducible polynomials of one degree over a finite field.

use std::sync::Arc;

use polyfac_algebra::{Context, Integer, IntegerExt, ring::FiniteField};

use super::search::searched_ring;
use crate::{Domain, Options, Polynomial, Result, polynomial::PolynomialRing};

/// The order is ascending over fields with at most this many elements, and where the candidates have at most so many
/// bits. Elsewhere the first candidates can all be reducible for a very long time, as `x^2 + c` is over GF(2^32).
const MOST_ASCENDING_ORDER: u8 = 16;
const MOST_ASCENDING_BITS: usize = 20;

/// The iterator of [`Polynomial::irreducibles`]; see there for an example.
#[derive(Clone, Debug)]
pub struct Irreducibles {
    ring: Arc<PolynomialRing>,
    options: Options,
    /// The coordinates of a candidate below its leading term.
    digits: usize,
    /// Candidate number `i` of `total` has the digits of `i stride` modulo `total`, in base `p`.
    next: Integer,
    stride: Integer,
    total: Integer,
}

impl Polynomial {
    /// Each monic irreducible polynomial of the given degree over a finite field, once. They ascend by their
    /// [packed](Domain::element) coefficients if the field has at most 16 elements or `q^degree < 2^20`, and otherwise
    /// come in a fixed scattered order. A timeout holds for each one; the search can go on after it.
    ///
    /// ```
    /// use polyfac::{Options, Polynomial};
    ///
    /// let all = Polynomial::irreducibles(&"GF(2)".parse()?, "x", 3, &Options::new())?;
    /// assert_eq!(all.map(|f| f.unwrap().to_string()).collect::<Vec<_>>(), ["x^3 + x + 1", "x^3 + x^2 + 1"]);
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`find_irreducible`](Self::find_irreducible).
    pub fn irreducibles(domain: &Domain, variable: &str, degree: usize, options: &Options) -> Result<Irreducibles> {
        options.run(0, |cx| {
            let (ring, field) = searched_ring(domain, variable, degree, cx)?;
            let total = field.order().pow(degree);
            let mut stride = Integer::ONE;
            if field.order() > MOST_ASCENDING_ORDER.into() && total.bits() > MOST_ASCENDING_BITS {
                // The golden ratio spreads the multiples evenly, and every digit of the stride varies.
                stride = ((&total * &total * 5u8).floor_root(2) - &total) >> 1;
                stride += Integer::from((&stride % field.characteristic()).is_zero());
            }
            let digits = degree * field.degree();
            Ok(Irreducibles { ring, options: options.clone(), digits, next: Integer::ZERO, stride, total })
        })
    }
}

impl Irreducibles {
    /// The next one, under other options than those it was made with. Its errors are those of any call.
    pub fn next_with(&mut self, options: &Options) -> Result<Option<Polynomial>> {
        let mut next = std::mem::take(&mut self.next);
        let found = options.run(self.digits, |cx| self.search(&mut next, cx));
        self.next = next;
        found
    }

    fn search(&self, next: &mut Integer, cx: &Context) -> Result<Option<Polynomial>> {
        let field = self.ring.domain.field().galois().expect("the field is finite");
        let p = field.characteristic();
        while *next < self.total {
            let (mut rest, mut flat) = (&*next * &self.stride % &self.total + &self.total, Vec::new());
            for _ in 0..self.digits + field.degree() {
                cx.check()?;
                flat.push(&rest % &p);
                rest /= &p;
            }
            let is_irreducible = field.is_irreducible(&flat, &cx.quiet())?;
            *next += Integer::ONE;
            if is_irreducible {
                return Ok(Some(self.ring.univariate(flat)));
            }
        }
        Ok(None)
    }
}

impl Iterator for Irreducibles {
    type Item = Result<Polynomial>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_with(&self.options.clone()).transpose()
    }
}
