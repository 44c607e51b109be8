//! From a method's name to its algorithm for one question.

use polyfac_algebra::Context;
use polyfac_classical::{self as classical, Entry, Refusal, Setting};
use polyfac_factor::{absolute::Conjugate, dispatch::Split};
use polyfac_rings::{BaseField, Poly};

use crate::{
    Domain, Error, Method, Result,
    error::excerpt,
    method::{Task, names},
    polynomial::PolynomialRing,
};

/// An algorithm that fits the question.
#[derive(Clone, Copy)]
pub struct Chosen(&'static Entry);

impl Method {
    /// The algorithm for polynomials of `ring`, or none for the default.
    #[inline]
    pub(crate) fn choose(self, ring: &PolynomialRing, task: Task) -> Result<Option<Chosen>> {
        self.0.map(|name| find(name, ring, task)).transpose()
    }

    /// Fails unless it is the default, which alone takes `input`.
    pub(crate) fn require_default(self, input: &str) -> Result<()> {
        self.0.map_or(Ok(()), |name| Err(misfit(name, &format!("does not take {input}"), std::iter::empty())))
    }
}

#[cold]
fn find(name: &str, ring: &PolynomialRing, task: Task) -> Result<Chosen> {
    let count = ring.variables.len();
    // A constant is a polynomial in any number of variables.
    let settings = [(count <= 1).then_some(false), (count != 1).then_some(true)];
    let settings = settings.map(|several| setting(&ring.domain, several?));
    let nearby = || classical::catalog().filter(|entry| settings.contains(&Some(entry.setting())));
    let fitting = || nearby().filter(|entry| task == Task::Irreducibility || entry.finds_factors());
    fitting().find(|entry| entry.name == name).map(Chosen).ok_or_else(|| {
        let (variables, domain) =
            (if count > 1 { "several variables" } else { "one variable" }, ring.domain.to_string());
        match nearby().any(|entry| entry.name == name) {
            true => misfit(name, "only tests irreducibility", fitting()),
            false => misfit(name, &format!("is not for {variables} over {}", excerpt(&domain)), fitting()),
        }
    })
}

fn setting(domain: &Domain, several: bool) -> Option<Setting> {
    if domain.completion().is_some() || domain.functions().is_some() {
        return None;
    } else if domain.is_closed() {
        return several.then_some(Setting::Closure);
    }
    match (domain.prime(), several) {
        (Some(_), false) => Some(Setting::FiniteField),
        (Some(_), true) => Some(Setting::SeveralFinite),
        (None, false) if domain.field().number_field().is_some() => Some(Setting::NumberField),
        (None, true) if domain.field().number_field().is_some() => Some(Setting::SeveralNumbers),
        (None, false) => Some(Setting::Integers),
        (None, true) => Some(Setting::SeveralIntegers),
    }
}

fn misfit(name: &str, why: &str, fitting: impl Iterator<Item = &'static Entry>) -> Error {
    Error::invalid(format!(
        "the method {name} {why}; the methods that fit are: {}",
        names(fitting.map(|entry| entry.name))
    ))
}

impl Chosen {
    /// The unit and the factors of a piece that is not constant.
    pub fn factor(self, field: &BaseField, piece: &Poly, cx: &Context) -> Result<Split> {
        classical::factor(self.0, field, piece, cx).map_err(|refusal| self.error(refusal))
    }

    /// Whether a piece that is not constant is irreducible.
    pub fn is_irreducible(self, field: &BaseField, piece: &Poly, cx: &Context) -> Result<bool> {
        classical::is_irreducible(self.0, field, piece, cx).map_err(|refusal| self.error(refusal))
    }

    /// How a monic irreducible factor splits further, if the domain is a closure and it does.
    pub fn conjugate(self, domain: &Domain, factor: &Poly, cx: &Context) -> Result<Option<Conjugate>> {
        classical::conjugate(self.0, domain.tower(), factor, cx).map_err(|refusal| self.error(refusal))
    }

    fn error(self, refusal: Refusal) -> Error {
        match refusal {
            Refusal::Interrupted(reason) => reason.into(),
            Refusal::TooLarge { reason, better } => {
                Error::limit(format!("too large for the method {}: {reason}; use the method {better}", self.0.name))
            }
        }
    }
}
