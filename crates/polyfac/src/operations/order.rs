//! The order of a polynomial over a finite field, and the test of primitivity.

use polyfac_algebra::{Context, poly::Factor, ring::FiniteField};
use polyfac_factor::dispatch::Depth;
use polyfac_galois::GaloisField;

use crate::{Error, Integer, Method, Options, Polynomial, Result, polynomial::Product};

impl Polynomial {
    /// The least `e` such that it divides `x^e - 1`, which is the period of its shift register. A factor `x` only
    /// delays the period, and is ignored.
    ///
    /// ```
    /// use polyfac::{Options, Reader};
    ///
    /// let options = Options::new();
    /// let f = Reader::new().over(&"GF(2)".parse()?).read("x^4 + x^3 + x^2 + x + 1", &options)?.polynomial;
    /// assert_eq!((f.order(&options)?, f.is_primitive(&options)?), (5.into(), false));
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`factor`](Self::factor). [`Invalid`](crate::ErrorKind::Invalid) unless it is a polynomial in one variable
    /// over a finite field, and not zero. [`Limit`](crate::ErrorKind::Limit) if, for a factor of degree `d`, `q^d - 1`
    /// cannot be factored with a fixed effort.
    pub fn order(&self, options: &Options) -> Result<Integer> {
        options.run(self.words(), |cx| self.trimmed().order_within(cx))
    }

    /// Whether it is irreducible, and its roots generate the multiplicative group of their field. See
    /// [`order`](Self::order) for an example and the errors; zero is not primitive.
    pub fn is_primitive(&self, options: &Options) -> Result<bool> {
        options.run(self.words(), |cx| {
            let f = self.lowest(cx)?;
            let f = f.trimmed();
            let field = f.finite_field("primitivity")?;
            if !f.is_irreducible_by(Method::default(), cx)? || f.expanded(cx)?.valuation() > 0 {
                return Ok(false);
            }
            let degree = f.total_degree().unwrap_or(0) as usize;
            Ok(f.order_within(cx)?.0 + polyfac_algebra::Integer::ONE == field.order().pow(degree))
        })
    }

    fn finite_field(&self, task: &str) -> Result<&GaloisField> {
        let domain = self.domain();
        let field = domain.field().galois().filter(|_| domain.functions().is_none() && !domain.is_closed());
        self.require_one_variable(task)?;
        field.ok_or_else(|| Error::invalid(format!("{task}: the domain must be a finite field, such as GF(2)")))
    }

    fn order_within(&self, cx: &Context) -> Result<Integer> {
        let (galois, field, mut factors) = (self.finite_field("the order")?, self.domain().field(), Vec::new());
        if self.is_zero() {
            return Err(Error::invalid("zero has no order"));
        }
        for (f, multiplicity) in self.split(Depth::Factors, None, cx)?.1 {
            let multiplicity = multiplicity.try_into().map_err(|_| Product::not_a_polynomial())?;
            if f.valuation() == 0 {
                factors.push(Factor { coefficients: field.to_flat(&f, cx)?, multiplicity });
            }
        }
        galois.order_of(&factors, cx)?.map(Integer).map_err(|degree| {
            Error::limit(format!(
                "this takes the prime factors of q^{degree} - 1, which are beyond the limit on effort"
            ))
        })
    }
}
