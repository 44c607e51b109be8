//! Operations that take one pass over the terms, and at most a sort.

use std::{cmp::Ordering, collections::BTreeMap};

use super::{
    IntegralDomain, Sparse, TermSum,
    packing::{Packed, Packing},
};
use crate::{Context, Interrupted, ring::Ring};

impl<E: Clone> Sparse<E> {
    /// The polynomial in just one of its `variables` with these coefficients, lowest first.
    pub fn from_dense<R: Ring<Element = E>>(
        ring: &R,
        variables: usize,
        variable: usize,
        coefficients: impl IntoIterator<Item = E, IntoIter: DoubleEndedIterator + ExactSizeIterator>,
    ) -> Self {
        let mut sum = TermSum::from(Self::zero(variables));
        for (exponent, c) in coefficients.into_iter().enumerate().rev() {
            sum.push(ring, (0..variables).map(|v| if v == variable { exponent as u64 } else { 0 }), c);
        }
        sum.finish(ring)
    }

    /// All the coefficients, lowest first, if no other variable occurs.
    pub fn to_dense<R: Ring<Element = E>>(&self, ring: &R, variable: usize) -> Vec<E> {
        let mut dense = vec![ring.zero(); self.degree(variable) as usize + 1];
        self.column(variable).zip(self.coefficients()).for_each(|(exponent, c)| dense[exponent as usize] = c.clone());
        dense
    }

    /// The polynomial over `ring` with the images of the coefficients.
    pub fn map<R: Ring>(&self, ring: &R, mut image: impl FnMut(&E) -> R::Element) -> Sparse<R::Element> {
        self.filter_map(|_, c| Some(image(c)).filter(|c| !ring.is_zero(c)))
    }

    /// The terms, given by number and coefficient, for which there is a new coefficient.
    pub(super) fn filter_map<T>(&self, mut image: impl FnMut(usize, &E) -> Option<T>) -> Sparse<T> {
        let mut result = Sparse::with_capacity(self.packing, self.len());
        for (term, c) in self.coefficients.iter().enumerate() {
            if let Some(c) = image(term, c) {
                result.push_packed(self.packed(term), c);
            }
        }
        result
    }

    /// Multiplies by `scalar`, which must be neither zero nor a zero divisor.
    pub fn scale(&mut self, ring: &impl Ring<Element = E>, scalar: &E) {
        for coefficient in &mut self.coefficients {
            *coefficient = ring.mul(coefficient, scalar);
        }
    }

    /// Divides by the [content](IntegralDomain::content) of the coefficients, and returns that; zero for zero.
    pub fn normalize<R: IntegralDomain<Element = E>>(&mut self, ring: &R) -> E
    where
        E: PartialEq,
    {
        self.normalize_within(ring, &Context::default()).expect("nothing interrupts the default context")
    }

    /// The same, for coefficients whose content may take long to invert.
    pub fn normalize_within<R: IntegralDomain<Element = E>>(&mut self, ring: &R, cx: &Context) -> Result<E, Interrupted>
    where
        E: PartialEq,
    {
        if self.is_empty() {
            return Ok(ring.zero());
        }
        let content = ring.content(&self.coefficients);
        if content != ring.one() {
            let divide = ring.divider_within(&content, cx)?;
            self.coefficients.iter_mut().for_each(|c| *c = divide(c).expect("the content divides"));
        }
        Ok(content)
    }

    /// Multiplies by `variable^exponent`. A negative power must divide every term.
    pub fn shift(&mut self, variable: usize, exponent: i64) {
        if exponent > 0 && self.degree(variable) + exponent as u64 > self.packing.limit() {
            self.repack(Packing::new(self.variables(), self.degree(variable) + exponent as u64));
        }
        let (word, shift) = self.packing.place(variable);
        for monomial in self.monomials.chunks_exact_mut(self.packing.words()) {
            monomial[word] = monomial[word].wrapping_add_signed(exponent << shift);
        }
    }

    /// Divides by a monomial that divides every term.
    pub fn divide_monomial(&mut self, exponents: &[u64]) {
        let mut divisor = Packed::new();
        self.packing.pack(exponents, &mut divisor);
        self.monomials.iter_mut().zip(divisor.iter().cycle()).for_each(|(word, divisor)| *word -= divisor);
    }

    /// Changes the exponents by an injective map, which is called once for each term and writes into zeros.
    pub fn substitute(&self, variables: usize, mut change: impl FnMut(&[u64], &mut [u64])) -> Self {
        self.with_exponents(variables, &mut change)
    }

    #[inline(never)]
    fn with_exponents(&self, variables: usize, change: &mut dyn FnMut(&[u64], &mut [u64])) -> Self {
        let mut result = Self::with_capacity(Packing::new(variables, 0), self.len());
        let mut exponents = vec![0; self.variables() + variables];
        let (old, new) = exponents.split_at_mut(self.variables());
        for (term, c) in self.coefficients.iter().enumerate() {
            old.iter_mut().zip(self.monomial(term)).for_each(|(old, exponent)| *old = exponent);
            new.fill(0);
            change(old, new);
            result.push(new, c.clone());
        }
        result.sort();
        result
    }

    /// Forgets each variable that `kept` marks false. Those must not occur.
    pub fn retain_variables(&mut self, kept: &[bool]) {
        let places: Vec<usize> = (0..kept.len()).filter(|&variable| kept[variable]).collect();
        *self = self.substitute(places.len(), |old, new| new.iter_mut().zip(&places).for_each(|(e, &v)| *e = old[v]));
    }

    /// The coefficient of `variable^power`, in the same variables.
    #[inline(never)]
    pub fn coefficient_of(&self, variable: usize, power: u64) -> Self {
        let mut result = Self::with_capacity(self.packing, 0);
        for (term, _) in self.column(variable).enumerate().filter(|&(_, exponent)| exponent == power) {
            result.push_packed(self.packed(term), self.coefficients[term].clone());
        }
        result.shift(variable, -(power as i64));
        result
    }

    /// Each power of `variable` that occurs, in ascending order, with its coefficient in the same variables.
    #[inline(never)]
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u64, Self)> {
        let mut parts = BTreeMap::new();
        for (term, power) in self.column(variable).enumerate() {
            let part = parts.entry(power).or_insert_with(|| Self::with_capacity(self.packing, 0));
            part.push_packed(self.packed(term), self.coefficients[term].clone());
        }
        parts.iter_mut().for_each(|(&power, part)| part.shift(variable, -(power as i64)));
        parts.into_iter().collect()
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize, ring: &impl Ring<Element = E>) -> Self {
        let mut result = self.filter_map(|term, c| match self.exponent(term, variable) {
            0 => None,
            power => Some(ring.mul(c, &ring.integer(&power.into()))).filter(|c| !ring.is_zero(c)),
        });
        result.shift(variable, -1);
        result
    }

    /// The sum.
    pub fn add(&self, other: &Self, ring: &impl Ring<Element = E>) -> Self {
        self.merge(other, ring, E::clone, |a, b| ring.add(a, b))
    }

    /// The difference.
    pub fn sub(&self, other: &Self, ring: &impl Ring<Element = E>) -> Self {
        self.merge(other, ring, |b| ring.neg(b), |a, b| ring.sub(a, b))
    }

    fn merge(
        &self,
        other: &Self,
        ring: &impl Ring<Element = E>,
        alone: impl Fn(&E) -> E,
        both: impl Fn(&E, &E) -> E,
    ) -> Self {
        let packing = self.packing.wider(other.packing);
        let monomials = [self, other].map(|f| f.monomials_in(packing));
        let mut left = monomials[0].chunks_exact(packing.words()).zip(&self.coefficients).peekable();
        let mut right = monomials[1].chunks_exact(packing.words()).zip(&other.coefficients).peekable();
        let mut result = Self::with_capacity(packing, self.len().max(other.len()));
        while let (Some(&(m, a)), Some(&(n, b))) = (left.peek(), right.peek()) {
            let order = m.cmp(n);
            match order {
                Ordering::Greater => result.push_packed(m, a.clone()),
                Ordering::Less => result.push_packed(n, alone(b)),
                Ordering::Equal => match both(a, b) {
                    c if ring.is_zero(&c) => {}
                    c => result.push_packed(m, c),
                },
            }
            left.next_if(|_| order.is_ge());
            right.next_if(|_| order.is_le());
        }
        left.for_each(|(m, a)| result.push_packed(m, a.clone()));
        right.for_each(|(n, b)| result.push_packed(n, alone(b)));
        result
    }
}
