//! Domains as people write them. Letter case and spaces do not matter, except in the generator's name.

mod dialects;

use std::str::FromStr;

use polyfac_algebra::{Context, Integer, IntegerExt, integer::primes::prime_power};

use polyfac_factor::integer::cyclotomic_polynomial;
use polyfac_text::brackets::{self, keyword, until_closed};

use self::dialects::argument_and_name;
use super::{Reader, integer_expression};
use crate::{
    Domain, Error, ErrorKind, Options, Polynomial, Result,
    domain::{Located, Place, Radical, require_prime},
    error::excerpt,
    limits,
    polynomial::PolynomialRing,
    syntax::checked_name,
};

/// The greatest order of a root of unity whose field is made by name.
const HIGHEST_ORDER: usize = 1 << 19;

impl Domain {
    /// Reads a domain as [`str::parse`] does, under `options`: a large field takes time to check or to find.
    ///
    /// ```
    /// use polyfac::{Domain, Options};
    ///
    /// let error = Domain::parse_with("GF(561)", &Options::new()).unwrap_err();
    /// assert_eq!(error.to_string(), "GF(561): 561 is not a prime power");
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::ErrorKind::Invalid) for an unknown spelling, an order that is not a prime power or a
    /// reducible modulus; [`Unsupported`](crate::ErrorKind::Unsupported) for the closure of a function field;
    /// [`Limit`](crate::ErrorKind::Limit) for an order of more than 65,536 bits or too great a degree.
    pub fn parse_with(text: &str, options: &Options) -> Result<Self> {
        options.run(0, |cx| Self::parse_within(text, cx))
    }

    pub(crate) fn parse_within(text: &str, cx: &Context) -> Result<Self> {
        parse(&dialects::translated(text)?, cx).map_err(|error| error.within(text))
    }
}

/// Fails as [`Domain::parse_with`] does.
impl FromStr for Domain {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_with(text, &Options::new())
    }
}

fn parse(text: &str, cx: &Context) -> Result<Domain> {
    let text = text.trim();
    let (head, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    let rest = rest.trim_start().trim_start_matches('_');
    match (&*head.to_lowercase(), rest) {
        ("z" | "zz" | "ℤ" | "integers", "") => Ok(Domain::integers()),
        ("q" | "qq" | "ℚ" | "rationals", _) => extend(Domain::rationals(), rest, cx),
        ("qbar" | "qqbar" | "ℚbar", "") => Domain::rationals().closure(),
        ("gf" | "f" | "ff" | "fp" | "fq" | "𝔽" | "finitefield", _) => {
            let (arguments, rest) = argument(rest)?;
            extend(finite_field(arguments, cx)?, rest, cx)
        }
        ("numberfield", _) => {
            let (arguments, rest) = argument(rest)?;
            let (modulus, name) = argument_and_name(arguments);
            extend(with_named_root(&Domain::rationals(), modulus, name.unwrap_or("a"), cx)?, rest, cx)
        }
        ("cyclotomicfield", _) => {
            let (arguments, rest) = argument(rest)?;
            let (order, name) = argument_and_name(arguments);
            let name = name.map_or(format!("zeta{order}"), String::from);
            extend(with_root_of_unity(&Domain::rationals(), order, &name, cx)?, rest, cx)
        }
        ("z" | "zz" | "ℤ", _) if rest.starts_with('/') => residues(&rest[1..], cx),
        ("zmod" | "integers", _) => residues(rest, cx),
        ("qp" | "zp", _) => {
            let (arguments, "") = argument(rest)? else { return Err(unknown()) };
            let (prime, digits) =
                arguments.split_once(',').map_or((arguments, None), |own| (own.0, Some(own.1.trim())));
            let prime = integer_expression(prime, cx)?;
            require_prime(&prime, cx)?;
            let field = Domain::rationals().completed(Place::Prime(prime), cx)?;
            let Some(digits) = digits.map(|digits| keyword(digits).map_or(digits, |own| own.1)) else {
                return Ok(field);
            };
            field.with_precision(digits.parse().map_err(|_| unknown())?)
        }
        ("r" | "rr" | "ℝ" | "reals", _) => extend(Domain::rationals(), rest, cx)?.completed(Place::Real, cx),
        ("c" | "cc" | "ℂ" | "complexes", _) => extend(Domain::rationals(), rest, cx)?.completed(Place::Complex, cx),
        _ => Err(unknown()),
    }
}

/// Splits `7...`, `(7)...` or `{7}...` into the argument and the rest.
fn argument(text: &str) -> Result<(&str, &str)> {
    let text = text.trim_start();
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '^').unwrap_or(text.len()));
        return Ok((digits, rest.trim_start()));
    }
    let (inside, rest) = text.strip_prefix(['(', '{']).and_then(until_closed).ok_or_else(unknown)?;
    Ok((inside, rest.trim_start()))
}

/// What follows `Z/` or `Zmod`.
fn residues(text: &str, cx: &Context) -> Result<Domain> {
    let (modulus, rest) = argument(text)?;
    let field = Domain::prime_field(integer_expression(modulus, cx)?, cx)?;
    extend(field, rest.trim_start_matches(['Z', 'z', 'ℤ']).trim_start(), cx)
}

/// The field of `GF(9)`, `GF(3, 2)`, `GF(9, 't')` or `GF(9, name='t', modulus=x^2 + 1)`.
fn finite_field(text: &str, cx: &Context) -> Result<Domain> {
    let is_size = |argument: &&str| argument.starts_with(|c: char| c.is_ascii_digit() || c == '(' || c == '-');
    let (sizes, options): (Vec<_>, Vec<_>) = brackets::arguments(text).partition(is_size);
    let (prime, degree) = order_of_field(&sizes.join(","), cx)?;
    let (name, mut modulus) = (argument_and_name(text).1.unwrap_or("a"), None);
    for option in options {
        match keyword(option) {
            Some(("modulus" | "irreducible_poly", value)) => modulus = Some(value),
            Some(("name" | "names" | "Variable", _)) => {}
            None if checked_name(brackets::unquoted(option)).is_ok() => {}
            _ => return Err(Error::invalid(format!("the argument `{}` is not understood", excerpt(option)))),
        }
    }
    let Some(modulus) = modulus else {
        return Domain::of_order(prime, degree, Domain::rationals().fresh_name(name)?, cx);
    };
    let field = with_named_root(&Domain::prime_field(prime, cx)?, modulus, name, cx)?;
    if field.field().degree() == degree {
        Ok(field)
    } else {
        Err(Error::invalid("the degree of the modulus does not fit the order"))
    }
}

/// Adjoins a root of a polynomial in any one variable, and calls it `name`.
fn with_named_root(field: &Domain, modulus: &str, name: &str, cx: &Context) -> Result<Domain> {
    let f = Reader::new().over(field).read_within(modulus, cx)?.polynomial.expand_within(cx)?;
    if f.variables().len() != 1 {
        return Err(Error::invalid("the modulus must be a polynomial in one variable"));
    }
    field.with_root(&Polynomial { ring: PolynomialRing::checked(field, &[&field.fresh_name(name)?])?, ..f }, cx)
}

/// Adjoins a primitive root of unity of this order.
fn with_root_of_unity(field: &Domain, order: &str, name: &str, cx: &Context) -> Result<Domain> {
    let order = order.parse().ok().filter(|order| (1..=HIGHEST_ORDER).contains(order));
    let order =
        order.ok_or_else(|| Error::invalid(format!("a cyclotomic field has an order from 1 to {HIGHEST_ORDER}")))?;
    let coefficients = cyclotomic_polynomial(order, cx).into_iter().map(crate::Integer);
    field.with_root(&Polynomial::from_coefficients(field, &field.fresh_name(name)?, coefficients)?, cx)
}

/// The order of the root of unity that `name` stands for: `zeta_5`, `zeta5` or `ζ_5`.
fn order_of_root(name: &str) -> Option<&str> {
    let index = name.strip_prefix("zeta").or(name.strip_prefix('ζ'))?;
    Some(index.trim_start_matches('_')).filter(|index| polyfac_text::words::is_digits(index))
}

/// `p` and `k`, from `p^k` in any form or from `p, k`.
fn order_of_field(text: &str, cx: &Context) -> Result<(Integer, usize)> {
    if let Some((base, exponent)) = text.replace("**", "^").split_once(['^', ','])
        && let (Ok(base), Ok(exponent)) = (base.trim().parse::<u64>(), exponent.trim().parse::<u64>())
    {
        limits::field_bits(((base as f64).log2() * exponent as f64) as usize)?;
    }
    let order = match text.split_once(',') {
        Some((prime, degree)) => integer_expression(&format!("({prime})^({degree})"), cx)?,
        None => integer_expression(text, cx)?,
    };
    limits::field_bits(order.bits())?;
    let found = prime_power(&order, cx)?;
    found.ok_or_else(|| Error::invalid(format!("{} is not a prime power", excerpt(&order.to_string()))))
}

/// What follows a field: any number of `[a,b]/(m,n)` and `(t,sqrt(2))`, and perhaps `bar`.
fn extend(mut field: Domain, mut text: &str, cx: &Context) -> Result<Domain> {
    while !text.is_empty() {
        if text.eq_ignore_ascii_case("bar") {
            return field.closure();
        }
        let (inside, rest) = text.strip_prefix(['(', '[']).and_then(until_closed).ok_or_else(unknown)?;
        let (items, rest) = (items(inside), rest.trim_start());
        limits::symbols(field.symbols().len() + items.len())?;
        if let Some(after) = rest.strip_prefix('/').filter(|_| text.starts_with('[')) {
            let (moduli, rest) = moduli(after.trim_start());
            (field, text) = (with_roots(field, &items, &self::items(moduli), cx)?, rest.trim_start());
            continue;
        }
        for item in items {
            field = match checked_name(item) {
                Ok(name) if name.contains(['(', '[']) => return Err(not_a_radical(item)),
                Ok(name) if field.prime().is_none() && order_of_root(&name).is_some() => {
                    with_root_of_unity(&field, order_of_root(&name).unwrap_or_default(), &name, cx)?
                }
                Ok(name) if name != "I" && (name != "i" || field.prime().is_some()) => match text.starts_with('(') {
                    true => field.with_parameter(item)?,
                    false => {
                        return Err(Error::invalid(
                            "a generator needs a modulus, as in Q[a]/(a^2-2); for a parameter write Q(t), and for a ring \
                             of polynomials only its coefficients",
                        ));
                    }
                },
                _ => with_radical(&field, item, cx)?,
            };
        }
        text = rest;
    }
    Ok(field)
}

/// Splits what follows a `/` into the moduli and the rest.
fn moduli(text: &str) -> (&str, &str) {
    let goes_on = |(_, rest): &(&str, &str)| rest.trim_start().chars().next().is_none_or(|c| "([bB".contains(c));
    let bracketed = text.strip_prefix('(').and_then(until_closed).filter(goes_on);
    bracketed.or_else(|| text.strip_prefix('<')?.split_once('>')).unwrap_or((text, ""))
}

/// Splits at the commas outside all brackets.
fn items(text: &str) -> Vec<&str> {
    brackets::split(text, &[',']).map(str::trim).collect()
}

fn with_roots(mut field: Domain, names: &[&str], moduli: &[&str], cx: &Context) -> Result<Domain> {
    if names.len() != moduli.len() {
        return Err(Error::invalid("each generator needs one modulus, as in Q[a,b]/(a^2-2,b^3-a)"));
    }
    for (name, text) in names.iter().zip(moduli) {
        let name = field.fresh_name(name)?;
        let reading = Reader::new().over(&field).variables([name]).read_within(text, cx);
        let modulus = reading.and_then(|reading| reading.polynomial.expand_within(cx));
        let step = modulus.and_then(|modulus| field.with_root(&modulus, cx));
        field = step.map_err(|error| if names.len() > 1 { error.within(text) } else { error })?;
    }
    Ok(field)
}

/// Adjoins the number that `text` spells in radicals.
fn with_radical(field: &Domain, text: &str, cx: &Context) -> Result<Domain> {
    let reading = Reader::new().read_within(if text == "i" { "I" } else { text }, cx);
    let is_malformed = |error: &Error| matches!(error.kind(), ErrorKind::Invalid | ErrorKind::Unsupported);
    let value = reading.map_err(|error| if is_malformed(&error) { not_a_radical(text) } else { error })?.polynomial;
    let unit = if text.contains('I') { "I" } else { "i" };
    let radicals: Vec<&Radical> = value.domain().radicals().collect();
    let degree = value.domain().field().degree() as u64;
    if radicals.iter().any(|radical| radical.is_nested()) {
        return with_nested_radical(field, text, cx);
    }
    let radical = match (&radicals[..], value.variables()) {
        ([], []) if field.prime().is_none() => return Ok(field.clone()),
        ([radical], []) => {
            // The powers of a radical that occur, if it is just one, say which radical is meant.
            let terms = value.coordinates(cx)?;
            match Vec::from_iter(terms.column(0).filter(|&exponent| exponent > 0))[..] {
                [] if field.prime().is_none() => return Ok(field.clone()),
                [exponent] if exponent < degree => radical.generating_power(exponent),
                _ => return with_sum_of_radicals(field, &value, unit, cx),
            }
        }
        ([_, _, ..], []) => return with_sum_of_radicals(field, &value, unit, cx),
        _ => return Err(not_a_radical(text)),
    };
    with_one_radical(field, radical, unit, cx)
}

/// Adjoins a number that generates the same field as all its radicals do.
fn with_sum_of_radicals(field: &Domain, value: &Polynomial, unit: &str, cx: &Context) -> Result<Domain> {
    let minimal = value.minimal_polynomial_within("a", cx)?;
    if (minimal.expanded(cx)?.degree(0) as usize) < value.domain().field().degree() {
        let modulus = excerpt(&minimal.to_string());
        return Err(Error::invalid(format!("this field lacks some of its radicals: name it Q[a]/({modulus})")));
    }
    value
        .domain()
        .radicals()
        .try_fold(field.clone(), |field, radical| with_one_radical(&field, radical.clone(), unit, cx))
}

fn with_one_radical(field: &Domain, radical: Radical, unit: &str, cx: &Context) -> Result<Domain> {
    match field.locate(&radical, cx)? {
        Located::Inside(_) if !radical.is_imaginary_unit() => Ok(field.clone()),
        Located::Inside(value) => {
            let linear = field.field().linear(&field.tower().import(&value, cx)?);
            field.with_radical(radical, &linear, unit, cx)
        }
        Located::Outside(minimal) => field.with_radical(radical, &minimal, unit, cx),
    }
}

/// Adjoins a radical whose base is in the field.
fn with_nested_radical(field: &Domain, text: &str, cx: &Context) -> Result<Domain> {
    let value = Reader::new().over(field).growing().read_within(text, cx)?.polynomial;
    let (terms, place) = (value.coordinates(cx)?, field.symbols().len());
    match value.domain().symbols().len() - place {
        _ if !value.variables().is_empty() => Err(not_a_radical(text)),
        0 => Ok(field.clone()),
        1 if terms.degree(place) == 1 => Ok(value.domain().clone()),
        _ => Err(Error::invalid("name the inner radicals first, as in Q(sqrt(2),sqrt(2+sqrt(2)))")),
    }
}

fn not_a_radical(text: &str) -> Error {
    Error::invalid(format!(
        "`{}` is neither a name nor made of radicals; give its minimal polynomial, as in Q[a]/(a^2-2)",
        excerpt(text)
    ))
}

fn unknown() -> Error {
    Error::invalid("unknown domain; use Z, Q, GF(7), GF(2^8), Q[a]/(a^2-2), Q(sqrt(2),i), Q(t), Qbar, R, C or Qp(5)")
}
