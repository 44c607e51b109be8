//! Notes on the readings that are guesses.
//!
//! A note says how the text was read and, after a `;`, how to say otherwise. One without a `;` is settled by naming the
//! variables, for which each front end has its own words.

use std::collections::BTreeSet;

use polyfac_text::words::{is_digits, is_greek, is_word, split_name};

use crate::{
    Domain, Error, Result,
    error::excerpt,
    syntax::{
        functions,
        lexer::{Dialect, Operand, Token, radix, starts_with_power},
        parser::Juxtaposition,
        spelling::canonical_name,
    },
};

/// The most notes on one text.
const MOST_NOTES: usize = 12;

/// What other systems print for numbers and for failures.
const CONSTANTS: &str = "pi Pi π pi_ oo zoo inf Inf Infinity infinity nan NaN None Null True False Indeterminate";
const IMAGINARY_UNITS: [&str; 4] = ["i", "j", "ii", "im"];

/// Cyrillic and Greek letters, each before the Latin one that it looks like.
const LOOKALIKES: &str = "аaеeоoрpсcуyхxАAВBЕEКKМMНHОOРPСCТTХXοoΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧX";

pub struct Doubts<'t> {
    dialect: Dialect<'t>,
    pub notes: Vec<String>,
    /// A number such as `2e+1` or `4e2`, which is unclear beside a variable `e`.
    scientific: Option<&'t str>,
    /// A number such as `0x1`, which is unclear beside a variable `x2`.
    prefixed: Option<&'t str>,
    /// Whether an undeclared `I` occurs, and whether it has a power then.
    imaginary_unit: Option<bool>,
    /// Whether a name follows a number without a sign.
    pub has_coefficients: bool,
}

impl<'t> Doubts<'t> {
    pub fn new(dialect: Dialect<'t>) -> Self {
        Self {
            dialect,
            notes: Vec::new(),
            scientific: None,
            prefixed: None,
            imaginary_unit: None,
            has_coefficients: false,
        }
    }

    pub fn add(&mut self, note: String) {
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Adds a note, unless one with the same `remedy` is there.
    fn add_once(&mut self, remedy: &str, reading: impl FnOnce() -> String) {
        if !self.notes.iter().any(|note| note.ends_with(remedy)) {
            self.add(reading() + remedy);
        }
    }

    #[inline]
    pub fn number(&mut self, number: &'t str) {
        if number.bytes().all(|byte| byte.is_ascii_digit()) {
            return;
        }
        if number.strip_prefix('0').and_then(radix).is_some() {
            self.prefixed = Some(number);
        } else if number.contains(['e', 'E']) && !self.scientific.is_some_and(|own| own.contains(['+', '-'])) {
            self.scientific = Some(number);
        }
    }

    pub fn imaginary_unit(&mut self, following: &str) {
        let has_power = starts_with_power(following) || following.starts_with('²');
        self.imaginary_unit = Some(has_power || self.imaginary_unit == Some(true));
    }

    pub fn juxtaposed(&mut self, product: &Juxtaposition<'t>) -> Result<()> {
        let &Juxtaposition { left, gap, right, following, is_divisor } = product;
        let declares = self.dialect.declares;
        if gap.contains(['\n', '\r']) {
            self.add_once("; a `;` parts polynomials", || "a line break was read as a product".into());
        }
        if let Token::Operand(Operand::Number(number)) = left
            && (gap.contains('\t') || (number.ends_with('.') && !gap.is_empty()))
        {
            self.add_once(", not as the number of a row; delete such numbers", || {
                format!("`{}` was read as a factor", excerpt(number))
            });
        }
        match (left, right) {
            (Token::Operand(Operand::Number(number)), Token::Operand(Operand::Name(name))) => {
                self.has_coefficients = true;
                if self.dialect.is_short && gap.is_empty() && starts_with_power(following) {
                    return Err(unclear_in_singular());
                } else if is_divisor && !self.dialect.is_short {
                    let (number, name) = (excerpt(number), excerpt(name));
                    self.add_once("; brackets put it below", || {
                        format!("in `/{number}{name}`, {name} was read as above the line")
                    });
                } else if gap.is_empty() && IMAGINARY_UNITS.contains(&name) && !declares(name) {
                    self.add_once("; the imaginary unit is `I`", || format!("`{name}` was read as a variable"));
                } else if gap.is_empty() && number.contains('.') && is_scale(name, following) && !declares(name) {
                    self.add_once("; a power of ten follows `e`", || {
                        format!("`{}` was read as a variable", excerpt(name))
                    });
                }
            }
            (Token::Operand(Operand::Name(name)), _) if !gap.is_empty() && is_spoken(name) && !declares(name) => {
                self.add_once(" was read as a variable, times what follows", || {
                    format!("the word `{}`", excerpt(name))
                });
            }
            (_, Token::Operand(Operand::Name(name))) if !gap.is_empty() && is_word(name) && !declares(name) => {
                self.add_once(" was read as a variable, times what precedes", || {
                    format!("the word `{}`", excerpt(name))
                });
            }
            (Token::Close('('), Token::Operand(Operand::Number(number))) if gap.is_empty() => {
                self.add_once("; a power needs `^`", || format!("`){}` was read as a product", excerpt(number)));
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes a name that stands only before brackets, as a function does.
    pub fn only_applied(&mut self, name: &str) {
        let remedy = "; a `*` says so, and a function with its arguments can be named as a variable";
        self.add_once(remedy, || format!("`{}` before a bracket was read as a factor", excerpt(name)));
    }

    /// Looks at the numbers that could also hold one of the `names`.
    pub fn weigh_numbers(&mut self, names: &BTreeSet<&str>) -> Result<()> {
        let holds_variable = |number: &&str| names.contains(if number.contains('e') { "e" } else { "E" });
        if let Some(number) = self.scientific.filter(holds_variable).map(excerpt) {
            if number.contains(['+', '-']) {
                let cause = "may be a number or hold the variable: write a `*` or a power of 10";
                return Err(Error::invalid(format!("`{number}` {cause}")));
            }
            self.add(format!("`{number}` was read as a number; a product needs `*`"));
        }
        let has_kin = |number: &&str| {
            names.iter().any(|name| {
                name.strip_prefix(&number[1..2])
                    .is_some_and(|index| is_digits(index) || index.is_empty() && number.len() == 3)
            })
        };
        if let Some(number) = self.prefixed.filter(has_kin).map(excerpt) {
            self.add(format!("`{number}` was read as a number in another base; a product needs `*`"));
        }
        Ok(())
    }

    /// Looks at the spellings that became variables without being declared.
    pub fn weigh_names(&mut self, spellings: &BTreeSet<&'t str>, domain: &Domain) {
        let is_complex = domain.is_complex();
        // Sage calls the generator of GF(p^k) `zk`.
        let of_sage = domain.prime().and(domain.generator()).map(|own| (format!("z{}", domain.field().degree()), own));
        if let Some((name, own)) = of_sage.filter(|(name, _)| spellings.contains(&**name)) {
            self.add(format!(
                "`{name}` was read as a variable; the generator is `{own}`, unless the domain names it: GF(q, {name})"
            ));
        }
        for spelling in spellings.iter().filter(|name| name.len() > 1 || **name == "i") {
            let (stem, arguments) = split_name(spelling);
            let shown = excerpt(spelling);
            if CONSTANTS.split(' ').any(|constant| constant == spelling.trim_start_matches('\\')) {
                self.add(format!("`{shown}` was read as a variable"));
            } else if *spelling == "ii" || (*spelling == "i" && is_complex) {
                self.add_once("; the imaginary unit is `I`", || format!("`{shown}` was read as a variable"));
            } else if spelling.ends_with('_') {
                self.add_once("; an index with a sign needs braces", || format!("`{shown}` was read as a whole name"));
            } else if spelling.is_ascii() && arguments.is_empty() {
                continue;
            }
            let name = canonical_name(spelling);
            if name.contains(['(', '[']) {
                self.add_once(" was read as a variable, whose identities are not used", || format!("`{shown}`"));
            } else if arguments.starts_with('(') && !stem.ends_with('_') && !arguments.contains(',') {
                self.add_once("; a product needs `*`", || {
                    format!("`{shown}` was read as the variable {}", excerpt(&name))
                });
            } else if spelling.contains('.') {
                self.add_once("; name the generators before printing", || {
                    format!("`{shown}` was read as the variable {}", excerpt(&name))
                });
            } else if let Some(twin) = latin_twin(&name).filter(|twin| spellings.contains(&**twin)) {
                self.add(format!(
                    "`{shown}` looks like `{}`, but was read as another variable; type it anew",
                    excerpt(&twin)
                ));
            }
        }
        let is_quantity =
            |name: &&str| name.len() == 1 && name.starts_with(|c: char| c.is_ascii_uppercase() && c < 'X');
        if self.imaginary_unit.is_some_and(|has_power| !is_complex && (has_power || spellings.iter().any(is_quantity)))
        {
            self.add("`I` was read as the imaginary unit".into());
        }
    }
}

pub fn unclear_in_singular() -> Error {
    Error::invalid("in Singular a `^` raises the whole short monomial before it, which is easily misread: write `*`")
}

/// Whether a name after a decimal number may be its scale or precision: Fortran's `d0` or `d-3`, or Magma's `p30`.
fn is_scale(name: &str, following: &str) -> bool {
    let is_signed =
        following.strip_prefix(['+', '-']).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    name.strip_prefix(['d', 'D', 'p']).is_some_and(|digits| is_digits(digits) || (digits.is_empty() && is_signed))
}

/// Whether `name` is more likely a keyword or a function than a variable.
fn is_spoken(name: &str) -> bool {
    is_word(name)
        || (functions::is_known(name) && !is_greek(name))
        || matches!(name, "let" | "def" | "var" | "int" | "mod")
}

/// The name in Latin letters that looks the same, if `name` has others.
fn latin_twin(name: &str) -> Option<String> {
    let latin = |c: char| match c {
        // Bold, script and other styles repeat both cases of the alphabet.
        '𝐀'..='𝚣' => {
            char::from(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[(c as usize - '𝐀' as usize) % 52])
        }
        _ if c.is_ascii() => c,
        _ => LOOKALIKES.chars().skip_while(|&own| own != c).nth(1).unwrap_or(c),
    };
    Some(name.chars().map(latin).collect()).filter(|twin: &String| twin != name)
}
