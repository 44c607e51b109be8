//! The limits on size. Each is checked from an estimate before the work; `docs/domains.md` lists them for users.

use std::{fmt, str::FromStr};

use polyfac_algebra::{Context, Limits};

use crate::{Error, Limit, Result, error::excerpt};

const NAMES: [(Limit, &str); 6] = [
    (Limit::Input, "input"),
    (Limit::Nesting, "nesting"),
    (Limit::Degree, "degree"),
    (Limit::IntegerBits, "integer-bits"),
    (Limit::Precision, "precision"),
    (Limit::Memory, "memory"),
];

impl Limit {
    pub(crate) fn slot(self, limits: &mut Limits) -> &mut u64 {
        match self {
            Self::Input => &mut limits.input,
            Self::Nesting => &mut limits.nesting,
            Self::Degree => &mut limits.degree,
            Self::IntegerBits => &mut limits.integer_bits,
            Self::Precision => &mut limits.precision,
            Self::Memory => &mut limits.memory,
        }
    }

    fn require(self, within: bool, message: impl FnOnce() -> String) -> Result<()> {
        if within { Ok(()) } else { Err(Error::beyond(self, message())) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().filter(|entry| entry.0 == *self).try_for_each(|entry| f.write_str(entry.1))
    }
}

/// An unknown name is [`Invalid`](crate::ErrorKind::Invalid). `_` may stand for `-`.
impl FromStr for Limit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = NAMES.iter().find(|entry| entry.1.eq_ignore_ascii_case(&text.replace('_', "-")));
        let known = || NAMES.map(|entry| entry.1).join(", ");
        found.map(|entry| entry.0).ok_or_else(|| {
            Error::invalid(format!("there is no limit named `{}`; the limits are {}", excerpt(text), known()))
        })
    }
}

/// The most that an adjustable limit can be. No machine holds more, and products of two such sizes fit a float.
pub const HIGHEST: u64 = 1 << 46;
/// Distinct variables in one polynomial.
const VARIABLES: usize = 10_000;
/// The generators and parameters of a domain.
const SYMBOLS: usize = 100;
/// Any exponent or multiplicity. Twice this still fits a signed word.
const EXPONENT: i64 = 1_000_000_000_000_000_000;
/// The bits of the order of a finite field.
const FIELD_BITS: usize = 1 << 16;
/// The degree of a number field.
const FIELD_DEGREE: u64 = 1 << 16;
/// The degree of a field with several generators, of one over a function field, and of a radical.
const TOWER_DEGREE: u64 = 1 << 10;

pub fn input(bytes: usize, cx: &Context) -> Result<()> {
    let limit = cx.limits().input;
    Limit::Input.require(bytes as u64 <= limit, || format!("the text passes the limit of {}", size(limit)))
}

/// Signs and towers of powers nest too; a bracket in earnest use holds only a few of those `operators`.
pub fn nesting(brackets: usize, operators: usize, cx: &Context) -> Result<()> {
    let limit = cx.limits().nesting;
    let within = brackets as u64 <= limit && operators as u64 <= 10 * (limit + 1);
    Limit::Nesting.require(within, || format!("the nesting passes the limit of {limit} levels"))
}

pub fn degree(degree: u64, cx: &Context) -> Result<usize> {
    let limit = cx.limits().degree;
    Limit::Degree.require(degree <= limit, || format!("the degree {degree} passes the limit of {limit}"))?;
    Ok(degree as usize)
}

pub fn integer_bits(bits: f64, cx: &Context) -> Result<()> {
    let limit = cx.limits().integer_bits;
    let message = || format!("an integer of about {bits:.1e} bits passes the limit of {limit} bits");
    Limit::IntegerBits.require(bits <= limit as f64, message)
}

pub fn precision(digits: f64, cx: &Context) -> Result<()> {
    let limit = cx.limits().precision;
    let message = || format!("a precision of {digits:.0} decimal digits passes the limit of {limit}");
    Limit::Precision.require(digits <= limit as f64, message)
}

/// Checks the size of one polynomial.
pub fn bytes(bytes: f64, cx: &Context) -> Result<()> {
    let limit = cx.limits().memory;
    let message = || format!("multiplied out, the polynomial would pass half the memory limit of {}", size(limit));
    Limit::Memory.require(2.0 * bytes <= limit as f64, message)?;
    cx.afford(bytes).map_err(Error::from)
}

/// Checks the size of `count` integers of `bits` bits each.
pub fn integers(count: f64, bits: f64, cx: &Context) -> Result<()> {
    integer_bits(bits, cx)?;
    bytes(count * (size_of::<polyfac_algebra::Integer>() as f64 + bits / 8.0), cx)
}

/// `value`, if it was computed without overflow and is within the limit.
pub fn exponent(value: Option<i64>) -> Result<i64> {
    let within = value.filter(|value| (-EXPONENT..=EXPONENT).contains(value));
    within.ok_or_else(|| Error::limit("an exponent passes the limit of 10^18"))
}

pub fn variables(count: usize) -> Result<()> {
    require(count <= VARIABLES, || format!("the number of variables passes the limit of {VARIABLES}"))
}

pub fn symbols(count: usize) -> Result<()> {
    require(count <= SYMBOLS, || format!("the number of generators and parameters passes the limit of {SYMBOLS}"))
}

pub fn field_bits(bits: usize) -> Result<()> {
    require(bits <= FIELD_BITS, || format!("a field whose order has {bits} bits passes the limit of {FIELD_BITS} bits"))
}

pub fn field_degree(degree: u64, is_tower: bool) -> Result<()> {
    let limit = if is_tower { TOWER_DEGREE } else { FIELD_DEGREE };
    require(degree <= limit, || format!("a field of degree {degree} passes the limit of {limit}"))
}

fn require(within: bool, message: impl FnOnce() -> String) -> Result<()> {
    if within { Ok(()) } else { Err(Error::limit(message())) }
}

/// In the largest unit that divides it.
fn size(bytes: u64) -> String {
    let step = (bytes.max(1).trailing_zeros() / 10).min(4);
    format!("{} {}", bytes >> (10 * step), ["bytes", "KiB", "MiB", "GiB", "TiB"][step as usize])
}
