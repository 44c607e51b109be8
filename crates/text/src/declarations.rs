//! Statements that declare rings, names and types, in Singular, Magma, Sage, SymPy, Macaulay2 and FORM.
//!
//! A ring holds for the statements after it.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::Arc,
};

use crate::{
    Setting, Statement, blank, brackets, excerpt,
    names::{MOST_NAMES, listed as names},
    offset,
    rings::Rings,
    words::{is_among, is_digits, is_name, split_name},
};

/// The types before a name that is defined. The short ones are FORM's, and could be variables.
const SINGLE_TYPES: &str = "poly number def bigint let var const Local Global local global L G l g";
const LIST_TYPES: &str = "ideal list intvec";
const SYMBOLS: &str = "Symbols Symbol symbols symbol Sym S s";
const FUNCTIONS: &str = "CFunctions CFunction cfunctions cfunction Functions Function CFun CF cf";
/// Commands that hold no polynomial: those that words may follow, and those that are called.
const IDLE_WORDS: &str =
    "Print Format Bracket Brackets On Off PolyRatFun LIB from import needsPackage quit exit restart";
const IDLE_CALLS: &str = "option quit exit needsPackage";
/// The most rings that are kept.
const MOST_RINGS: usize = 100;

/// What the statements so far have declared.
#[derive(Default)]
pub(crate) struct Scope {
    pub setting: Option<Arc<Setting>>,
    rings: Rings,
    /// The rings in the order of their declarations, each with the names that it brought.
    owners: VecDeque<(Vec<String>, Arc<Setting>)>,
    /// The names that were given to polynomials.
    defined: BTreeSet<String>,
}

/// What a statement holds, once its declaration is blanked.
#[derive(PartialEq, Eq)]
pub(crate) enum Content {
    Nothing,
    Formula,
    List,
}

/// The left and the right side, if `text` starts with `f =`, `f :=`, `f[1] =`, `R.<x> =` or `x, y =`.
pub fn definition(text: &str) -> Option<(&str, &str)> {
    let is_left = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_[]().<>,".contains(c);
    let (left, rest) = text.split_at(text.find(|c| !is_left(c))?);
    let right = rest.strip_prefix(":=").or(rest.strip_prefix('=').filter(|right| !right.starts_with('=')))?;
    let (name, after) = split_name(left.trim());
    let is_list = after.starts_with(',') && after.split(',').skip(1).all(|name| is_name(name.trim()));
    let is_indexed = after.starts_with(['[', '(', '<', '.']) && after.ends_with([']', ')', '>']);
    (!name.is_empty() && (after.is_empty() || is_list || is_indexed)).then_some((left.trim(), right))
}

/// The right side of a definition, or else all of `text`.
pub(crate) fn value(text: &str) -> &str {
    definition(text).map_or(text, |(_, value)| value)
}

/// Whether `text` starts with a definition.
pub(crate) fn defines(text: &str) -> bool {
    definition(text).is_some() || definition(split_name(text.trim_start()).1).is_some()
}

/// Whether a statement only declares something.
pub(crate) fn is_directive(statement: &Statement) -> bool {
    let is_closed = brackets::depths(&statement.text).last() == Some(0);
    is_closed && statement.text.len() < 1 << 16 && Scope::default().read(&mut statement.clone()) == Content::Nothing
}

impl Scope {
    /// Takes note of what `statement` declares, and blanks that.
    pub fn read(&mut self, statement: &mut Statement) -> Content {
        let (word, rest) = split_name(statement.text.trim_start());
        let is_spaced = rest.starts_with(char::is_whitespace);
        // `S x` and `L f = x` are also a product and an equation.
        let is_sure = is_spaced && (word.len() > 1 || statement.is_terminated);
        let content = match definition(rest).filter(|_| is_spaced) {
            Some((name, right)) if word == "ring" => return self.declare_ring(name, self.rings.singular(right), &[]),
            Some((name, right)) if is_sure && (is_among(word, SINGLE_TYPES) || is_among(word, LIST_TYPES)) => {
                let (is_list, start) = (is_among(word, LIST_TYPES), offset(right, &statement.text));
                if word.len() == 1 && word != "L" {
                    let note = format!("`{word} {}` was read as a declaration; a product needs `*`", excerpt(name));
                    statement.notes.push(note);
                }
                let name = name.into();
                blank(&mut statement.text, 0..start);
                self.note_uses(statement, Some(name));
                return if is_list { Content::List } else { Content::Formula };
            }
            _ if word.is_empty() => Content::Formula,
            None if word == "ring" && is_name(rest.trim()) => {
                return self.declare_ring(rest.trim(), self.rings.singular("32003, (x, y, z)"), &[]);
            }
            _ => self.read_directive(word, rest, &statement.text, is_sure),
        };
        if content == Content::Nothing && is_spaced && word.len() == 1 && is_name(rest.trim()) {
            let shown = excerpt(statement.text.trim());
            statement.notes.push(format!("`{shown}` was read as a command of FORM; a product needs `*`"));
        }
        if content == Content::Formula {
            let name = definition(&statement.text).map(|(name, _)| name.into());
            self.note_uses(statement, name);
        }
        content
    }

    fn read_directive(&mut self, word: &str, rest: &str, text: &str, is_sure: bool) -> Content {
        let listed = || {
            let is_listed = |name: &String| is_name(name) || name.starts_with('[');
            let has_commas = rest.contains(',') || rest.trim().split(' ').count() == 1;
            Some(names(rest)).filter(|names| is_sure && has_commas && !names.is_empty() && names.iter().all(is_listed))
        };
        let has_words = rest.trim().is_empty() || rest.trim().starts_with(|c: char| c.is_alphanumeric() || c == '"');
        match definition(text) {
            Some((left, right)) => return self.assign(left, right.trim()),
            None if is_among(word, IDLE_WORDS) && (has_words || rest.trim().starts_with("+s")) => {}
            None if is_among(word, "B AB") && listed().is_some() => {}
            None if is_among(word, IDLE_CALLS) && rest.starts_with('(') => {}
            None if word == "Modulus" && is_digits(rest.trim()) => self.own().domain = Some(format!("Z/({rest})")),
            None if self.rings.0.contains_key(text.trim()) => {}
            None if is_among(word, "use setring") && self.rings.0.contains_key(rest.trim()) => {
                return self.declare_ring(rest.trim(), self.rings.0[rest.trim()].clone(), &[]);
            }
            None if is_among(word, FUNCTIONS) && listed().is_some() => {
                self.own().functions.extend(listed().into_iter().flatten());
            }
            None => match listed().filter(|_| is_among(word, SYMBOLS)).or_else(|| symbols(text)) {
                Some(names) => self.add_variables(names),
                None => return Content::Formula,
            },
        }
        Content::Nothing
    }

    /// Reads `left = right`, which declares something if the right side is a ring or makes symbols.
    fn assign(&mut self, left: &str, right: &str) -> Content {
        let (name, after) = split_name(left);
        let generators = after.trim_start_matches('.').strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let parameter = self.setting.as_ref().and_then(|setting| {
            let (base, name) = setting.domain.as_ref()?.strip_suffix(')')?.rsplit_once('(')?;
            Some(format!("{base}[{name}]/({right})")).filter(|_| left == "minpoly" && is_name(name))
        });
        let own = generators.map(names).unwrap_or_default();
        if let Some(names) = symbols(right) {
            self.add_variables(names);
        } else if parameter.is_some() {
            self.own().domain = parameter;
        } else if let Some(("polygen", base)) = brackets::call(right) {
            let ring = self.rings.read(&format!("PolynomialRing({base})"), &[name.into()], 0);
            return self.declare_ring("", ring.unwrap_or_default(), &[]);
        } else if let Some(ring) = self.rings.read(right, &own, 0) {
            return self.declare_ring(name, ring, &own);
        } else if generators.is_some() {
            // The library names it as an unknown domain, unless the caller gives one.
            return self.declare_ring(name, Setting::over(right), &own);
        } else {
            let sets_format = is_among(left, "short printWidth") && is_digits(right);
            let is_idle = sets_format || matches!(brackets::call(right), Some(("gen" | "gens", _)));
            return if is_idle { Content::Nothing } else { Content::Formula };
        }
        Content::Nothing
    }

    /// A field alone leaves the variables as they were.
    fn declare_ring(&mut self, name: &str, mut ring: Setting, generators: &[String]) -> Content {
        ring.variables.truncate(MOST_NAMES);
        if self.rings.0.len() < MOST_RINGS || self.rings.0.contains_key(name) {
            self.rings.0.insert(name.into(), ring.clone());
        }
        // The setting of the last ring may have grown since its declaration.
        self.owners.back_mut().zip(self.setting.clone()).into_iter().for_each(|(last, setting)| last.1 = setting);
        self.owners.drain(..(self.owners.len() + 1).saturating_sub(MOST_RINGS));
        self.owners.push_back(([generators, &ring.variables].concat(), Arc::default()));
        let own = self.own();
        (own.domain, own.is_short) = (ring.domain, ring.is_short);
        if !ring.variables.is_empty() {
            own.variables = ring.variables;
        }
        Content::Nothing
    }

    /// The ring of a formula: the latest that brought one of its names, or else the latest of all.
    pub fn setting_of(&self, text: &str) -> Option<Arc<Setting>> {
        if self.owners.len() < 2 {
            return self.setting.clone();
        }
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        let used = BTreeSet::from_iter(words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit())));
        let is_used = |name: &String| used.contains(split_name(name).0);
        // Singular has one ring at a time.
        match self.owners.iter().rposition(|(names, _)| names.iter().any(is_used)) {
            Some(index) if index + 1 < self.owners.len() && !self.setting.as_ref()?.is_short => {
                Some(self.owners[index].1.clone())
            }
            _ => self.setting.clone(),
        }
    }

    fn add_variables(&mut self, names: Vec<String>) {
        let variables = &mut self.own().variables;
        variables.extend(names.into_iter().filter(|name| is_name(name)));
        variables.truncate(MOST_NAMES);
    }

    fn own(&mut self) -> &mut Setting {
        Arc::make_mut(self.setting.get_or_insert_default())
    }

    /// Definitions are not substituted, so a later use of a defined name gets a note.
    fn note_uses(&mut self, statement: &mut Statement, name: Option<String>) {
        let value = value(&statement.text);
        let mut words = value.split(|c: char| !c.is_alphanumeric() && c != '_');
        let used = (!self.defined.is_empty()).then(|| words.find(|name| self.defined.contains(*name))).flatten();
        let note = |used| format!("`{used}` was read as a variable, not as its earlier definition; write that out");
        statement.notes.extend(used.map(excerpt).map(note));
        let is_equation = |name: &String| value.split(|c: char| !c.is_alphanumeric()).any(|own| own == name);
        let name = name.filter(|name| is_name(name) && name.len() < 100 && !is_equation(name));
        self.defined.extend(name.filter(|_| self.defined.len() < MOST_NAMES));
    }
}

/// The names that a call such as `symbols('x y')` makes.
fn symbols(text: &str) -> Option<Vec<String>> {
    let (_, arguments) = brackets::call(text).filter(|(name, _)| is_among(name, "symbols var Symbol"))?;
    let quoted = arguments.trim_start().strip_prefix(['\'', '"'])?.split(['\'', '"']).next()?;
    Some(names(quoted))
}
