//! The join of polynomial rings: where their elements meet.

use std::{borrow::Cow, collections::BTreeSet, sync::Arc};

use polyfac_algebra::{Context, sort::IndirectSort};
use polyfac_rings::Poly;

use super::Target;
use crate::{
    Domain, Error, Polynomial, Result, limits,
    polynomial::{Body, PolynomialRing, Product},
    syntax::name_order,
};

type Operands<'p> = Vec<Cow<'p, Polynomial>>;

impl Polynomial {
    /// The ring that holds both, and each in it.
    ///
    /// Z and Q map to every domain, and a field to those that were built from it. Two fields of radicals meet in the
    /// field of those that occur. The variables are those of the one that has them all, or else in alphabetical order.
    #[inline]
    pub(crate) fn join<'p>(
        &'p self,
        other: &'p Self,
        cx: &Context,
    ) -> Result<(Arc<PolynomialRing>, [Cow<'p, Self>; 2])> {
        if self.ring == other.ring {
            return Ok((self.ring.clone(), [self, other].map(Cow::Borrowed)));
        }
        let [f, g] = self.over_one_field(other, cx)?;
        let domain = if f.domain() == g.domain() { f.domain().clone() } else { f.domain().fractions() };
        let holds = |f: &Self, g: &Self| g.variables().iter().all(|name| f.variables().contains(name));
        let ring = match [(&f, &g), (&g, &f)].into_iter().find(|(f, g)| holds(f, g)) {
            Some((widest, _)) => widest.ring.over(&domain),
            None => {
                Arc::new(PolynomialRing { domain, variables: joined_variables(&[], &[f.variables(), g.variables()])? })
            }
        };
        Ok((ring.clone(), [f, g].map(|f| moved(f, &ring))))
    }

    /// [`join`](Self::join) for any number. That of none is Z.
    pub(crate) fn join_all<'p>(all: &[&'p Self], cx: &Context) -> Result<(Arc<PolynomialRing>, Operands<'p>)> {
        let all = Self::over_one_domain(all, cx)?;
        let domain = all.first().map_or(Domain::integers(), |f| f.domain().clone());
        let variables = joined_variables(&[], &Vec::from_iter(all.iter().map(|f| f.variables())))?;
        let ring = Arc::new(PolynomialRing { domain, variables });
        Ok((ring.clone(), all.into_iter().map(|f| moved(f, &ring)).collect()))
    }

    /// Each in its own variables over the join of all the domains.
    pub(crate) fn over_one_domain<'p>(all: &[&'p Self], cx: &Context) -> Result<Operands<'p>> {
        let Some(first) = all.iter().find(|f| f.domain().takes_radicals()).or(all.first()) else {
            return Ok(Vec::new());
        };
        let mut domain = first.domain().clone();
        for f in all {
            if *f.domain() != domain {
                // The join starts from the domain so far, and so keeps every radical of it.
                let zero = Self::zero(&domain)?;
                let [f, _] =
                    if domain.takes_radicals() { f.over_one_field(&zero, cx) } else { zero.over_one_field(f, cx) }?;
                domain = f.domain().fractions();
            }
        }
        let lifted = |f: &&'p Self| match f.domain().fractions() == domain.fractions() {
            true => Ok(moved(Cow::Borrowed(*f), &f.ring.over(&domain))),
            false => f.in_field(&domain, cx).map(Cow::Owned),
        };
        all.iter().map(lifted).collect()
    }

    fn over_one_field<'p>(&'p self, other: &'p Self, cx: &Context) -> Result<[Cow<'p, Self>; 2]> {
        let (own, others) = (self.domain(), other.domain());
        let is_radical = |own: &Domain| own.prime().is_none() && own.radicals().count() == own.symbols().len();
        if own == others || own.fractions() == others.fractions() {
            return Ok([self, other].map(Cow::Borrowed));
        } else if own.contains(others) {
            return Ok([Cow::Borrowed(self), Cow::Owned(other.in_field(own, cx)?)]);
        } else if others.contains(own) {
            return Ok([Cow::Owned(self.in_field(others, cx)?), Cow::Borrowed(other)]);
        } else if !is_radical(own) || !is_radical(others) {
            let [own, others] = [own, others].map(|domain| crate::error::excerpt(&domain.to_string()));
            return Err(Error::invalid(format!("the polynomials are over different domains, {own} and {others}")));
        }
        let grown = |f: &Self, start: &Domain| {
            let target = Target { grows: true, keeps_variables: true, ..Target::over(start) };
            f.mapped(&target, f.variables().to_vec(), cx)
        };
        let first = grown(self, &if others.takes_radicals() { others } else { own }.fractions())?;
        let second = grown(other, first.domain())?;
        Ok([first.in_field(second.domain(), cx)?, second].map(Cow::Owned))
    }

    /// The image over `domain` that keeps all the variables.
    pub(crate) fn in_field(&self, domain: &Domain, cx: &Context) -> Result<Self> {
        let ring = PolynomialRing::checked(domain, &self.names())?;
        if let Body::Sum(f) = &self.body
            && *self.domain() == Domain::integers()
            && domain.functions().is_none()
        {
            return Ok(ring.polynomial(domain.field().from_integer_terms(f.terms())));
        }
        let mut source = Cow::Borrowed(self);
        if self.has_poles() && self.domain().prime() != domain.prime() {
            // A prime that divides the contents of both sides must cancel before it becomes zero.
            let (arithmetic, mut product) = (self.ring.arithmetic(cx), self.as_product().into_owned());
            product = arithmetic.lowest_terms(product)?;
            for (piece, exponent) in std::mem::take(&mut product.pieces) {
                let parts = arithmetic.field.normalize(piece, cx)?;
                parts.into_iter().try_for_each(|part| arithmetic.times_power(&mut product, part, exponent))?;
            }
            source.to_mut().body = Body::Product(Box::new(product));
        }
        let image = source.mapped_into(&ring, cx)?;
        if self.is_product() { Ok(image) } else { image.ring.expand(image.as_product().into_owned(), cx) }
    }

    /// The same in a ring over the same field, which has all the variables that occur.
    pub(crate) fn in_ring(&self, ring: &Arc<PolynomialRing>) -> Cow<'_, Self> {
        moved(Cow::Borrowed(self), ring)
    }

    /// The same without the variables that do not occur, if that leaves at most one.
    pub(crate) fn trimmed(&self) -> Cow<'_, Self> {
        if self.variables().len() <= 1 {
            return Cow::Borrowed(self);
        }
        let used = self.variables().iter().enumerate().filter(|(index, _)| self.mentions(*index));
        match Vec::from_iter(used.take(2).map(|(_, name)| name.clone())) {
            variables if variables.len() > 1 => Cow::Borrowed(self),
            variables => self.in_ring(&Arc::new(PolynomialRing { domain: self.domain().clone(), variables })),
        }
    }

    /// The same in `ring`, where each variable has the given index. One that has none must not occur.
    pub(crate) fn rearranged(&self, ring: &Arc<PolynomialRing>, indices: &[Option<usize>]) -> Self {
        let (old, new) = (indices.len(), ring.variables.len());
        let place = |own: usize| if own < old { indices[own] } else { Some(own - old + new) };
        let spread = |f: &Poly| {
            f.substitute(new + ring.domain.formal_symbols(), &|exponents, moved| {
                exponents.iter().enumerate().for_each(|(own, &e)| place(own).into_iter().for_each(|to| moved[to] = e));
            })
        };
        let body = match &self.body {
            Body::Sum(f) => Body::Sum(spread(f)),
            Body::Fraction(fraction) => Body::Fraction(Box::new(fraction.each_ref().map(spread))),
            Body::Product(product) => Body::Product(Box::new(Product {
                scalar: product.scalar.clone(),
                monomial: product.monomial.iter().filter_map(|&(own, e)| Some((place(own)?, e))).collect(),
                pieces: product.pieces.iter().map(|(piece, exponent)| (spread(piece), *exponent)).collect(),
            })),
        };
        Self { ring: ring.clone(), body }
    }
}

fn moved<'p>(f: Cow<'p, Polynomial>, ring: &Arc<PolynomialRing>) -> Cow<'p, Polynomial> {
    if f.ring == *ring {
        return f;
    } else if f.variables() == ring.variables {
        return Cow::Owned(Polynomial { ring: ring.clone(), body: f.into_owned().body });
    }
    let index = |name: &String| ring.variables.iter().position(|own| own == name);
    Cow::Owned(f.rearranged(ring, &Vec::from_iter(f.variables().iter().map(index))))
}

/// All the names in `lists`: in the order of `preferred` or of the first list that has them all, or else alphabetical.
pub fn joined_variables(preferred: &[String], lists: &[&[String]]) -> Result<Vec<String>> {
    let all = BTreeSet::from_iter(lists.iter().copied().flatten());
    limits::variables(all.len())?;
    let holds_all = |list: &&[String]| list.iter().filter(|name| all.contains(name)).count() == all.len();
    if let Some(list) = [preferred].into_iter().chain(lists.iter().copied()).find(holds_all) {
        return Ok(list.iter().filter(|name| all.contains(name)).cloned().collect());
    }
    let mut names = Vec::from_iter(all.into_iter().cloned());
    names.sort_indirect_by(|a, b| name_order(a).cmp(&name_order(b)));
    Ok(names)
}
