//! The algorithms that can be asked for by name.

use std::{fmt, str::FromStr};

#[cfg(feature = "methods")]
use polyfac_classical::{self as classical, Entry, Setting};

use crate::{Error, Result, error::excerpt};

/// An algorithm, for [`Options::method`](crate::Options::method). All give the same answers.
///
/// The default is the fastest. The others are those of the literature, to be watched with
/// [`Options::on_step`](crate::Options::on_step). A name parses in any case, and with or without its accents.
///
/// ```
/// use polyfac::{Method, Options, Polynomial};
///
/// let method: Method = "Zassenhaus".parse()?;
/// assert_eq!(method.to_string(), "zassenhaus");
/// let f: Polynomial = "x^4 + 4".parse()?;
/// assert_eq!(f.factor_with(&Options::new().method(method))?.to_string(), "(x^2 - 2*x + 2)*(x^2 + 2*x + 2)");
/// # Ok::<(), polyfac::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Method(pub(crate) Option<&'static str>);

/// A method in one kind of domain. See [`Method::catalog`] for an example.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct MethodEntry {
    /// The method, which may have entries for other domains too.
    pub method: Method,
    /// What it takes, in words for a person. Any release may change them, and those of the cost and the source.
    pub domain: &'static str,
    /// How its time grows with the degree `n`, and the order `q` or characteristic `p` of a finite field.
    pub cost: &'static str,
    /// Its authors and year.
    pub source: &'static str,
}

const DEFAULT: &str = "default";

/// Longer names, and the names that they stand for.
const ALIASES: [(&str, &str); 1] = [("lenstra-lenstra-lovasz", "lll")];

impl Method {
    /// Every method, once for each kind of domain that it takes. The default is first.
    ///
    /// ```
    /// use polyfac::Method;
    ///
    /// let entry = Method::catalog().find(|entry| entry.method.to_string() == "berlekamp").unwrap();
    /// assert_eq!(entry.domain, "GF(q)[x]");
    /// ```
    pub fn catalog() -> impl Iterator<Item = MethodEntry> {
        let default = MethodEntry {
            method: Self(None),
            domain: "every domain",
            cost: "the fastest",
            source: "chosen by the input",
        };
        let mut all = vec![default];
        #[cfg(feature = "methods")]
        all.extend(classical::catalog().map(|entry| MethodEntry {
            method: Self(Some(entry.name)),
            domain: domain(entry),
            cost: entry.cost,
            source: entry.source,
        }));
        all.into_iter()
    }
}

#[cfg(feature = "methods")]
fn domain(entry: &Entry) -> &'static str {
    match entry.setting() {
        Setting::Integers if !entry.finds_factors() => "Z[x], Q[x]; irreducibility only",
        Setting::Integers => "Z[x], Q[x]",
        Setting::FiniteField => "GF(q)[x]",
        Setting::NumberField => "Q(a)[x]",
        Setting::SeveralIntegers => "Z[x,y,...], Q[x,y,...]",
        Setting::SeveralFinite => "GF(q)[x,y,...]",
        Setting::SeveralNumbers => "Q(a)[x,y,...]",
        Setting::Closure => "Qbar[x,y,...], GF(q)bar[x,y,...]",
    }
}

/// The default and the names of some entries, each once.
pub fn names(named: impl Iterator<Item = &'static str>) -> String {
    let mut names = vec![DEFAULT];
    for name in named {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names.join(", ")
}

/// Fails with [`Invalid`](crate::ErrorKind::Invalid) for an unknown name, and lists the known ones.
impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let plain = |c| match c {
            '_' | ' ' | '–' => '-',
            'á' => 'a',
            _ => c,
        };
        let name: String = text.trim().to_lowercase().chars().map(plain).collect();
        let name = ALIASES.iter().find(|alias| alias.0 == name).map_or(&*name, |alias| alias.1);
        let all = || Self::catalog().map(|entry| entry.method);
        all().find(|method| method.0.unwrap_or(DEFAULT) == name).ok_or_else(|| {
            let known = names(all().filter_map(|method| method.0));
            Error::invalid(format!("there is no method `{}`; the methods are: {known}", excerpt(text)))
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.unwrap_or(DEFAULT))
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What a method is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Factors,
    Irreducibility,
}
