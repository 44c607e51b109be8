//! What each name in a text means: a variable, a symbol of the field, or several of them joined, as in `2xy`.

use std::collections::{BTreeMap, BTreeSet};

use polyfac_algebra::sort::IndirectSort;
use polyfac_text::{
    brackets,
    words::{is_greek, is_name, is_word},
};

use super::doubts::Doubts;
use crate::{
    Domain, Error, Result,
    error::excerpt,
    limits,
    syntax::{checked_name, latex::latex as latex_name, name_order, spelling::canonical_name},
};

/// The most names that one spelling may join.
const MOST_PARTS: usize = 1000;

/// The names that have a meaning before the text is read, in their canonical spellings.
#[derive(Clone, Copy, Default)]
pub struct Known<'k> {
    /// The caller's list of variables, which settles every doubt.
    pub declared: Option<&'k [String]>,
    /// The variables that the text itself lists. They come first, and others may occur too.
    pub listed: &'k [String],
    pub symbols: &'k [&'k str],
    /// Whether names are Singular's short monomials.
    pub is_short: bool,
}

#[derive(Default)]
pub struct Names<'t> {
    pub variables: Vec<String>,
    /// The place of each spelling. The symbols come after the variables.
    pub places: BTreeMap<&'t str, usize>,
    /// For a joined name, and for each tail of it, the length of the first part.
    pub joined: BTreeMap<&'t str, usize>,
    /// The spellings that are powers of another, as `exp(2*x)` is of `exp(x)`, with the exponent.
    pub powers: BTreeMap<&'t str, (&'t str, i64)>,
}

impl<'k> Known<'k> {
    fn all(self) -> impl Iterator<Item = &'k str> + Clone {
        self.declared.unwrap_or(self.listed).iter().map(String::as_str).chain(self.symbols.iter().copied())
    }

    /// The known name for a spelling. In LaTeX `α` and `alpha` are one, and so are `a1` and `a_1`.
    pub fn find(self, spelling: &str) -> Option<&'k str> {
        self.all().next()?;
        let name = canonical_name(spelling);
        let in_latex = || self.all().find(|known| canonical_name(&latex_name(known)) == name);
        self.all().find(|known| *known == name).or_else(|| spelling.contains(['\\', '{']).then(in_latex)?)
    }
}

impl<'t> Names<'t> {
    pub fn resolve(text: &str, spellings: &BTreeSet<&'t str>, known: Known, doubts: &mut Doubts) -> Result<Self> {
        let (mut names, mut single, mut has_star) = (Self::default(), BTreeSet::new(), None);
        let mut has_star = || *has_star.get_or_insert_with(|| has_product_sign(text));
        let is_open = known.declared.is_none() && known.listed.is_empty();
        let are_monomials = || spellings.iter().all(|spelling| is_short_monomial(spelling));
        let is_short = known.is_short && (!is_open || are_monomials());
        let mut whole = Vec::new();
        for &spelling in spellings {
            let parts = match known.declared {
                _ if spelling.len() == 1 && is_open || known.find(spelling).is_some() => vec![spelling],
                Some(_) => split_into(spelling, known.all()).ok_or_else(|| not_a_variable(spelling))?,
                None if is_short && is_open => split_into(spelling, letters(spelling).filter(|own| is_letter(own)))
                    .ok_or_else(|| not_a_variable(spelling))?,
                None if is_short => split_into(spelling, known.all()).ok_or_else(|| not_a_variable(spelling))?,
                None if is_doubtful(spelling, spellings, known) => {
                    let parts = if has_star() { vec![spelling] } else { letters(spelling).collect() };
                    let reading = if has_star() { "one name".into() } else { parts.join("*") };
                    doubts.add(format!("`{}` was read as {}", excerpt(spelling), excerpt(&reading)));
                    parts
                }
                None => {
                    whole.push(spelling);
                    vec![spelling]
                }
            };
            if is_short && parts.len() > 1 && is_raised(spelling, text) {
                return Err(super::doubts::unclear_in_singular());
            }
            for part in parts.iter().filter(|part| part.len() < spelling.len()) {
                names.joined.insert(&spelling[polyfac_text::offset(part, spelling)..], part.len());
            }
            single.extend(parts);
        }

        whole.retain(|spelling| letters(spelling).count() > 1 && !names.joined.contains_key(spelling));
        let has_exponent = |name: &&&str| name.contains(|c: char| c.is_ascii_digit());
        let is_joined = |name: &&&str| letters(name).all(is_letter) && !is_greek(name) && !is_word(name);
        if let Some(name) = whole.iter().find(has_exponent).filter(|_| are_monomials() && !has_power_sign(text))
            && (doubts.has_coefficients || !has_star())
        {
            let remedy = "the notation `singular` (--from singular) reads its digits as exponents";
            doubts.add(format!("`{}` was read as one name; {remedy}", excerpt(name)));
        } else if let Some(name) = whole.iter().find(is_joined).filter(|_| !has_star()) {
            doubts.add(format!("`{}` was read as one name", excerpt(name)));
        }
        names.powers = exponentials(&single, known);
        single.retain(|spelling| !names.powers.contains_key(spelling));
        Ok(names.placed(single, known))
    }

    /// Names that were not written next to each other, so that none is several joined.
    pub fn exactly(spellings: &BTreeSet<&'t str>, declared: Option<&[String]>, domain: &Domain) -> Result<Self> {
        limits::variables(spellings.len())?;
        let symbols = Vec::from_iter(domain.symbols());
        for spelling in spellings {
            let name = checked_name(spelling)?;
            if spelling.trim() != *spelling
                || !(symbols.contains(&&*name) || declared.is_none_or(|d| d.contains(&name)))
            {
                return Err(not_a_variable(spelling));
            }
        }
        Ok(Self::default().placed(spellings.clone(), Known { declared, symbols: &symbols, ..Known::default() }))
    }

    fn placed(mut self, single: BTreeSet<&'t str>, known: Known) -> Self {
        let name = |spelling: &str| match spelling.contains(['\\', '{']) {
            true => known.find(spelling).map_or_else(|| canonical_name(spelling), String::from),
            false => canonical_name(spelling),
        };
        self.variables = known.declared.map_or_else(|| in_order(single.iter().map(|own| name(own)), known), Vec::from);
        let places: BTreeMap<&str, usize> =
            self.variables.iter().map(String::as_str).chain(known.symbols.iter().copied()).zip(0..).collect();
        self.places = single.into_iter().map(|spelling| (spelling, places[&*name(spelling)])).collect();
        self
    }
}

/// Each unknown `exp(k*u)` for which `exp(u)` occurs too, where `u` is a name.
fn exponentials<'t>(spellings: &BTreeSet<&'t str>, known: Known) -> BTreeMap<&'t str, (&'t str, i64)> {
    let multiple = |spelling: &'t str| {
        let name = Some(spelling).filter(|own| own.contains("xp") && known.find(own).is_none()).map(canonical_name)?;
        let (_, argument) = brackets::call(&name).filter(|call| call.0.eq_ignore_ascii_case("exp"))?;
        let (count, base) = argument.split_at(argument.find(char::is_alphabetic)?);
        let count = match count.trim_end_matches('*') {
            "" => 1,
            "-" => -1,
            digits => digits.parse::<i32>().ok()?,
        };
        is_name(base).then(|| (spelling, base.to_owned(), i64::from(count)))
    };
    let all = Vec::from_iter(spellings.iter().copied().filter_map(multiple));
    let bases = BTreeMap::from_iter(all.iter().filter(|own| own.2 == 1).map(|own| (&own.1, own.0)));
    all.iter().filter(|own| own.2 != 1).filter_map(|own| Some((own.0, (*bases.get(&own.1)?, own.2)))).collect()
}

fn not_a_variable(spelling: &str) -> Error {
    Error::invalid(format!("`{}` is not among the variables", excerpt(spelling)))
}

/// Whether a short word holds a letter that is also a name of its own.
fn is_doubtful(spelling: &str, spellings: &BTreeSet<&str>, known: Known) -> bool {
    let count = spelling.chars().count();
    let stands_alone = |letter| spellings.contains(letter) || (count == 2 && known.all().any(|name| name == letter));
    (2..=26).contains(&count) && letters(spelling).all(is_letter) && letters(spelling).any(stands_alone)
}

/// Whether Singular could have printed this: distinct letters, each with no exponent or one of at least two.
fn is_short_monomial(spelling: &str) -> bool {
    let mut exponents = spelling.split(|c: char| c.is_ascii_alphabetic());
    let is_exponent =
        |digits: &str| digits.is_empty() || (!digits.starts_with('0') && digits.parse().is_ok_and(|n: u64| n > 1));
    let is_single = |(at, c): (usize, char)| c.is_ascii_digit() || !spelling[..at].contains(c);
    exponents.all(is_exponent) && spelling.char_indices().all(is_single)
}

fn letters(word: &str) -> impl Iterator<Item = &str> + Clone {
    word.split_inclusive(|_| true)
}

fn is_letter(character: &str) -> bool {
    character.starts_with(char::is_alphabetic)
}

fn code(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.split('#').next())
}

fn has_product_sign(text: &str) -> bool {
    code(text).flat_map(|line| line.split("**")).any(|part| part.contains('*'))
}

fn has_power_sign(text: &str) -> bool {
    code(text).any(|line| line.contains('^') || line.contains("**"))
}

fn is_raised(spelling: &str, text: &str) -> bool {
    text.contains('^') && text.split('^').rev().skip(1).any(|before| before.trim_end().ends_with(spelling))
}

/// Cuts `spelling` into known names, always taking the longest. Digits after a name are its exponent, and are left out.
fn split_into<'t, 'k>(spelling: &'t str, known: impl Iterator<Item = &'k str> + Clone) -> Option<Vec<&'t str>> {
    let (mut parts, mut tail) = (Vec::new(), spelling);
    while !tail.is_empty() {
        let longest = known.clone().filter(|name| tail.starts_with(name)).map(str::len).max();
        let (name, rest) = tail.split_at(longest.filter(|_| parts.len() < MOST_PARTS)?);
        tail = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        // `x1`, `x0` and `x12` beside a known `x1` are more likely names that were left out.
        let exponent = &rest[..rest.len() - tail.len()];
        if exponent == "1" || exponent.starts_with('0') || (!exponent.is_empty() && name.chars().count() > 1) {
            return None;
        }
        parts.push(name);
    }
    Some(parts)
}

/// The listed names in their order, and then the others alphabetically.
fn in_order(names: impl Iterator<Item = String>, known: Known) -> Vec<String> {
    let mut variables: Vec<_> = names.filter(|name| !known.symbols.contains(&&**name)).collect();
    variables.sort_indirect_by(|a, b| name_order(a).cmp(&name_order(b)));
    variables.dedup();
    variables.sort_by_cached_key(|name| known.listed.iter().position(|own| own == name).unwrap_or(usize::MAX));
    variables
}
