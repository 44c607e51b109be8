//! The storage of a polynomial in any number of variables: a sorted list of terms with packed exponents. It knows no
//! ring, so that a step of an explanation can hold one. Its arithmetic is in [`sparse`](crate::sparse).

pub(crate) mod packing;

use std::{borrow::Cow, ops::Range};

use packing::Packing;

/// Terms with coefficients of type `E`: none zero, in strictly descending lexicographic order.
#[derive(Clone, Debug)]
pub struct Sparse<E> {
    pub(crate) packing: Packing,
    pub(crate) monomials: Vec<u64>,
    pub(crate) coefficients: Vec<E>,
}

impl<E: PartialEq> PartialEq for Sparse<E> {
    fn eq(&self, other: &Self) -> bool {
        let same_term = |term| self.monomial(term).eq(other.monomial(term));
        self.coefficients == other.coefficients
            && match self.packing == other.packing {
                true => self.monomials == other.monomials,
                false => self.variables() == other.variables() && (0..self.len()).all(same_term),
            }
    }
}

impl<E: Eq> Eq for Sparse<E> {}

impl<E> Sparse<E> {
    /// The zero polynomial.
    pub fn zero(variables: usize) -> Self {
        Self::with_capacity(Packing::new(variables, 0), 0)
    }

    /// A constant that is not zero.
    pub fn constant(variables: usize, c: E) -> Self {
        let packing = Packing::new(variables, 0);
        Self { packing, monomials: vec![0; packing.words()], coefficients: vec![c] }
    }

    /// One term, whose coefficient is not zero.
    pub fn term(exponents: &[u64], c: E) -> Self {
        let mut term = Self::zero(exponents.len());
        term.push(exponents, c);
        term
    }

    /// How many exponents a term has.
    #[inline]
    pub fn variables(&self) -> usize {
        self.packing.variables()
    }

    /// The number of terms.
    #[inline]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether it has no terms, which is to say that it is zero.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs. Zero is constant.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&word| word == 0)
    }

    /// The coefficients, the leading one first.
    #[inline]
    pub fn coefficients(&self) -> &[E] {
        &self.coefficients
    }

    /// The exponent of `variable` in a term.
    #[inline]
    pub fn exponent(&self, term: usize, variable: usize) -> u64 {
        let (word, shift) = self.packing.place(variable);
        self.monomials[term * self.packing.words() + word] >> shift & self.packing.limit()
    }

    /// The exponent of `variable` in each term.
    #[inline]
    pub fn column(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
        let ((word, shift), mask) = (self.packing.place(variable), self.packing.limit());
        self.monomials.chunks_exact(self.packing.words()).map(move |monomial| monomial[word] >> shift & mask)
    }

    /// The exponents of a term.
    #[inline]
    pub fn monomial(&self, term: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
        self.packing.unpack(self.packed(term))
    }

    /// The first variable in which a term differs from the one before it.
    #[inline]
    pub fn first_difference(&self, term: usize) -> usize {
        self.packing.first_difference(self.packed(term - 1), self.packed(term))
    }

    /// The greatest exponent of `variable`; zero for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u64 {
        self.column(variable).max().unwrap_or(0)
    }

    /// The greatest sum of the exponents of a term, or `u64::MAX` if that is less.
    pub fn total_degree(&self) -> u64 {
        (0..self.len()).map(|term| self.monomial(term).fold(0, u64::saturating_add)).max().unwrap_or(0)
    }

    /// The least and the greatest exponent of each variable; all zero for the zero polynomial.
    pub fn exponent_ranges(&self) -> Vec<(u64, u64)> {
        let [least, greatest] = self.packing.extremes(&self.monomials);
        self.packing.unpack(&least).zip(self.packing.unpack(&greatest)).collect()
    }

    /// The greatest exponent of any variable.
    pub fn greatest_exponent(&self) -> u64 {
        self.packing.unpack(&self.packing.extremes(&self.monomials)[1]).max().unwrap_or(0)
    }

    pub(crate) fn with_capacity(packing: Packing, terms: usize) -> Self {
        Self {
            packing,
            monomials: Vec::with_capacity(terms * packing.words()),
            coefficients: Vec::with_capacity(terms),
        }
    }

    #[inline]
    pub(crate) fn packed(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.packing.words()..][..self.packing.words()]
    }

    /// Appends a term, and widens the fields if it needs that. The caller sees to the order.
    #[inline]
    pub(crate) fn push(&mut self, exponents: &[u64], coefficient: E) {
        let all = exponents.iter().fold(0, |all, exponent| all | exponent);
        if all > self.packing.limit() {
            self.repack(Packing::new(self.variables(), all));
        }
        self.packing.pack(exponents, &mut self.monomials);
        self.coefficients.push(coefficient);
    }

    #[inline]
    pub(crate) fn push_packed(&mut self, monomial: &[u64], coefficient: E) {
        match *monomial {
            [word] => self.monomials.push(word),
            _ => self.monomials.extend_from_slice(monomial),
        }
        self.coefficients.push(coefficient);
    }

    /// The monomials in a packing that holds them.
    pub(crate) fn monomials_in(&self, packing: Packing) -> Cow<'_, [u64]> {
        if packing == self.packing {
            return Cow::Borrowed(&self.monomials);
        }
        let (mut monomials, mut exponents) = (Vec::with_capacity(self.len() * packing.words()), Vec::new());
        for term in 0..self.len() {
            exponents.clear();
            exponents.extend(self.monomial(term));
            packing.pack(&exponents, &mut monomials);
        }
        Cow::Owned(monomials)
    }

    pub(crate) fn repack(&mut self, packing: Packing) {
        if let Cow::Owned(monomials) = self.monomials_in(packing) {
            (self.packing, self.monomials) = (packing, monomials);
        }
    }

    /// A run of terms.
    pub(crate) fn slice(&self, terms: Range<usize>) -> Self
    where
        E: Clone,
    {
        let monomials = self.monomials[terms.start * self.packing.words()..terms.end * self.packing.words()].to_vec();
        Self { packing: self.packing, monomials, coefficients: self.coefficients[terms].to_vec() }
    }

    /// About how much memory a term takes, apart from what its coefficient points to.
    pub(crate) fn term_bytes(&self) -> f64 {
        (size_of::<E>() + 8 * self.packing.words()) as f64
    }
}
