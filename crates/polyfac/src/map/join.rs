//! The join of two polynomial rings: where their elements meet.

use std::{borrow::Cow, sync::Arc};

use polyfac_algebra::{Context, sort::IndirectSort};
use polyfac_rings::Poly;

use super::Target;
use crate::{Domain, Error, Polynomial, Result, limits, polynomial::PolynomialRing, syntax::name_order};

impl Polynomial {
    /// The ring that holds both, and each with its coefficients there.
    ///
    /// Z and Q meet in Q, and two fields of radicals in the field of those that occur. The variables are those of the
    /// one that has them all, or else in alphabetical order.
    pub(crate) fn join<'p>(
        &'p self,
        other: &'p Self,
        cx: &Context,
    ) -> Result<(Arc<PolynomialRing>, [Cow<'p, Self>; 2])> {
        let [f, g] = self.over_one_field(other, cx)?;
        let domain = if f.domain() == g.domain() { f.domain().clone() } else { f.domain().fractions() };
        let holds = |f: &Self, g: &Self| g.variables().iter().all(|name| f.variables().contains(name));
        if holds(&f, &g) || holds(&g, &f) {
            return Ok((if holds(&f, &g) { &f } else { &g }.ring.over(&domain), [f, g]));
        }
        let mut variables = [f.variables(), g.variables()].concat();
        variables.sort_indirect_by(|a, b| name_order(a).cmp(&name_order(b)));
        variables.dedup();
        limits::variables(variables.len())?;
        Ok((Arc::new(PolynomialRing { domain, variables }), [f, g]))
    }

    fn over_one_field<'p>(&'p self, other: &'p Self, cx: &Context) -> Result<[Cow<'p, Self>; 2]> {
        let is_radical = |own: &Domain| own.prime().is_none() && own.radicals().count() == own.symbols().len();
        if self.domain().fractions() == other.domain().fractions() {
            return Ok([self, other].map(Cow::Borrowed));
        } else if !is_radical(self.domain()) || !is_radical(other.domain()) {
            return Err(Error::invalid("the polynomials are over different domains"));
        }
        let grown = |f: &Self, start: &Domain| {
            f.mapped(&Target { grows: true, ..Target::over(start) }, f.variables().to_vec(), cx)
        };
        let first = grown(self, &if other.domain().takes_radicals() { other } else { self }.domain().fractions())?;
        let second = grown(other, first.domain())?;
        Ok([first.in_domain(second.domain(), cx)?, second].map(Cow::Owned))
    }

    /// The numerator and the denominator, in a ring that has all the variables.
    pub(crate) fn fraction_in(&self, ring: &PolynomialRing, cx: &Context) -> Result<(Cow<'_, Poly>, Poly)> {
        let ((above, below), count) = (self.fraction(cx)?, ring.arithmetic(cx).variables);
        if self.variables() == ring.variables {
            return Ok((above, below));
        }
        let places = self.variables().iter().map(|name| ring.index_of(name));
        let places = places.chain((ring.variables.len()..count).map(Ok)).collect::<Result<Vec<_>>>()?;
        let spread = |old: &[u64], new: &mut [u64]| places.iter().zip(old).for_each(|(&place, &e)| new[place] = e);
        Ok((Cow::Owned(above.substitute(count, &spread)), below.substitute(count, &spread)))
    }
}
