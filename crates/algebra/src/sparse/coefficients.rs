//! What sparse polynomials need of their coefficients, and the methods that Z and the finite fields choose.

use super::{
    Sparse,
    arithmetic::{self, Division, Plain},
    gcd::{Judge, modular},
    residues::PRIME_BITS,
    resultant::images::{Elimination, resultant_bits},
};
use crate::{
    Context, Integer, IntegerExt, Interrupted,
    field::{SmallField, WideField},
    ring::{FiniteField, Integers, Ring, WordRing},
};

pub(super) type Poly<R> = Sparse<<R as Ring>::Element>;

/// A ring with exact division: enough for products, quotients and roots. The defaults suit any field.
pub trait IntegralDomain: Ring {
    /// Division by an element that is not zero, where it is exact.
    fn divider(&self, divisor: &Self::Element) -> impl Fn(&Self::Element) -> Option<Self::Element> {
        let inverse = (*divisor != self.one()).then(|| self.inverse(divisor).expect("the default is for fields"));
        move |a| Some(inverse.as_ref().map_or_else(|| a.clone(), |inverse| self.mul(a, inverse)))
    }

    /// The same, for a ring in which preparing it may take long.
    fn divider_within(
        &self,
        divisor: &Self::Element,
        _cx: &Context,
    ) -> Result<impl Fn(&Self::Element) -> Option<Self::Element>, Interrupted> {
        Ok(self.divider(divisor))
    }

    /// The gcd `c` of non-zero elements, with its unit chosen so that `elements[0] / c` is canonical.
    fn content(&self, elements: &[Self::Element]) -> Self::Element {
        elements[0].clone()
    }

    /// The square root of a canonical element, if it is a square.
    fn square_root(&self, a: &Self::Element) -> Option<Self::Element> {
        (*a == self.one()).then(|| a.clone())
    }

    /// The method behind [`Sparse::mul`]. Neither factor is zero.
    fn sparse_product(&self, f: &Poly<Self>, g: &Poly<Self>, cx: &Context) -> Result<Poly<Self>, Interrupted> {
        arithmetic::product(&Plain(self), f, g, cx)
    }

    /// The method behind [`Sparse::exact_quotient`].
    fn sparse_quotient(&self, task: &Division<Self::Element>, cx: &Context) -> Result<Option<Poly<Self>>, Interrupted> {
        arithmetic::settled(task.run(&Plain(self), self, cx))
    }
}

/// A ring over which sparse polynomials also have gcds and resultants.
pub trait Coefficients: IntegralDomain {
    /// The canonical gcd of some elements, none zero. The default suits any field.
    fn scalar_gcd(&self, _elements: &[Self::Element]) -> Self::Element {
        self.one()
    }

    /// In characteristic `p`, the `p`-th root of `f`, if there is one, and `p`.
    fn characteristic_root(&self, _f: &Poly<Self>) -> Option<(Poly<Self>, usize)> {
        None
    }

    /// How many images on a grid [`eliminate`](Self::eliminate) takes for these degrees. By default it is not tried.
    fn resultant_images(&self, _pair: [&Poly<Self>; 2], _degrees: [u64; 2]) -> f64 {
        f64::INFINITY
    }

    /// The resultant in variable 0, as a polynomial in the others, if it can be had by evaluation.
    fn eliminate(
        &self,
        _task: &Elimination,
        _pair: [&Poly<Self>; 2],
        _cx: &Context,
    ) -> Result<Option<Poly<Self>>, Interrupted> {
        Ok(None)
    }

    /// The method behind [`gcd`](fn@super::gcd): shows candidates to `judge` until it accepts one. The first operand
    /// has a single leading term in variable 0.
    fn search_gcd(
        &self,
        pair: [&Poly<Self>; 2],
        judge: Judge<Self::Element>,
        cx: &Context,
    ) -> Result<[Poly<Self>; 3], Interrupted>;
}

/// The methods for a finite field. For a concrete type, only this crate compiles them.
macro_rules! finite_fields {
    ($($field:ty),*) => {$(
        impl Coefficients for $field {
            fn resultant_images(&self, _: [&Poly<Self>; 2], _: [u64; 2]) -> f64 {
                1.0
            }

            fn eliminate(
                &self,
                task: &Elimination,
                pair: [&Poly<Self>; 2],
                cx: &Context,
            ) -> Result<Option<Poly<Self>>, Interrupted> {
                task.over_field(self, pair, cx)
            }

            fn characteristic_root(&self, f: &Poly<Self>) -> Option<(Poly<Self>, usize)> {
                f.pth_root(self).zip(self.characteristic().to_word().map(|p| p as usize))
            }

            fn search_gcd(
                &self,
                pair: [&Poly<Self>; 2],
                judge: Judge<Self::Element>,
                cx: &Context,
            ) -> Result<[Poly<Self>; 3], Interrupted> {
                modular::over_field(self, pair, judge, cx)
            }
        }
    )*};
}

finite_fields!(WordRing, SmallField, WideField);

impl IntegralDomain for Integers {
    fn divider(&self, divisor: &Integer) -> impl Fn(&Integer) -> Option<Integer> {
        let short = i64::try_from(divisor).ok();
        move |a| match short {
            Some(1) => Some(a.clone()),
            Some(-1) => Some(-a),
            _ => a.exact_quotient(divisor),
        }
    }

    fn content(&self, elements: &[Integer]) -> Integer {
        let content = crate::integer_poly::content(elements).magnitude();
        if elements[0].is_negative() { -content } else { content }
    }

    fn square_root(&self, a: &Integer) -> Option<Integer> {
        Some(a.floor_root(2)).filter(|root| self.mul(root, root) == *a)
    }

    fn sparse_product(&self, f: &Poly<Self>, g: &Poly<Self>, cx: &Context) -> Result<Poly<Self>, Interrupted> {
        arithmetic::integer::product(self, f, g, cx)
    }

    fn sparse_quotient(&self, task: &Division<Integer>, cx: &Context) -> Result<Option<Poly<Self>>, Interrupted> {
        arithmetic::integer::quotient(self, task, cx)
    }
}

impl Coefficients for Integers {
    fn resultant_images(&self, pair: [&Poly<Self>; 2], degrees: [u64; 2]) -> f64 {
        (resultant_bits(pair, degrees) / PRIME_BITS as f64).ceil()
    }

    fn eliminate(
        &self,
        task: &Elimination,
        pair: [&Poly<Self>; 2],
        cx: &Context,
    ) -> Result<Option<Poly<Self>>, Interrupted> {
        task.over_integers(self, pair, cx)
    }

    fn scalar_gcd(&self, elements: &[Integer]) -> Integer {
        self.content(elements).magnitude()
    }

    fn search_gcd(
        &self,
        pair: [&Poly<Self>; 2],
        judge: Judge<Integer>,
        cx: &Context,
    ) -> Result<[Poly<Self>; 3], Interrupted> {
        modular::over_integers(self, pair, judge, cx)
    }
}
