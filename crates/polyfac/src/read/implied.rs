//! The domain that a text names for itself: by `Mod(2, 7)`, `O(5^10)` or `Poly(f, x, modulus=5)`, or outside the
//! formula.

use std::cell::RefCell;

use polyfac_algebra::Context;
use polyfac_text::{
    Setting,
    brackets::{self, arguments, keyword},
    rings::polynomial_ring,
    words::{is_digits, is_name},
};

use super::{Reader, integer_expression};
use crate::{
    Domain, Error, ErrorKind, Result,
    error::excerpt,
    limits,
    map::Target,
    syntax::{checked_name, functions::Constructor},
};

/// The arguments of a constructor are read by recursion, which their brackets bound.
const DEEPEST_ARGUMENTS: i64 = 16;

thread_local! {
    /// The lines of a batch tend to name one domain, whose set-up may be long.
    static LAST_NAMED: RefCell<Option<(String, Domain)>> = const { RefCell::new(None) };
}

/// The parts of a formula that tell its ring.
#[derive(Default)]
pub struct Marks<'t> {
    /// The distinct moduli of its residues, the inner ones first.
    moduli: Vec<&'t str>,
    /// The prime of its order terms, and their least and greatest exponent.
    order: Option<(&'t str, i64, i64)>,
    /// The spellings of the domains of its constructors.
    domains: Vec<String>,
    /// Whether it is printed by galois, whose integers are packed elements of the field.
    pub is_packed: bool,
    /// The variables that its constructors list.
    pub variables: Vec<String>,
}

impl<'t> Marks<'t> {
    /// Takes `O(size)`, which must be a power of a prime.
    pub fn order(&mut self, size: &'t str) -> Result<()> {
        let (prime, exponent) = size.split_once('^').or(size.split_once("**")).unwrap_or((size, "1"));
        let (prime, exponent) = (prime.trim(), exponent.trim().trim_matches(['(', ')', '{', '}']).parse().ok());
        let Some(exponent) = exponent.filter(|_| is_digits(prime) && prime != "1") else {
            let cause = "a truncated series is no polynomial: drop the order term to take the others as one";
            return Err(Error::invalid(cause));
        };
        let (first, least, greatest) = self.order.get_or_insert((prime, exponent, exponent));
        (*least, *greatest) = (exponent.min(*least), exponent.max(*greatest));
        if *first == prime {
            Ok(())
        } else {
            Err(Error::invalid("the prime of this order term differs from an earlier one"))
        }
    }

    /// Takes the arguments of a constructor after its first.
    pub fn options(&mut self, constructor: Constructor, text: &'t str) -> Result<()> {
        if brackets::depths(text).any(|depth| depth > DEEPEST_ARGUMENTS) {
            return Err(Error::limit(format!("these arguments pass the limit of {DEEPEST_ARGUMENTS} nested brackets")));
        } else if constructor != Constructor::Residue {
            return arguments(text).try_for_each(|argument| self.option(constructor, argument));
        }
        let is_integer = |modulus: &str| is_digits(modulus);
        match text.trim() {
            modulus if self.moduli.contains(&modulus) => {}
            modulus if is_integer(modulus) && self.moduli.iter().any(|other| is_integer(other)) => {
                return Err(Error::invalid("this modulus differs from an earlier one"));
            }
            modulus if is_integer(modulus) => self.moduli.insert(0, modulus),
            modulus => self.moduli.push(modulus),
        }
        limits::symbols(self.moduli.len())
    }

    fn option(&mut self, constructor: Constructor, argument: &str) -> Result<()> {
        let unknown = || Error::invalid(format!("the argument `{}` is not understood", excerpt(argument)));
        let (key, value) =
            keyword(argument).map_or((String::new(), argument), |(key, value)| (key.to_lowercase(), value));
        let domain = match (&*key, value) {
            ("", _) if constructor == Constructor::Atom => return Err(unknown()),
            _ if constructor == Constructor::Atom => return Ok(()),
            ("modulus", _) => format!("Z/({value})"),
            ("gaussian" | "gaussianintegers", "True") => "Q(i)".into(),
            ("extension", _) => format!("Q({})", brackets::unwrapped(value, &['[', '{']).unwrap_or(value)),
            ("domain", _) => {
                let (base, variables) = polynomial_ring(value).unwrap_or((value, Vec::new()));
                self.add_variables(variables)?;
                base.into()
            }
            ("", "real" | "complex") if constructor == Constructor::Factor => value[..1].into(),
            ("", _) if constructor == Constructor::Factor && is_digits(value) => format!("Z/({value})"),
            ("", _) if constructor == Constructor::Factor && (value == "I" || !is_name(value)) => {
                format!("Q({})", brackets::unwrapped(value, &['[', '{']).unwrap_or(value))
            }
            ("" | "field", _) if value.starts_with("GF(") => {
                self.is_packed = true;
                value.into()
            }
            ("", _) => {
                return checked_name(value).map_err(|_| unknown()).and_then(|name| self.add_variables(vec![name]));
            }
            _ => return Err(unknown()),
        };
        // SymPy's integers and expressions leave the domain to the coefficients.
        if !matches!(&*domain, "ZZ" | "EX") && !self.domains.contains(&domain) {
            self.domains.push(domain);
        }
        limits::symbols(self.domains.len())
    }

    fn add_variables(&mut self, names: Vec<String>) -> Result<()> {
        self.variables.extend(names);
        limits::variables(self.variables.len())
    }

    /// `target` with the domain of the formula. One that it has stands, with a note if the formula names another.
    pub fn target(&self, text: &str, target: &Target, notes: &mut Vec<String>, cx: &Context) -> Result<Target> {
        let mut given = target.domain.clone();
        // Within a modulus, the inner residues enlarge the domain of the outer ones.
        let is_fixed = given.as_ref().is_some_and(|domain| !domain.is_closed() && !target.grows);
        for spelling in &self.domains {
            let spelling = match spelling.strip_suffix(')').filter(|_| self.is_packed && text.contains('α')) {
                Some(open) => &format!("{open}, name=α)"),
                None => spelling,
            };
            let named = named(spelling, cx)?;
            let is_own_order =
                |given: &Domain| given.prime() == named.prime() && given.field().degree() == named.field().degree();
            match &given {
                Some(given) if self.is_packed && is_own_order(given) && given.extended().is_none() => continue,
                Some(_) if self.is_packed && named.field().degree() > 1 => {
                    return Err(Error::invalid(format!("the coefficients are elements of {}", excerpt(spelling))));
                }
                None if self.is_packed && named.field().degree() > 1 => notes.push(format!(
                    "integers were read as packed elements of {named}; give the domain if its modulus is another"
                )),
                _ => {}
            }
            adopt(&mut given, named, notes);
        }
        if let Some((prime, least, greatest)) = self.order {
            let digits = usize::try_from(least).ok().filter(|&digits| digits > 0);
            let digits = digits.ok_or_else(|| Error::invalid("an order term leaves no p-adic digit known"))?;
            if least < greatest && given.is_none() {
                notes.push(format!("the precision was read as {least}, that of the coarsest order term; a domain with its precision sets another"));
            }
            adopt(&mut given, named(&format!("Qp({prime})"), cx)?.with_precision(digits)?, notes);
        }
        let domain = self
            .moduli
            .iter()
            .try_fold(given, |domain, modulus| with_modulus(domain, modulus, is_fixed, cx).map(Some))?;
        Ok(Target { domain, ..*target })
    }
}

/// The domain in which `modulus` is zero. One that `is_fixed` must be that already.
fn with_modulus(domain: Option<Domain>, modulus: &str, is_fixed: bool, cx: &Context) -> Result<Domain> {
    if !modulus.contains(char::is_alphabetic) {
        let prime = integer_expression(modulus, cx).map_err(|error| error.within(modulus))?;
        return match domain {
            None => Domain::prime_field(prime, cx),
            Some(domain) if domain.prime() == Some(&prime) => Ok(domain),
            Some(_) => Err(Error::invalid("the modulus in `Mod` is not the characteristic of the domain")),
        };
    }
    let reader = domain.iter().fold(Reader::new().growing(), |reader, domain| reader.over(domain.open()));
    let f = reader.read_within(modulus, cx).and_then(|reading| reading.polynomial.expand_within(cx));
    let f = f.map_err(|error| error.within(modulus))?;
    let cause = match f.variables().len() {
        0 if f.expanded(cx)?.is_empty() => return Ok(f.domain().clone()),
        1 if !is_fixed => return f.domain().fractions().with_root(&f, cx).map_err(|error| error.within(modulus)),
        _ if is_fixed => "this modulus in `Mod` is not zero in the domain",
        _ => "a modulus in `Mod` is a prime, or a polynomial in one new name",
    };
    Err(Error::invalid(cause).within(modulus))
}

/// Takes in the domain that a declaration or a remark names.
pub fn apply_setting(
    setting: &Setting,
    given: &mut Option<Domain>,
    notes: &mut Vec<String>,
    cx: &Context,
) -> Result<()> {
    let Some(spelling) = &setting.domain else { return Ok(()) };
    let precise = |domain: Domain| setting.precision.map_or(Ok(domain.clone()), |digits| domain.with_precision(digits));
    match named(spelling, cx).and_then(precise) {
        Ok(named) => adopt(given, named, notes),
        Err(error) if !matches!(error.kind(), ErrorKind::Invalid | ErrorKind::Unsupported) => return Err(error),
        Err(error) if given.is_none() && !setting.is_remark => return Err(error),
        // A comment such as `# over the years`.
        Err(_) if setting.is_remark && !spelling.contains(['(', '[']) => {}
        Err(error) => notes.push(format!("the domain in the text was ignored; it is none as it stands: {error}")),
    }
    Ok(())
}

fn named(spelling: &str, cx: &Context) -> Result<Domain> {
    let known = LAST_NAMED.with_borrow(|last| Some(last.as_ref().filter(|last| last.0 == spelling)?.1.clone()));
    if let Some(domain) = known {
        return Ok(domain);
    }
    let domain = Domain::parse_within(spelling, cx)?;
    LAST_NAMED.set(Some((spelling.into(), domain.clone())));
    Ok(domain)
}

/// The first domain stands. A later one gets a note, unless the first plainly holds it.
fn adopt(domain: &mut Option<Domain>, named: Domain, notes: &mut Vec<String>) {
    let Some(own) = domain else { return *domain = Some(named) };
    let has_only_radicals = named.radicals().count() == named.symbols().len();
    let has_generators = has_only_radicals || own.to_string().starts_with(&named.open().to_string());
    let has_place = named.completion().is_none() || named.padic_prime() == own.padic_prime();
    if !(own.prime() == named.prime() && has_generators && has_place) {
        let [named, own] = [&named, &*own].map(|domain| excerpt(&domain.to_string()));
        notes.push(format!("the text is over {named}, but was read over {own}; give no domain to keep its own"));
    }
}
