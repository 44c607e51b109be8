//! The values of options.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use polyfac::{Limit, Notation, Search};

/// The names of the notations other than expressions.
pub const NOTATIONS: &[(&str, Notation)] = &[
    ("ascending", Notation::Ascending),
    ("descending", Notation::Descending),
    ("flint", Notation::Flint),
    ("ntl", Notation::Ascending),
    ("exponents", Notation::Exponents),
    ("hex", Notation::Hex),
    ("singular", Notation::Singular),
];
/// The names of the searches for an irreducible polynomial.
pub const SEARCHES: &[(&str, Search)] =
    &[("sparsest", Search::Sparsest), ("primitive", Search::Primitive), ("random", Search::Random)];

/// The value with this name.
pub fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub fn one_of<T: Copy + Send + Sync>(table: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(table.iter().map(|entry| entry.0));
    names.map(|name| named(table, &name).expect("the name is in the table"))
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let positive = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let seconds = positive.ok_or("expected a positive number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// `NAME=SIZE`.
pub fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=SIZE, as in degree=1e8 or memory=8G")?;
    let limit = name.trim().parse().map_err(|error: polyfac::Error| error.to_string())?;
    Ok((limit, size(value).ok_or("expected a size such as 50000, 1e8, 2^32 or 8G")?))
}

/// A number or a power, and perhaps a binary unit.
fn size(text: &str) -> Option<u64> {
    let text = text.trim().to_ascii_uppercase();
    let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
    let unit = "KMGT".chars().zip(1..).find_map(|(unit, step)| Some((text.strip_suffix(unit)?, step)));
    let (number, step) = unit.unwrap_or((text, 0));
    let (base, exponent) = number.split_once('^').unwrap_or((number, "1"));
    let value = base.trim().parse::<f64>().ok()?.powi(exponent.trim().parse().ok()?) * 1024f64.powi(step);
    (value >= 1.0).then_some(value as u64)
}
