//! Lists of polynomials, as programs print them and as polyfac prints roots.

use crate::{
    Form, Statement, blank, brackets, declarations, keep_only, offset,
    words::{is_digits, is_name, is_number},
};

/// The constructors whose arguments are the elements.
const CONSTRUCTORS: [&str; 9] = ["ideal", "Ideal", "List", "list", "Set", "set", "vector", "array", "Tuple"];

/// What is between the brackets of a list that is all of `text`.
pub fn inside(text: &str) -> Option<&str> {
    let text = text.trim().trim_end_matches('~');
    let latex = |open, close| text.strip_prefix(open)?.strip_suffix(close).filter(|inner: &&str| !inner.contains(open));
    if let Some(inner) = latex(r"\left\{", r"\right\}").or_else(|| latex(r"\left[", r"\right]")) {
        return Some(inner);
    }
    match brackets::call(text).filter(|(name, _)| CONSTRUCTORS.contains(name)) {
        Some((_, arguments)) => Some(brackets::unwrapped(arguments, &['[', '{']).unwrap_or(arguments)),
        None => brackets::unwrapped(text, &['[', '{', '(']).filter(|inner| has_commas(inner)),
    }
}

fn has_commas(text: &str) -> bool {
    text.contains(',') && brackets::split(text, &[',']).nth(1).is_some()
}

/// Blanks the name and the brackets of a list, as in `model := [f, g]`, and tells whether there were brackets.
pub fn unwrap(text: &mut String) -> bool {
    let Some(inner) = inside(declarations::value(text)) else { return false };
    let kept = offset(inner, text)..offset(inner, text) + inner.len();
    keep_only(text, kept);
    true
}

/// Writes out a polynomial that a constructor makes from its coefficients, as in `Pol([1, 0, -2], y)`.
pub fn write_out(text: &mut String) {
    let Some((name, arguments)) = brackets::call(declarations::value(text)) else { return };
    let mut arguments = brackets::arguments(arguments);
    let Some(list) = arguments.next().and_then(|first| brackets::unwrapped(first, &['['])) else { return };
    let mut coefficients = Vec::from_iter(brackets::split(list, &[',']));
    match name {
        "Pol" | "Poly" => coefficients.reverse(),
        "Polrev" | "Polynomial" => {}
        _ => return,
    }
    let options = Vec::from_iter(arguments.map(|option| option.trim_start_matches('\'')));
    let variable = options.first().filter(|name| is_name(name)).unwrap_or(&"x");
    let terms = coefficients.iter().enumerate().map(|(exponent, value)| format!("({value})*{variable}^{exponent}"));
    *text = format!("Poly({}, {})", Vec::from_iter(terms).join(" + "), options.join(", "));
}

/// Gives each element of a statement to `take`, or else the whole. `is_list` says that commas surely part elements.
pub fn elements(mut whole: Statement, form: Form, mut is_list: bool, mut take: impl FnMut(Statement)) {
    if !may_be_list(&whole.text) || is_whole(&whole, form, is_list) {
        return take(whole);
    }
    is_list |= unwrap(&mut whole.text);
    if let Some((_, values)) = declarations::definition(&whole.text).filter(|(names, _)| has_commas(names)) {
        let start = offset(values, &whole.text);
        blank(&mut whole.text, 0..start);
    }
    let text = std::mem::take(&mut whole.text);
    let mut parts = Vec::from_iter(brackets::split(&text, &[',']));
    while parts.len() > 1 && parts.pop_if(|last| last.trim().is_empty()).is_some() {}
    let ends_in_digit = |part: &str| part.ends_with(|c: char| c.is_ascii_digit());
    let may_be_decimal = |pair: &[&str]| ends_in_digit(pair[0]) && pair[1].starts_with(|c: char| c.is_ascii_digit());
    if !is_list && parts.windows(2).any(may_be_decimal) {
        return take(Statement { text, ..whole });
    } else if is_list && text.trim().is_empty() {
        return;
    }
    if form == Form::Polynomials && parts.len() > 1 && parts.iter().any(|part| is_number(part)) {
        whole.notes.push("each element of the list was read as a polynomial; --from reads coefficients".into());
    }
    for (index, part) in parts.iter().enumerate() {
        let notes = std::mem::take(&mut whole.notes);
        take(Statement { text: element(part), notes, is_terminated: whole.is_terminated && !is_list, ..whole.clone() });
        let breaks = part.matches('\n').count();
        let last_line = part.rsplit('\n').next().map_or(0, str::len) + usize::from(index + 1 < parts.len());
        (whole.line, whole.column) = (whole.line + breaks, if breaks > 0 { 0 } else { whole.column } + last_line);
    }
}

/// A quick test that an ordinary formula fails, however long it is.
fn may_be_list(text: &str) -> bool {
    let is_mark = |byte: &u8| matches!(byte, b',' | b'\\' | b'"' | b'\'');
    let has_marks = text.as_bytes().iter().fold(false, |found, byte| found | is_mark(byte));
    let value = declarations::value(text).trim();
    has_marks
        || value.contains(" where ")
        || (value.ends_with(')') && (value.starts_with(char::is_alphabetic) || value.contains(" (multiplicity ")))
}

/// Whether its commas are for the reader to refuse. Numbers alone are coefficients in an unknown order, and a pair of
/// them in round brackets may be a complex number.
fn is_whole(statement: &Statement, form: Form, is_list: bool) -> bool {
    let value = declarations::value(&statement.text);
    let inner = inside(value).unwrap_or(value);
    let are_numbers = || inner.contains(',') && brackets::arguments(inner).all(is_number);
    match form {
        _ if inner.contains(';') => true,
        Form::Numbers => value.trim_start().starts_with('(') && are_numbers(),
        _ => !is_list && statement.setting.is_none() && are_numbers(),
    }
}

/// An element without its quotes and its multiplicity. A root `a where a^2 = 2` becomes a residue.
fn element(part: &str) -> String {
    let is_count = |rest: &&str| is_digits(rest.trim_end().trim_end_matches([')', '}']));
    let counted = part.rsplit_once(" (multiplicity ").filter(|(_, rest)| is_count(rest));
    let root = counted.map_or(part, |(root, _)| root.strip_suffix(r"\text{").unwrap_or(root));
    if let Some((value, equation)) = root.split_once(r"\text{ where }").or_else(|| root.split_once(" where ")) {
        return format!("Mod({value}, {equation})");
    }
    let (bare, mut text) = (brackets::unquoted(root), String::from(root));
    if bare != root.trim() {
        keep_only(&mut text, offset(bare, root)..offset(bare, root) + bare.len());
    }
    text
}
