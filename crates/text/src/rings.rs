//! Constructors of rings, in Singular, Magma, Sage and Macaulay2. A domain is kept as a spelling, for the library.

use std::collections::BTreeMap;

use crate::{
    Setting, brackets,
    names::listed as names,
    words::{is_among, is_digits, split_name},
};

const FIELDS: &str = "GF FiniteField GaloisField NumberField QuadraticField CyclotomicField Rationals RationalField \
                      Integers IntegerRing IntegerModRing Zmod pAdicField Qp RealField ComplexField QQ ZZ RR CC QQbar";

/// The rings that were given names.
#[derive(Default)]
pub(crate) struct Rings(pub BTreeMap<String, Setting>);

impl Rings {
    /// The ring that `text` constructs. `generators` are the names that its definition gives it.
    pub fn read(&self, text: &str, generators: &[String], depth: usize) -> Option<Setting> {
        const DEEPEST: usize = 8;
        let text = brackets::unwrapped(text, &['(']).unwrap_or(text).trim();
        let base = |text| self.read(text, &[], depth + 1);
        let (word, rest) = split_name(text);
        if depth > DEEPEST || word.is_empty() {
            return None;
        } else if let Some(known) = self.0.get(text) {
            return Some(known.clone());
        } else if is_among(word, FIELDS) && text.contains("]/(") || word == "toField" {
            return Some(Setting::over(text));
        } else if let Some((coefficients, variables)) = polynomial_ring(text) {
            let mut ring = base(coefficients)?;
            ring.variables.splice(0..0, if variables.is_empty() { generators.into() } else { variables });
            return Some(ring);
        }
        let arguments = Vec::from_iter(brackets::unwrapped(rest, &['(']).into_iter().flat_map(brackets::arguments));
        let quoted = arguments.iter().skip(1).filter(|argument| argument.starts_with(['\'', '"', '[']));
        let own =
            if generators.is_empty() { quoted.flat_map(|text| names(text)).collect() } else { generators.to_vec() };
        match word {
            "PolynomialRing" | "PolynomialAlgebra" | "FunctionField" | "RationalFunctionField" => {
                let first = arguments.first()?;
                let mut ring = base(first).unwrap_or(Setting::over(*first));
                match &mut ring.domain {
                    Some(domain) if word.ends_with("Field") => *domain += &format!("({})", own.join(",")),
                    _ => drop(ring.variables.splice(0..0, own)),
                }
                Some(ring)
            }
            // Otherwise the word may be a variable, or convert a number as in `QQ(1/2)`.
            _ if !is_among(word, FIELDS) || rest.contains(['+', '*']) && arguments.is_empty() => None,
            "QQ" | "RR" | "CC" if !rest.is_empty() => None,
            "ZZ" if !rest.is_empty() && !is_digits(rest.trim_start_matches('/')) => None,
            _ => Some(Setting::over(match (generators, text.strip_suffix(')')) {
                ([name], Some(open)) if !arguments.is_empty() => format!("{open}, name={name})"),
                _ => text.into(),
            })),
        }
    }

    /// The right side of Singular's `ring r = 0, (x, y), dp`, `(7, a), x(1..3), lp` or `QQ[x, y]`.
    pub fn singular(&self, text: &str) -> Setting {
        let mut ring = self.read(text, &[], 0).unwrap_or_else(|| {
            let mut parts = brackets::arguments(text);
            let (coefficients, variables) =
                (names(parts.next().unwrap_or(text)), names(parts.next().unwrap_or_default()));
            let (first, parameters) = coefficients.split_first().map_or(("", &[][..]), |(first, rest)| (first, rest));
            let is_prime_power =
                first.contains('^') || first.parse().is_ok_and(|order| order > 1 && !is_small_prime(order));
            let domain = match (first, parameters) {
                ("real", _) => "R".into(),
                ("complex", _) => "C(i)".into(),
                ("integer", []) => "Z".into(),
                (order, [generator]) if is_prime_power => format!("GF({order}, name={generator})"),
                _ => {
                    let field = match first {
                        "0" => "Q".into(),
                        _ if is_digits(first) => format!("Z/({first})"),
                        _ => first.into(),
                    };
                    if parameters.is_empty() { field } else { format!("{field}({})", parameters.join(",")) }
                }
            };
            Setting { domain: Some(domain), variables, ..Setting::default() }
        });
        ring.is_short = ring.variables.iter().all(|name| name.len() == 1);
        ring
    }
}

/// The base and the variables of a ring such as `QQ[x, y]`.
pub fn polynomial_ring(text: &str) -> Option<(&str, Vec<String>)> {
    let (base, variables) = text.trim().strip_suffix(']')?.rsplit_once('[')?;
    let variables = brackets::arguments(variables).filter(|argument| brackets::keyword(argument).is_none());
    Some((base.trim(), variables.flat_map(names).collect()))
}

/// By trial division.
pub(crate) fn is_small_prime(n: u32) -> bool {
    n > 1 && (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor))
}
