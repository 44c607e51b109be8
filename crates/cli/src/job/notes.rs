//! What is said beside an answer: the ring that it is in, and the defaults that may surprise.

use polyfac::{Domain, Polynomial};
use polyfac_text::{Statement, excerpt};

use super::Job;
use crate::{
    answer::{Ring, Value},
    arguments::Command,
};

impl Job {
    /// The ring of an answer, from the domain and the variables of what was read.
    ///
    /// The answer names a domain that the command line does not give, unless its own text shows it. Answers to residues
    /// modulo a prime stay bare, for PARI to read.
    pub(super) fn ring(&self, read: Option<(&Domain, &[String])>, statement: &Statement) -> Ring {
        let Some(domain) = self.domain.as_ref().or(read.map(|read| read.0)) else { return Ring::default() };
        let is_named_by_text = self.domain.is_none() && {
            let is_formula = |symbol: &str| symbol.contains(['(', '%']) || symbol == "I";
            let (is_finite, has_names) = (domain.characteristic() != 0.into(), !domain.symbols().all(is_formula));
            let is_declared = statement.setting.as_ref().is_some_and(|own| own.domain.is_some());
            has_names || (is_declared && !is_rational(domain)) || (is_finite && !statement.text.contains("Mod("))
        };
        let lists_variables = self.shared.show_domain || statement.setting.as_ref().is_some_and(|own| own.is_remark);
        let variables = read.map(|read| read.1).filter(|names| lists_variables && !are_evident(names));
        Ring {
            domain: Some(domain.clone()),
            is_named: self.shared.show_domain || is_named_by_text,
            has_default_modulus: self.has_default_modulus,
            variables: variables.unwrap_or_default().into(),
        }
    }

    /// A note on an answer that rests on a default. `f` is the answer if that is one polynomial, or else the question.
    pub(super) fn surprise(&self, value: &Value, operands: &[Polynomial], f: &Polynomial) -> Option<String> {
        match (&self.command, value) {
            (Command::Resultant(named) | Command::Discriminant(named) | Command::Apart(named), _) => {
                let ([first, _, ..], None, None) = (f.variables(), &named.variable, &self.variables) else {
                    return None;
                };
                let done = if matches!(value, Value::Fractions(_)) { "taken" } else { "eliminated" };
                Some(format!("the first variable, `{}`, was {done}; --in names another", excerpt(first)))
            }
            (Command::Roots { .. }, Value::Roots(roots)) if roots.is_empty() && !f.variables().is_empty() => {
                let note = "only rational roots were sought; --over R, C or Qbar gives the others";
                is_rational(f.domain()).then(|| note.into())
            }
            (Command::Minpoly { .. }, _) if operands.iter().any(|number| number.domain().padic_prime().is_some()) => {
                Some("the p-adic digits were taken as an exact rational number; give a formula for any other".into())
            }
            _ => None,
        }
    }
}

fn is_rational(domain: &Domain) -> bool {
    [Domain::integers(), Domain::rationals()].contains(domain)
}

/// Whether the reader would infer these variables, in this order and unambiguously, from the text alone.
fn are_evident(names: &[String]) -> bool {
    names.is_sorted() && names.iter().all(|name| name.len() == 1 && name != "I")
}
