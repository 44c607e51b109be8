//! A polynomial over a field that is chosen at run time, and what can be done to it without knowing the field.

use polyfac_algebra::{
    Integer, IntegerExt, Tuning,
    ring::{Integers, WordRing, Words},
    sparse::Sparse,
};

use crate::number_field::Algebraic;

/// A polynomial in any number of variables, with coefficients in the native form of a [`BaseField`](crate::BaseField).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poly {
    terms: Terms,
    /// Positive, prime to the content of the terms, and one except over Q.
    denominator: Integer,
}

/// Polynomials with their multiplicities.
pub type Powers = Vec<(Poly, usize)>;

/// A type of coefficient that a [`Poly`] can hold.
pub trait Element: Clone + Eq {
    /// The terms of a polynomial that has this type; over Q, those of its numerator.
    fn terms(f: &Poly) -> &Sparse<Self>;
    /// The same, by value.
    fn into_terms(f: Poly) -> Sparse<Self>;
    /// The polynomial with these terms.
    fn poly(terms: Sparse<Self>) -> Poly;
}

macro_rules! elements {
    ($($variant:ident($element:ty)),*) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        enum Terms {
            $($variant(Sparse<$element>)),*
        }

        $(impl Element for $element {
            #[inline]
            fn terms(f: &Poly) -> &Sparse<Self> {
                let Terms::$variant(terms) = &f.terms else { panic!("a polynomial is over another field") };
                terms
            }

            #[inline]
            fn into_terms(f: Poly) -> Sparse<Self> {
                let Terms::$variant(terms) = f.terms else { panic!("a polynomial is over another field") };
                terms
            }

            #[inline]
            fn poly(terms: Sparse<Self>) -> Poly {
                Poly { terms: Terms::$variant(terms), denominator: Integer::ONE }
            }
        })*

        /// Evaluates `$body` with `$f` bound to the [`Sparse`] in `$terms`, whatever its coefficients.
        macro_rules! with_terms {
            ($terms:expr, |$f:ident| $body:expr) => {
                match $terms {
                    $(Terms::$variant($f) => $body),*
                }
            };
        }
    };
}

elements!(Integers(Integer), Word(u64), Words(Words), Algebraic(Algebraic));

impl<E: Element> From<Sparse<E>> for Poly {
    #[inline]
    fn from(terms: Sparse<E>) -> Self {
        E::poly(terms)
    }
}

/// Offers methods of [`Sparse`]: those that `ask`, and those that `reshape` the terms into another polynomial.
macro_rules! forward {
    (ask: $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[doc = concat!("See [`Sparse::", stringify!($name), "`].")]
        #[inline]
        pub fn $name(&self, $($argument: $type),*) -> $result {
            with_terms!(&self.terms, |f| f.$name($($argument),*))
        }
    )*};
    (reshape: $(fn $name:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[doc = concat!("See [`Sparse::", stringify!($name), "`].")]
        pub fn $name(&self, $($argument: $type),*) -> Self {
            with_terms!(&self.terms, |f| self.part(f.$name($($argument),*)))
        }
    )*};
}

impl Poly {
    forward! { ask:
        fn variables() -> usize;
        fn len() -> usize;
        fn is_empty() -> bool;
        fn is_constant() -> bool;
        fn is_free_of(count: usize) -> bool;
        fn exponent(term: usize, variable: usize) -> u64;
        fn degree(variable: usize) -> u64;
        fn exponent_ranges() -> Vec<(u64, u64)>;
        fn greatest_exponent() -> u64;
    }

    forward! { reshape:
        fn substitute(variables: usize, change: &dyn Fn(&[u64], &mut [u64]));
        fn insert_variables(at: usize, count: usize);
        fn in_first_variables(count: usize);
        fn in_last_variables(count: usize);
        fn move_variable(from: usize, to: usize);
        fn select(keep: &dyn Fn(&[u64]) -> bool);
        fn coefficient_of(variable: usize, power: u64);
        fn lead_in(count: usize);
    }

    /// The terms, which have coefficients of type `E`; over Q, those of the numerator.
    #[inline]
    pub fn terms<E: Element>(&self) -> &Sparse<E> {
        E::terms(self)
    }

    /// Over Q, the least common denominator; otherwise one.
    #[inline]
    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    /// The exponents of a term.
    pub fn monomial(&self, term: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
        (0..self.variables()).map(move |variable| self.exponent(term, variable))
    }

    /// The exponent of `variable` in each term.
    pub fn column(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
        (0..self.len()).map(move |term| self.exponent(term, variable))
    }

    /// The total degree in the first `count` variables.
    pub fn total_degree(&self, count: usize) -> u128 {
        if count <= 1 {
            return (count as u64 * self.leading_exponent()).into();
        }
        with_terms!(&self.terms, |f| (0..f.len()).map(|term| f.monomial(term).take(count).map(u128::from).sum()).max())
            .unwrap_or(0)
    }

    /// The greatest exponent of the first variable; zero for a constant.
    #[inline]
    pub fn leading_exponent(&self) -> u64 {
        with_terms!(&self.terms, |f| if f.is_empty() { 0 } else { f.exponent(0, 0) })
    }

    /// The least exponent of the first variable; zero for zero.
    #[inline]
    pub fn valuation(&self) -> u64 {
        self.len().checked_sub(1).map_or(0, |last| self.exponent(last, 0))
    }

    /// The monomials.
    pub fn support(&self) -> Sparse<u64> {
        with_terms!(&self.terms, |f| f.map(&WordRing::new(2, Tuning::default()), |_| 1))
    }

    /// The leading coefficient, as a constant.
    pub fn lead(&self) -> Self {
        self.lead_in(self.variables())
    }

    /// The product with `variable^exponent`. A negative power must divide every term.
    pub fn shifted(mut self, variable: usize, exponent: i64) -> Self {
        self.shift(variable, exponent);
        self
    }

    /// The same in place.
    pub fn shift(&mut self, variable: usize, exponent: i64) {
        with_terms!(&mut self.terms, |f| f.shift(variable, exponent));
    }

    /// The product with a monomial in the first variables.
    pub fn times_monomial(self, exponents: &[u64]) -> Self {
        exponents.iter().enumerate().filter(|power| *power.1 > 0).fold(self, |f, (v, &e)| f.shifted(v, e as i64))
    }

    /// See [`Sparse::coefficients_in`].
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u64, Self)> {
        with_terms!(&self.terms, |f| self.parts(f.coefficients_in(variable)))
    }

    /// See [`Sparse::collect`].
    pub fn collect(&self, outer: &dyn Fn(usize, u64) -> u64) -> Vec<(Vec<u64>, Self)> {
        with_terms!(&self.terms, |f| self.parts(f.collect(outer)))
    }

    /// The 64-bit words of all the coefficients, at least one each, without the common denominator.
    pub fn words(&self) -> usize {
        let words = |values: &[Integer]| values.iter().map(|c| c.limbs().len().max(1)).sum::<usize>();
        match &self.terms {
            Terms::Integers(f) => words(f.coefficients()),
            Terms::Word(f) => f.len(),
            Terms::Words(f) => f.coefficients().first().map_or(0, |c| c.len() * f.len()),
            Terms::Algebraic(f) => f.coefficients().iter().map(|c| words(c.numerator())).sum(),
        }
    }

    /// In characteristic zero, about `log2` of the sum of the sizes of the numerators, times the denominator.
    pub fn log_height(&self) -> f64 {
        let norm = |logs: Vec<f64>| {
            let largest = logs.iter().copied().fold(0.0, f64::max);
            largest + logs.iter().map(|log| (log - largest).exp2()).sum::<f64>().max(1.0).log2()
        };
        match &self.terms {
            Terms::Integers(f) => norm(f.coefficients().iter().map(Integer::log2).collect()) + self.denominator.log2(),
            Terms::Algebraic(f) => {
                let denominator = f.coefficients().iter().map(|c| c.denominator().log2()).fold(0.0, f64::max);
                norm(f.coefficients().iter().flat_map(Algebraic::numerator).map(Integer::log2).collect())
                    + 2.0 * denominator
            }
            _ => 0.0,
        }
    }

    /// The terms over a positive denominator that is prime to their content.
    pub(crate) fn over_coprime(self, denominator: Integer) -> Self {
        Self { denominator, ..self }
    }

    /// Over Q, the product with an integer that is not zero. The caller sees to lowest terms.
    pub(crate) fn times(mut self, factor: &Integer) -> Self {
        if let (Terms::Integers(f), false) = (&mut self.terms, factor.is_one()) {
            f.scale(&Integers(Tuning::default()), factor);
        }
        self
    }

    /// The terms over this denominator in place of their own, in lowest terms. It is not zero, and one except over Q.
    #[inline]
    pub fn over(self, denominator: Integer) -> Self {
        if denominator.is_one() { self.over_coprime(denominator) } else { self.in_lowest_terms(denominator) }
    }

    fn in_lowest_terms(self, denominator: Integer) -> Self {
        let (f, mut common) = (Integer::into_terms(self), denominator.magnitude());
        for c in f.coefficients() {
            if common.is_one() {
                break;
            }
            common = common.gcd_with(c);
        }
        let common = if denominator.is_negative() { -common } else { common };
        let f = if common.is_one() { f } else { f.map(&Integers(Tuning::default()), |c| c / &common) };
        Self { terms: Terms::Integers(f), denominator: denominator / common }
    }

    /// Some of the terms, over the same denominator.
    fn part<E: Element>(&self, terms: Sparse<E>) -> Self {
        E::poly(terms).over(self.denominator.clone())
    }

    fn parts<K, E: Element>(&self, parts: Vec<(K, Sparse<E>)>) -> Vec<(K, Self)> {
        parts.into_iter().map(|(key, terms)| (key, self.part(terms))).collect()
    }
}
