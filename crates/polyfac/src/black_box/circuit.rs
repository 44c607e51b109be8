//! The text of a straight-line program. `docs/black-boxes.md` gives the format, which may only ever grow by version.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use polyfac_algebra::Context;
use polyfac_black_box::{Builder, Register};

use super::{BlackBox, compile::compile, require_supported};
use crate::{
    Domain, Error, ErrorKind, Options, Reader, Result, error::excerpt, limits, polynomial::PolynomialRing, read::words,
    syntax::checked_name,
};

const VERSION: u64 = 1;

impl BlackBox {
    /// The polynomial that a straight-line program computes, over `domain`; by default over Z, or Q if it has a
    /// fraction.
    ///
    /// After the version and the variables, each line names an expression in those and in earlier names. The last
    /// returns one. `#` begins a comment.
    ///
    /// ```
    /// use polyfac::{BlackBox, Options};
    ///
    /// let text = "polyfac circuit 1
    ///             variables x y z
    ///             s = x + y
    ///             return s^2 - z^2";
    /// let circuit = BlackBox::from_circuit(text, None, &Options::new())?;
    /// assert_eq!(circuit.factor()?.to_string(), "(x + y - z)*(x + y + z)");
    /// # Ok::<(), polyfac::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A fault in the text has an [`offset`](Error::offset), and a message that begins with its line.
    /// [`Invalid`](crate::ErrorKind::Invalid) for bad syntax, a name that is undefined or defined twice, a division by
    /// a name, or a constant outside the domain. [`Unsupported`](crate::ErrorKind::Unsupported) for a newer version of
    /// the format, or a domain other than Z, Q or a finite field. [`Limit`](crate::ErrorKind::Limit) as for a
    /// [`Reader`].
    pub fn from_circuit(text: &str, domain: Option<&Domain>, options: &Options) -> Result<Self> {
        options.run(0, |cx| {
            limits::input(text.len(), cx)?;
            domain.map_or(Ok(()), require_supported)?;
            let mut circuit = Circuit {
                given: domain,
                domain: domain.cloned().unwrap_or(Domain::integers()),
                expected: Expected::Version,
                variables: Vec::new(),
                names: BTreeMap::new(),
                builder: Builder::default(),
            };
            let (mut start, mut last) = (0, 0);
            for line in text.split_inclusive('\n') {
                let code = line.split('#').next().unwrap_or_default().trim_end();
                let statement = code.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
                if !statement.is_empty() {
                    last = start + code.len() - statement.len();
                    circuit.read(statement, cx).map_err(|error| located(error, text, last))?;
                }
                start += line.len();
            }
            let Expected::Nothing(result) = circuit.expected else {
                return Err(located(circuit.expected.unmet(), text, last));
            };
            let Circuit { domain, variables, builder, .. } = circuit;
            let source = Arc::new(builder.finish(variables.len(), &[result]));
            Ok(Self::new(Arc::new(PolynomialRing { domain, variables }), source))
        })
    }
}

/// What the next line must be.
#[derive(Clone, Copy)]
enum Expected {
    Version,
    Variables,
    Step,
    /// This was returned.
    Nothing(Register),
}

impl Expected {
    fn unmet(self) -> Error {
        Error::invalid(match self {
            Self::Version => "a circuit begins with the line `polyfac circuit 1`",
            Self::Variables => "expected the variables, as in `variables x y z`",
            Self::Step => "expected `name = expression`, and at the end `return expression`",
            Self::Nothing(_) => "nothing may follow `return`",
        })
    }
}

struct Circuit<'a> {
    given: Option<&'a Domain>,
    domain: Domain,
    expected: Expected,
    variables: Vec<String>,
    names: BTreeMap<String, Register>,
    builder: Builder,
}

impl Circuit<'_> {
    /// Reads one statement, in which the offset of an error then lies.
    fn read(&mut self, line: &str, cx: &Context) -> Result<()> {
        let (keyword, rest) = line.split_at(line.find(|c| !is_name_character(c)).unwrap_or(line.len()));
        self.expected = match (self.expected, keyword, line.split_once('=')) {
            (Expected::Version, ..) => read_version(line).map(|()| Expected::Variables)?,
            (Expected::Variables, "variables", None) => {
                for (offset, name) in words(rest, |c| c == ',') {
                    limits::variables(self.variables.len() + 1)?;
                    let register = self.builder.variable(self.variables.len());
                    let name = self.define(name, register).map_err(|error| error.at(keyword.len() + offset))?;
                    self.variables.push(name);
                }
                Expected::Step
            }
            (Expected::Step, "return", None) => Expected::Nothing(self.expression(line, keyword.len(), cx)?),
            (Expected::Step, _, Some((name, _))) => {
                let register = self.expression(line, name.len() + 1, cx)?;
                self.define(name.trim_end(), register).map(|_| Expected::Step)?
            }
            (expected, ..) => return Err(expected.unmet()),
        };
        Ok(())
    }

    fn define(&mut self, spelling: &str, register: Register) -> Result<String> {
        let name = checked_name(spelling)?;
        let cause = if !spelling.chars().all(is_name_character) || spelling == "return" {
            "cannot be a name"
        } else if self.domain.generator() == Some(&name) {
            "names the generator of the field: rename one of them"
        } else if self.names.insert(name.clone(), register).is_some() {
            "is defined twice"
        } else {
            return Ok(name);
        };
        Err(Error::invalid(format!("`{}` {cause}", excerpt(spelling))))
    }

    /// Compiles the rest of `line` from `start` on.
    fn expression(&mut self, line: &str, start: usize, cx: &Context) -> Result<Register> {
        let (text, mut used) = (&line[start..], BTreeSet::new());
        if let Some((offset, c)) = text.char_indices().find(|&(_, c)| !is_allowed(c)) {
            let message = format!("`{}` has no meaning in a circuit", excerpt(&c.to_string()));
            return Err(Error::invalid(message).at(start + offset));
        }
        for (offset, word) in words(text, |c| !is_name_character(c)) {
            let spelling = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let name = checked_name(spelling).ok();
            if !spelling.is_empty() && (name.is_none() || name.as_deref() != self.domain.generator()) {
                let undefined = || Error::invalid(format!("`{}` is not defined", excerpt(spelling)));
                let known = name.filter(|name| self.names.contains_key(name));
                used.insert(known.ok_or_else(|| undefined().at(start + offset + word.len() - spelling.len()))?);
            }
        }
        let reader = self.given.map_or(Reader::new(), |domain| Reader::new().over(domain)).variables(used);
        let reading = reader.read_within(text, cx);
        let f = reading.map_err(|error| shifted(error, start))?.polynomial;
        require_supported(f.domain())?;
        if *f.domain() == Domain::rationals() {
            self.domain = Domain::rationals();
        }
        let inputs = Vec::from_iter(f.variables().iter().map(|name| self.names[name]));
        compile(&mut self.builder, &f, &inputs, cx)
    }
}

fn read_version(line: &str) -> Result<()> {
    match Vec::from_iter(line.split_whitespace().take(4))[..] {
        ["polyfac", "circuit", number] if number.parse() == Ok(VERSION) => Ok(()),
        ["polyfac", "circuit", number, ..] if number.parse().is_ok_and(|version: u64| version > VERSION) => {
            Err(Error::unsupported(format!(
                "this circuit has version {}, but this polyfac reads only version {VERSION}: upgrade it",
                excerpt(number)
            )))
        }
        _ => Err(Expected::Version.unmet()),
    }
}

fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn is_allowed(c: char) -> bool {
    is_name_character(c) || " \t+-*/^().".contains(c)
}

fn shifted(error: Error, start: usize) -> Error {
    let offset = start + error.offset().unwrap_or(0);
    error.at(offset)
}

/// An error in the statement that begins at `start`, as one in the whole text.
fn located(error: Error, text: &str, start: usize) -> Error {
    if matches!(error.kind(), ErrorKind::Timeout | ErrorKind::Cancelled) {
        return error;
    }
    let offset = start + error.offset().unwrap_or(0);
    error.within(&format!("line {}", text[..start].matches('\n').count() + 1)).at(offset)
}
